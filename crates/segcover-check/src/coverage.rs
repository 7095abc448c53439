use segcover_core::{Instance, Segment, SegmentId};

/// What a cover achieves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coverage {
    uncovered: Vec<SegmentId>,
    weight: u64,
    cost: u64,
    meets_goal: bool,
}

impl Coverage {
    pub(crate) fn new(
        instance: &Instance,
        cost: u64,
        is_covered: impl Fn(Segment) -> bool,
    ) -> Self {
        let uncovered: Vec<_> = instance
            .iter()
            .filter(|&(_, segment)| !is_covered(segment))
            .map(|(id, _)| id)
            .collect();
        let weight =
            instance.total_weight() - uncovered.iter().map(|&id| instance.weight(id)).sum::<u64>();
        let meets_goal = match (instance.budget(), instance.target()) {
            (Some(budget), _) => cost <= budget,
            (_, Some(target)) => weight >= target,
            _ => uncovered.is_empty(),
        };
        Self { uncovered, weight, cost, meets_goal }
    }

    /// Whether it covers everything, keeps the budget or reaches the target, as the goal asks.
    pub fn meets_goal(&self) -> bool {
        self.meets_goal
    }

    /// The segments that no new or existing square covers.
    pub fn uncovered(&self) -> &[SegmentId] {
        &self.uncovered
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
