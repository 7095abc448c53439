//! Which square covers which segment.

use std::collections::BTreeMap;

use rayon::prelude::*;
use segcover_check::Checker;
use segcover_core::{Cover, End, Instance, Segment, SegmentId};

use crate::{Holder, shown::shapes_showing, square_index::SquareIndex};

/// For each segment, the square that is responsible for it and the end that this square holds.
///
/// Existing squares come first. Among the others, the end that lies deepest inside its square wins;
/// by a table or along a network, the nearest device; with capacities, the one that the cover names.
/// A segment has as many as it needs, and a link that is covered whole has those of all its parts.
///
/// A whole figure has every shape that it is on, or the one that holds it if it may not be split. Whether
/// those leave a gap is for the checker to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment {
    holders: Vec<Option<(Holder, End)>>,
    /// All shapes of each segment, and their ends. Empty if there is only one.
    shown: Vec<Box<[Holder]>>,
    ends: Vec<Box<[End]>>,
    loads: Vec<usize>,
    /// With capacities, the weight on each device that has some.
    weights: BTreeMap<Holder, u64>,
}

impl Assignment {
    /// Assigns the segments of `instance`. Takes O(n) expected time, in parallel.
    pub fn new(instance: &Instance, cover: &Cover) -> Self {
        if let Some(figures) = instance.figures() {
            return Self::of_several(shapes_showing(instance, figures, cover), Vec::new(), cover);
        } else if !instance.has_equal_shapes() {
            let mut all = Checker::new(instance).holders(cover);
            all.resize(instance.segments().len(), Vec::new());
            let holder = |own: &(usize, End)| Holder::counted(own.0, instance);
            let shown = all.iter().map(|own| own.iter().map(holder).collect()).collect();
            let ends = all.iter().map(|own| own.iter().map(|own| own.1).collect()).collect();
            let mut own = Self::of_several(shown, ends, cover);
            for (id, _) in instance.iter().filter(|_| instance.has_capacities()) {
                own.holder(id).into_iter().for_each(|held| {
                    *own.weights.entry(held.0).or_default() += instance.weight(id)
                });
            }
            return own;
        }
        let holders = deepest_holders(instance, cover);
        let loads = loads(holders.iter().flatten().map(|own| own.0), cover);
        Self { holders, shown: Vec::new(), ends: Vec::new(), loads, weights: BTreeMap::new() }
    }

    fn of_several(shown: Vec<Box<[Holder]>>, ends: Vec<Box<[End]>>, cover: &Cover) -> Self {
        let loads = loads(shown.iter().flatten().copied(), cover);
        let end = |index: usize| ends.get(index).map_or(End::First, |own| own[0]);
        let holders = shown
            .iter()
            .enumerate()
            .map(|(index, own)| Some((*own.first()?, end(index))))
            .collect();
        Self { holders, shown, ends, loads, weights: BTreeMap::new() }
    }

    /// The end that the one of [`Self::holders`] at this position holds.
    pub fn end(&self, segment: SegmentId, position: usize) -> Option<End> {
        self.ends
            .get(segment.index())
            .and_then(|own| own.get(position).copied())
            .or(self.holder(segment).map(|own| own.1))
    }

    /// The square and the end by which a segment is covered, if it is.
    pub fn holder(&self, segment: SegmentId) -> Option<(Holder, End)> {
        self.holders.get(segment.index()).copied().flatten()
    }

    /// All shapes of a segment or a figure, in order, the existing ones first.
    pub fn holders(&self, segment: SegmentId) -> &[Holder] {
        match (self.shown.get(segment.index()), self.holders.get(segment.index())) {
            (Some(shown), _) => shown,
            (None, Some(Some((holder, _)))) => std::slice::from_ref(holder),
            _ => &[],
        }
    }

    /// Where devices have capacities, the weight that one serves, in the instance's units.
    pub fn weight_on(&self, holder: Holder) -> u64 {
        self.weights.get(&holder).copied().unwrap_or(0)
    }

    /// The number of segments assigned to each square of the cover.
    pub fn loads(&self) -> &[usize] {
        &self.loads
    }
}

/// How often each square of `cover` is among `holders`.
fn loads(holders: impl Iterator<Item = Holder>, cover: &Cover) -> Vec<usize> {
    let mut loads = vec![0; cover.len()];
    for holder in holders {
        if let Holder::New(square) = holder {
            loads[square as usize] += 1;
        }
    }
    loads
}

fn deepest_holders(instance: &Instance, cover: &Cover) -> Vec<Option<(Holder, End)>> {
    let [existing, new] =
        [instance.existing(), cover.squares()].map(|squares| SquareIndex::new(instance, squares));
    let holder = |&segment: &Segment| match deepest(&existing, segment) {
        Some((square, end)) => Some((Holder::Existing(square), end)),
        None => deepest(&new, segment).map(|(square, end)| (Holder::New(square), end)),
    };
    instance.segments().par_iter().map(holder).collect()
}

/// The square, and the end of `segment` that lies deeper inside it than any other does in any other.
#[inline]
fn deepest(squares: &SquareIndex, segment: Segment) -> Option<(u32, End)> {
    let mut best = (-1, None);
    for end in [End::First, End::Second] {
        let point = segment.end(end);
        for (reach, square) in squares.holding(point) {
            let depth = squares.shape.depth(reach.low(), point);
            if depth > best.0 {
                best = (depth, Some((square, end)));
            }
        }
    }
    best.1
}
