//! What the encodings of geometry share: arcs, the order of rings, and a system stated row by row.

use std::f64::consts::TAU;

use segcover_crs::Crs;

use crate::{
    error::{Error, Result},
    position::{Position, area, encloses, envelope, floats, position_of},
    read::features::{Features, Shape},
};

/// An arc becomes straight pieces that each turn by at most this many radians: 4°, as in GDAL.
const ARC_STEP: f64 = TAU / 90.0;

/// Continues `line` with the arc from its last vertex through `middle` to `end`.
pub(in crate::read) fn arc(
    line: &mut Vec<Position>,
    middle: Position,
    end: Position,
) -> Result<()> {
    let start = *line.last().ok_or_else(|| Error::new("an arc has no start"))?;
    let origin = floats(start);
    let [b, c] = [middle, end].map(floats).map(|[x, y]| [x - origin[0], y - origin[1]]);
    let (bb, cc, turn) =
        (b[0] * b[0] + b[1] * b[1], c[0] * c[0] + c[1] * c[1], b[0] * c[1] - b[1] * c[0]);
    let centre = match start == end {
        true => b.map(|value| value / 2.0),
        false => [c[1] * bb - b[1] * cc, b[0] * cc - c[0] * bb].map(|value| value / (2.0 * turn)),
    };
    let radius = centre[0].hypot(centre[1]);
    if radius.is_finite() && radius < 1e9 * bb.sqrt() {
        let angle = |[x, y]: [f64; 2]| (y - centre[1]).atan2(x - centre[0]);
        let (first, sign) = (angle([0.0; 2]), if turn < 0.0 { -1.0 } else { 1.0 });
        let sweep = if start == end { TAU } else { (sign * (angle(c) - first)).rem_euclid(TAU) };
        let steps = (sweep / ARC_STEP).ceil();
        for step in 1..steps as u32 {
            let (sine, cosine) = (first + sign * sweep * f64::from(step) / steps).sin_cos();
            let offset = [centre[0] + radius * cosine, centre[1] + radius * sine];
            line.push(position_of([origin[0] + offset[0], origin[1] + offset[1]])?);
        }
    } else {
        line.push(middle);
    }
    line.push(end);
    Ok(())
}

/// Continues `line` with a piece that starts where it ends. The vertices of a circular one are the
/// ends and middles of its arcs.
pub(super) fn extend(
    line: &mut Vec<Position>,
    piece: &[Position],
    is_circular: bool,
) -> Result<()> {
    let Some((&first, rest)) = piece.split_first() else { return Ok(()) };
    line.extend(Some(first).filter(|first| line.last() != Some(first)));
    if !is_circular {
        line.extend_from_slice(rest);
        return Ok(());
    }
    rest.chunks(2).try_for_each(|pair| match *pair {
        [middle, end] => arc(line, middle, end),
        _ => Err(Error::new("a circular string needs an odd number of vertices")),
    })
}

/// In Esri's formats, outer rings run clockwise and holes anticlockwise, in any order. Writers that
/// ignore this are consistent, so the largest ring shows which way the outer ones run. Each hole is
/// put after the least outer ring around it.
pub(in crate::read) fn push_esri_rings(features: &mut Features, rings: &[Vec<Position>]) {
    features.runs_clockwise = true;
    let plain: Vec<Vec<_>> =
        rings.iter().map(|ring| ring.iter().copied().map(floats).collect()).collect();
    let areas: Vec<_> = plain.iter().map(|ring| area(ring)).collect();
    let largest = areas.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
    let (holes, mut outer): (Vec<_>, Vec<_>) =
        (0..rings.len()).partition(|&ring| areas[ring] * largest < 0.0);
    let mut order: Vec<_> = outer.iter().map(|&ring| (ring, Shape::Ring, ring)).collect();
    outer.sort_by(|&a, &b| areas[a].abs().total_cmp(&areas[b].abs()));
    let boxes: Vec<_> = plain.iter().map(|ring| envelope(ring.iter().copied())).collect();
    for hole in holes {
        let is_around = |&ring: &usize| {
            let ([low, high], [from, to]) = (boxes[ring], boxes[hole]);
            (0..2).all(|axis| low[axis] <= from[axis] && to[axis] <= high[axis])
                && (outer.len() == 1
                    || plain[hole].iter().take(3).any(|&at| encloses(&plain[ring], at)))
        };
        order.push(match outer.iter().copied().find(is_around) {
            Some(ring) => (ring, Shape::Hole, hole),
            None => (hole, Shape::Ring, hole),
        });
    }
    order.sort_by_key(|entry| entry.0);
    order.into_iter().for_each(|(_, shape, ring)| features.push_part(shape, &rings[ring]));
}

/// Takes the system that one geometry states, which must be that of the others. PostGIS writes 0
/// or −1 for none.
pub(super) fn state_system(features: &mut Features, text: &str) -> Result<()> {
    if matches!(text, "0" | "-1") || features.stated_system.as_deref() == Some(text) {
        return Ok(());
    }
    let crs = Crs::declared(text);
    if let Some(known) = features.crs.as_ref().filter(|&known| *known != crs) {
        return Err(Error::new(format!("its system {crs} differs from {known} before it"))
            .with_remedy("reproject all to one system"));
    }
    features.stated_system = Some(text.to_owned());
    features.declare(crs);
    Ok(())
}
