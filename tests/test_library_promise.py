"""A program written against a release's library keeps working."""

import json
from dataclasses import fields

import pytest

from analytics.procedure import Month, Procedure, Review
from tests.library_surface import surface
from tests.support import REFERENCE


@pytest.mark.parametrize(
    "kept", sorted(REFERENCE.glob("library-*.json")), ids=lambda path: path.stem
)
def test_every_name_is_still_there_and_takes_the_same_arguments(kept):
    old, new = json.loads(kept.read_text()), surface()

    assert sorted(old.keys() - new.keys()) == []
    for name, parameters in old.items():
        if parameters:
            (positional, named, required), now = parameters, new[name]
            assert now[0][: len(positional)] == positional, name
            assert set(named) <= set(now[1]), name
            assert set(now[2]) <= set(required), name


def test_a_review_made_of_the_first_releases_fields_has_an_outlook():
    fleet = Procedure(12_000, 12, Month.of(2024, 1), established=True)
    review = [fleet.step(1000, 150) for _ in range(12)][-1].review

    rebuilt = Review(*(getattr(review, field.name) for field in fields(Review)[:11]))

    assert f"{rebuilt.outlook(12).upper_limit:.2%}" == "8.20%"
