import pytest

from analytics.procedure import Lengthening
from analytics.procedure.review import recommend


@pytest.mark.parametrize(
    ("indicated", "interval", "lengthening", "ceiling", "months", "bound"),
    [
        (7.99, 12, "full", 60, 7, None),
        (7.99, 12, "half", 60, 7, None),
        (7.99, 12, "never", 60, 7, None),
        (11.5, 6, "full", 60, 11, None),
        (11.5, 6, "half", 60, 8, "half-gain"),
        (7.9, 6, "half", 60, 6, "half-gain"),
        (6.9, 6, "half", 60, 6, None),
        (11.5, 6, "never", 60, 6, "no-lengthening"),
        (30, 6, "full", 60, 12, "double"),
        (30, 6, "half", 60, 12, "double"),
        (100, 40, "full", 60, 60, "ceiling"),
        (30, 12, "never", 9, 9, "ceiling"),
        (1.0, 6, "half", 60, 1, None),
        (0.99, 6, "half", 60, 1, "minimum"),
        (0, 1, "never", 60, 1, "minimum"),
        (0.29 * 100, 30, "full", 60, 29, None),
    ],
)
def test_whole_months_and_the_limit_that_bound_them(
    indicated, interval, lengthening, ceiling, months, bound
):
    assert recommend(indicated, interval, Lengthening(lengthening), ceiling) == (months, bound)
