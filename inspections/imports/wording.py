from inspections.models.imports import Upload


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
