"""Reading a report as someone with the paper would: only its printed words and numbers."""

import io
import re

import numpy as np
from pypdf import PdfReader

NUMBER = r"-?\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?"


def number(text):
    return float(text.replace(",", ""))


def _ages(runs):
    run = rf"({NUMBER}) (?:at ({NUMBER})|from ({NUMBER}) to ({NUMBER}))"
    return np.concatenate(
        [
            np.linspace(number(at or low), number(at or high), int(number(count)))
            for count, at, low, high in re.findall(run, runs)
        ]
    )


class Paper:
    def __init__(self, cells, reader=None):
        """`cells` are the pieces of text in reading order, each with where it starts across."""
        self.cells, self.reader = cells, reader
        self.text = " ".join(" ".join(text for _, text in cells).split())

    @classmethod
    def of(cls, response):
        assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
        reader, cells = PdfReader(io.BytesIO(response.content)), []

        def see(text, page, place, *_):
            across, up = page[4] + place[4], page[5] + place[5]
            if text.strip() and 50 < up < 790:
                cells.append((across, text.strip()))

        for page in reader.pages:
            page.extract_text(visitor_text=see)
        return cls(cells, reader)

    def part(self, title):
        """From a numbered heading to the next."""
        starts = [
            i for i, (x, text) in enumerate(self.cells) if x < 57 and re.match(r"\d+\. [A-Z]", text)
        ]
        (first,) = (i for i in starts if title in self.cells[i][1])
        return Paper(self.cells[first : min((i for i in starts if i > first), default=None)])

    @property
    def steps(self):
        """Each symbol's value, from the tables of steps."""
        values, symbol, before = {}, "", 0
        for across, text in self.cells:
            if 57 < across < 100:
                # A subscript is a piece of its own.
                symbol = symbol * (57 < before < 100) + text.replace(" ", "")
            elif symbol and across > 450 and re.fullmatch(NUMBER, text):
                values[symbol], symbol = number(text), ""
            before = across
        return values

    @property
    def months(self):
        """(inspected, failed, every unit's age, expected) for each month that was used."""
        cell = rf"{NUMBER} (?:at {NUMBER}|from {NUMBER} to {NUMBER}|left out)"
        row = rf"[A-Z][a-z]{{2}} \d{{4}} ({NUMBER}) ({NUMBER}) ((?:{cell};? )+)({NUMBER})"
        return [
            (number(inspected), number(failed), _ages(runs), number(expected))
            for inspected, failed, runs, expected in re.findall(row, self.text)
        ]

    @property
    def calendar(self):
        """(failed, every unit's age) for each month in turn, or None for one that was not used."""
        cell = rf"{NUMBER} (?:at {NUMBER}|from {NUMBER} to {NUMBER})"
        row = rf"[A-Z][a-z]{{2}} \d{{4}} {NUMBER} ({NUMBER}|–) (?:Not used|((?:{cell};? )+))"
        return [
            (number(failed), _ages(runs)) if runs else None
            for failed, runs in re.findall(row, self.text)
        ]

    @property
    def terms(self):
        """The exact method's table, as columns: z, weight, p, x, chance and their product."""
        row = rf"(?<!\S)(-?\d\.[05]) (0\.\d{{7}}) ({NUMBER}) ({NUMBER}) (\d\.\d{{7}}) (0\.\d{{7}})"
        return np.array([list(map(number, cells)) for cells in re.findall(row, self.text)]).T
