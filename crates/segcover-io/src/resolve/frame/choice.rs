//! Choosing the plane for an input and a size.

use rayon::prelude::*;
use segcover_core::{Decimal, Footprint, Setting, message};
use segcover_crs::{Crs, LongitudeSpan, Plane};

use super::{Frame, LATTICE, Surface, Wrap};
use crate::{
    error::{Error, Remarks, Result},
    length::{Length, Side, Unit},
    position::{envelope, floats},
    problem::Problem,
    read::features::Features,
    resolve::{extent::Extent, strays, system, wide_edges},
    stored::LATEST_VERSION,
};

/// A grid whose scale is this near to true is kept, as surveyors keep it.
const TRUE_ENOUGH: f64 = 0.005;
/// Above this variation of a fitted plane's scale, the user is warned.
const NOTABLE_VARIATION: f64 = 0.02;
/// The positions at which a grid's scale is measured, besides the outermost.
const SAMPLE: usize = 200;
/// On a fitted plane, whole figures keep this fraction of a side from a shape's edge.
const OVERLAP_DIVISOR: i64 = 10_000;

impl Frame {
    /// Warnings are added to `features`, and positions that are plainly none are taken out of it.
    pub(in crate::resolve) fn new(
        features: &mut Features,
        problem: &Problem,
        side: Side,
        margin: Option<Length>,
    ) -> Result<Self> {
        let Some(crs) = system::settle(features, problem, side)? else {
            if problem.paper.is_some() && features.unit.is_none() {
                let remedy = message!(
                    "name their system with {}, or their unit with {} or {}",
                    Setting::Crs.set("EPSG:CODE"),
                    Setting::Crs.set("m"),
                    Setting::Crs.set("ft")
                );
                return Err(Error::new(
                    "a scale is true on the ground, and the unit of its coordinates is unknown",
                )
                .with_remedy(remedy));
            }
            let footprint = footprint(side, margin, Units::Grid(features.unit))?;
            return Ok(Self { metres: features.unit, ..Self::plain(footprint) });
        };
        let version = problem.plane_version.unwrap_or(LATEST_VERSION);
        let is_current = version > 1;
        if problem.is_whole() {
            wide_edges::settle(features, &crs);
        }
        let lost_null = is_current && strays::remove_null_island(features, &crs);
        let has_lengths = side.width.is_metric() || margin.is_some_and(Length::is_metric);
        let needs_positions = crs.is_geographic() || has_lengths;
        let mut positions: Vec<_> = features
            .vertices()
            .par_iter()
            .filter(|_| needs_positions)
            .map(|&at| floats(at))
            .collect();
        let strays = if is_current && has_lengths {
            strays::split_off(&mut positions, features, &crs)
        } else {
            Vec::new()
        };

        let extent = Extent::of(features, &crs, problem.is_whole() && has_lengths);
        let is_true_at_vertices = !has_lengths
            || crs.is_geographic()
            || is_true(&crs, &positions, &mut features.warnings);
        let is_grid_true =
            is_true_at_vertices && extent.between.iter().all(|&at| is_true_at(&crs, at));
        let mut frame = match crs.degrees_per_unit() {
            Some(unit) if !side.width.is_metric() => {
                let footprint = footprint(side, margin, Units::Degrees(unit))?;
                let wrap = Wrap::new(&positions, footprint, 360.0 / unit, &mut features.warnings)
                    .filter(|_| is_current);
                Self {
                    surface: wrap.map_or(Surface::Grid, Surface::Degrees),
                    version: if wrap.is_some_and(|wrap| wrap.moves_the_seam) { 2 } else { 1 },
                    ..Self::plain(footprint)
                }
            }
            None if is_grid_true || !is_current || version == 2 && is_true_at_vertices => {
                let warning = format!(
                    "an earlier release drew this plan on the grid of {crs}, and it is checked there. On the ground its \
                     shapes are not {side}; solve again for ones that are"
                );
                features.warnings.extend((!is_grid_true).then_some(warning));
                let metres = crs.metres_per_unit();
                Self { metres, ..Self::plain(footprint(side, margin, Units::Grid(metres))?) }
            }
            _ => {
                let exact = footprint(side, margin, Units::Ground(&crs))?;
                let longer = exact.size().width().max(exact.size().height());
                let side = exact.decimal(longer / LATTICE * LATTICE).to_f64()
                    * problem.widest.unwrap_or(1.0);
                let (mut plane, mut needed) = fit(&crs, &positions, &strays, side)?;
                if is_true_at_vertices && !crs.is_geographic() {
                    needed = 3;
                }
                if version > 2
                    && let Some(better) =
                        extent.refit(&plane, features, &crs, [&positions, &strays], side)?
                {
                    (plane, needed) = (better, 3);
                }
                Self {
                    version: needed,
                    ..fitted(plane, exact, problem.is_whole(), &mut features.warnings)?
                }
            }
        };
        let half_turn =
            crs.degrees_per_unit().map(|unit| Decimal::from((180.0 / unit).round() as i64));
        frame.counts_eastward =
            half_turn.is_some_and(|half| features.vertices().iter().any(|at| at[0] > half));
        frame.version = frame.version.max(if lost_null { 2 } else { 1 });
        Ok(Self { crs: Some(crs), ..frame })
    }
}

