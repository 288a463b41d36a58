"""Very many single hops, on all cores."""

import numpy as np
from numpy.typing import ArrayLike

from hop_analysis.sweeps._axes import Floats, as_reals, check_size
from hop_analysis.sweeps._parallel import Progress, run_in_chunks
from hop_model import Params, hop_map


def map_many(energies: ArrayLike, params: Params, *, progress: Progress | None = None) -> Floats:
    """Return `hop_map` of an array, using all cores and little memory beside the result.

    Raises:
        InputError: There are over 100 million energies, or `hop_map` refuses one.
    """
    array = as_reals("energies", energies)
    check_size(array.size, 1)
    highest = np.fmax.reduce(array, axis=None, initial=0)
    hop_map(float(highest), params)  # If it is to be refused, then before the work.
    result = np.empty(array.shape)
    target = result.reshape(-1)

    def work(chunk: slice) -> None:
        # Reshaping would copy the whole of a strided array.
        source = array.reshape(-1) if array.flags.c_contiguous else array.flat
        target[chunk] = hop_map(source[chunk], params)

    run_in_chunks(work, array.size, progress)
    return result
