# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: crashed: ValueError: mismatched dimensions at matrixbase.py:3920

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[0],
        A_eq=[[0]],
        b_eq=[0],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "optimal", "the model has an optimum"
