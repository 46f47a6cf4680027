# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: unbounded/infeasible

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[1],
        bounds=[(None, -1)],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "unbounded", "the model is unbounded"
