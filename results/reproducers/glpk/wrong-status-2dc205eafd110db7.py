# This exits with 0 once the fault is mended.
#
# swiglpk 5.0.13: unbounded/optimal

from swiglpk import *

lp = glp_create_prob()
glp_set_obj_dir(lp, GLP_MIN)
glp_add_cols(lp, 2)
glp_set_obj_coef(lp, 1, 0.1)
glp_set_col_bnds(lp, 1, GLP_FR, 0, 0)
glp_set_col_bnds(lp, 2, GLP_FR, 0, 0)
glp_add_rows(lp, 1)
glp_set_row_bnds(lp, 1, GLP_LO, 0, 0)
ia, ja, ar = intArray(3), intArray(3), doubleArray(3)
ia[1], ja[1], ar[1] = (1, 1, 10)
ia[2], ja[2], ar[2] = (1, 2, 0.1)
glp_load_matrix(lp, 2, ia, ja, ar)
control = glp_smcp()
glp_init_smcp(control)
control.msg_lev = GLP_MSG_OFF
control.presolve = GLP_ON
code = glp_simplex(lp, control)
status = glp_get_status(lp)
x = [glp_get_col_prim(lp, j + 1) for j in range(2)]
print(code, status, x)

assert status == GLP_UNBND or code == GLP_ENODFS or glp_get_dual_stat(lp) == GLP_NOFEAS, "the model is unbounded"
