//! A network whose size is still to be found.

use std::path::{Path, PathBuf};

use segcover_core::{Decimal, Goal, Instance, Scalable};

use super::{network::Network, table::Joined};
use crate::{
    error::{Error, Result},
    length::{Length, Unit},
    position::{envelope, floats},
    problem::{Least, Problem},
    read::{self, features::Features, sources::Sources},
    stored::Stored,
};

/// A fitted plane holds sizes to six digits, and rounds the last.
const FITTED_DIGITS: u32 = 5;
pub(super) const METRES_PER_DEGREE: f64 = 111_000.0;

/// A network that is read once, and can then be had at any size, exactly as [`Network::load`] would
/// give it for that size. Sizes are those of [`Network::size`].
#[derive(Debug)]
pub struct ScalableNetwork {
    features: Features,
    input: PathBuf,
    /// In place of the features.
    table: Option<Box<Joined>>,
    sources: Sources,
    problem: Problem,
    least: Least,
    unit: Unit,
    first_size: Decimal,
}

impl ScalableNetwork {
    /// Reads `input` for the question [`Problem::least`]. Also returns the network at a first guess of
    /// the size, with all that the user should be told.
    ///
    /// # Errors
    /// As [`Network::load_from`], or if `problem` does not ask for the least size.
    pub fn load_from(
        sources: &Sources,
        input: &Path,
        problem: &Problem,
    ) -> Result<(Self, Network)> {
        let least = problem.least.ok_or_else(|| Error::new("the least size is not asked for"))?;
        let problem = &problem.with_catalogue(sources)?;
        let mut others = problem.other_files();
        let sources = others.try_fold(sources.clone(), |all, path| all.buffering(path))?;
        if least.is_along {
            let sources = problem
                .network
                .iter()
                .try_fold(sources.buffering(input)?, |all, path| all.buffering(path))?;
            let mut scalable = Self {
                features: Features::default(),
                input: input.to_owned(),
                table: None,
                sources,
                problem: problem.clone(),
                least,
                unit: Unit::Bare,
                first_size: 1.into(),
            };
            let first = scalable.network_at(scalable.first_size)?;
            let total = first
                .instance
                .along()
                .map_or(1.0, |own| own.graph().decimal(own.graph().total_length()).to_f64());
            // Most networks branch, so that a device reaches several times its distance.
            scalable.first_size =
                format!("{:.0e}", (total / least.budget.to_f64().max(1.0) / 4.0).max(1e-9))
                    .parse()?;
            return Ok((scalable, first));
        } else if let Some(table) = &problem.table {
            let (joined, problem) =
                Joined::read(&sources, input, table, &Problem { within: None, ..problem.clone() })?;
            let (first_size, table) = (joined.farthest(), Some(Box::new(joined)));
            let scalable = Self {
                features: Features::default(),
                input: input.to_owned(),
                table,
                sources,
                problem,
                least,
                unit: Unit::Bare,
                first_size,
            };
            return scalable.network_at(first_size).map(|first| (scalable, first));
        }
        let (features, mut problem) = (read::links(&sources, input, problem)?, problem.clone());
        if let Some(Stored::Instance(stored)) = &features.stored {
            problem.margin = problem.margin.or(stored.margin.map(Length::from));
            problem.goal = problem.goal.or(stored.budget.map(|_| Goal::All));
        }
        let unit = likely_unit(&features, &problem);
        let mut scalable = Self {
            features,
            input: input.to_owned(),
            table: None,
            sources,
            problem,
            least,
            unit,
            first_size: Decimal::ZERO,
        };
        let mut first = scalable.guess()?;
        if unit == Unit::METRE
            && first.frame().plane().is_none()
            && scalable.problem.paper.is_none()
        {
            scalable.unit = Unit::Bare;
            first = scalable.guess()?;
        }
        Ok((scalable, first))
    }

    /// The network at `size`.
    ///
    /// # Errors
    /// If the coordinates or the margin do not allow that size.
    pub fn network_at(&self, size: Decimal) -> Result<Network> {
        self.posed(size, self.problem.clone())
    }

    fn posed(&self, size: Decimal, problem: Problem) -> Result<Network> {
        if self.least.is_along {
            return Network::load_from(
                &self.sources,
                &self.input,
                &Problem { along: Some(size.into()), ..problem },
            );
        } else if let Some(table) = &self.table {
            return table
                .clone()
                .network(&self.sources, &Problem { within: Some(size), ..problem });
        }
        let problem = match problem.paper {
            Some(_) => Problem { scale: Some(size), ..problem }.on_paper()?,
            None => {
                Problem { side: Some(self.least.proportions.resized(size, self.unit)?), ..problem }
            }
        };
        Network::of_features(self.features.clone(), &self.sources, &problem)
    }

    /// The network at about the size that would do if its vertices were spread evenly.
    fn guess(&mut self) -> Result<Network> {
        let crs = self.problem.crs.as_ref().or(self.features.crs.as_ref());
        let is_in_degrees = self.unit == Unit::METRE && crs.is_none_or(|crs| crs.is_geographic());
        let [low, high] = envelope(self.features.vertices().iter().copied().map(floats));
        let scale = if is_in_degrees { METRES_PER_DEGREE } else { 1.0 };
        let extent = scale * (high[0] - low[0]).max(high[1] - low[1]);
        let farthest = scale * low.into_iter().chain(high).fold(0.0, |most, at| at.abs().max(most));
        let shapes = self.least.budget.to_f64().min(self.features.part_count() as f64).max(1.0);
        // A length on the ground is taken in feet, to be on the safe side in the input's unit too.
        let margin = self.problem.margin.map_or(0.0, |margin| margin.in_units_of(0.3).to_f64());
        let [width, height] = [self.least.proportions.width, self.least.proportions.height]
            .map(|length| length.in_units_of(1.0).to_f64());
        let size = (extent / shapes.sqrt())
            .max((4.0 * margin).max(1e-6 * farthest) * (width / height).max(1.0));
        let size = self.problem.map_size().map_or(size, |[across, _]| 1000.0 * size / across);
        self.first_size = if size.is_normal() { format!("{size:.1e}").parse()? } else { 1.into() };
        self.network_at(self.first_size)
    }
}

/// Metres if the input has a place on the ground, unless the margin asks for something else.
fn likely_unit(features: &Features, problem: &Problem) -> Unit {
    let margin = problem.margin.filter(|margin| margin.value != Decimal::ZERO);
    match (problem.crs.as_ref().or(features.crs.as_ref()), margin.map(|margin| margin.unit)) {
        (_, Some(Unit::Degree)) => Unit::Degree,
        (Some(crs), _) if crs.is_placeless() => Unit::Bare,
        (Some(crs), Some(Unit::Bare)) if !crs.is_geographic() => Unit::Bare,
        (Some(_), _) => Unit::METRE,
        (None, Some(Unit::Metric(_))) if features.is_geodata && features.unit.is_none() => {
            Unit::METRE
        }
        (None, _) => Unit::Bare,
    }
}

impl Scalable for ScalableNetwork {
    fn size(&self) -> Decimal {
        self.first_size
    }

    fn at(&self, size: Decimal) -> Option<Instance> {
        self.posed(size, Problem { background: Default::default(), ..self.problem.clone() })
            .ok()
            .map(|network| network.instance)
    }

    fn digits(&self) -> u32 {
        if self.unit == Unit::METRE || self.problem.paper.is_some() { FITTED_DIGITS } else { 8 }
    }
}
