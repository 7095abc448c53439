//! What a cover achieves, what it has to, and what none can.

use crate::Table;

/// A row's weight in a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowWeight {
    /// The row.
    pub row: u32,
    /// Its weight, of which only the ratio to the others matters.
    pub weight: u64,
}

impl From<(u32, u64)> for RowWeight {
    fn from((row, weight): (u32, u64)) -> Self {
        Self { row, weight }
    }
}

/// What no cover can beat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// None that covers all, or reaches the target, costs less.
    LeastCost(u64),
    /// None within the budget covers more weight.
    MostWeight(u64),
}

impl Bound {
    /// The figure itself.
    pub fn value(self) -> u64 {
        let (Self::LeastCost(value) | Self::MostWeight(value)) = self;
        value
    }

    /// The figure of `tally` that this bounds.
    pub fn measure(self, tally: Tally) -> u64 {
        match self {
            Self::LeastCost(_) => tally.cost,
            Self::MostWeight(_) => tally.weight,
        }
    }

    /// This bound, or one of its kind with that value if that says more.
    #[must_use]
    pub fn tightened(self, value: u64) -> Self {
        match self {
            Self::LeastCost(own) => Self::LeastCost(own.max(value)),
            Self::MostWeight(own) => Self::MostWeight(own.min(value)),
        }
    }
}

/// How good a cover is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The cost of its columns.
    pub cost: u64,
    /// The weight of the rows that they cover.
    pub weight: u64,
}

/// What a partial cover has to achieve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quota {
    /// The most weight at no more than this cost.
    Budget(u64),
    /// At least this weight at the least cost.
    Target(u64),
}

impl Quota {
    /// Whether a cover keeps the budget or reaches the target.
    pub fn admits(self, tally: Tally) -> bool {
        match self {
            Self::Budget(budget) => tally.cost <= budget,
            Self::Target(target) => tally.weight >= target,
        }
    }

    /// The budget or the target.
    pub fn limit(self) -> u64 {
        let (Self::Budget(limit) | Self::Target(limit)) = self;
        limit
    }

    /// The figure that is being optimised: weight under a budget, and cost under a target.
    pub fn value(self, tally: Tally) -> u64 {
        match self {
            Self::Budget(_) => tally.weight,
            Self::Target(_) => tally.cost,
        }
    }

    /// The bound that this value is.
    pub fn bound(self, value: u64) -> Bound {
        match self {
            Self::Budget(_) => Bound::MostWeight(value),
            Self::Target(_) => Bound::LeastCost(value),
        }
    }

    /// A key that is greater for better covers.
    pub fn rank(self, tally: Tally) -> impl Ord {
        let cheapness = u64::MAX - tally.cost;
        match self {
            Self::Budget(_) => (self.admits(tally), tally.weight, cheapness),
            Self::Target(_) => (self.admits(tally), cheapness, tally.weight),
        }
    }

    /// The most cost and the least weight of a cover with a better value than `tally`, if any can be.
    pub fn to_beat(self, tally: Tally) -> Option<Tally> {
        match self {
            Self::Budget(cost) => Some(Tally { cost, weight: tally.weight + 1 }),
            Self::Target(weight) => Some(Tally { cost: tally.cost.checked_sub(1)?, weight }),
        }
    }
}

impl Table {
    /// The cost of some columns, and the total of the `weights` of the rows that they cover.
    pub fn tally(&self, columns: &[u32], weights: &[u64]) -> Tally {
        let mut counts = vec![0; self.row_count()];
        let rows = columns.iter().flat_map(|&column| self.column(column)).map(|&row| row as usize);
        let is_completed = |&row: &usize| {
            counts[row] += 1;
            counts[row] == self.needs()[row]
        };
        Tally {
            cost: self.cost_of(columns),
            weight: rows.filter(is_completed).map(|row| weights[row]).sum(),
        }
    }
}
