import io
import zipfile
from datetime import date

import pytest

from inspections.reading import FileError, Options, read_records
from tests.inspections.reading.books import WRITERS, ods_of, xlsx, zipped

HEADER = ["Month", "Inspected", "Failed"]
LOG = [HEADER, [date(2024, 1, 31), 1200, 3]]


def edited(book, old, new):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    return zipped({name: part.replace(old, new) for name, part in parts.items()})


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(("in_1904", "serial"), [(False, 45366), (True, 43904)])
def test_dates_and_bare_serials_in_both_date_systems(write, in_1904, serial):
    rows = [["unit", "date", "result"], ["007", date(2024, 3, 15), "pass"], [7, serial, "fail"]]
    log = read_records(write({"Log": rows}, in_1904=in_1904))
    assert (log.ids.values, log.days.tolist()) == (["007", "7"], [date(2024, 3, 15)] * 2)


def test_a_csv_file_can_be_said_to_count_from_1904():
    log = read_records(b"unit,date,result\nA,43904,pass", Options(date_system=1904))
    assert log.days.tolist() == [date(2024, 3, 15)]


def test_a_fraction_in_a_workbook_is_never_thousands():
    with pytest.raises(FileError, match="whole number"):
        read_records(xlsx({"Log": [HEADER, ["2024-01", 980, 3], ["2024-02", 1.025, 3]]}))


def test_the_one_sheet_with_a_log_is_found():
    log = read_records(xlsx({"Read me": [["Made up"]], "Blank form": [HEADER], "Log": LOG}))
    assert log.summary.inspected == 1200
    assert log.notes == ("Read the sheet “Log”, not “Read me”, “Blank form”.",)


def test_sheets_that_are_rivals_are_asked_about_and_can_be_read_together():
    later = [["Next year"], HEADER, ["2025-01", 10, 1], ["2025-02", 1, 2]]
    book = xlsx({"2024": [*LOG, ["Printed in May"]], "2025": later, "Other": [["unit"], ["A"]]})

    def outcome(*sheets, **more):
        try:
            return read_records(book, Options(sheet=sheets, **more)).summary.inspected
        except FileError as error:
            return str(error)

    assert "“2024”, “2025” could each be the one" in outcome()
    assert outcome("2024") == 1200
    assert outcome("2024", "2025").startswith("Line 4 of sheet 2, column “Failed”")
    assert outcome("2024", "2025", skip_bad_rows=True) == 1210
    assert "different headings" in outcome("2024", "Other")
    assert "no sheet “2026”" in outcome("2026")


def test_a_workbook_that_unpacks_past_the_limit_is_not_opened(monkeypatch):
    monkeypatch.setattr("inspections.reading.workbooks.MAX_UNPACKED_BYTES", 1_000_000)
    monkeypatch.delattr("subprocess.run")
    with pytest.raises(FileError, match="unpacks to more than the limit of 1 MB"):
        read_records(zipped({"xl/worksheets/sheet1.xml": bytes(1_000_001)}))


def test_a_cell_in_the_far_corner_is_refused_before_loading(monkeypatch):
    book = edited(xlsx({"Log": LOG}), b'C2"', b'XFD1048576"')
    monkeypatch.delattr("subprocess.run")
    with pytest.raises(FileError, match="limit of 500 columns"):
        read_records(book)


def test_a_sheet_that_only_claims_to_be_huge_is_read():
    book = edited(xlsx({"Log": LOG}), b'"A1:C2"', b'"A1:XFD1048576"')
    assert read_records(book).summary.inspected == 1200


def test_a_sheet_that_lies_about_its_size_cannot_take_the_process_down():
    with pytest.raises(FileError, match="stray cell"):
        read_records(edited(xlsx({"Log": LOG}), b'r="C2"', b'r="XFD1048576"'))


def test_an_ods_cell_repeated_past_the_limit_is_refused():
    cell = '<table:table-cell office:value-type="float" office:value="1" '
    cell += 'table:number-columns-repeated="600"/>'
    body = f'<table:table table:name="A"><table:table-row>{cell}</table:table-row></table:table>'
    with pytest.raises(FileError, match="limit of 500 columns"):
        read_records(ods_of(body))


@pytest.mark.parametrize("write", WRITERS)
def test_a_workbook_cut_short_is_called_damaged(write):
    with pytest.raises(FileError, match="damaged"):
        read_records(write({"Log": LOG})[:400])
