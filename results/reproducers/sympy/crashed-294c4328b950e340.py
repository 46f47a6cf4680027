# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: crashed: ValueError: must give A and B at simplex.py:279

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[0],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "optimal", "the model has an optimum"
