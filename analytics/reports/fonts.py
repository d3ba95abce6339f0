"""The report's fonts and colours, and any text made fit to print."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from xml.sax.saxutils import escape

import matplotlib
from django.conf import settings
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from analytics.reports.blocks import Maths

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
# A PDF's map back to text holds 16 bits for each glyph.
_LAST_CODE = 0xFFFF
_GEORGIAN_CAPITALS = range(0x1C90, 0x1CC0)


@cache
def load_fonts() -> frozenset[str]:
    """Register the fonts, and return the characters that they print truly."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    fonts = [TTFont(name, str(folder / f"{name}.ttf")) for name in (REGULAR, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    codes = set.intersection(*(set(font.face.charToGlyph) for font in fonts))
    return frozenset(
        letter
        for letter in (chr(code) for code in codes if code <= _LAST_CODE)
        # Controls have no ink, and right-to-left scripts would come out backwards.
        if unicodedata.category(letter)[0] != "C"
        and unicodedata.bidirectional(letter) not in ("R", "AL")
    )


@cache
def colour(token: str) -> str:
    """One of the site's colours in its light theme, by name or as `var(--name)`."""
    name = token.removeprefix("var(--").removesuffix(")")
    sheet = Path(settings.STATICFILES_DIRS[0], "css", "tokens.css").read_text(encoding="utf-8")
    return str(re.findall(rf"--{name}: (#\w+)", sheet)[0])


class Lettering:
    """It remembers the characters that it had to give by number, for the report to explain."""

    def __init__(self) -> None:
        self.unprintable: set[str] = set()
        self._known = load_fonts()

    def plain(self, text: str) -> str:
        """On one line."""
        words = " ".join(unicodedata.normalize("NFC", text).split())
        return "".join(letter if letter in self._known else self._other(letter) for letter in words)

    def markup(self, text: str) -> str:
        """For a ReportLab paragraph."""
        marked = "<br/>".join(
            escape(self.plain(line)) for line in text.splitlines() if line.strip()
        )
        if isinstance(text, Maths):
            marked = re.sub(r"_\{(.*?)\}", r'<sub rise="2" size="6.5">\1</sub>', marked)
            marked = re.sub(r"\^\{(.*?)\}", r'<super rise="3.5" size="6.5">\1</super>', marked)
        return marked

    def _other(self, letter: str) -> str:
        if ord(letter) in _GEORGIAN_CAPITALS and letter.lower() in self._known:
            return letter.lower()
        self.unprintable.add(letter)
        return by_number(letter)


def by_number(letter: str) -> str:
    return f"[U+{ord(letter):04X}]"
