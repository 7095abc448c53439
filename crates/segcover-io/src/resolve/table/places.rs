//! The coordinates of a table's demand and sites, which serve only to show the plan.

use segcover_core::{Decimal, Setting, message};

use segcover_crs::Crs;

use super::join::Party;
use crate::{
    error::{Remarks, Result, listed},
    length::{Side, Unit},
    position::{envelope, floats},
    problem::Problem,
    read::features::{Features, Shape},
    resolve::{
        frame::Frame, network::NAMED_LINKS, scalable::METRES_PER_DEGREE, sites::shrink_polygons,
    },
};

/// Marks are drawn as for squares of which so many span the data.
const MARKS_ACROSS: f64 = 25.0;

/// What has coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Places {
    None,
    Sites,
    All,
}

/// Leaves each record with one point or line. What has no place gets a stand-in, and stays in the problem.
pub(super) fn settle(
    parties: &mut [Party; 2],
    problem: &Problem,
    warnings: &mut Remarks,
) -> Places {
    let [demand, sites] = parties.each_mut().map(|Party { features, column, .. }| {
        shrink_polygons(features);
        features.rewrite_shapes(|_, parts| {
            parts.sort_by_key(|part| part.1.is_empty());
            parts.truncate(1);
        });
        let lacking: Vec<_> = features
            .parts()
            .filter(|part| part.2.is_empty())
            .map(|part| features.attributes.get(*column, part.0))
            .collect();
        if !lacking.is_empty() && !features.vertices().is_empty() {
            warnings.push(features.remark(&message!(
                "its coordinates are not used, since some records have none: {}",
                listed(&lacking, NAMED_LINKS)
            )));
        }
        lacking.is_empty()
    });
    let places = match (demand, sites) {
        (_, false) => Places::None,
        (false, true) => Places::Sites,
        (true, true) => Places::All,
    };
    let [demand, sites] = parties.each_mut().map(|party| &mut party.features);
    if places == Places::None {
        stand_in(sites, [Decimal::ZERO; 2]);
        (sites.crs, sites.is_geodata) = (None, false);
        warnings.extend(problem.crs.as_ref().map(|_| {
            message!("{} is not used, since the sites have no coordinates", Setting::Crs)
        }));
    }
    if places != Places::All {
        stand_in(demand, sites.vertices().first().copied().unwrap_or_default());
        (demand.crs, demand.unit, demand.is_geodata) =
            (sites.crs.clone(), sites.unit, sites.is_geodata);
        (demand.is_links, demand.nodes) = (false, None);
    }
    places
}

fn stand_in(features: &mut Features, position: [Decimal; 2]) {
    features.rewrite_shapes(|_, parts| *parts = vec![(Shape::Line, vec![position])]);
}

pub(super) fn frame(
    demand: &Features,
    sites: &Features,
    places: Places,
    problem: &Problem,
) -> Result<(Frame, Side)> {
    let spread = if places == Places::Sites { sites } else { demand };
    nominal_frame(spread, problem.crs.clone().filter(|_| places != Places::None), false)
}

/// A plane that suits the data, and the size for which it is made. It is true to the ground if `is_metric`.
pub(in crate::resolve) fn nominal_frame(
    features: &Features,
    crs: Option<Crs>,
    is_metric: bool,
) -> Result<(Frame, Side)> {
    // In version 1 every point is taken as it is, and so is every grid.
    let (mut spread, problem) = (
        features.clone(),
        Problem { plane_version: (!is_metric).then_some(1), crs, ..Problem::default() },
    );
    let crs = problem.crs.as_ref().or(features.crs.as_ref());
    let (is_in_degrees, metres) = (
        crs.is_some_and(Crs::is_geographic),
        crs.and_then(Crs::metres_per_unit).filter(|_| is_metric),
    );
    let [low, high] = envelope(spread.vertices().iter().copied().map(floats));
    let farthest = low.into_iter().chain(high).fold(0.0, |most, at| at.abs().max(most));
    let size = ((high[0] - low[0]).max(high[1] - low[1]) / MARKS_ACROSS).max(1e-6 * farthest);
    let mut attempt = |size: f64, unit| {
        let side = Side::of(segcover_core::Footprint::UNIT).resized(
            if size.is_normal() { format!("{size:.1e}").parse()? } else { 1.into() },
            unit,
        )?;
        Frame::new(&mut spread, &problem, side, None).map(|frame| (frame, side))
    };
    match metres {
        _ if is_in_degrees => {
            attempt(METRES_PER_DEGREE * size, Unit::METRE).or_else(|_| attempt(size, Unit::Degree))
        }
        Some(metres) => attempt(metres * size, Unit::METRE),
        None => attempt(size, Unit::Bare),
    }
}
