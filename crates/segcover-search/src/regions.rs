//! Cutting a cover into regions of the plane.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use segcover_core::{Point, Rect, Size};
use segcover_range::Demand;
use segcover_table::raw::Regions;

use crate::tuning::regions::*;

/// A k-d tree over the corners of the squares.
enum Region {
    Window(usize),
    Split { along_x: bool, at: i64, halves: Box<[Region; 2]> },
}

impl Region {
    fn window_of(&self, point: Point) -> usize {
        match self {
            Self::Window(window) => *window,
            Self::Split { along_x, at, halves } => halves
                [usize::from(if *along_x { point.x } else { point.y } >= *at)]
            .window_of(point),
        }
    }
}

/// Groups of at most `size`. A row lies in the region of a shape that is centred on its first end.
pub(crate) fn regions<'a, S: Copy + Ord>(
    demand: &'a Demand,
    chosen: &[S],
    corner: impl Fn(S) -> Point,
    size: usize,
    rng: &mut Pcg64Mcg,
) -> Regions<'a, S> {
    let mut placed: Vec<_> = chosen.iter().map(|&shape| (corner(shape), shape)).collect();
    let (mut groups, reach) = (Vec::new(), demand.reach());
    let tree = split(&mut placed, size, reach, rng, &mut groups);
    let home = move |row| {
        tree.window_of(
            demand.segment(row).ends()[0].offset(-reach.width() / 2, -reach.height() / 2),
        )
    };
    (groups, Box::new(home))
}

fn split<S: Copy + Ord>(
    placed: &mut [(Point, S)],
    size: usize,
    reach: Size,
    rng: &mut Pcg64Mcg,
    windows: &mut Vec<Vec<S>>,
) -> Region {
    let sample = placed.iter().step_by(placed.len() / 64 + 1).map(|square| square.0);
    let Some(extent) = Rect::bounding(sample).filter(|_| placed.len() > size) else {
        windows.push(placed.iter().map(|square| square.1).collect());
        return Region::Window(windows.len() - 1);
    };
    let (width, height) = (
        extent.width() as f64 / reach.width() as f64,
        extent.height() as f64 / reach.height() as f64,
    );
    let along_x = width * rng.random_range(SKEW) > height;
    let key = |&(corner, square): &(Point, S)| (if along_x { corner.x } else { corner.y }, square);
    let middle = ((placed.len() as f64 * rng.random_range(CUT)) as usize).max(1);
    let at = key(placed.select_nth_unstable_by_key(middle, key).1).0;
    let (low, high) = placed.split_at_mut(middle);
    Region::Split {
        along_x,
        at,
        halves: Box::new([low, high].map(|half| split(half, size, reach, rng, windows))),
    }
}
