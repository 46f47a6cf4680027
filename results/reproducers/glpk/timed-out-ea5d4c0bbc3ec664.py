# This exits with 0 once the fault is mended.
#
# swiglpk 5.0.13: timed-out

import faulthandler
import resource
from swiglpk import *

faulthandler.dump_traceback_later(10, exit=True)
resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

lp = glp_create_prob()
glp_set_obj_dir(lp, GLP_MIN)
glp_add_cols(lp, 1)
glp_set_obj_coef(lp, 1, -1)
glp_set_col_bnds(lp, 1, GLP_DB, 0, 2)
glp_add_rows(lp, 1)
glp_set_row_bnds(lp, 1, GLP_UP, 0, 0)
ia, ja, ar = intArray(2), intArray(2), doubleArray(2)
ia[1], ja[1], ar[1] = (1, 1, 1e-07)
glp_load_matrix(lp, 1, ia, ja, ar)
control = glp_smcp()
glp_init_smcp(control)
control.msg_lev = GLP_MSG_OFF
control.presolve = GLP_OFF
code = glp_simplex(lp, control)
status = glp_get_status(lp)
x = [glp_get_col_prim(lp, j + 1) for j in range(1)]
print(code, status, x)

assert code == 0 and status == GLP_OPT, "the model has an optimum"
