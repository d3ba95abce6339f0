import hashlib

import pytest

from fleet.limits import InputError
from fleet.models import ApiToken, User
from fleet.people import tokens


def test_only_the_hash_is_stored(people):
    token, secret = tokens.create_token(people.staff, "Script")
    assert token.digest == hashlib.sha256(secret.encode()).hexdigest()
    assert secret not in str(ApiToken.objects.values().get())
    assert tokens.owner_of(secret) == people.staff
    for wrong in token.digest, token.prefix, "", "\0", "\udcff":
        assert tokens.owner_of(wrong) is None


def test_revoking_ends_one_token_and_keeps_the_first_date(people, clock):
    token, secret = tokens.create_token(people.staff, "Old")
    _, other = tokens.create_token(people.staff, "New")
    tokens.revoke(token)
    clock("2023-02-01")
    tokens.revoke(token)
    assert token.revoked_at.month == 1
    assert (tokens.owner_of(secret), tokens.owner_of(other)) == (None, people.staff)


def test_an_inactive_person_owns_nothing(people):
    _, secret = tokens.create_token(people.staff, "Script")
    User.objects.update(is_active=False)
    assert tokens.owner_of(secret) is None


def test_use_is_noted_hourly(people, clock, django_assert_num_queries):
    _, secret = tokens.create_token(people.staff, "Script")
    tokens.owner_of(secret)
    clock("2023-01-15T12:59:00+00:00")
    with django_assert_num_queries(1):
        tokens.owner_of(secret)
    assert ApiToken.objects.get().last_used_at.hour == 12
    clock("2023-01-15T13:01:00+00:00")
    tokens.owner_of(secret)
    assert ApiToken.objects.get().last_used_at.hour == 13


@pytest.mark.parametrize("name", [" ", "x" * 101, "a\0b"], ids=["blank", "long", "null"])
def test_a_token_needs_a_sound_name(people, name):
    with pytest.raises(InputError, match=r"^name: "):
        tokens.create_token(people.staff, name)
