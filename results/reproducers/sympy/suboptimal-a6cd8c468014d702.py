# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: suboptimal

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[1],
        bounds=[(-1, None)],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "optimal", "the model has an optimum"
assert -1 <= 1 * x[0] <= -1, "the optimum is -1"
