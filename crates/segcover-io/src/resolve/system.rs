//! Which coordinate system the input is in.

use segcover_core::{Setting, message};
use segcover_crs::Crs;

use super::{doubts, strays};
use crate::{
    error::Result,
    length::Side,
    position::check_range,
    problem::{Lines, Problem},
    read::features::Features,
};

/// The user's, or else the file's, or else a guess that the user is told of.
pub(super) fn settle(
    features: &mut Features,
    problem: &Problem,
    side: Side,
) -> Result<Option<Crs>> {
    let is_guessable = features.is_geodata && features.unit.is_none() && side.width.is_metric();
    let crs = match problem.crs.as_ref().or(features.crs.as_ref()) {
        Some(crs) if crs.is_placeless() => {
            features.unit = crs.metres_per_unit().or(features.unit);
            return Ok(None);
        }
        Some(crs) => crs.clone(),
        None if is_guessable
            && (features.vertices().is_empty() || doubts::could_be_degrees(features)) =>
        {
            let warning = message!(
                "it names no coordinate system; its geometries are taken as longitude and latitude. {} overrides this",
                Setting::Crs
            );
            features.warnings.push(warning);
            Crs::wgs84()
        }
        None => {
            let doubt =
                doubts::of_plain_numbers(features, side).filter(|_| features.stored.is_none());
            features.warnings.extend(doubt);
            return Ok(None);
        }
    };
    if crs.is_geographic() {
        require_degrees(features, &crs, problem.lines.unwrap_or(Lines::Ends))?;
    }
    features.warnings.extend(doubts::of_area(features, &crs));
    Ok(Some(crs))
}

/// Bends that are off the globe do no harm where only ends count. Models get them when their nodes
/// are reprojected and their vertices are not.
fn require_degrees(features: &mut Features, crs: &Crs, lines: Lines) -> Result<()> {
    let check = |features: &Features| {
        features.parts().try_for_each(|(record, _, vertices)| {
            let checked = vertices.iter().try_for_each(|&position| check_range(crs, position));
            checked.map_err(|error| features.blame(record, error))
        })
    };
    match check(features) {
        Err(_) if lines == Lines::Ends => {
            let records =
                features.remove_vertices(|at, is_bend| is_bend && check_range(crs, at).is_err());
            check(features)?;
            let places = strays::places(features, &records);
            features.warnings.push(format!(
                "some bends are not in degrees, as the ends are, and are left out: {places}"
            ));
            Ok(())
        }
        checked => checked,
    }
}
