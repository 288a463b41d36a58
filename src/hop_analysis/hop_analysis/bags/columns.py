"""Turns many serialized messages into one structured array, with no object for each."""

from functools import reduce
from operator import getitem
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hop_analysis.bags.block import gather
from hop_analysis.bags.definition import Definition, Layout, leaves


def columns(
    definition: Definition,
    data: bytes,
    starts: NDArray[np.int64],
    sizes: NDArray[np.int64],
    dtype: np.dtype[Any],
    within: str = "",
) -> tuple[NDArray[Any], int]:
    """Return the fields of ``dtype``, and the number of messages that do not fit the definition.

    There is a row for each message or, with ``within``, for each element of its array of that name.
    One message of each shape is walked, and all of that shape are then copied column by column.
    """
    for path, kind in leaves(dtype):
        definition.require(path, kind, within=within)
    tables, owners, unfit = [np.empty(0, dtype)], [np.empty(0, np.int64)], 0
    for size in np.unique(sizes).tolist():
        waiting = np.flatnonzero(sizes == size)
        rows = gather(data, starts[waiting], size)
        while len(rows):
            try:
                layout = definition.layout(rows[0].tobytes())
            except ValueError:
                unfit += 1
                rows, waiting = rows[1:], waiting[1:]
                continue
            alike = (rows[:, layout.shaping] == rows[0, layout.shaping]).all(axis=1)
            table = _copy(rows if alike.all() else rows[alike], layout, dtype, within)
            tables.append(table.ravel())
            owners.append(np.repeat(waiting[alike], table.shape[1]))
            rows, waiting = rows[~alike], waiting[~alike]
    if len(tables) <= 2:
        return tables[-1], unfit
    return np.concatenate(tables)[np.argsort(np.concatenate(owners), kind="stable")], unfit


def _copy(
    rows: NDArray[np.uint8], layout: Layout, dtype: np.dtype[Any], within: str
) -> NDArray[Any]:
    """Return a table with a row for each message, and a column for each element."""
    elements = [(within, index) for index in range(layout.lengths[within,])] if within else [()]
    table = np.zeros((len(rows), len(elements)), dtype)
    for path, _ in leaves(dtype):
        target: Any = reduce(getitem, path, table)  # type: ignore[arg-type]
        for index, element in enumerate(elements):
            offset, stored = layout.numbers[(*element, *path)]
            with np.errstate(invalid="ignore"):  # a signalling NaN is a NaN like any other
                target[:, index] = rows[:, offset : offset + stored.itemsize].view(stored)[:, 0]
    return table
