//! The parts of the zones' borders on which a centre may lie: those that no other zone forbids.

use segcover_core::{Figures, Point, Rect, Segment, Size, Stroke, Zones};
use segcover_geometry::clipped;

/// So many edges in a row are tested together for whether another zone comes near them.
const RUN: usize = 16;
/// A chain has at most so many sides, which keeps the places along it exact to a fraction of a tick.
const MOST_SIDES: usize = 256;

/// Part of an edge, between two shares of the way along it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub(super) edge: Segment,
    pub(super) shares: [f64; 2],
}

/// Each side begins where the one before ends. Together they are no larger than a shape, unless there is only one.
pub(super) type Chain = Vec<Side>;

impl Side {
    /// From the first end of its edge to the second.
    pub(super) fn way(self) -> [f64; 2] {
        let [from, to] = self.edge.ends();
        [(to.x - from.x) as f64, (to.y - from.y) as f64]
    }

    pub(super) fn length(self) -> f64 {
        self.edge.left().distance_to(self.edge.right()) * (self.shares[1] - self.shares[0])
    }

    /// The place at this share of its own length, as seen from the first end of its edge.
    pub(super) fn offset(self, share: f64) -> [f64; 2] {
        self.way().map(|own| own * (self.shares[0] + share * (self.shares[1] - self.shares[0])))
    }

    pub(super) fn point(self, share: f64) -> Point {
        let [x, y] = self.offset(share);
        self.edge.ends()[0].offset(x.round() as i64, y.round() as i64)
    }

    pub(super) fn bounds(self) -> Rect {
        Rect::spanning(self.point(0.0), self.point(1.0))
    }

    /// A little more than its part in `area`.
    fn within(self, area: Rect) -> Option<Self> {
        let ([from, to], is_inside) = (self.edge.ends(), |end| area.holds(end));
        if is_inside(from) && is_inside(to) {
            return Some(self);
        }
        let ends = self.edge.meets(area).then(|| clipped(self.edge, area))?;
        let [enters, leaves] =
            ends.map(|end| from.distance_to(end.around.low()) / from.distance_to(to).max(1.0));
        let shares = [self.shares[0].max(enters), self.shares[1].min(leaves)];
        (shares[0] <= shares[1]).then_some(Self { shares, ..self })
    }
}

/// Those within `bounds`, for shapes of this `size`. It errs towards too many.
pub(super) fn chains(zones: &Zones, bounds: Rect, size: Size) -> Vec<Chain> {
    let (mut chains, mut extent) = (Vec::<Chain>::new(), bounds);
    let mut add = |side: Side| {
        let Some(side) = side.within(bounds) else { return };
        let both = extent.including(side.point(1.0));
        let continues = |chain: &&mut Chain| {
            let last = chain[chain.len() - 1];
            let is_next = last.shares[1] == 1.0
                && side.shares[0] == 0.0
                && last.edge.ends()[1] == side.edge.ends()[0];
            is_next
                && chain.len() < MOST_SIDES
                && both.width() <= size.width()
                && both.height() <= size.height()
        };
        extent = match chains.last_mut().filter(continues) {
            Some(chain) => {
                chain.push(side);
                both
            }
            None => {
                chains.push(vec![side]);
                side.bounds()
            }
        };
    };
    let figures = zones.avoided().into_iter().chain(zones.inside()).flat_map(Figures::iter);
    for (zone, (_, figure)) in figures.enumerate() {
        for (_, ring) in figure.parts().filter(|part| part.0 != Stroke::Line) {
            // Whether the ring is allowed since it last came near another zone.
            let mut known = None;
            for first in (0..ring.len().max(2) - 1).step_by(RUN) {
                let run = &ring[first..ring.len().min(first + RUN + 1)];
                let near =
                    Rect::bounding(run.iter().copied()).filter(|own| own.overlap(bounds).is_some());
                let is_alone =
                    near.is_some_and(|near| zones.borders(near.grown(2)).all(|own| own.0 == zone));
                known = is_alone.then(|| known.unwrap_or_else(|| zones.allows_near(run[0])));
                let ends =
                    run.iter().zip(&run[usize::from(run.len() > 1)..]).filter(|_| near.is_some());
                for edge in ends.map(|(&from, &to)| Segment::new(from, to)) {
                    match known {
                        Some(true) => add(Side { edge, shares: [0.0, 1.0] }),
                        Some(false) => {}
                        None => open_sides(zones, edge).into_iter().for_each(&mut add),
                    }
                }
            }
        }
    }
    chains
}

/// Where zones only touch, a single point may be left.
fn open_sides(zones: &Zones, edge: Segment) -> Vec<Side> {
    let (mut sides, mut was_open) = (Vec::new(), false);
    for pair in zones.cuts(edge).windows(2) {
        let side = Side { edge, shares: [pair[0], pair[1]] };
        let is_open = zones.allows_near(side.point(0.5));
        if is_open {
            sides.push(side);
        } else if !was_open && zones.allows_near(side.point(0.0)) {
            sides.push(Side { edge, shares: [pair[0]; 2] });
        }
        was_open = is_open;
    }
    sides
}
