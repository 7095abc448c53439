//! Splits the weighted segments into groups that no square can serve together.

use rayon::prelude::*;
use segcover_core::{Point, Size, Zones};

use crate::{Weighted, discs, heaviest::heaviest_square, sets::Sets, zoned::Zoned};

/// The most `weight` that a square in a group gets for its `cost`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rate {
    pub(crate) weight: u64,
    pub(crate) cost: u64,
}

impl Rate {
    pub(crate) const NOTHING: Self = Self { weight: 0, cost: 1 };

    pub(crate) fn compare(self, other: Self) -> std::cmp::Ordering {
        let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
        times(self.weight, other.cost).cmp(&times(other.weight, self.cost))
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other.compare(self).is_gt() { other } else { self }
    }
}

pub(crate) struct Group {
    pub(crate) weight: u64,
    pub(crate) rate: Rate,
    /// With needs, no site can be taken twice. This is then what each offers, the best first.
    pub(crate) once: Vec<Rate>,
}

impl Group {
    pub(crate) fn new(weight: u64, rate: Rate) -> Self {
        Self { weight, rate, once: Vec::new() }
    }
}

/// The groups when shapes may lie anywhere that `zones` allow: discs of this `radius`, or else boxes of this `reach`.
pub(crate) fn anywhere(
    weighted: &[Weighted],
    reach: Size,
    radius: Option<i64>,
    zones: Option<&Zones>,
) -> Vec<Group> {
    each(weighted, &mut join(weighted, reach, radius, zones), |_, items| {
        let rate = Rate { weight: heaviest(items, reach, radius, zones), cost: 1 };
        Group::new(items.iter().map(|item| item.weight).sum(), rate)
    })
}

pub(crate) fn join(
    weighted: &[Weighted],
    reach: Size,
    radius: Option<i64>,
    zones: Option<&Zones>,
) -> Sets {
    zones.and_then(|zones| Zoned { zones, reach, radius }.join(weighted)).unwrap_or_else(|| {
        radius.map_or_else(
            || join_by_squares(weighted, reach),
            |radius| discs::join(weighted, radius),
        )
    })
}

pub(crate) fn heaviest(
    items: &[Weighted],
    reach: Size,
    radius: Option<i64>,
    zones: Option<&Zones>,
) -> u64 {
    match (zones, radius) {
        (Some(zones), _) => Zoned { zones, reach, radius }.heaviest(items),
        (None, Some(radius)) => discs::heaviest(items, radius),
        (None, None) => heaviest_square(items, reach),
    }
}

/// Visits each set, with the position of one of its members.
pub(crate) fn each<T: Send>(
    weighted: &[Weighted],
    sets: &mut Sets,
    visit: impl Fn(usize, &[Weighted]) -> T + Sync,
) -> Vec<T> {
    let mut members: Vec<_> =
        weighted.iter().enumerate().map(|(index, &item)| (sets.find(index), item)).collect();
    members.par_sort_unstable_by_key(|member| member.0);
    let group = |own: &[(usize, Weighted)]| {
        visit(own[0].0, &own.iter().map(|member| member.1).collect::<Vec<_>>())
    };
    members.par_chunk_by(|a, b| a.0 == b.0).map(group).collect()
}

/// Ends in one cell of the size of a reach share a square. Ends that are further apart can share
/// one only if their cells are neighbours.
fn join_by_squares(weighted: &[Weighted], reach: Size) -> Sets {
    let cell_of = |end: Point| (end.x.div_euclid(reach.width()), end.y.div_euclid(reach.height()));
    let mut ends: Vec<_> = (weighted.iter().enumerate())
        .flat_map(|(index, item)| item.segment.ends().map(|end| (cell_of(end), end, index)))
        .collect();
    ends.par_sort_unstable();
    let cells: Vec<_> = ends.chunk_by(|a, b| a.0 == b.0).collect();

    let mut sets = Sets::new(weighted.len());
    let mut neighbours = [((0, 1), 0), ((1, -1), 0), ((1, 0), 0), ((1, 1), 0)];
    for cell in &cells {
        let ((column, row), _, first) = cell[0];
        cell.iter().for_each(|end| sets.join(first, end.2));
        for ((right, up), next) in &mut neighbours {
            let wanted = (column + *right, row + *up);
            *next += cells[*next..].iter().take_while(|other| other[0].0 < wanted).count();
            if let Some(other) = cells.get(*next).filter(|other| other[0].0 == wanted)
                && share_a_square(cell, other, if *up < 0 { -1 } else { 1 }, reach)
            {
                sets.join(first, other[0].2);
            }
        }
    }

    sets
}

type CellEnd = ((i64, i64), Point, usize);

/// Whether an end in `near` shares a square with one in `far`. Both are sorted by x, and `far` is
/// the next cell to the right, or in the direction `up` along y, or both.
fn share_a_square(near: &[CellEnd], far: &[CellEnd], up: i64, reach: Size) -> bool {
    let mut far = far.iter().peekable();
    let mut closest = i64::MAX;
    near.iter().any(|&(_, end, _)| {
        while let Some((_, other, _)) = far.next_if(|other| other.1.x <= end.x + reach.width()) {
            closest = closest.min(up * other.y);
        }
        closest <= up * end.y + reach.height()
    })
}
