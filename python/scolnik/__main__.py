"""`python -m scolnik` runs the binary."""

import os
import sys

from ._binary import environment, find

binary = find()
os.execve(binary, [binary, *sys.argv[1:]], environment())
