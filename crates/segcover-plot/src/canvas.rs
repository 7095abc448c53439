//! From ticks to pixels.

use std::fmt;

use segcover_core::{Point, Rect};

use crate::scene::Scene;

pub(crate) type Pixel = [f32; 2];

/// The longer side of the map is at least the first and at most the second of these, in pixels.
const MAP_PIXELS: (f64, f64) = (1000.0, 2400.0);
/// Between those, the map grows until a square is this many pixels wide, which is room for its number.
const LEGIBLE_SQUARE: f64 = 28.0;
/// A disc has less room, and discs overlap more.
const LEGIBLE_DISC: f64 = 44.0;

/// Where ticks land on the picture.
#[derive(Clone, Copy)]
pub(crate) struct Canvas {
    pub(crate) extent: Rect,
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
        let legible = if scene.has_discs() { LEGIBLE_DISC } else { LEGIBLE_SQUARE };
        let pixels = (legible * longer / side).clamp(MAP_PIXELS.0, MAP_PIXELS.1);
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
            height: (top + map_height + 7.0 * em).ceil(),
            em,
            square: side * scale,
        }
    }

    /// The width of the mark on a device.
    pub(crate) fn device(&self) -> f64 {
        (self.square / 4.0).clamp(1.5, 10.0)
    }

    pub(crate) fn place(&self, point: Point) -> Pixel {
        let (right, down) = (
            point.x as f64 - self.extent.low().x as f64,
            self.extent.high().y as f64 - point.y as f64,
        );
        [(self.left + right * self.scale) as f32, (self.top + down * self.scale) as f32]
    }

    pub(crate) fn shows(&self, point: Point) -> bool {
        self.extent.holds(point)
    }

    /// The upper left and the lower right corner.
    pub(crate) fn corners(&self, square: Rect) -> [Pixel; 2] {
        let (low, high) = (square.low(), square.high());
        [self.place(Point::new(low.x, high.y)), self.place(Point::new(high.x, low.y))]
    }
}

/// Prints with two decimals at most.
#[derive(Clone, Copy)]
pub(crate) struct Pixels(pub(crate) f64);

impl Pixels {
    pub(crate) fn of(value: f32) -> Self {
        Self(value.into())
    }
}

impl fmt::Display for Pixels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(f)
    }
}
