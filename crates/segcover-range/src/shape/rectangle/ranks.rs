//! A window's ends in rank space: each coordinate is replaced by its position among the distinct
//! ones. Covering stays exact, numbers fit in 32 bits, and a shift gives a cell of an even grid.

use rand::{Rng, RngExt};
use segcover_core::{Point, Segment, Size};

use crate::shape::terrain::{self, Area as _, Terrain};

/// The ranks of an end along x and y.
pub(crate) type Spot = [u32; 2];

/// The ranks from `low` up to, but not including, `past`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    pub(super) low: Spot,
    pub(super) past: Spot,
}

impl terrain::Area<Spot> for Area {
    #[inline]
    fn holds(self, spot: Spot) -> bool {
        (spot[0].wrapping_sub(self.low[0]) < self.past[0] - self.low[0])
            & (spot[1].wrapping_sub(self.low[1]) < self.past[1] - self.low[1])
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        (self.low[0] < other.past[0])
            & (other.low[0] < self.past[0])
            & (self.low[1] < other.past[1])
            & (other.low[1] < self.past[1])
    }
}

impl Area {
    /// The ranks that the rectangle at `corner` holds.
    pub(super) fn at(axes: &[Axis; 2], corner: Point, reach: Size) -> Self {
        let ranks = |at: Point| {
            let rank = |axis: &Axis, at| axis.values.partition_point(|&value| value < at) as u32;
            [rank(&axes[0], at.x), rank(&axes[1], at.y)]
        };
        let past = ranks(corner.offset(reach.width() + 1, reach.height() + 1));
        let area = Self { low: ranks(corner), past };
        if area.meets(area) { area } else { Self::default() }
    }

    /// Two disjoint areas that make up this one without `other`, given that both are squares.
    #[inline]
    fn without(self, other: Self) -> [Self; 2] {
        if !self.meets(other) {
            return [self, Self::default()];
        }
        let [mut beside, mut beyond] = [self, self];
        for (axis, piece) in [&mut beside, &mut beyond].into_iter().enumerate() {
            if other.low[axis] > self.low[axis] {
                piece.past[axis] = other.low[axis];
            } else {
                piece.low[axis] = other.past[axis].min(self.past[axis]);
            }
        }
        (beyond.low[0], beyond.past[0]) =
            (self.low[0].max(other.low[0]), self.past[0].min(other.past[0]));
        [beside, beyond]
    }
}

pub(super) struct Axis {
    pub(super) values: Vec<i64>,
    /// For each rank, the first one that is at most a side before it.
    pub(super) reach_low: Vec<u32>,
    /// For each rank, the first one that is more than a side after it.
    pub(super) reach_past: Vec<u32>,
    /// A rank's cell is the rank shifted right by this.
    pub(super) shift: u32,
}

impl Axis {
    /// Ranks the given coordinates, and passes each one's position and rank to `assign`.
    pub(super) fn new(
        coordinates: impl Iterator<Item = i64>,
        side: i64,
        cells: usize,
        mut assign: impl FnMut(usize, u32),
    ) -> Self {
        let mut order: Vec<_> = coordinates.zip(0_u32..).collect();
        order.sort_unstable_by_key(|entry| entry.0);
        let mut values = Vec::with_capacity(order.len());
        for equal in order.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|entry| assign(entry.1 as usize, values.len() as u32));
            values.push(equal[0].0);
        }
        let shift = (values.len() / cells).max(1).next_power_of_two().ilog2();
        let (reach_low, reach_past) = (first_from(&values, -side), first_from(&values, side + 1));
        Self { reach_low, reach_past, values, shift }
    }

    /// The rank of the first value that is at least this one, or the last.
    pub(super) fn rank(&self, value: i64) -> u32 {
        self.values.partition_point(|&other| other < value).min(self.values.len() - 1) as u32
    }

    pub(super) fn cells(&self) -> usize {
        (self.values.len() >> self.shift) + 1
    }
}

/// For each of the sorted `values`, the position of the first that is at least `offset` after it.
pub(super) fn first_from(values: &[i64], offset: i64) -> Vec<u32> {
    let mut rank = 0;
    let advance = |&value: &i64| {
        rank += values[rank..].iter().take_while(|&&other| other < value + offset).count();
        rank as u32
    };
    values.iter().map(advance).collect()
}

#[derive(Clone, Copy, Default)]
struct End {
    spot: Spot,
    other: Spot,
    row: u32,
    is_second: bool,
}

pub(crate) struct Ranks {
    axes: [Axis; 2],
    reach: Size,
    /// The ends of each row.
    rows: Vec<[Spot; 2]>,
    /// The distinct ends of all rows, by cell; cells go by y and then by x.
    ends: Vec<End>,
    starts: Vec<u32>,
}