/// Whether a length in the grid of `crs` is that length on the ground, wherever the data is. A grid
/// whose scale cannot be measured is taken at its word.
fn is_true(crs: &Crs, positions: &[[f64; 2]], warnings: &mut Remarks) -> bool {
    if !crs.is_convertible() && crs.metres_per_unit().is_some() {
        warnings.push(format!(
            "the projection of {crs} is not known, so its grid is taken to be true to the ground"
        ));
    }
    let [low, high] = envelope(positions.iter().copied());
    let is_outermost =
        |at: &&[f64; 2]| (0..2).any(|axis| at[axis] == low[axis] || at[axis] == high[axis]);
    let outermost = positions.iter().filter(is_outermost).take(SAMPLE);
    let sample = positions.iter().step_by(positions.len() / SAMPLE + 1).chain(outermost);
    let scales: Option<Vec<_>> = sample.map(|&position| crs.scale_at(position)).collect();
    scales.is_none_or(|scales| scales.into_iter().all(is_near_one))
}

fn is_true_at(crs: &Crs, position: [f64; 2]) -> bool {
    crs.scale_at(position).is_none_or(is_near_one)
}

fn is_near_one(scales: [f64; 2]) -> bool {
    scales.iter().all(|scale| (scale - 1.0).abs() <= TRUE_ENOUGH)
}

/// The plane for some vertices, and the first format version that chose it.
fn fit(crs: &Crs, positions: &[[f64; 2]], strays: &[[f64; 2]], side: f64) -> Result<(Plane, u64)> {
    let around_the_rest =
        (!strays.is_empty()).then(|| Plane::fit(crs, positions.to_vec(), strays, side));
    Ok(match around_the_rest {
        Some(Ok(plane)) => (plane, 2),
        _ => (
            Plane::fit(crs, [positions, strays].concat(), &[], side)?,
            if crs.is_geographic() { 1 } else { 2 },
        ),
    })
}

/// `exact` is in metres.
fn fitted(plane: Plane, exact: Footprint, is_whole: bool, warnings: &mut Remarks) -> Result<Frame> {
    let [width, height] = [exact.size().width(), exact.size().height()]
        .map(|ticks| exact.decimal(ticks / LATTICE * LATTICE));
    let shorter = exact.reach().width().min(exact.reach().height());
    let overlap =
        if is_whole { (shorter / OVERLAP_DIVISOR / LATTICE).max(10) * LATTICE } else { 0 };
    let margin = exact.decimal((exact.margin() + LATTICE - 1) / LATTICE * LATTICE + overlap);
    if plane.variation() > NOTABLE_VARIATION {
        warnings.push(format!(
            "the scale of the {} projection varies by {:.0}% over this network. Every device reaches what the plan says, \
             but where the scale is high the plan uses less than its reach; solving region by region needs fewer",
            plane.name(),
            100.0 * plane.variation()
        ));
    }
    let outer = match exact.radius() {
        // Snapping an end and a site can bring them closer by less than two steps of the lattice.
        Some(radius) => Footprint::disc(exact.decimal((radius / LATTICE - 2) * LATTICE)),
        None => Footprint::rectangle(width, height),
    };
    let footprint = outer?.with_margin(margin)?;
    Ok(Frame {
        surface: Surface::Fitted(Box::new(plane)),
        metres: Some(1.0),
        overlap,
        ..Frame::plain(footprint)
    })
}

