# This exits with 0 once the fault is mended.
#
# sympy 1.14.0: infeasible-point

from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

try:
    cost, x = linprog(
        c=[0, 0],
        A=[[1, 1]],
        b=[0],
        bounds=[(1, None), (-1, None)],
    )
    status = "optimal"
    print(cost, x)
except InfeasibleLPError:
    status = "infeasible"
except UnboundedLPError:
    status = "unbounded"
print(status)

assert status == "optimal", "the model has an optimum"
assert 1 <= x[0], "x[0] is out of bounds"
assert -1 <= x[1], "x[1] is out of bounds"
assert 1 * x[0] + 1 * x[1] <= 0, "row 1 is broken"
