//! A cover that can be laid on the same problem at another size.

use segcover_core::{Cover, Decimal, End, Instance, Point, Rect, SegmentId};
use segcover_range::{Assignment, Holder, Placed, Sites};

/// A site is looked for within this fraction of a side from where it should be.
const SITE_SLACK_DIVISOR: i64 = 64;

/// The grid and even the plane may change with the size, so each shape is tied to an end that it holds.
#[derive(Default)]
pub(super) struct Sketch {
    shapes: Vec<Tie>,
}

struct Tie {
    segment: SegmentId,
    end: End,
    to_centre: [Decimal; 2],
}

/// How far all shapes can shrink about their centres before a cover misses its goal.
pub(super) enum Slack {
    /// By so much of the nominal size.
    Some(f64),
    /// They need no more than their centres.
    All,
}

impl Sketch {
    pub(super) fn new(instance: &Instance, cover: &Cover) -> (Self, Slack) {
        let (footprint, assignment) = (instance.footprint(), Assignment::new(instance, cover));
        let mut ties: Vec<_> = cover.squares().iter().map(|_| None).collect();
        let mut needs = Vec::new();
        for (id, segment) in instance.iter() {
            let Some((holder, end)) = assignment.holder(id) else { continue };
            let (square, tie) = match holder {
                Holder::New(index) => {
                    (cover.squares()[index as usize], ties.get_mut(index as usize))
                }
                Holder::Existing(index) => (instance.existing()[index as usize], None),
            };
            let (centre, held) = (square.centre(), segment.end(end));
            let offset = [centre.x - held.x, centre.y - held.y];
            needs.push((size_to_hold(instance, offset), offset == [0; 2], instance.weight(id)));
            if let Some(tie @ None) = tie {
                *tie = Some(Tie {
                    segment: id,
                    end,
                    to_centre: offset.map(|own| footprint.decimal(own)),
                });
            }
        }
        if let Some(target) = instance.target() {
            needs.sort_by(|a, b| b.1.cmp(&a.1).then(a.0.total_cmp(&b.0)));
            let mut missing = target;
            needs.retain(|need| {
                let is_needed = missing > 0;
                missing = missing.saturating_sub(need.2);
                is_needed
            });
        }
        let needed =
            needs.iter().map(|need| need.0).fold(0.0, f64::max) * footprint.decimal(1).to_f64();
        let slack = match needs.iter().all(|need| need.1) {
            true => Slack::All,
            false => Slack::Some(footprint.nominal_size().to_f64() - needed),
        };
        (Self { shapes: ties.into_iter().flatten().collect() }, slack)
    }

    /// The shapes that have a place in `instance`.
    pub(super) fn placed_in(&self, instance: &Instance) -> Vec<Placed> {
        let footprint = instance.footprint();
        let sites = (!self.shapes.is_empty()).then(|| Sites::new(instance)).flatten();
        let slack = footprint.size().width().min(footprint.size().height()) / SITE_SLACK_DIVISOR;
        let place = |tie: &Tie| {
            let offset = footprint.point(tie.to_centre[0], tie.to_centre[1]).ok()?;
            let held = instance.segments().get(tie.segment.index())?.end(tie.end);
            let corner =
                footprint.reach_of(footprint.square_around(held.offset(offset.x, offset.y))).low();
            let Some(sites) = &sites else { return Some(Placed::free(corner)) };
            let near = Rect::spanning(corner.offset(-slack, -slack), corner.offset(slack, slack));
            let distance = |at: Point| at.x.abs_diff(corner.x) + at.y.abs_diff(corner.y);
            sites.inside(near).map(Placed::from).min_by_key(|site| distance(site.corner))
        };
        let mut placed: Vec<_> = self.shapes.iter().filter_map(place).collect();
        placed.sort_unstable();
        placed.dedup();
        placed
    }
}

/// The nominal size, in ticks, at which a shape holds a point at this offset from its centre.
fn size_to_hold(instance: &Instance, offset: [i64; 2]) -> f64 {
    let footprint = instance.footprint();
    let ([dx, dy], margin) = (offset.map(|own| own.abs() as f64), footprint.margin() as f64);
    let aspect = footprint.size().width() as f64 / footprint.size().height() as f64;
    match footprint.radius() {
        Some(_) => dx.hypot(dy) + margin,
        None => 2.0 * (dx + margin).max((dy + margin) * aspect),
    }
}
