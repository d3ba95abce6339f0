"""Lets Matplotlib draw straight onto a PDF page, so that charts stay sharp and their words text."""

from typing import Any

from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Transform
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from analytics.reports.fonts import REGULAR


class PdfCanvasRenderer(RendererBase):
    """For a figure at 72 dots an inch, whose dots are then the page's points."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas

    def draw_path(
        self,
        gc: GraphicsContextBase,
        path: Path,
        transform: Transform,
        rgbFace: Any = None,  # noqa: N803
    ) -> None:
        canvas, outline = self._canvas, self._canvas.beginPath()
        moves: dict[Any, Any] = {
            Path.MOVETO: outline.moveTo,
            Path.LINETO: outline.lineTo,
            Path.CURVE4: outline.curveTo,
            Path.CLOSEPOLY: lambda *_: outline.close(),
        }
        segments = list(path.iter_segments(transform, simplify=False))
        if not segments:
            return
        for points, code in segments:
            moves[code](*points.tolist())

        canvas.saveState()
        if box := gc.get_clip_rectangle():
            window = canvas.beginPath()
            window.rect(*box.bounds)
            canvas.clipPath(window, stroke=0)
        if rgbFace is not None:
            canvas.setFillColorRGB(*rgbFace)
        canvas.setStrokeColorRGB(*gc.get_rgb())
        canvas.setLineWidth(gc.get_linewidth())
        canvas.setLineJoin(1)
        offset, dashes = gc.get_dashes()
        canvas.setDash([] if dashes is None else list(dashes), offset)  # type: ignore[arg-type]
        stroke, fill = gc.get_linewidth() > 0, rgbFace is not None
        canvas.drawPath(outline, stroke=stroke, fill=fill)
        canvas.restoreState()

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        canvas = self._canvas
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.setFillColorRGB(*gc.get_rgb())
        canvas.setFont(REGULAR, prop.get_size_in_points())
        canvas.drawString(0, 0, s)
        canvas.restoreState()

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        ascent, descent = pdfmetrics.getAscentDescent(REGULAR, size)
        return pdfmetrics.stringWidth(s, REGULAR, size), ascent - descent, -descent

    def flipy(self) -> bool:
        return False
