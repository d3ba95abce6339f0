"""How to find B(x), the chance that more than m units are failed, in a fleet of even ages."""

_EVEN_AGES = (
    "Unit i of N is then failed with chance q_{i} = 1 − e^{−x(i − ½)/N}, and B(x) is the chance "
    "that more than m are."
)
_NONE_ALLOWED = "With m = 0, B(x) = 1 − e^{−xN/2}."
_SUMMED = (
    "To find B(x), start with P_{0} = 1 and P_{1} to P_{m} = 0. For each unit in turn, replace "
    "every P_{k} at once by P_{k}·(1 − q_{i}) + P_{k−1}·q_{i}, taking P_{−1} as 0. "
    "B(x) is 1 less their sum."
)
_APPROXIMATED = (
    "a shifted binomial with the count’s own mean, variance and "
    "skew gives B(x). With a = 1 − e^{−x}, u = N·a/x, b = 2a/3, t = u·a/(2b(1 − b)) and "
    "h = m + 1 − N + u + t·b, it is BETA.DIST(b, h, t + 1 − h, TRUE)."
)


def how_to_count(units: int, allowed: int, summed_up_to_units: int) -> str:
    if units > summed_up_to_units:
        return f"{_EVEN_AGES} Above {summed_up_to_units} units, {_APPROXIMATED}"
    return f"{_EVEN_AGES} {_SUMMED if allowed else _NONE_ALLOWED}"
