//! No shape covers more than its own area, and discs that leave no gap cover much less.

use std::f64::consts::PI;

use segcover_core::{Instance, Rect, Stroke};

use super::SAFETY;
use crate::{Checker, Proof, groups::Rate, raster::Spread};

/// The area of the regular hexagon in a disc of radius 1, rounded up.
const HEXAGON: f64 = 2.598_076_212;

/// Each of the `devices` is a reach with a cost.
pub(super) fn proof(
    instance: &Instance,
    spread: &Spread,
    devices: &[(Rect, u64)],
) -> Option<Proof> {
    let (footprint, ids) = (instance.footprint(), || instance.iter().map(|own| own.0));
    let is_round = footprint.radius().is_some();
    let area_of = |reach: Rect| {
        reach.width() as f64 * reach.height() as f64 * if is_round { PI / 4.0 } else { 1.0 }
    };
    let existing: Vec<_> = instance.existing().iter().map(|&own| footprint.reach_of(own)).collect();
    let held = spread.region.areas_within(&existing, is_round, &vec![1; spread.figures.len()]);
    let sizes: Vec<_> =
        spread.figures.iter().map(|own| if own.0 == 2 { own.1 } else { 0.0 }).collect();
    let (sum, most_need) = (sizes.iter().sum::<f64>(), f64::from(instance.most_need()));
    let largest =
        devices.iter().map(|own| area_of(own.0)).reduce(f64::max).filter(|_| sum > 0.0)?;
    let scale = (1_u64 << 60) as f64 / (sum * most_need).max(largest);
    let rate = |&(reach, cost): &(Rect, u64)| Rate {
        weight: (area_of(reach) * scale * (1.0 + SAFETY)) as u64 + 1,
        cost,
    };
    let rate = devices.iter().map(rate).fold(Rate::NOTHING, Rate::max);

    if !instance.counts_shares() {
        let excused = Checker::new(instance).excused();
        let open = spread.area
            - held.of_all
            - excused.iter().map(|id| sizes[id.index()]).sum::<f64>()
            - SAFETY * sum;
        let need = ids().filter(|id| sizes[id.index()] > 0.0).map(|id| instance.need(id)).min()?;
        let is_plain = is_round && instance.has_equal_shapes() && excused.is_empty();
        let count = if is_plain {
            honeycomb(instance, spread).saturating_sub(existing.len() as u64)
        } else {
            0
        };
        let by_count = count.saturating_mul(devices.iter().map(|own| own.1).min()?);
        return Some(Proof::of_full_cost(
            instance,
            rate.price((open * f64::from(need) * scale) as u64).max(by_count),
        ));
    }
    // One shape serves several figures where they overlap, and that comes free.
    let overlap = Some(sum - spread.area).filter(|&own| own > SAFETY * sum / 10.0).unwrap_or(0.0);
    let (mut items, mut free) = (Vec::new(), 0.0);
    for (id, &size) in ids().zip(&sizes) {
        let (open, weight) = (size - held.of_each[id.index()], instance.weight(id) as f64);
        let worth = if open > 0.0 { weight * (open / size) } else { 0.0 };
        items.push((open.max(0.0) * f64::from(instance.need(id)) * scale, worth));
        free += weight - worth;
    }
    let given = (overlap * most_need * scale).ceil() as u64;
    Some(Proof::of_shares(instance, items, free * (1.0 + SAFETY), given, vec![rate], false))
}

/// The fewest discs that cover the figures.
///
/// Take each point to its nearest centre. A cell with a point two radii inside the figures lies within its disc, and
/// cells have six sides on average, so they are no larger on average than its hexagon (Fejes Tóth). What lies within
/// a distance d of a ring of length L has an area of at most 2dL + πd².
fn honeycomb(instance: &Instance, spread: &Spread) -> u64 {
    let radius = (instance.footprint().reach().width() / 2) as f64;
    let rings = spread
        .region
        .figures()
        .iter()
        .flat_map(|own| own.1.parts())
        .filter(|part| part.0 != Stroke::Line);
    let rim = |vertices: &[segcover_core::Point]| {
        4.0 * radius
            * (vertices.windows(2).map(|pair| pair[0].distance_to(pair[1])).sum::<f64>()
                + PI * radius)
    };
    let core = spread.area * (1.0 - SAFETY) - rings.map(|ring| rim(ring.1)).sum::<f64>();
    (core / (HEXAGON * radius * radius)).ceil() as u64
}
