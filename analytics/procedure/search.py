"""A search over whole numbers, for a test that is costly and an answer that is roughly known."""

from collections.abc import Callable


def first_count(holds: Callable[[int], bool], guess: int, step: int = 1) -> int:
    """The least number for which `holds`. It must hold for every larger one too."""
    low, high = guess - step, guess
    if holds(high):
        while holds(low):
            low, high, step = low - 2 * step, low, 2 * step
    else:
        low, high = guess, guess + step
        while not holds(high):
            low, high, step = high, high + 2 * step, 2 * step
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high
