# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: infeasible/optimal

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[0],
        A=[[1]],
        b=[0],
        bounds=[(1, None)],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "infeasible", "the model is infeasible"
