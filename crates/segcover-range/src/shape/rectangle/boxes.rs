//! A window's pieces among rectangles: boxes in rank space, listed by their lower left corners.

use rand::{Rng, RngExt};
use segcover_core::{Point, Size};

use super::ranks::{Area, Axis, Spot, first_from};
use crate::{
    Piece,
    shape::terrain::{self, Area as _, Terrain},
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ranked {
    low: Spot,
    high: Spot,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Place(Area);

impl terrain::Area<Ranked> for Place {
    #[inline]
    fn holds(self, Ranked { low, high }: Ranked) -> bool {
        (self.0.low[0] <= low[0])
            & (self.0.low[1] <= low[1])
            & (high[0] < self.0.past[0])
            & (high[1] < self.0.past[1])
    }

    #[inline]
    fn meets(self, other: Self) -> bool {
        self.0.meets(other.0)
    }

    #[inline]
    fn covers(self, [piece, _]: [Ranked; 2]) -> bool {
        self.holds(piece)
    }
}

pub(crate) struct Boxes {
    axes: [Axis; 2],
    reach: Size,
    /// For a rectangle that ends before each rank, the first one from which a box may stick out of it.
    unsure_from: [Vec<u32>; 2],
    rows: Vec<Ranked>,
    /// The boxes with their rows, by cell; cells go by y and then by x.
    listed: Vec<(Ranked, u32)>,
    starts: Vec<u32>,
}

impl Boxes {
    /// There must be a piece.
    pub(crate) fn new(pieces: &[&Piece], reach: Size) -> Self {
        let mut rows = vec![Ranked::default(); pieces.len()];
        let cells = pieces.len().isqrt() + 1;
        let plans = [(0, reach.width(), 2 * cells), (1, reach.height(), cells.div_ceil(2))];
        let [(x, unsure_x), (y, unsure_y)] = plans.map(|(axis, side, cells)| {
            let along = |point: Point| [point.x, point.y][axis];
            let spans =
                pieces.iter().map(|piece| [piece.bounds().low(), piece.bounds().high()].map(along));
            let longest = spans.clone().map(|[low, high]| high - low).max().unwrap_or(0);
            let ranks = Axis::new(spans.flatten(), side, cells, |end, rank| {
                let row = &mut rows[end / 2];
                [&mut row.low, &mut row.high][end % 2][axis] = rank;
            });
            let mut unsure = first_from(&ranks.values, -longest);
            unsure.push(unsure.len() as u32);
            (ranks, unsure)
        });
        let cell = |row: &Ranked| {
            (row.low[1] >> y.shift) as usize * x.cells() + (row.low[0] >> x.shift) as usize
        };
        let mut listed: Vec<_> = rows.iter().copied().zip(0..).collect();
        listed.sort_by_cached_key(|(row, _)| cell(row) as u32);
        let mut starts = vec![0; x.cells() * y.cells() + 1];
        rows.iter().for_each(|row| starts[cell(row) + 1] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        Self { axes: [x, y], reach, unsure_from: [unsure_x, unsure_y], rows, listed, starts }
    }

    #[inline]
    fn place(&self, low: Spot) -> Place {
        Place(Area { low, past: [0, 1].map(|axis| self.axes[axis].reach_past[low[axis] as usize]) })
    }
}

impl Terrain for Boxes {
    type Spot = Ranked;
    type Area = Place;

    #[inline]
    fn ends(&self, row: u32) -> [Ranked; 2] {
        [self.rows[row as usize]; 2]
    }

    fn place_from(&self, corner: Point) -> Place {
        self.place([self.axes[0].rank(corner.x), self.axes[1].rank(corner.y)])
    }

    fn place_at(&self, corner: Point) -> Place {
        Place(Area::at(&self.axes, corner, self.reach))
    }

    fn corner(&self, place: Place) -> Point {
        let [x, y] = [0, 1].map(|axis| self.axes[axis].values[place.0.low[axis] as usize]);
        Point::new(x, y)
    }

    #[inline]
    fn around(&self, piece: Ranked) -> Place {
        let low = [0, 1].map(|axis| self.axes[axis].reach_low[piece.high[axis] as usize]);
        Place(Area { low, ..self.place(piece.low).0 })
    }

    #[inline]
    fn slide(&self, from: Place, piece: Ranked) -> Place {
        let least = self.around(piece).0.low;
        self.place([0, 1].map(|axis| from.0.low[axis].clamp(least[axis], piece.low[axis])))
    }

    #[inline]
    fn grow(
        &self,
        piece: Ranked,
        others: impl Iterator<Item = [Ranked; 2]>,
        rng: &mut impl Rng,
    ) -> Place {
        // `fits` is where another box may lie, and `held` is the lower left of those taken.
        let (mut fits, mut held) = (self.around(piece), piece.low);
        for [other, _] in others {
            if fits.holds(other) {
                let near = self.around(other).0;
                fits.0.low = [0, 1].map(|axis| fits.0.low[axis].max(near.low[axis]));
                fits.0.past = [0, 1].map(|axis| fits.0.past[axis].min(near.past[axis]));
                held = [0, 1].map(|axis| held[axis].min(other.low[axis]));
            }
        }
        self.place([0, 1].map(|axis| rng.random_range(fits.0.low[axis]..=held[axis])))
    }

    #[inline]
    fn for_rows_only_in(
        &self,
        place: Place,
        other: Place,
        mut visit: impl FnMut(u32) -> bool,
    ) -> u64 {
        let Place(Area { low, past }) = place;
        if low == past {
            return 0;
        }
        // The cells that `place` meets, and those all of whose boxes `other` surely holds.
        let [(columns, sure_columns), (strips, sure_strips)] = [0, 1].map(|axis| {
            let (shift, from) = (self.axes[axis].shift, other.0.low[axis]);
            let unsure = self.unsure_from[axis][other.0.past[axis] as usize];
            let sure = from.div_ceil(1 << shift)..unsure >> shift;
            (low[axis] >> shift..((past[axis] - 1) >> shift) + 1, sure)
        });
        let mut looked_at = 0;
        for strip in strips {
            let runs = match sure_strips.contains(&strip) && !sure_columns.is_empty() {
                true => [
                    columns.start..columns.end.min(sure_columns.start),
                    columns.start.max(sure_columns.end)..columns.end,
                ],
                false => [columns.clone(), 0..0],
            };
            let starts = &self.starts[strip as usize * self.axes[0].cells()..];
            for run in runs.into_iter().filter(|run| !run.is_empty()) {
                let listed = &self.listed
                    [starts[run.start as usize] as usize..starts[run.end as usize] as usize];
                looked_at += listed.len() as u64 + 2;
                for &(piece, row) in listed {
                    if place.holds(piece) & !other.holds(piece) && !visit(row) {
                        return looked_at;
                    }
                }
            }
        }
        looked_at
    }
}
