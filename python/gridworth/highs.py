"""Loading a sparse model into HiGHS, and running it."""

import highspy
import numpy as np
from scipy import sparse

from gridworth.arrays import Floats


def load_highs(
    cost: Floats,
    bounds: tuple[Floats, Floats],
    matrix: sparse.csc_array,
    row_bounds: tuple[Floats, Floats],
    integers: int = 0,
) -> highspy.Highs:
    """A silent HiGHS holding a minimisation whose last `integers` columns are integer."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    rows, columns = matrix.shape
    integrality = (np.arange(columns) >= columns - integers).astype(np.int32)
    form = int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0
    entries = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data
    highs.passModel(columns, rows, matrix.nnz, *form, cost, *bounds, *row_bounds, *entries, integrality)
    return highs


def run_highs(highs: highspy.Highs) -> bool:
    """Solve, and say whether the result is optimal."""
    if highs.run() == highspy.HighsStatus.kError:
        # HiGHS refuses a thread count that differs from the first one this thread has used.
        highs.setOptionValue("threads", 0)
        highs.run()
    return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)
