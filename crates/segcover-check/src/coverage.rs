use rayon::prelude::*;
use segcover_core::{Instance, Point, Rect, Segment, SegmentId, Stretch};

use crate::{shares, whole};

/// What some squares cost and cover, in the instance's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Their cost.
    pub cost: u64,
    /// The weight that they or existing squares cover.
    pub weight: u64,
}

impl Totals {
    #[doc(hidden)]
    pub fn new(cost: u64, weight: u64) -> Self {
        Self { cost, weight }
    }
}

/// What a cover achieves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    uncovered: Vec<SegmentId>,
    gaps: Vec<Point>,
    stretches: Vec<Stretch>,
    weight: u64,
    cost: u64,
    pub(crate) meets_goal: bool,
}

impl Coverage {
    pub(crate) fn new(
        instance: &Instance,
        cost: u64,
        covering: impl Fn(Segment) -> Option<Rect> + Sync,
    ) -> Self {
        // Neighbours in a file are often neighbours on the map, so the latest reach is tried first.
        let missed = |latest: &mut Option<Rect>, (index, &segment): (usize, &Segment)| {
            let covers = |&reach: &Rect| {
                segment.ends().iter().any(|&end| crate::holds(instance.footprint(), reach, end))
            };
            *latest = latest.filter(covers).or_else(|| covering(segment));
            latest.is_none().then_some(SegmentId::new(index))
        };
        let uncovered: Vec<_> = instance
            .segments()
            .par_iter()
            .enumerate()
            .map_with(None, missed)
            .flatten_iter()
            .collect();
        Self::missing(instance, cost, uncovered, Vec::new())
    }

    /// For whole figures, by the reaches of the new and the existing shapes.
    pub(crate) fn of_figures(instance: &Instance, cost: u64, reaches: Vec<Rect>) -> Self {
        let measured = instance.counts_shares().then(|| reaches.clone());
        let (uncovered, gaps): (Vec<_>, _) = whole::gaps(instance, reaches).into_iter().unzip();
        let Some(reaches) = measured else { return Self::missing(instance, cost, uncovered, gaps) };
        Self {
            gaps,
            ..Self::of_weight(
                instance,
                cost,
                shares::covered_weight(instance, reaches, &uncovered),
                uncovered,
            )
        }
    }

    fn missing(
        instance: &Instance,
        cost: u64,
        uncovered: Vec<SegmentId>,
        gaps: Vec<Point>,
    ) -> Self {
        let weight =
            instance.total_weight() - uncovered.iter().map(|&id| instance.weight(id)).sum::<u64>();
        Self { gaps, ..Self::of_weight(instance, cost, weight, uncovered) }
    }

    pub(crate) fn with_stretches(self, stretches: Vec<Stretch>) -> Self {
        Self { stretches, ..self }
    }

    pub(crate) fn of_weight(
        instance: &Instance,
        cost: u64,
        weight: u64,
        uncovered: Vec<SegmentId>,
    ) -> Self {
        let meets_goal = match (instance.budget(), instance.target()) {
            (Some(budget), _) => cost <= budget,
            (_, Some(target)) => weight >= target,
            _ => uncovered.is_empty(),
        };
        Self { uncovered, gaps: Vec::new(), stretches: Vec::new(), weight, cost, meets_goal }
    }

    /// Whether it covers everything, keeps the budget or reaches the target, as the goal asks.
    pub fn meets_goal(&self) -> bool {
        self.meets_goal
    }

    /// The segments that no new or existing square covers.
    pub fn uncovered(&self) -> &[SegmentId] {
        &self.uncovered
    }

    /// For whole figures, a place in a gap of each of [`Self::uncovered`], to within two ticks. If a
    /// figure is only split, it is a vertex that lies in another shape than the first.
    pub fn gaps(&self) -> &[Point] {
        &self.gaps
    }

    /// Where every point of a network has to be within reach, each stretch that is not.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    /// The covered weight, in the instance's units.
    pub fn weight(&self) -> u64 {
        self.weight
    }

    /// The cost of the new squares, in the instance's units.
    pub fn cost(&self) -> u64 {
        self.cost
    }
}
