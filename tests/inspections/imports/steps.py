from django.core.files.base import ContentFile

from inspections.imports import services


def send(fleet, by, content, options=None, name="log.csv", **choices):
    data = content.encode() if isinstance(content, str) else content
    return services.receive(fleet, by, ContentFile(data, name), options or {}, **choices)


def imported(fleet, by, content, options=None, **choices):
    upload = send(fleet, by, content, options, commit_at_once=True, **choices)
    assert upload.state == "done", upload.report["problems"]
    fleet.refresh_from_db()
    return upload


def new_fleet(by, content, options=None, **chosen):
    upload = send(None, by, content, options)
    assert upload.state == "ready", upload.report["problems"]
    services.commit_as_new_fleet(upload, **chosen)
    assert upload.state == "done", upload.report["problems"]
    upload.fleet.refresh_from_db()
    return upload.fleet


def refused(upload):
    assert upload.state == "refused"
    return " ".join(upload.report["problems"])


def results(*lines):
    return "\n".join(["unit,date,result", *lines])


def rounds(units, years, first_year=2020):
    """Each unit once a year, a twelfth of them each month. One in ten fails."""
    return [
        f"U{unit},{first_year + year}-{unit % 12 + 1:02}-{unit % 28 + 1:02},"
        + ("pass" if (unit + year) % 10 else "fail")
        for year in range(years)
        for unit in range(units)
    ]
