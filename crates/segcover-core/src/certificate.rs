use crate::{Decimal, Error, Footprint, Point, Rect, SegmentId, Stretch};

/// A weighted point of a figure. It stands for a point of the figure that rounds down to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    figure: SegmentId,
    point: Point,
    weight: u64,
}

impl Mark {
    /// The mark with this weight.
    pub fn new(figure: SegmentId, point: Point, weight: u64) -> Self {
        Self { figure, point, weight }
    }

    /// The figure on which it lies.
    pub fn figure(self) -> SegmentId {
        self.figure
    }

    /// Where it lies.
    pub fn point(self) -> Point {
        self.point
    }

    /// Its weight.
    pub fn weight(self) -> u64 {
        self.weight
    }
}

/// Whole weights on segments, from which a checker derives a bound.
///
/// Two weighted segments are in one *group* when a square can cover both, and groups are closed
/// under that. Every cover needs, for each group, its total weight divided by the weight of its
/// heaviest square, rounded up. Any weights give a valid bound; good ones give a strong one.
///
/// For whole figures, each [`Mark`] counts as a segment of no length. On a network, the weight of a
/// [`Stretch`] is spread evenly along it.
///
/// A *cell* puts a price on each unit of the figures' weight that lies in it, and so bounds a budget or a target.
/// A certificate with any cell also asks the checker to compare the figures' area with that of a shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Certificate {
    weights: Vec<(SegmentId, u64)>,
    marks: Vec<Mark>,
    stretches: Vec<(Stretch, u64)>,
    cells: Vec<(Rect, u64)>,
    made_for: Option<(Decimal, Footprint)>,
}

impl Certificate {
    /// The certificate with these weights, and 0 for all other segments.
    ///
    /// # Errors
    /// If a segment appears twice.
    pub fn new(weights: impl IntoIterator<Item = (SegmentId, u64)>) -> Result<Self, Error> {
        let mut weights: Vec<_> = weights.into_iter().collect();
        weights.sort_unstable();
        if let Some(pair) = weights.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::RepeatedSegment(pair[0].0));
        }
        weights.retain(|&(_, weight)| weight > 0);
        Ok(Self { weights, ..Self::default() })
    }

    /// Weight 1 for each witness. If no square covers two of them, the bound is their number.
    pub fn from_witnesses(witnesses: impl IntoIterator<Item = SegmentId>) -> Self {
        witnesses.into_iter().map(|witness| (witness, 1)).collect()
    }

    /// The same weights on segments, with these marks.
    #[must_use]
    pub fn with_marks(self, marks: impl IntoIterator<Item = Mark>) -> Self {
        let mut marks: Vec<_> = marks.into_iter().filter(|mark| mark.weight > 0).collect();
        marks.sort_unstable_by_key(|mark| (mark.figure, mark.point.y, mark.point.x, mark.weight));
        Self { marks, ..self }
    }

    /// The same, with these weights on points and parts of a network's links.
    #[must_use]
    pub fn with_stretches(self, stretches: impl IntoIterator<Item = (Stretch, u64)>) -> Self {
        let mut stretches: Vec<_> = stretches.into_iter().filter(|own| own.1 > 0).collect();
        stretches.sort_unstable();
        Self { stretches, ..self }
    }

    /// Those that have weight, in order.
    pub fn stretches(&self) -> &[(Stretch, u64)] {
        &self.stretches
    }

    /// The same, with these prices on cells of one grid.
    #[must_use]
    pub fn with_cells(self, cells: impl IntoIterator<Item = (Rect, u64)>) -> Self {
        let mut cells: Vec<_> = cells.into_iter().filter(|own| own.1 > 0).collect();
        cells.sort_unstable();
        Self { cells, ..self }
    }

    /// Those that have a price, in order.
    pub fn cells(&self) -> &[(Rect, u64)] {
        &self.cells
    }

    /// The same weights, with no claim about a size.
    #[must_use]
    pub fn without_size(self) -> Self {
        Self { made_for: None, ..self }
    }

    /// Says that it was made for a [`Scalable`](crate::Scalable) problem at `size`, where the instance has
    /// this `footprint`. Its weights on segments hold at any size; its marks and cells only at that one.
    #[must_use]
    pub fn with_size(self, size: Decimal, footprint: Footprint) -> Self {
        Self { made_for: Some((size, footprint)), ..self }
    }

    /// The size at which it shows that a budget cannot do, if it comes from a search for the least.
    pub fn size(&self) -> Option<Decimal> {
        self.made_for.map(|(size, _)| size)
    }

    /// The footprint at [`Self::size`], on whose grid the marks are.
    pub fn footprint(&self) -> Option<Footprint> {
        self.made_for.map(|(_, footprint)| footprint)
    }

    /// The marks that have weight, by figure and then from the bottom up.
    pub fn marks(&self) -> &[Mark] {
        &self.marks
    }

    /// The positive weights, by increasing id.
    pub fn weights(&self) -> &[(SegmentId, u64)] {
        &self.weights
    }
}

/// Collects weights. A segment that appears twice keeps its least positive weight.
impl FromIterator<(SegmentId, u64)> for Certificate {
    fn from_iter<I: IntoIterator<Item = (SegmentId, u64)>>(weights: I) -> Self {
        let mut weights: Vec<_> = weights.into_iter().filter(|&(_, weight)| weight > 0).collect();
        weights.sort_unstable();
        weights.dedup_by_key(|&mut (segment, _)| segment);
        Self { weights, ..Self::default() }
    }
}
