from collections.abc import Iterable

from inspections.models.imports import Upload

# Each follows a number. Stored reports are searched for these words, so they must not change.
RESULTS_KNOWN = " of the results are already recorded."
UNITS_KNOWN = " of the units are already on the roster, and stay as they are."


def added(upload: Upload) -> str:
    """What it adds, such as “3,569 results and 196 units”. Blank until it has been read."""
    new = upload.report.get("new", {})
    parts = [
        f"{new[things]:,} {things.removesuffix('s') if new[things] == 1 else things}"
        for things in ("months", "results", "units")
        if new.get(things)
    ]
    only_dated = upload.report.get("changes_anything")
    return " and ".join(parts) or ("changes of interval or size" if only_dated else "")


def tells_of_overlap(text: str) -> bool:
    return text.endswith((RESULTS_KNOWN, UNITS_KNOWN))


def number_before(words: str, texts: Iterable[str]) -> int:
    """0 if none of the texts ends in those words."""
    found = (text.removesuffix(words) for text in texts if text.endswith(words))
    return int(next(found, "0").replace(",", ""))
