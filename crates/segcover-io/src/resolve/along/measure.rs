//! Lengths on the ground.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use segcover_core::{Setting, message};
use segcover_crs::Crs;

use crate::{
    error::{Error, Result},
    length::{Length, Side},
    position::{Position, floats},
    problem::Problem,
    read::features::Features,
    resolve::{frame::Frame, system, table::nominal_frame},
};

/// The plane on which the network is drawn, and on which points find their nearest link.
pub(super) fn frame(
    features: &mut Features,
    problem: &Problem,
    has_places: bool,
) -> Result<(Frame, Side)> {
    if !has_places {
        (features.crs, features.is_geodata) = (None, false);
        return nominal_frame(features, None, false);
    }
    let is_metric = problem.least.is_some()
        || [problem.along, problem.snap].into_iter().flatten().any(Length::is_metric);
    let probe: Side = if is_metric { "1m" } else { "1e-9" }.parse().map_err(Error::new)?;
    let crs = system::settle(features, problem, probe)?;
    features.crs.clone_from(&crs);
    nominal_frame(features, crs, is_metric)
}

/// Measures in the unit of the coordinates or, where those are no lengths, in metres on the ellipsoid.
#[derive(Debug)]
pub(super) struct Ruler {
    globe: Option<(Geodesic, Crs)>,
    /// To its unit, if that is known.
    pub(super) metres: Option<f64>,
}

impl Ruler {
    pub(super) fn new(frame: &Frame) -> Self {
        let is_curved = frame.plane().is_some() || frame.turn().is_some();
        Self {
            globe: is_curved.then(|| (Geodesic::wgs84(), Crs::wgs84())),
            metres: is_curved.then_some(1.0).or(frame.metres),
        }
    }

    pub(super) fn is_curved(&self) -> bool {
        self.globe.is_some()
    }

    /// The length of each straight piece.
    pub(super) fn steps(&self, frame: &Frame, vertices: &[Position]) -> Result<Vec<f64>> {
        let Some((globe, wgs84)) = &self.globe else {
            return Ok(vertices
                .windows(2)
                .map(|pair| [pair[0], pair[1]].map(floats))
                .map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1]))
                .collect());
        };
        let degrees = vertices
            .iter()
            .map(|&at| frame.convert(floats(at), Some(wgs84)))
            .collect::<Result<Vec<_>>>()?;
        Ok(degrees
            .windows(2)
            .map(|pair| globe.inverse(pair[0][1], pair[0][0], pair[1][1], pair[1][0]))
            .collect())
    }

    /// A length that the user gave, in its unit.
    pub(super) fn convert(
        &self,
        setting: Setting,
        length: Length,
    ) -> Result<segcover_core::Decimal> {
        let with = |unit: &str| setting.set(format!("{length}{unit}"));
        match (length.is_metric(), self.metres) {
            (true, Some(metres)) => Ok(length.in_units_of(metres)),
            (false, _) if !self.is_curved() => Ok(length.value),
            (false, _) => Err(Error::about(message!(
                "the coordinates are not lengths on the ground, so {} needs a unit",
                with("")
            ))
            .with_remedy(message!("try {} or {}", with("m"), with("km")))),
            (true, None) => Err(Error::about(message!(
                "the unit of its coordinates is unknown, so {} cannot be converted",
                with("")
            ))
            .with_remedy(message!(
                "give {} as a bare number in that unit, or name the system with {}",
                setting,
                Setting::Crs
            ))),
        }
    }
}
