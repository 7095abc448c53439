//! How much of whole figures some shapes cover, and how much any can.
//!
//! That a figure is wholly covered is decided exactly. Any smaller share has roots and arcs in it, so it is
//! computed in floating point, and rounded down to eleven digits of the total.

mod arithmetic;
mod prices;

use rayon::prelude::*;
use segcover_core::{Certificate, Figure, Instance, Point, Rect, Region, Segment, SegmentId};

use crate::{Device, Proof, mixed::Mixed, raster::Spread, whole::share_within};

/// Each amount on which a bound rests is moved by this share, to the safe side of its rounding.
const SAFETY: f64 = 1e-12;
/// A long edge looks for its shapes in so many pieces at most.
const MOST_PIECES: i64 = 1 << 16;

/// The weight that shapes with these `reaches` cover, given the figures in which they leave gaps.
pub(crate) fn covered_weight(
    instance: &Instance,
    reaches: Vec<Rect>,
    uncovered: &[SegmentId],
) -> u64 {
    let Some(figures) = instance.figures().filter(|_| !uncovered.is_empty()) else {
        return instance.total_weight();
    };
    let (region, is_round) =
        (Region::new(figures.clone()), instance.footprint().radius().is_some());
    let needs: Vec<_> = instance.iter().map(|own| instance.need(own.0)).collect();
    let (all, held) =
        rayon::join(|| region.areas(), || region.areas_within(&reaches, is_round, &needs));
    let reaches = Mixed::new(reaches);
    let lost = |&id: &SegmentId| {
        let share = match figures.get(id).filter(|figure| !figure.has_area()) {
            Some(figure) => {
                extent_within(instance, figure, &reaches, instance.need(id)) / figure.extent()
            }
            None => held.of_each[id.index()] / all.of_each[id.index()].max(1.0),
        };
        let weight = instance.weight(id);
        weight - Instance::units_in(weight as f64 * share).min(weight.saturating_sub(1))
    };
    instance.total_weight() - uncovered.par_iter().map(lost).sum::<u64>()
}

/// The length, or the number of points, that lies in enough of the `reaches`.
fn extent_within(instance: &Instance, figure: Figure<'_>, reaches: &Mixed, need: u32) -> f64 {
    let (footprint, is_of_points) = (instance.footprint(), figure.dimension() == 0);
    let of_edge = |edge: Segment| {
        let [from, to] = edge.ends();
        if is_of_points {
            let holders = reaches.around(from).filter(|own| crate::holds(footprint, own.0, from));
            return f64::from(holders.count() >= need as usize);
        }
        let length = from.distance_to(to);
        let pieces = (length as i64 / footprint.reach().width() + 1).min(MOST_PIECES);
        let part = |length: i64, piece: i64| {
            (i128::from(length) * i128::from(piece) / i128::from(pieces)) as i64
        };
        let cut = |piece| from.offset(part(to.x - from.x, piece), part(to.y - from.y, piece));
        let mut near: Vec<_> = (0..pieces)
            .flat_map(|piece| reaches.meeting(Rect::spanning(cut(piece), cut(piece + 1)).grown(1)))
            .collect();
        near.sort_unstable_by_key(|own| own.1);
        near.dedup();
        let span = |(reach, _)| {
            if footprint.radius().is_some() {
                chord(edge, reach)
            } else {
                share_within(edge, reach)
            }
        };
        let mut events: Vec<_> = near
            .into_iter()
            .filter_map(span)
            .flat_map(|[enters, leaves]| [(enters, 1), (leaves, -1)])
            .collect();
        events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut depth = 0;
        let held = events.windows(2).filter(|pair| {
            depth += pair[0].1;
            depth >= i64::from(need)
        });
        length * held.map(|pair| pair[1].0 - pair[0].0).sum::<f64>()
    };
    figure.edges().map(of_edge).sum()
}

/// The shares of the way along `edge` between which the disc in `reach` holds it.
fn chord(edge: Segment, reach: Rect) -> Option<[f64; 2]> {
    let ([from, to], centre, radius) = (edge.ends(), reach.centre(), (reach.width() / 2) as f64);
    let (length, dot) = (from.distance_to(to), |a: Point, b: Point| {
        i128::from(a.x - from.x) * i128::from(b.x - from.x)
            + i128::from(a.y - from.y) * i128::from(b.y - from.y)
    });
    let (middle, aside) = (dot(centre, to) as f64 / length, edge.side_of(centre) as f64 / length);
    let half = (aside.abs() < radius).then(|| ((radius - aside) * (radius + aside)).sqrt())?;
    Some([middle - half, middle + half].map(|own| (own / length).clamp(0.0, 1.0)))
}

/// What the cells of a certificate prove. `devices` has each type at each free site, or each type.
pub(crate) fn proofs(
    instance: &Instance,
    certificate: &Certificate,
    devices: &[Device],
) -> Vec<Proof> {
    let Some(spread) = Spread::new(instance) else { return Vec::new() };
    let reach = |own: &Device| {
        let footprint = instance.footprint_for(own.size, own.kind);
        (footprint.reach_of(footprint.square_around(own.centre)), own.cost)
    };
    let devices: Vec<_> = devices.iter().map(reach).collect();
    let by_prices = || {
        instance
            .counts_shares()
            .then(|| prices::proof(instance, &spread, certificate.cells(), &devices))?
    };
    let (by_area, by_prices) =
        rayon::join(|| arithmetic::proof(instance, &spread, &devices), by_prices);
    by_area.into_iter().chain(by_prices).collect()
}