impl Wrap {
    /// `None` if a whole turn is more ticks than there are.
    fn new(
        positions: &[[f64; 2]],
        footprint: Footprint,
        turn: f64,
        warnings: &mut Remarks,
    ) -> Option<Self> {
        let ticks = |value: f64| footprint.ticks(value.try_into().ok()?).ok();
        let side = footprint.decimal(footprint.size().width()).to_f64();
        let [[west, _], [east, _]] = envelope(positions.iter().copied());
        let whole = ticks(turn.round())?;
        if turn - (east - west) > side {
            let reach = ticks(((east - west) / 2.0 + side).max(turn / 2.0))?;
            return Some(Self {
                middle: ticks(west.midpoint(east))?,
                reach,
                turn: whole,
                moves_the_seam: false,
            });
        }
        let span = LongitudeSpan::of(positions.iter().map(|position| position[0] * 360.0 / turn));
        if (360.0 - span.width()) * turn / 360.0 <= side {
            warnings.push(format!(
                "the data goes all round the globe, and no shape is placed across longitude {east}"
            ));
            return None;
        }
        Some(Self {
            middle: ticks(span.middle() * turn / 360.0)?,
            reach: whole / 2,
            turn: whole,
            moves_the_seam: true,
        })
    }
}

/// What a plane's coordinates are in.
#[derive(Clone, Copy)]
enum Units<'a> {
    /// The input's own, which are so many metres.
    Grid(Option<f64>),
    /// The input's own, which are so many degrees.
    Degrees(f64),
    /// Metres, for an input whose own are not lengths on the ground.
    Ground(&'a Crs),
}

fn footprint(side: Side, margin: Option<Length>, units: Units<'_>) -> Result<Footprint> {
    let (width, height) =
        (units.convert(side.setting(), side.width)?, units.convert(side.setting(), side.height)?);
    let margin =
        margin.map_or(Ok(Decimal::ZERO), |margin| units.convert(Setting::Margin, margin))?;
    let outer = if side.radius().is_some() {
        Footprint::disc(width)
    } else {
        Footprint::rectangle(width, height)
    };
    Ok(outer?.with_margin(margin)?)
}

impl Units<'_> {
    fn convert(self, setting: Setting, length: Length) -> Result<Decimal> {
        let with = |unit: &str| setting.set(format!("{length}{unit}"));
        Err(match (length.unit, self) {
            _ if length.value == Decimal::ZERO => return Ok(Decimal::ZERO),
            (Unit::Metric(_), Self::Grid(Some(metres))) => return Ok(length.in_units_of(metres)),
            (Unit::Metric(_), Self::Ground(_)) => return Ok(length.in_units_of(1.0)),
            (Unit::Bare, Self::Grid(_)) | (Unit::Degree, Self::Grid(None) | Self::Degrees(1.0)) => return Ok(length.value),
            (Unit::Degree, Self::Degrees(unit)) => return Ok((length.value.to_f64() / unit).try_into()?),
            (Unit::Bare, Self::Ground(crs)) if !crs.is_geographic() => {
                Error::about(message!("a unit of {crs} is not one length on the ground here, so {} needs a unit too", with("")))
                    .with_remedy("give both the size and the margin with a unit, or both without")
            }
            (Unit::Bare, _) => Error::about(message!("the coordinates are longitude and latitude, so {} needs a unit", with("")))
                .with_remedy(message!("try {}, {} or {}", with("m"), with("km"), with("deg"))),
            (Unit::Degree, Self::Grid(_)) => {
                Error::about(message!("the coordinates are not degrees, so {} cannot be {length}", setting)).with_remedy("give a length, such as 500m")
            }
            (Unit::Metric(_), Self::Grid(None)) => {
                Error::about(message!("the unit of its coordinates is unknown, so {} cannot be converted", with(""))).with_remedy(message!("give {} as a bare number in that unit, or name the system: {} is longitude and latitude", setting, Setting::Crs.set("EPSG:4326")))
            }
            _ => Error::new("the size and the margin must both be lengths, or both be in deg"),
        })
    }
}
