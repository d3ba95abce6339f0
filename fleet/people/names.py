"""Checking what people are called. A username is the same name in any case."""

import unicodedata

from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from fleet.limits import InputError

NAME_LENGTH = 150
EMAIL_LENGTH = 254


def folded(username: str) -> str:
    """One spelling for all that any database takes for this name: to PostgreSQL, ı is i."""
    return unicodedata.normalize("NFKC", username).strip().upper().casefold()


def clean_text(field: str, text: str, longest: int) -> str:
    """One line of text that a database and a mail header can hold."""
    text = " ".join(text.split())
    if len(text) > longest:
        raise InputError(field, f"Keep it within {longest} characters.")
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise InputError(field, "Holds a character that cannot be shown. Type it again.")
    return text


def clean_full_name(full_name: str) -> str:
    return clean_text("full_name", full_name, NAME_LENGTH)


def clean_username(username: str) -> str:
    username = clean_text("username", unicodedata.normalize("NFKC", username), NAME_LENGTH)
    try:
        UnicodeUsernameValidator()(username)
    except ValidationError:
        raise InputError("username", "Use letters, digits and . - _ @ +, with no spaces.") from None
    return username


def clean_email(email: str) -> str:
    if email := clean_text("email", email, EMAIL_LENGTH):
        try:
            validate_email(email)
        except ValidationError:
            raise InputError("email", "Must be an address like name@example.com.") from None
    return email
