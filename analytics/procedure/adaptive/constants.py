"""Every constant of the adaptive method. A stored recommendation keeps a copy."""

from dataclasses import dataclass
from typing import NamedTuple


class Window(NamedTuple):
    """The trigger fires if chance alone explains the latest `months` less often than `level`."""

    months: int
    level: float


@dataclass(frozen=True)
class Constants:
    # The grid of ln λ, with λ in failures for each unit-month.
    lowest_log_rate: float = -16.0
    highest_log_rate: float = 4.0
    log_rate_step: float = 0.02
    # How far a month's findings may scatter beyond chance, and the starting share of each amount.
    scatters: tuple[float, ...] = (0.03, 0.2, 0.5)
    scatter_shares: tuple[float, ...] = (0.7, 0.2, 0.1)
    # The weight given to a starting rate's being too hopeful.
    doubt_of_starting_rate: float = 0.2
    # Each month's chance that the rate changes, the standard deviation of such a change in ln λ,
    # and the share of changes that may land anywhere on the grid.
    change_chance: float = 1 / 120
    change_deviation: float = 0.5
    change_anywhere: float = 0.01
    # The indicated interval takes this share of the risk that the goal allows.
    margin: float = 0.6
    # A lengthening must gain this much, and hold in each of so many months.
    least_gain: float = 7 / 6
    confirming_months: int = 3
    # The least wait before a lengthening, and the longest between reviews.
    review_months: int = 12
    windows: tuple[Window, ...] = (Window(4, 0.01), Window(12, 0.02))


CONSTANTS = Constants()
