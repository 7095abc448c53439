//! Shapes of any sizes, to find those at a place.

use segcover_core::{Footprint, Point, Rect, Size};
use segcover_geometry::corners_holding;

use crate::{PointIndex, Reach};

/// Boxes, or the discs in them.
#[derive(Clone, Debug)]
pub struct Mixed {
    boxes: Vec<Rect>,
    is_round: bool,
    /// The corners of those whose widths have as many binary digits.
    classes: Vec<PointIndex>,
}

impl Mixed {
    /// They have the shape of `footprint`, but not its size.
    pub fn new(footprint: Footprint, boxes: Vec<Rect>) -> Self {
        let digits = |own: &(Rect, u32)| own.0.width().leading_zeros();
        let mut order: Vec<_> = boxes.iter().copied().zip(0..).collect();
        order.sort_by_key(digits);
        let class = |members: &[(Rect, u32)]| {
            let most = |side: fn(Rect) -> i64| members.iter().map(|own| side(own.0)).max();
            let size = Size::new(most(Rect::width)?, most(Rect::height)?)?;
            Some(PointIndex::new(size, members.iter().map(|own| (own.0.low(), own.1))))
        };
        let classes = order.chunk_by(|a, b| digits(a) == digits(b)).filter_map(class).collect();
        Self { boxes, is_round: footprint.radius().is_some(), classes }
    }

    /// The reaches of these shapes.
    pub fn of_reaches<'a>(
        footprint: Footprint,
        shapes: impl IntoIterator<Item = &'a Rect>,
    ) -> Self {
        Self::new(footprint, shapes.into_iter().map(|&own| footprint.reach_of(own)).collect())
    }

    /// Whether they are discs.
    pub fn is_round(&self) -> bool {
        self.is_round
    }

    /// Those whose boxes meet `area`, with their positions.
    pub fn meeting(&self, area: Rect) -> impl Iterator<Item = (Rect, u32)> {
        let near = self.classes.iter().flat_map(move |class| {
            class.inside(corners_holding(area.low(), class.size()).including(area.high()))
        });
        near.map(|(_, at)| (self.boxes[at as usize], at))
            .filter(move |(own, _)| own.high().x >= area.low().x && own.high().y >= area.low().y)
    }

    /// Those that hold `point`.
    pub fn holding(&self, point: Point) -> impl Iterator<Item = (Rect, u32)> {
        self.meeting(Rect::spanning(point, point)).filter(move |own| {
            !self.is_round
                || Size::new(own.0.width(), own.0.height())
                    .is_some_and(|size| Reach::Disc(size).holds_boxed(own.0.low(), point))
        })
    }
}
