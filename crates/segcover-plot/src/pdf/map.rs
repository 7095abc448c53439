//! A part of the plane on a sheet, with its scale bar and north.

use segcover_core::{Figure, Figures, Point, Rect};

use super::{
    font::Font,
    sheet::{BLACK, Place, Sheet, Style},
};
use crate::{Scene, clip::Shown, furniture::scale_bar, style::PALETTE};

/// Where ticks land on a sheet.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) area: Rect,
    /// The lower left and the upper right corner on the sheet.
    pub(super) frame: [Place; 2],
    /// Millimetres to a tick.
    pub(super) scale: f64,
}

impl View {
    pub(super) fn around(centre: Point, frame: [Place; 2], scale: f64) -> Self {
        let [x, y] =
            [0, 1].map(|axis| ((frame[1][axis] - frame[0][axis]) / scale / 2.0).ceil() as i64);
        Self { area: Rect::spanning(centre.offset(-x, -y), centre.offset(x, y)), frame, scale }
    }

    pub(super) fn fitting(area: Rect, frame: [Place; 2]) -> Self {
        let [x, y] = [(0, area.width()), (1, area.height())]
            .map(|(axis, ticks)| (frame[1][axis] - frame[0][axis]) / ticks as f64);
        Self::around(area.centre(), frame, x.min(y))
    }

    pub(super) fn place(&self, point: Point) -> Place {
        let (low, [left, bottom]) = (self.area.low(), self.frame[0]);
        [
            left + (point.x - low.x) as f64 * self.scale,
            bottom + (point.y - low.y) as f64 * self.scale,
        ]
    }

    pub(super) fn corners(&self, area: Rect) -> [Place; 2] {
        [area.low(), area.high()].map(|own| self.place(self.area.nearest(own)))
    }

    pub(super) fn path(&self, line: &[Point]) -> Vec<Place> {
        line.iter().map(|&own| self.place(own)).collect()
    }
}

/// The figures of a scene and of its background, each with the box around it.
pub(super) struct Ground<'a>([Vec<(Figure<'a>, Rect)>; 2]);

impl<'a> Ground<'a> {
    pub(super) fn new(scene: &Scene<'a>) -> Self {
        let boxed = |all: Option<&'a Figures>| {
            all.into_iter()
                .flat_map(Figures::iter)
                .filter_map(|(_, own)| Some((own, Rect::bounding(own.vertices().iter().copied())?)))
                .collect()
        };
        Self([scene.background, scene.instance.figures()].map(boxed))
    }

    /// Draws what is in view with lines so wide. Returns that of the scene's own figures, with their positions.
    pub(super) fn draw(&self, sheet: &mut Sheet, view: View, width: f64) -> Vec<(usize, Shown)> {
        let [_, own] =
            [(0, PALETTE.background, PALETTE.background, 0.6), (1, BLACK, PALETTE.squares, 1.0)]
                .map(|(layer, ink, shade, share)| {
                    let near = self.0[layer]
                        .iter()
                        .enumerate()
                        .filter(|own| own.1.1.overlap(view.area).is_some());
                    let shown: Vec<_> =
                        near.map(|(at, own)| (at, Shown::new(own.0, view.area))).collect();
                    for rings in shown.iter().flat_map(|own| &own.1.areas) {
                        sheet.area(
                            &Vec::from_iter(rings.iter().map(|own| view.path(own))),
                            shade,
                            0.2,
                        );
                    }
                    for (is_dot, width) in [(false, share * width), (true, 4.0 * share * width)] {
                        let lines = shown
                            .iter()
                            .flat_map(|own| &own.1.lines)
                            .filter(|own| (own.len() == 1) == is_dot);
                        sheet.lines(lines.map(|own| view.path(own)), ink, width);
                    }
                    shown
                });
        own
    }
}

/// A bar of a round length from `place` on the baseline, then that length and a `remark`. `scale` is true on the ground.
pub(super) fn draw_scale(
    scene: &Scene<'_>,
    sheet: &mut Sheet,
    font: &mut Font<'_>,
    [x, y]: Place,
    scale: f64,
    remark: &str,
) {
    let (length, text) = scale_bar(scene, (sheet.size[0] / 4.0).min(52.0), scale);
    sheet.lines([[[x, y + 1.6], [x, y], [x + length, y], [x + length, y + 1.6]]], BLACK, 0.25);
    sheet.write(
        font,
        format!("{text}    {remark}").trim_end(),
        [x + length + 2.0, y],
        Style { has_halo: true, ..Style::plain(2.8) },
    );
}

/// An arrow that ends a line of text at `place`.
pub(super) fn draw_north(
    sheet: &mut Sheet,
    font: &mut Font<'_>,
    [x, y]: Place,
    [east, north]: [f64; 2],
) {
    let arrow = [[0.0, 2.2], [1.2, -1.8], [0.0, -0.8], [-1.2, -1.8]];
    sheet.area(
        &[arrow
            .map(|[a, b]: Place| [x - 2.0 + a * north + b * east, y + 1.0 + b * north - a * east])],
        BLACK,
        1.0,
    );
    sheet.write(font, "N", [x - 5.5, y], Style::label(2.8, BLACK));
}
