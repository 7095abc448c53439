//! The part of a file's coordinates that lies around the input. An ocean or a continent has no place on a small plane.

use segcover_core::Rect;
use segcover_crs::Crs;

use crate::{
    position::{Position, envelope, floats, position_of},
    resolve::frame::Frame,
};

/// The input's surroundings are converted at so many steps along each axis.
const STEPS: i64 = 8;
/// In ticks. It is a tenth of the least range that coordinates have.
const MOST_MARGIN: i64 = 10_i64.pow(16);

/// Boxes, as their lower left and upper right corners. There are several where longitudes wrap around.
pub(in crate::resolve) struct Window(Vec<[[f64; 2]; 2]>);

impl Window {
    /// For a file in the system `crs`, unless it is in the input's.
    pub(in crate::resolve) fn new(frame: &Frame, around: Rect, crs: Option<&Crs>) -> Self {
        // On a grid, a cover to be checked may have centres far off. A fitted plane soon ends.
        let margin = around.width().max(around.height());
        let area = around.grown(if frame.is_flat() && crs.is_none() {
            margin.saturating_mul(100).min(MOST_MARGIN)
        } else {
            margin / 4
        });
        let places = [area, around].into_iter().flat_map(|area| {
            let place =
                move |x, y| area.low().offset(area.width() / STEPS * x, area.height() / STEPS * y);
            (0..=STEPS).flat_map(move |x| (0..=STEPS).map(move |y| place(x, y)))
        });
        let located = |point| {
            frame.locate_in(point, crs).ok().filter(|own| own.iter().all(|value| value.is_finite()))
        };
        let everything = [[f64::MIN; 2], [f64::MAX; 2]];
        let Some([middle, _]) = located(around.centre()) else { return Self(vec![everything]) };
        let turn = crs.map_or(frame.turn(), |crs| crs.degrees_per_unit().map(|unit| 360.0 / unit));
        let unwrapped =
            |[x, y]: [f64; 2]| [turn.map_or(x, |turn| x - turn * ((x - middle) / turn).round()), y];
        let [low, high] = envelope(places.filter_map(located).map(unwrapped));
        Self(match turn {
            None => vec![[low, high]],
            // It may go round the nearer pole.
            Some(turn) if high[0] - low[0] > turn / 2.0 => {
                let is_north = low[1] + high[1] > 0.0;
                vec![[
                    [f64::MIN, if is_north { low[1] } else { f64::MIN }],
                    [f64::MAX, if is_north { f64::MAX } else { high[1] }],
                ]]
            }
            Some(turn) => {
                [-turn, 0.0, turn].map(|shift| [low, high].map(|[x, y]| [x + shift, y])).into()
            }
        })
    }

    /// The stretches of a line whose edges come near a box.
    pub(in crate::resolve) fn runs<'a>(
        &'a self,
        line: &'a [Position],
    ) -> impl Iterator<Item = &'a [Position]> {
        let is_near = |a: &Position, b: &Position| {
            let [low, high] = envelope([*a, *b].map(floats));
            self.0.iter().any(|area| {
                (0..2).all(|axis| low[axis] <= area[1][axis] && area[0][axis] <= high[axis])
            })
        };
        line.chunk_by(is_near).filter(move |run| is_near(&run[0], &run[run.len().min(2) - 1]))
    }

    /// What each box leaves of a ring. Edges that it adds run along the box, far from any device.
    pub(in crate::resolve) fn clip(&self, ring: &[Position]) -> Vec<Vec<Position>> {
        let bounds = envelope(ring.iter().copied().map(floats));
        let within = |area: &[[f64; 2]; 2]| {
            let mut ring = ring.to_vec();
            for (end, axis) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let beyond = |at: [f64; 2]| (at[axis] - area[end][axis]) * [-1.0, 1.0][end];
                if beyond(bounds[end]) > 0.0 {
                    ring = before(&ring, beyond);
                }
            }
            Some(ring).filter(|ring| !ring.is_empty())
        };
        self.0.iter().filter_map(within).collect()
    }
}

/// The part of a ring on which the linear function `beyond` is at most 0.
fn before(ring: &[Position], beyond: impl Fn([f64; 2]) -> f64) -> Vec<Position> {
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (a, b) = (floats(from), floats(to));
        kept.extend((beyond(a) <= 0.0).then_some(from));
        if (beyond(a) <= 0.0) != (beyond(b) <= 0.0) {
            let share = beyond(a) / (beyond(a) - beyond(b));
            kept.extend(position_of([0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))).ok());
        }
    }
    kept
}
