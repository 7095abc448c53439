//! Which shapes each figure is on: a street index.

use rayon::prelude::*;
use segcover_core::{Cover, Figure, Figures, Instance, Point, Rect, Rule, Segment, SegmentId};
use segcover_geometry::{Interior, crosses};

use crate::{Holder, Mixed, Reach};

/// For each figure, the shapes that meet it, with their margins. One that may not be split has only
/// the shape that holds it deepest, if there is any.
pub(crate) fn shapes_showing(
    instance: &Instance,
    figures: &Figures,
    cover: &Cover,
) -> Vec<Box<[Holder]>> {
    let (footprint, existing) = (instance.footprint(), instance.existing().len() as u32);
    let shapes = || instance.existing().iter().chain(cover.squares());
    let index = Mixed::new(footprint, shapes().copied().collect());
    let near = |area: Rect| index.meeting(area);
    let holding = |figure: Figure<'_>| {
        let first = figure.vertices()[0];
        let depths = near(Rect::spanning(first, first)).filter_map(|(shape, number)| {
            let (reach, corner) = (
                Reach::of(instance.footprint_for(None, instance.turn_of(shape))),
                footprint.reach_of(shape).low(),
            );
            let depth = |&at: &Point| reach.holds(corner, at).then(|| reach.depth(corner, at));
            Some((number >= existing, -figure.vertices().iter().map(depth).min()??, number))
        });
        depths.min().map(|(.., number)| vec![number])
    };
    let meeting = |figure: Figure<'_>| {
        let mut numbers = Vec::new();
        for edge in figure.edges() {
            let met = near(Rect::spanning(edge.left(), edge.right()))
                .filter(|&(shape, _)| crosses(edge, shape))
                .filter(|&(shape, _)| footprint.radius().is_none() || meets_disc(edge, shape));
            numbers.extend(met.map(|(_, number)| number));
            numbers.dedup();
        }
        if let Some(interior) = Interior::new(figure) {
            let inside =
                near(interior.bounds()).filter(|(shape, _)| interior.holds(shape.centre()));
            numbers.extend(inside.map(|(_, number)| number));
        }
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    };
    let holder =
        |number: u32| number.checked_sub(existing).map_or(Holder::Existing(number), Holder::New);
    let shown =
        (0..figures.len()).into_par_iter().filter_map(|index| figures.get(SegmentId::new(index)));
    shown
        .map(|figure| {
            let one = (instance.rule() == Rule::Unsplit).then(|| holding(figure)).flatten();
            one.unwrap_or_else(|| meeting(figure)).into_iter().map(holder).collect()
        })
        .collect()
}

/// In floating point, since no proof rests on it.
fn meets_disc(edge: Segment, around: Rect) -> bool {
    let (centre, radius) = (around.centre(), around.width() as f64 / 2.0);
    let [[x, y], [to_x, to_y]] =
        edge.ends().map(|end| [end.x - centre.x, end.y - centre.y].map(|at| at as f64));
    let (dx, dy) = (to_x - x, to_y - y);
    let along = (-(x * dx + y * dy) / (dx * dx + dy * dy).max(1.0)).clamp(0.0, 1.0);
    (x + along * dx).hypot(y + along * dy) <= radius
}
