"""The grid of failure rates, and the shortcut that makes a month's work on it cheap.

The belief itself is sharp, and needs every point. But a month's expected failures, its log
likelihood and the blur are all smooth in ln λ. So they are worked out at every eleventh point, the
nodes, and a polynomial through the nearest eight nodes fills in the rest.
"""

import numpy as np
from numpy.typing import NDArray

from analytics.procedure.adaptive.constants import CONSTANTS
from analytics.procedure.failed_count import Floats

# A replay works on the points in single precision, which moves an interval by about a millionth.
Points = NDArray[np.floating]
Precision = type[np.floating] | np.dtype[np.floating]

STEP = CONSTANTS.log_rate_step
POINTS = round((CONSTANTS.highest_log_rate - CONSTANTS.lowest_log_rate) / STEP) + 1
LOG_RATES = CONSTANTS.lowest_log_rate + STEP * np.arange(POINTS)
RATES = np.exp(LOG_RATES)
# A point's weight is spread evenly between its two edges.
EDGES = np.append(LOG_RATES - STEP / 2, LOG_RATES[-1] + STEP / 2)

_STRIDE, _NEAREST = 11, 8
_BLOCKS = POINTS // _STRIDE
_OFFSETS = np.arange(_NEAREST) - (_NEAREST // 2 - 1)
NODES = _BLOCKS + _NEAREST - 1
NODE_LOG_RATES = LOG_RATES[0] + STEP * _STRIDE * (np.arange(NODES) + _OFFSETS[0])
NODE_RATES = np.exp(NODE_LOG_RATES)
NODES_ON_GRID = slice(-_OFFSETS[0], _BLOCKS - _OFFSETS[0] + 1)

_NODES_OF_BLOCK = (np.arange(_BLOCKS)[:, None] + np.arange(_NEAREST)).ravel()
_NODES_OF_TWO_ROWS = np.append(_NODES_OF_BLOCK, _NODES_OF_BLOCK + NODES)
# Lagrange's weights: how much each of a block's nodes adds to each of its points.
_TO_POINTS = np.linalg.solve(
    np.vander(_OFFSETS.astype(float)).T, np.vander(np.arange(_STRIDE) / _STRIDE, _NEAREST).T
).astype(np.float32)
_TO_NODES = np.ascontiguousarray(_TO_POINTS.T)


def fill(at_nodes: Floats, precision: Precision) -> Points:
    """A row with every point, for each row of a smooth function's values at the nodes."""
    blocks = at_nodes.astype(precision).take(_NODES_OF_BLOCK, axis=-1).reshape(-1, _NEAREST)
    return blocks.dot(_TO_POINTS).reshape(-1, POINTS)  # type: ignore[no-any-return]


def condense(weights: Points) -> Floats:
    """One or two rows of weights, moved to the nodes so that smooth functions keep their means."""
    parts = weights.reshape(-1, _STRIDE).dot(_TO_NODES).ravel()
    return np.bincount(_NODES_OF_TWO_ROWS[: parts.size], parts).reshape(-1, NODES)  # type: ignore[return-value]
