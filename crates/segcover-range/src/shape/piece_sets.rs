//! The maximal sets of pieces that one shape can hold.
//!
//! A rectangle that holds a set can slide right until its left edge touches one of them, and a disc until its rim
//! touches a vertex. From there it has one way left to move, and holds each other piece for an interval of that.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;
use segcover_core::{Point, Rect};

use super::{Maximal, Reach};
use crate::{Piece, PointIndex};

/// Discs are swept so many ticks larger, which is far more than floating point loses.
const SLACK: f64 = 2.0;

impl Reach {
    /// A corner for each maximal set, of those that are found from every `stride`th piece. A loose disc holds its set
    /// if it grows by three ticks.
    #[doc(hidden)]
    pub fn maximal_around(self, pieces: &[&Piece], stride: usize) -> Maximal {
        let size = self.size();
        let index = PointIndex::numbered(size, pieces.iter().map(|own| own.bounds().low()));
        let from_piece = |first: usize| {
            let (low, high) = (pieces[first].bounds().low(), pieces[first].bounds().high());
            let around = Rect::spanning(
                high.offset(-size.width(), -size.height()),
                low.offset(size.width(), size.height()),
            );
            let fits = |&at: &usize| {
                around.holds(pieces[at].bounds().high()) && self.has_room_for(pieces[at].bounds())
            };
            let near: Vec<_> =
                index.inside(around).map(|own| own.1 as usize).filter(fits).collect();
            match self.radius() {
                _ if !self.has_room_for(pieces[first].bounds()) => Vec::new(),
                Some(radius) => self.discs_on(pieces, first, &near, radius),
                None => self.rectangles_on(pieces, first, &near),
            }
        };
        let mut found: Vec<_> =
            (0..pieces.len()).into_par_iter().step_by(stride).flat_map_iter(from_piece).collect();
        found.par_sort_unstable();
        found.dedup();
        let with =
            |is_firm: bool| found.iter().filter(|own| own.1 == is_firm).map(|own| own.0).collect();
        Maximal { firm: with(true), loose: with(false) }
    }

    fn has_room_for(self, bounds: Rect) -> bool {
        bounds.width() <= self.size().width() && bounds.height() <= self.size().height()
    }

    fn rectangles_on(self, pieces: &[&Piece], first: usize, near: &[usize]) -> Vec<(Point, bool)> {
        let (own, height) = (pieces[first].bounds(), self.size().height());
        let lows = |at: usize| {
            let other = pieces[at].bounds();
            let ends = [other.high().y.max(own.high().y) - height, other.low().y.min(own.low().y)];
            (other.low().x >= own.low().x).then_some((ends, at))
        };
        let mut found = Vec::new();
        each_peak(near.iter().copied().filter_map(lows), |set, _| {
            let joined = |all: Rect, &at: &usize| {
                all.including(pieces[at].bounds().low()).including(pieces[at].bounds().high())
            };
            let all = set.iter().fold(own, joined);
            let grows_left = near.iter().any(|at| {
                pieces[*at].bounds().low().x < own.low().x && self.has_room_for(joined(all, at))
            });
            found.extend(
                (!grows_left).then(|| (super::rectangle::corner_around(all, self.size()), true)),
            );
        });
        found
    }

    fn discs_on(
        self,
        pieces: &[&Piece],
        first: usize,
        near: &[usize],
        radius: i64,
    ) -> Vec<(Point, bool)> {
        let (wide, mut sets) = (radius as f64 + SLACK, Vec::new());
        for &pivot in pieces[first].hull() {
            // The directions from the pivot of the centres that hold a piece, as angles near `middle`.
            let arc = |at: usize, middle: f64| {
                pieces[at].hull().iter().filter(|&&own| own != pivot).try_fold(
                    [middle - PI, middle + PI],
                    |[from, to], own| {
                        let [x, y] = [own.x - pivot.x, own.y - pivot.y].map(|own| own as f64);
                        let half =
                            Some((x.hypot(y) / (2.0 * wide)).acos()).filter(|own| !own.is_nan())?;
                        let way =
                            y.atan2(x) - TAU * ((y.atan2(x) - from.midpoint(to)) / TAU).round();
                        Some([from.max(way - half), to.min(way + half)])
                            .filter(|own| own[0] <= own[1])
                    },
                )
            };
            // No arc is longer than half a turn, so each lies whole in one of these, which overlap by as much.
            for middle in [0.0, PI] {
                let Some([from, to]) = arc(first, middle) else { continue };
                let shared = |&at: &usize| {
                    let own = arc(at, from.midpoint(to))?;
                    let ends = [own[0].max(from), own[1].min(to)];
                    (ends[0] <= ends[1]).then_some((ends, at))
                };
                each_peak(near.iter().filter_map(shared), |set, angle| {
                    let mut set = set.to_vec();
                    set.sort_unstable();
                    sets.push((
                        set,
                        pivot.offset(
                            (wide * angle.cos()).round() as i64,
                            (wide * angle.sin()).round() as i64,
                        ),
                    ));
                });
            }
        }
        sets.sort_unstable();
        sets.dedup_by(|a, b| a.0 == b.0);
        let placed = |(set, centre): (Vec<usize>, Point)| {
            self.around_pieces(set.iter().map(|&at| pieces[at]))
                .map_or((centre.offset(-radius, -radius), false), |own| (own, true))
        };
        sets.into_iter().map(placed).collect()
    }
}

/// Visits each maximal set of closed intervals that share a place, with that place.
fn each_peak<T: Copy + PartialOrd>(
    intervals: impl Iterator<Item = ([T; 2], usize)>,
    mut visit: impl FnMut(&[usize], T),
) {
    let mut events: Vec<_> =
        intervals.flat_map(|([from, to], at)| [(from, false, at), (to, true, at)]).collect();
    events.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    let (mut open, mut has_grown) = (Vec::new(), false);
    for (place, is_end, at) in events {
        if is_end && has_grown {
            visit(&open, place);
        }
        has_grown = !is_end;
        if is_end { open.retain(|&own| own != at) } else { open.push(at) }
    }
}
