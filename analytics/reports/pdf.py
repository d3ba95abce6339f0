"""Lays a report out on A4 pages."""

import io
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from itertools import pairwise
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    KeepTogether,
    LongTable,
    PageTemplate,
    Paragraph,
)

from analytics.charts.chart import Chart
from analytics.reports.blocks import Block, Grid, Heading, Notice, Report, Section, Text
from analytics.reports.fonts import BOLD, REGULAR, Lettering, by_number, colour
from analytics.reports.matplotlib_renderer import PdfCanvasRenderer
from analytics.reports.plotting import plot

_MARGIN = 56
_WIDTH = A4[0] - 2 * _MARGIN
_CHART_HEIGHT, _LEAST_TABLE_HEIGHT = 162, 80
_CELL_SIZE, _EDGE_SIZE = 8, 7
_MOST_NAMED_CHARACTERS = 40
# A table within both is kept on one page.
_SHORT_ROWS, _SHORT_CHARACTERS = 20, 1500
# ReportLab's fonts and Matplotlib's caches are shared by every thread, and neither has a lock.
_ONE_AT_A_TIME = threading.Lock()


def render(report: Report) -> bytes:
    with _ONE_AT_A_TIME:
        return _Layout(report).build()


def _style(size: float, ink: str = "text", font: str = REGULAR, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(
        "",
        fontName=font,
        fontSize=size,
        leading=1.38 * size,
        textColor=HexColor(colour(ink)),
        **more,
    )


def _belongs_with(block: Block, following: Block) -> bool:
    if isinstance(block, Grid):
        return isinstance(following, Text) and not _is_long(block)
    if isinstance(block, Text):
        return block.look == "body" and isinstance(following, Grid)
    return isinstance(block, Section | Heading)


def _is_long(grid: Grid) -> bool:
    characters = sum(len(text) + 60 * text.count("\n") for row in grid.rows for text in row)
    return len(grid.rows) > _SHORT_ROWS or characters > _SHORT_CHARACTERS


class _Layout:
    def __init__(self, report: Report) -> None:
        self._report, self._lettering = report, Lettering()
        self._sections = self._figures = 0
        self._styles = {
            "kicker": _style(9, "accent", BOLD, spaceAfter=3),
            "title": _style(19 if len(report.fleet_name) < 40 else 13, font=BOLD, spaceAfter=2),
            "subject": _style(11, "muted", spaceAfter=10),
            "section": _style(12.5, "accent", BOLD, spaceBefore=16, spaceAfter=5),
            "heading": _style(9.5, font=BOLD, spaceBefore=10, spaceAfter=3),
            "body": _style(9, spaceAfter=5),
            "small": _style(7.5, "muted", spaceAfter=5),
            "cell": _style(_CELL_SIZE),
            "label": _style(_CELL_SIZE, "muted"),
            "w": _style(7.5, font=BOLD),
            "n": _style(7.5, font=BOLD, alignment=TA_RIGHT),
        }

    def build(self) -> bytes:
        report, file = self._report, io.BytesIO()
        story: list[Flowable] = [
            self._words("EVIDENCE", "kicker"),
            self._words(report.fleet_name, "title"),
            self._words(report.subject, "subject"),
        ]
        story += self._story(report.blocks)
        # The pages' feet are drawn last, too late for the key to learn their characters.
        self._lettering.plain(report.stamp)
        story += self._story(self._key_to_characters())
        frame = Frame(_MARGIN, _MARGIN, _WIDTH, A4[1] - 2 * _MARGIN - 6, 0, 0, 0, 0)
        BaseDocTemplate(
            file,
            pagesize=A4,
            pageTemplates=[PageTemplate(frames=[frame], onPage=self._edges)],
            title=f"{report.fleet_name}: {report.subject}",
            author="",
            subject="Evidence",
            creator=f"Fleetcadence {version('fleetcadence')}",
            lang="en",
            initialFontName=REGULAR,
        ).build(story, canvasmaker=_CountingCanvas)
        return file.getvalue()

    def _story(self, blocks: Sequence[Block]) -> Iterator[Flowable]:
        """A short table stays on one page with its heading and its notes."""
        lead: list[Flowable] = []
        for block, following in pairwise([*blocks, Section("")]):
            lead += self._flowables(block)
            if _belongs_with(block, following):
                continue
            if isinstance(block, Grid) and _is_long(block):
                yield from (CondPageBreak(_LEAST_TABLE_HEIGHT + 35 * len(lead)), *lead)
            else:
                yield KeepTogether(lead)
            lead = []

    def _flowables(self, block: Block) -> list[Flowable]:
        match block:
            case Section(title):
                self._sections += 1
                title = f"{self._sections}. {title}"
                return [self._words(title, "section"), _Bookmark(title)]
            case Heading(title):
                return [self._words(title, "heading")]
            case Text(text, look):
                return [self._words(text, look)]
            case Notice():
                return [self._notice(block)]
            case Grid():
                return [self._table(block)]
            case Chart():
                self._figures += 1
                name = self._words(f"Figure {self._figures}. {block.title}", "heading")
                caption = self._words(" ".join([block.reading, *block.notes]), "small")
                return [name, _Plot(block), caption]

    def _words(self, text: str, style: str) -> Paragraph:
        return Paragraph(self._lettering.markup(text), self._styles[style])

    def _notice(self, notice: Notice) -> Flowable:
        title = [self._words(notice.title, "heading")] if notice.title else []
        commands: list[Any] = [
            ("BACKGROUND", (0, 0), (-1, -1), colour(f"{notice.tone}-soft")),
            ("LINEBEFORE", (0, 0), (0, -1), 2.5, colour(notice.tone), "butt"),
            ("LEFTPADDING", (0, 0), (-1, -1), 9),
            ("TOPPADDING", (0, 0), (-1, -1), 6),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 7),
            ("FONTNAME", (0, 0), (-1, -1), REGULAR),
        ]
        cell = [*title, *(self._words(part, "body") for part in notice.text.split("\n"))]
        return _Table([[cell]], [_WIDTH], style=commands, spaceBefore=2, spaceAfter=7)

    def _table(self, grid: Grid) -> Flowable:
        def cell(text: str, column: int) -> Paragraph | str:
            # Numbers never wrap, and plain strings keep a table of fifty years quick.
            if grid.kinds[column] == "n":
                return self._lettering.plain(text)
            return self._words(text, "cell" if grid.headings or column else "label")

        rows = [[cell(text, column) for column, text in enumerate(row)] for row in grid.rows]
        commands: list[Any] = [
            ("FONT", (0, 0), (-1, -1), REGULAR, _CELL_SIZE, 11),
            ("TEXTCOLOR", (0, 0), (-1, -1), colour("text")),
            ("VALIGN", (0, 0), (-1, -1), "TOP"),
            ("LINEBELOW", (0, 0), (-1, -1), 0.4, colour("line")),
            *((f"{side}PADDING", (0, 0), (-1, -1), 4) for side in ("LEFT", "RIGHT")),
            *((f"{side}PADDING", (0, 0), (-1, -1), 2.5) for side in ("TOP", "BOTTOM")),
            *(("ALIGN", (n, 0), (n, -1), "RIGHT") for n, k in enumerate(grid.kinds) if k == "n"),
        ]
        if (last_number := grid.kinds.find("nw")) >= 0:
            commands.append(("LEFTPADDING", (last_number + 1, 0), (last_number + 1, -1), 14))
        if grid.headings:
            rows.insert(0, list(map(self._words, grid.headings, grid.kinds)))
            commands += [
                ("BACKGROUND", (0, 0), (-1, 0), colour("sunken")),
                ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
            ]
        if grid.ends_in_total:
            commands += [("FONTNAME", (0, -1), (-1, -1), BOLD), ("NOSPLIT", (0, -2), (-1, -1))]
        return _Table(
            rows,
            [_WIDTH * share / sum(grid.widths) for share in grid.widths],
            style=commands,
            repeatRows=1 if grid.headings else 0,
            spaceBefore=2,
            spaceAfter=7,
        )

    def _key_to_characters(self) -> list[Block]:
        found = sorted(self._lettering.unprintable)
        if not found:
            return []
        named = [
            f"{by_number(letter)} {unicodedata.name(letter, 'no name').lower()}"
            for letter in found[:_MOST_NAMED_CHARACTERS]
        ]
        more = f"; and {len(found) - len(named):,} more" if len(found) > len(named) else ""
        return [
            Heading("Characters given by number"),
            Text(
                "A character that this PDF cannot print is given by its Unicode number. "
                f"The site shows it as it was typed. {'; '.join(named)}{more}.",
                "small",
            ),
        ]

    def _edges(self, canvas: Canvas, document: BaseDocTemplate) -> None:
        report, right, top = self._report, _MARGIN + _WIDTH, A4[1] - 40
        canvas.saveState()
        canvas.setFont(REGULAR, _EDGE_SIZE)
        canvas.setFillColor(colour("muted"))
        canvas.setStrokeColor(colour("line"))
        canvas.setLineWidth(0.5)
        if document.page > 1:
            room = _WIDTH - stringWidth(report.subject, REGULAR, _EDGE_SIZE) - 20
            canvas.drawString(_MARGIN, top, self._cut(report.fleet_name, room))
            canvas.drawRightString(right, top, report.subject)
            canvas.line(_MARGIN, top - 5, right, top - 5)
        canvas.line(_MARGIN, 45, right, 45)
        canvas.drawString(_MARGIN, 34, self._cut(report.stamp, _WIDTH - 80))
        canvas.doForm(f"number{document.page}")
        canvas.restoreState()

    def _cut(self, text: str, room: float) -> str:
        text = self._lettering.plain(text)
        while stringWidth(text, REGULAR, _EDGE_SIZE) > room:
            text = text[:-2] + "…"
        return text


class _CountingCanvas(Canvas):
    """Each page refers to its number as a form, which is filled in once the total is known."""

    def save(self) -> None:
        total = self.getPageNumber() - 1
        for page in range(1, total + 1):
            self.beginForm(f"number{page}")
            self.setFont(REGULAR, _EDGE_SIZE)
            self.drawRightString(_MARGIN + _WIDTH, 34, f"Page {page} of {total}")
            self.endForm()
        super().save()


class _Table(LongTable):
    def split(self, availWidth: float, availHeight: float) -> list[Flowable]:  # noqa: N803
        """Between rows, unless even the first is too tall for the room that is left."""
        parts = super().split(availWidth, availHeight)
        if not parts and availHeight > _LEAST_TABLE_HEIGHT:
            self.splitInRow = 1
            parts = super().split(availWidth, availHeight)
        return parts


class _Bookmark(Flowable):
    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self._title, 0, 30)
        self.canv.addOutlineEntry(self._title, self._title)


class _Plot(Flowable):
    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._chart, self.width, self.height = chart, _WIDTH, _CHART_HEIGHT

    def draw(self) -> None:
        plot(self._chart, self.width, self.height).draw(PdfCanvasRenderer(self.canv))
