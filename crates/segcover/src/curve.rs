//! Coverage against budget.

pub(crate) mod budgets;

use segcover_core::{Cover, Decimal, Goal, Instance, Rule, Stopped};

use crate::{
    Error, Options,
    auto::{self, curve::Entry},
    solve::require_the_loop,
};

/// What each of some budgets can cover. Neither the weight nor its bound ever falls along it.
#[derive(Clone, Debug)]
pub struct Curve {
    points: Vec<CurvePoint>,
    total_weight: Decimal,
    stopped: Stopped,
}

/// One budget of a [`Curve`], on the scale of the instance's costs and weights.
#[derive(Clone, Debug)]
pub struct CurvePoint {
    budget: Decimal,
    covered_weight: Decimal,
    upper_bound: Decimal,
    entry: Entry,
}

/// Finds the most weight that each budget can cover, up to full coverage or the instance's own budget.
///
/// It has every budget up to a hundred shapes, and about a hundred more beyond. The checker has
/// counted each weight. [`Algorithm::Exact`](crate::Algorithm::Exact) goes on until each meets its bound.
///
/// ```
/// use segcover::{Footprint, Instance, Options, Segment, curve};
///
/// let square = Footprint::square(10.into())?;
/// let points = [0, 1, 2, 50, 51, 100].map(|x| square.point(x.into(), 0.into()).map(Segment::point));
/// let instance = Instance::new(square, points.into_iter().collect::<Result<_, _>>()?)?;
///
/// let curve = curve(&instance, &Options::new())?;
/// let covered: Vec<_> = curve.points().iter().map(|point| point.covered_weight()).collect();
/// assert_eq!(covered, [0, 3, 5, 6].map(Into::into));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the algorithm is not `Auto` or `Exact`, or the instance has a target or figures that may not be split.
pub fn curve(instance: &Instance, options: &Options) -> Result<Curve, Error> {
    if instance.rule() == Rule::Unsplit {
        return Err(Error::NotWith("a curve", "features that may not be split"));
    } else if let Goal::Target(_) = instance.goal() {
        return Err(Error::NotWith("a curve", "a target"));
    }
    require_the_loop(instance, options.algorithm, "takes no budget")?;
    // Figures have their weights only under a budget.
    let unlimited = (instance.figures().is_some() && instance.goal() == Goal::All)
        .then(|| instance.clone().with_goal(Goal::Budget(Decimal::new(1, 400))));
    let unlimited = unlimited.transpose().map_err(Error::Instance)?;
    let instance = unlimited.as_ref().unwrap_or(instance);
    let (entries, stopped) = options.install(|run| match instance.figures() {
        Some(_) => auto::shares::curve::trace(instance, options.seed, run),
        None if instance.has_capacities() => {
            crate::capacity::curve::trace(instance, options.algorithm, options.seed, run)
        }
        None => auto::curve::trace(instance, options.algorithm, options.seed, run),
    })?;
    let point = |entry: Entry| CurvePoint {
        budget: instance.cost_value(entry.budget),
        covered_weight: instance.weight_value(entry.totals.weight),
        upper_bound: instance.weight_value(entry.bound),
        entry,
    };
    let total_weight = instance.weight_value(instance.total_weight());
    Ok(Curve { points: entries.into_iter().map(point).collect(), total_weight, stopped })
}

impl Curve {
    /// The points, by increasing budget from 0.
    pub fn points(&self) -> &[CurvePoint] {
        &self.points
    }

    /// The weight of all segments, those that no site reaches too.
    pub fn total_weight(&self) -> Decimal {
        self.total_weight
    }

    /// Why the run ended.
    pub fn stopped(&self) -> Stopped {
        self.stopped
    }
}

impl CurvePoint {
    /// The most shapes or, with costs, the most cost.
    pub fn budget(&self) -> Decimal {
        self.budget
    }

    /// What [`Self::cover`] and the existing shapes cover.
    pub fn covered_weight(&self) -> Decimal {
        self.covered_weight
    }

    /// No cover within the budget covers more.
    pub fn upper_bound(&self) -> Decimal {
        self.upper_bound
    }

    /// The number of shapes in [`Self::cover`].
    pub fn squares(&self) -> usize {
        self.entry.count
    }

    /// The shapes. They are not centred on what they cover, as those of [`solve`](crate::solve()) are.
    pub fn cover(&self) -> Cover {
        self.entry.ranking.cover.picked(0..self.entry.count)
    }
}
