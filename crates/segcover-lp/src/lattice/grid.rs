//! A demand on a lattice, whose matrix is a pair of prefix sums.
//!
//! A column is a cell for a shape's corner, and holds every cell that such a shape can touch. So it
//! covers all that any of those shapes does, and a bound for the lattice holds in the plane.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Point, Rect, Size};
use segcover_geometry::cell_of;
use segcover_range::{Demand, Row};

/// The signed corners of the outline of some cells, as offsets in the table.
type Stencil = Vec<(i32, i32)>;

/// The rows of the demand whose ends lie in the same two cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bundle {
    pub(super) cells: [u32; 2],
    /// Its columns, from the first cell. `APART` if no column holds both cells.
    stencil: u32,
}

const APART: u32 = u32::MAX;

/// One axis, without the stretches that no column reaches.
#[derive(Debug)]
struct Axis {
    /// Cells to a lane, which is at least as long as a shape.
    lane: i64,
    lanes: Vec<i64>,
}

impl Axis {
    fn new(cells: impl Iterator<Item = i64>, lane: i64) -> Self {
        let mut lanes: Vec<_> = cells.map(|cell| cell.div_euclid(lane)).collect();
        lanes.dedup();
        lanes.par_sort_unstable();
        lanes.dedup();
        lanes = lanes.into_iter().flat_map(|lane| [lane - 1, lane]).collect();
        lanes.dedup();
        Self { lane, lanes }
    }

    /// With a spare cell at each end.
    fn len(&self) -> usize {
        self.lanes.len() * self.lane as usize + 2
    }

    fn position(&self, cell: i64) -> Option<i64> {
        let lane = self.lanes.binary_search(&cell.div_euclid(self.lane)).ok()?;
        Some(1 + lane as i64 * self.lane + cell.rem_euclid(self.lane))
    }

    fn cell(&self, position: usize) -> i64 {
        let position = (position as i64 - 1).clamp(0, self.len() as i64 - 3);
        self.lanes[(position / self.lane) as usize] * self.lane + position % self.lane
    }
}

#[derive(Debug)]
pub(super) struct Grid {
    cell: Size,
    axes: [Axis; 2],
    pub(super) bundles: Vec<Bundle>,
    /// The bundle of each row.
    pub(super) homes: Vec<Row>,
    /// The first is that of a single cell.
    stencils: Vec<Stencil>,
    /// A number for each cell, line by line.
    pub(super) table: Vec<i32>,
}

impl Grid {
    /// The lattice of so many `steps` to a side, unless it has more than `most` cells or none.
    pub(super) fn new(demand: &Demand, steps: i64, most: usize) -> Option<Self> {
        let [width, height] = [demand.reach().width(), demand.reach().height()];
        let cell = Size::new((width + steps - 1) / steps, (height + steps - 1) / steps)?;
        let cells = |row| demand.segment(row).ends().map(|end| cell_of(end, cell));
        let all = || demand.rows().flat_map(cells);
        let axes = [Axis::new(all().map(|at| at.0), steps), Axis::new(all().map(|at| at.1), steps)];
        let count = Some(axes[0].len().saturating_mul(axes[1].len()))
            .filter(|&count| count <= most && !demand.is_empty())?;
        let runs = demand.shape().runs(cell);
        let mut grid = Self {
            stencils: vec![stencil(&runs, (0, 0), axes[0].len())],
            cell,
            axes,
            bundles: Vec::new(),
            homes: vec![0; demand.len()],
            table: vec![0; count],
        };
        let pair = |row| {
            let [a, b] = demand.segment(row).ends().map(|end| grid.index(end).unwrap_or(0));
            ([a.min(b), a.max(b)], row)
        };
        let mut pairs: Vec<_> = demand.rows().into_par_iter().map(pair).collect();
        pairs.par_sort_unstable();
        let (line, mut known) = (grid.width() as i64, FxHashMap::default());
        for equal in pairs.chunk_by(|a, b| a.0 == b.0) {
            let [a, b] = equal[0].0.map(i64::from);
            let shift = (b % line - a % line, b / line - a / line);
            let new = || {
                grid.stencils.push(stencil(&runs, shift, line as usize));
                grid.stencils.len() as u32 - 1
            };
            let is_near = shift.0.abs().max(shift.1) <= steps;
            let stencil = if is_near { *known.entry(shift).or_insert_with(new) } else { APART };
            equal.iter().for_each(|&(_, row)| grid.homes[row as usize] = grid.bundles.len() as Row);
            grid.bundles.push(Bundle { cells: equal[0].0, stencil });
        }
        Some(grid)
    }

    pub(super) fn steps(&self) -> i64 {
        self.axes[0].lane
    }

    #[cfg(test)]
    pub(super) fn cell(&self) -> Size {
        self.cell
    }

    fn width(&self) -> usize {
        self.axes[0].len()
    }

    /// The place in the table of the cell with `point`. A shape whose corner has none holds no end.
    pub(super) fn index(&self, point: Point) -> Option<u32> {
        let (x, y) = cell_of(point, self.cell);
        Some((self.axes[1].position(y)? * self.width() as i64 + self.axes[0].position(x)?) as u32)
    }

