//! From ticks to pixels.

use std::fmt;

use segcover_core::{Point, Rect, Segment};

use crate::Scene;

/// The longer side of the map is at least the first and at most the second of these, in pixels.
const MAP_PIXELS: (f64, f64) = (1000.0, 2400.0);
/// Between those, the map grows until a square is this many pixels wide.
const LEGIBLE_SQUARE: f64 = 18.0;

/// Where ticks land on the picture.
pub(crate) struct Canvas {
    extent: Rect,
    /// Pixels to a tick.
    pub(crate) scale: f64,
    left: f64,
    top: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// The size of text, to which margins and symbols are in proportion.
    pub(crate) em: f64,
    /// The pixels to a square's shorter side.
    pub(crate) square: f64,
}

impl Canvas {
    pub(crate) fn new(scene: &Scene<'_>) -> Self {
        let (extent, size) = (scene.extent(), scene.instance.footprint().size());
        let (longer, side) =
            (extent.width().max(extent.height()) as f64, size.width().min(size.height()) as f64);
        let pixels = (LEGIBLE_SQUARE * longer / side).clamp(MAP_PIXELS.0, MAP_PIXELS.1);
        let (scale, em) = (pixels / longer, (pixels / 70.0).round().max(15.0));
        let [map_width, map_height] =
            [extent.width(), extent.height()].map(|ticks| ticks as f64 * scale);
        let longest_line = scene
            .caption
            .lines()
            .map(|line| line.chars().count())
            .max()
            .unwrap_or(0)
            .clamp(88, 160) as f64;
        let width = (map_width.max(0.58 * em * longest_line) + 3.0 * em).ceil();
        let top = em * (2.0 + 1.4 * scene.caption.lines().count() as f64);
        Self {
            extent,
            scale,
            left: (width - map_width) / 2.0,
            top,
            width,
            height: (top + map_height + 6.0 * em).ceil(),
            em,
            square: side * scale,
        }
    }

    pub(crate) fn place(&self, point: Point) -> (Pixels, Pixels) {
        let (right, down) = (
            point.x as f64 - self.extent.low().x as f64,
            self.extent.high().y as f64 - point.y as f64,
        );
        (Pixels(self.left + right * self.scale), Pixels(self.top + down * self.scale))
    }

    pub(crate) fn lines(&self, segments: impl Iterator<Item = Segment>) -> String {
        segments
            .map(|segment| segment.ends().map(|end| self.place(end)))
            .map(|[(x1, y1), (x2, y2)]| format!("M{x1} {y1} {x2} {y2}"))
            .collect()
    }

    /// Those on the same spot are drawn once.
    pub(crate) fn dots(&self, points: impl Iterator<Item = Point>) -> String {
        let mut points: Vec<_> = points.filter(|&point| self.extent.holds(point)).collect();
        points.sort_unstable();
        points.dedup();
        points.into_iter().map(|point| dot(self.place(point))).collect()
    }

    pub(crate) fn rectangle(&self, square: Rect) -> String {
        let (x, y) = self.place(Point::new(square.low().x, square.high().y));
        let [width, height] = [square.width(), square.height()]
            .map(|ticks| Pixels((ticks as f64 * self.scale).max(0.5)));
        format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// A line so short that its caps make a dot. Cairo would draw no square caps on one of no length.
pub(crate) fn dot((x, y): (Pixels, Pixels)) -> String {
    format!("M{x} {y}h.05")
}

/// Prints with two decimals at most.
#[derive(Clone, Copy)]
pub(crate) struct Pixels(pub(crate) f64);

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(f)
    }
}
