"""Each module is one measurement, which the docs give the command for."""

import os

# As the command does. Beside another busy process, OpenBLAS's threads can make a run many times slower.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