impl Ranks {
    /// There must be a segment.
    pub(crate) fn new(segments: &[Segment], reach: Size) -> Self {
        let mut rows = vec![[[0; 2]; 2]; segments.len()];
        let points = || segments.iter().flat_map(|segment| segment.ends());
        // About one row to a cell. Cells are narrow, since a run of them along x is one run of memory.
        let cells = segments.len().isqrt() + 1;
        let axes = [
            Axis::new(points().map(|end| end.x), reach.width(), 2 * cells, |end, rank| {
                rows[end / 2][end % 2][0] = rank
            }),
            Axis::new(points().map(|end| end.y), reach.height(), cells.div_ceil(2), |end, rank| {
                rows[end / 2][end % 2][1] = rank
            }),
        ];
        let unsorted = || {
            rows.iter().zip(0..).flat_map(|(&[a, b], row)| {
                let second = (a != b).then_some(End { spot: b, other: a, row, is_second: true });
                [Some(End { spot: a, other: b, row, is_second: false }), second]
                    .into_iter()
                    .flatten()
            })
        };
        let cell = |end: End| {
            (end.spot[1] >> axes[1].shift) as usize * axes[0].cells()
                + (end.spot[0] >> axes[0].shift) as usize
        };
        let mut starts = vec![0; axes[0].cells() * axes[1].cells() + 2];
        unsorted().for_each(|end| starts[cell(end) + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut ends = vec![End::default(); starts[starts.len() - 1] as usize];
        for end in unsorted() {
            let next = &mut starts[cell(end) + 1];
            ends[*next as usize] = end;
            *next += 1;
        }
        Self { axes, reach, rows, ends, starts }
    }

    /// The square whose lower left corner is at these ranks.
    #[inline]
    fn square(&self, low: Spot) -> Area {
        Area { low, past: [0, 1].map(|axis| self.axes[axis].reach_past[low[axis] as usize]) }
    }
}

impl Terrain for Ranks {
    type Spot = Spot;
    type Area = Area;

    #[inline]
    fn ends(&self, row: u32) -> [Spot; 2] {
        self.rows[row as usize]
    }

    #[inline]
    fn slide(&self, from: Area, end: Spot) -> Area {
        let around = self.around(end);
        self.square([0, 1].map(|axis| from.low[axis].clamp(around.low[axis], end[axis])))
    }

    #[inline]
    fn grow(&self, end: Spot, others: impl Iterator<Item = [Spot; 2]>, rng: &mut impl Rng) -> Area {
        // `fits` is where another end may lie, and `held` is the lower left of those taken.
        let (mut fits, mut held) = (self.around(end), end);
        for ends in others {
            if let Some(spot) = ends.into_iter().find(|&spot| fits.holds(spot)) {
                let near = self.around(spot);
                for axis in 0..2 {
                    fits.low[axis] = fits.low[axis].max(near.low[axis]);
                    fits.past[axis] = fits.past[axis].min(near.past[axis]);
                    held[axis] = held[axis].min(spot[axis]);
                }
            }
        }
        self.square([0, 1].map(|axis| rng.random_range(fits.low[axis]..=held[axis])))
    }

    fn place_from(&self, corner: Point) -> Area {
        self.square([self.axes[0].rank(corner.x), self.axes[1].rank(corner.y)])
    }

    fn place_at(&self, corner: Point) -> Area {
        Area::at(&self.axes, corner, self.reach)
    }

    fn corner(&self, square: Area) -> Point {
        Point::new(
            self.axes[0].values[square.low[0] as usize],
            self.axes[1].values[square.low[1] as usize],
        )
    }

    #[inline]
    fn around(&self, spot: Spot) -> Area {
        Area {
            low: [0, 1].map(|axis| self.axes[axis].reach_low[spot[axis] as usize]),
            ..self.square(spot)
        }
    }

    #[inline]
    fn for_rows_only_in(
        &self,
        square: Area,
        other: Area,
        mut visit: impl FnMut(u32) -> bool,
    ) -> u64 {
        let [x, y] = &self.axes;
        let mut looked_at = 0;
        for area in square.without(other) {
            if area.low[0] >= area.past[0] || area.low[1] >= area.past[1] {
                continue;
            }
            let (first, last) =
                ((area.low[0] >> x.shift) as usize, ((area.past[0] - 1) >> x.shift) as usize);
            for strip in
                (area.low[1] >> y.shift) as usize..((area.past[1] - 1) >> y.shift) as usize + 1
            {
                let cells = strip * x.cells();
                let ends = &self.ends
                    [self.starts[cells + first] as usize..self.starts[cells + last + 1] as usize];
                looked_at += ends.len() as u64 + 2;
                let counts_here = |end: &End| {
                    area.holds(end.spot)
                        & !(other.holds(end.other) | (end.is_second & square.holds(end.other)))
                };
                if !crate::visit_where(ends, counts_here, |at| visit(ends[at].row)) {
                    return looked_at;
                }
            }
        }
        looked_at
    }
}
