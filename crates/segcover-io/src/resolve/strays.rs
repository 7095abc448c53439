//! Positions that lie far from all others, as a failed geocode or a lost sign leaves them.

use segcover_core::Decimal;
use segcover_crs::Crs;

use crate::{
    error::{counted, listed},
    position::{envelope, floats},
    read::features::Features,
};

const METRES_PER_DEGREE: f64 = 111_195.0;
/// Nothing nearer than this many metres is a stray.
const FAR: f64 = 500_000.0;
/// A stray is this many times as far from the middle as nine tenths of the positions are.
const STRAY_FACTOR: f64 = 20.0;
const SAMPLE: usize = 1000;
/// Among fewer positions, none stands out.
const FEWEST_POSITIONS: usize = 5;

/// Roughly the metres in a unit of a system that has a place on the globe.
pub(super) fn metres(crs: &Crs) -> Option<f64> {
    crs.degrees_per_unit().map(|unit| unit * METRES_PER_DEGREE).or(crs.metres_per_unit())
}

/// The places of some records in their file.
pub(super) fn places(features: &Features, records: &[u32]) -> String {
    let ids = features.attributes.find(&["id", "name"]);
    let name =
        |&record: &u32| match ids.map_or("", |column| features.attributes.get(column, record)) {
            "" => features.place(record).to_string(),
            id => format!("{} ({id})", features.place(record)),
        };
    listed(records.iter().map(name), 10)
}

/// Takes (0, 0) for "no coordinates" if all else is far from there. Returns whether it did.
pub(super) fn remove_null_island(features: &mut Features, crs: &Crs) -> bool {
    let null = [Decimal::ZERO; 2];
    let Some(metres) = metres(crs).filter(|_| features.vertices().contains(&null)) else {
        return false;
    };
    let others: Vec<_> =
        features.vertices().iter().filter(|&&at| at != null).map(|&at| floats(at)).collect();
    let nearest = others.iter().map(|[x, y]| x.hypot(*y)).fold(f64::INFINITY, f64::min);
    let [low, high] = envelope(others.iter().copied());
    if others.len() < 2 || nearest * metres < FAR {
        return false;
    }
    if nearest < (high[0] - low[0]).hypot(high[1] - low[1]) / 2.0 {
        let records: Vec<_> =
            features.parts().filter(|part| part.2.contains(&null)).map(|part| part.0).collect();
        let warning = format!(
            "{} lies at 0, 0, far from all else; if a geocode failed there, clear its coordinates",
            places(features, &records)
        );
        features.warnings.extend((others.len() >= 4 * FEWEST_POSITIONS).then_some(warning));
        return false;
    }
    let records = features.remove_vertices(|position, _| position == null);
    features.warnings.push(format!(
        "0, 0 is far from all else, and is taken to mean that coordinates are missing: {}",
        places(features, &records)
    ));
    true
}

/// Takes the strays out of `positions`, which are the vertices of `features`, and warns of them.
pub(super) fn split_off(
    positions: &mut Vec<[f64; 2]>,
    features: &mut Features,
    crs: &Crs,
) -> Vec<[f64; 2]> {
    let Some(metres) = metres(crs).filter(|_| positions.len() >= FEWEST_POSITIONS) else {
        return Vec::new();
    };
    let sample: Vec<_> = positions.iter().copied().step_by(positions.len() / SAMPLE + 1).collect();
    let turn = crs.degrees_per_unit().map(|unit| 360.0 / unit);
    let offset = |[x, y]: [f64; 2], from: [f64; 2]| {
        let across = x - from[0];
        [turn.map_or(across, |turn| across - turn * (across / turn).round()), y - from[1]]
    };
    let middle = [0, 1].map(|axis| {
        sample[0][axis] + quantile(sample.iter().map(|&at| offset(at, sample[0])[axis]), 0.5)
    });
    let squeeze = crs.degrees_per_unit().map_or(1.0, |unit| (middle[1] * unit).to_radians().cos());
    let distance = |position| {
        let [across, up] = offset(position, middle);
        metres * (squeeze * across.abs()).max(up.abs())
    };
    let limit = FAR.max(STRAY_FACTOR * quantile(sample.iter().copied().map(distance), 0.9));
    let strays: Vec<_> = positions.extract_if(.., |position| distance(*position) > limit).collect();
    if !strays.is_empty() {
        let is_stray = |&vertex: &_| distance(floats(vertex)) > limit;
        let mut records: Vec<_> = features
            .parts()
            .filter(|part| part.2.iter().any(is_stray))
            .map(|part| part.0)
            .collect();
        records.dedup();
        features.warnings.push(format!(
            "{} far from all others; check the coordinates, for sizes on the ground are less true there: {}",
            if records.len() == 1 { "1 record lies".to_owned() } else { format!("{} lie", counted(records.len(), "record")) },
            places(features, &records)
        ));
    }
    strays
}

fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<_> = values.collect();
    let rank = (share * (values.len() - 1) as f64) as usize;
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}
