# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: optimal/infeasible

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[0],
        bounds=[(None, -1)],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "optimal", "the model has an optimum"
