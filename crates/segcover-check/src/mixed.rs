//! Reaches of any sizes, to find those that meet a box.

use segcover_core::{Point, Rect, Size};

use crate::cells::{Cells, corners_holding};

pub(crate) struct Mixed {
    reaches: Vec<Rect>,
    /// Those whose widths have as many binary digits: the largest size, their corners and their positions.
    classes: Vec<(Size, Cells, Vec<usize>)>,
}

impl Mixed {
    pub(crate) fn new(reaches: Vec<Rect>) -> Self {
        let digits = |&at: &usize| reaches[at].width().leading_zeros();
        let mut order: Vec<_> = (0..reaches.len()).collect();
        order.sort_by_key(digits);
        let class = |members: &[usize]| {
            let own = || members.iter().map(|&at| reaches[at]);
            let size = Size::new(own().map(Rect::width).max()?, own().map(Rect::height).max()?)?;
            Some((size, Cells::new(size, own().map(Rect::low)), members.to_vec()))
        };
        let classes = order.chunk_by(|a, b| digits(a) == digits(b)).filter_map(class).collect();
        Self { reaches, classes }
    }

    pub(crate) fn reaches(&self) -> &[Rect] {
        &self.reaches
    }

    /// Those whose boxes meet `area`, with their positions.
    pub(crate) fn meeting(&self, area: Rect) -> impl Iterator<Item = (Rect, usize)> {
        let near = self.classes.iter().flat_map(move |(size, corners, members)| {
            let found = corners.inside(corners_holding(area.low(), *size).including(area.high()));
            found.map(|(_, at)| (self.reaches[members[at]], members[at]))
        });
        near.filter(move |(reach, _)| {
            reach.high().x >= area.low().x && reach.high().y >= area.low().y
        })
    }

    pub(crate) fn around(&self, point: Point) -> impl Iterator<Item = (Rect, usize)> {
        self.meeting(Rect::spanning(point, point))
    }
}
