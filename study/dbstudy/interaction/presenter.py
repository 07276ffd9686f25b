"""What the explorer shows, as plain values that any front end can draw."""

from collections.abc import Iterable

from dbstudy.brushing import Frame
from dbstudy.explore.projected_data import Scatterplot
from dbstudy.explore.session import Session
from dbstudy.explore.work import PointStyle, ViewState
from dbstudy.interaction import hints, tooltips
from dbstudy.interaction.camera import Camera
from dbstudy.interaction.column_colors import ColumnColors
from dbstudy.interaction.gallery import SAMPLES, Band, bands_of
from dbstudy.interaction.marks import Marker, Marks
from dbstudy.interaction.sampling import Lottery

_GALLERY_TEXT = 200


class Presenter:
    """`canvas` is the square of the screen that shows the points, as (left, top, side, side)."""

    def __init__(
        self, scatterplot: Scatterplot, session: Session, view: ViewState, canvas: Iterable[float]
    ) -> None:
        self.scatterplot = scatterplot
        self.session = session
        projected, settings = scatterplot.projected, scatterplot.scene.settings
        self.dataset = dataset = projected.dataset
        self.camera = Camera(canvas, settings.canvas_size)
        self.camera.zoom_at(self.camera.rect.center, view.zoom)
        if view.center is not None:
            self.camera.look_at(view.center)
        self.styles: tuple[PointStyle, ...] = ("dots",) if dataset.is_sparse else ("dots", "glyphs")
        if dataset.images is not None:
            self.styles = ("snippets", "dots")
        self.style = view.style if view.style and view.style in self.styles else self.styles[0]
        self.coloring = ColumnColors(dataset, projected.hide_labels)
        self.coloring.restore(view.color)
        self.lottery = Lottery(len(dataset))
        self.marker = Marker(self.camera, self.lottery, settings.snippet_size)

    def marks(self, frame: Frame, moving: bool = False) -> Marks:
        pictures = self.style != "dots"
        return self.marker.marks(frame, self.coloring, self.session.active, pictures, moving)

    def gallery(self, frame: Frame, samples: int = SAMPLES) -> list[Band]:
        return bands_of(frame, self.session.active, self.lottery, samples)

    def text_of(self, point: int) -> str:
        """What stands for a point in the gallery, where there are no images."""
        texts = self.dataset.ids if self.dataset.texts is None else self.dataset.texts
        return tooltips.shortened(str(texts[point]), _GALLERY_TEXT)

    def point_rows(self, point: int) -> tooltips.Rows:
        number = self.session.labels[point]
        brush = self.session.names[number - 1] if number else None
        return tooltips.point_rows(self.scatterplot.projected, point, brush, self.coloring.column)

    def hint(self, frame: Frame) -> str:
        return hints.hint(self.session, frame)

    def view_state(self) -> ViewState:
        zoom, (x, y) = self.camera.zoom, self.camera.center
        return ViewState(zoom=zoom, center=(x, y), style=self.style, color=self.coloring.column)