    pub(super) fn middle(&self, index: u32) -> Point {
        let (x, y) = (index as usize % self.width(), index as usize / self.width());
        let middle = |cell: i64, size: i64| cell * size + size / 2;
        Point::new(
            middle(self.axes[0].cell(x), self.cell.width()),
            middle(self.axes[1].cell(y), self.cell.height()),
        )
    }

    /// The corners that a column stands for.
    pub(super) fn corners(&self, index: u32) -> Rect {
        Rect::at(
            self.middle(index).offset(-self.cell.width() / 2, -self.cell.height() / 2),
            self.cell,
        )
    }

    /// The work of both products for so many bundles.
    pub(super) fn work(&self, bundles: usize) -> usize {
        2 * self.table.len() + 3 * bundles * self.stencils[0].len()
    }

    #[inline]
    fn parts(&self, Bundle { cells: [a, b], stencil }: Bundle) -> [(u32, usize); 2] {
        if stencil == APART { [(a, 0), (b, 0)] } else { [(a, stencil as usize), (b, usize::MAX)] }
    }

    /// Puts each column's load into the table. The weights together must be below 2³¹.
    pub(super) fn load(&mut self, weights: impl Iterator<Item = (Bundle, i32)>) {
        self.table.fill(0);
        for (bundle, weight) in weights.filter(|entry| entry.1 != 0) {
            for (cell, stencil) in self.parts(bundle) {
                for &(offset, sign) in self.stencils.get(stencil).map_or(&[][..], Vec::as_slice) {
                    let entry = &mut self.table[cell.wrapping_add_signed(offset) as usize];
                    *entry = entry.wrapping_add(sign * weight);
                }
            }
        }
        self.accumulate();
    }

    /// As [`Self::load`], with a weight for each bundle.
    pub(super) fn load_all(&mut self, weights: impl Iterator<Item = i32>) {
        let bundles = std::mem::take(&mut self.bundles);
        self.load(bundles.iter().copied().zip(weights));
        self.bundles = bundles;
    }

    /// Prepares the table for [`Self::coverage`] by these columns, whose values must be as small.
    pub(super) fn place(&mut self, values: impl Iterator<Item = (u32, i32)>) {
        self.table.fill(0);
        values.for_each(|(cell, value)| self.table[cell as usize] = value);
        self.accumulate();
    }

    #[inline]
    pub(super) fn coverage(&self, bundle: Bundle) -> i32 {
        let (back, mut sum) = (self.width() as u32 + 1, 0_i32);
        for (cell, stencil) in self.parts(bundle) {
            for &(offset, sign) in self.stencils.get(stencil).map_or(&[][..], Vec::as_slice) {
                let entry = self.table[(cell.wrapping_add_signed(offset) - back) as usize];
                sum = sum.wrapping_add(sign.wrapping_mul(entry));
            }
        }
        sum
    }

    fn accumulate(&mut self) {
        let mut below = vec![0_i32; self.width()];
        for line in self.table.chunks_exact_mut(below.len()) {
            let mut sum = 0_i32;
            for (entry, below) in line.iter_mut().zip(&mut below) {
                sum = sum.wrapping_add(*entry);
                *below = below.wrapping_add(sum);
                *entry = *below;
            }
        }
    }

    /// Gives each cell the greatest entry among the columns whose box holds it.
    pub(super) fn spread_greatest(&mut self) {
        let (width, span, mut done) = (self.width(), self.steps() as usize + 1, 1);
        let mut old = vec![0; width];
        while done < span {
            let shift = done.min(span - done);
            for line in (0..self.axes[1].len()).rev() {
                let (before, own) = self.table.split_at_mut(line * width);
                if let Some(first) = line.checked_sub(shift) {
                    raise(&mut own[..width], &before[first * width..]);
                }
                old.copy_from_slice(&own[..width]);
                raise(&mut own[shift..width], &old);
            }
            done += shift;
        }
    }
}

fn raise(entries: &mut [i32], others: &[i32]) {
    entries.iter_mut().zip(others).for_each(|(entry, &other)| *entry = other.max(*entry));
}

/// The columns that hold a cell or the one at `shift` from it, in a table of this `width`.
fn stencil(runs: &[Range<i64>], shift: (i64, i64), width: usize) -> Stencil {
    let mut corners = Vec::new();
    for line in -(runs.len() as i64)..=shift.1 {
        let run = |(x, y): (i64, i64)| {
            let run = runs.get(usize::try_from(y - line).ok()?).filter(|run| !run.is_empty())?;
            Some((x + 1 - run.end, x + 1 - run.start))
        };
        let merged = match [run((0, 0)), run(shift)] {
            [Some(a), Some(b)] if a.0 <= b.1 && b.0 <= a.1 => {
                [Some((a.0.min(b.0), a.1.max(b.1))), None]
            }
            apart => apart,
        };
        for (start, end) in merged.into_iter().flatten() {
            let at = |x: i64, line: i64| (line * width as i64 + x) as i32;
            corners.extend([(at(start, line), 1), (at(end, line), -1)]);
            corners.extend([(at(start, line + 1), -1), (at(end, line + 1), 1)]);
        }
    }
    corners.sort_unstable();
    let net = |same: &[(i32, i32)]| (same[0].0, same.iter().map(|corner| corner.1).sum());
    corners.chunk_by(|a, b| a.0 == b.0).map(net).filter(|corner| corner.1 != 0).collect()
}
