"""Spreadsheets in, clean rows out. Plain Python, with no Django.

`read_grid` gives any CSV, TSV, xlsx, xls or ods file as a header and rows of text:

    grid = read_grid(data, headings={"lower", "upper", "count"})   # raises FileError
    for row in grid.rows:
        row.line, grid.header.cells[0], grid.number(row.cell(0))   # number raises CellError

A file passes through these modules in order:

    text                bytes to text
    table               text to rows of cells, each with its line number
    headings, columns   which row is the header, and what each column holds
    body                which rows below it are data
    dates, calendars    cells to months: one cell's spelling, then the whole column's conventions
    counts, marks       cells to counts, likewise
    row_values          one row's counts, checked against each other
    tallies, totals     checked rows, with no total counted twice
"""

from inspections.reading.grid import Grid, read_grid
from inspections.reading.limits import MAX_BYTES, MAX_COLUMNS, MAX_ROWS
from inspections.reading.problems import CellError, DateOrderNeeded, FileError, Problem
from inspections.reading.records import TallyFile, TallyRow
from inspections.reading.table import Row
from inspections.reading.tallies import read_tallies

__all__ = [
    "MAX_BYTES",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "CellError",
    "DateOrderNeeded",
    "FileError",
    "Grid",
    "Problem",
    "Row",
    "TallyFile",
    "TallyRow",
    "read_grid",
    "read_tallies",
]
