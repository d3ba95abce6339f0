"""Spreadsheets in, clean rows out. Plain Python, with no Django.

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

from inspections.reading.problems import DateOrderNeeded, FileError, Problem
from inspections.reading.records import TallyFile, TallyRow
from inspections.reading.table import MAX_COLUMNS, MAX_ROWS
from inspections.reading.tallies import read_tallies
from inspections.reading.text import MAX_BYTES

__all__ = [
    "MAX_BYTES",
    "MAX_COLUMNS",
    "MAX_ROWS",
    "DateOrderNeeded",
    "FileError",
    "Problem",
    "TallyFile",
    "TallyRow",
    "read_tallies",
]
