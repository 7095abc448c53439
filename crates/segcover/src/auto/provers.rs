//! The provers that need no matrix, each with the share of an epoch that it deserves.

use segcover_lp::{LatticeProver, SampledProver};
use segcover_model::{Bound, Effort, RowWeight};
use segcover_range::Placed;
use segcover_table::raw::{EAGER, Incumbent, PATIENT, Proving};

use super::task::Task;

/// A lattice also leads the search to its best covers.
const GUIDING: f64 = 0.6;
/// Without a matrix, the proof gets this share while an epoch saves more than one square in
/// `BRISK_GAIN_DIVISOR`, since a short run needs a good cover most.
const EARLY: f64 = 0.3;
const BRISK_GAIN_DIVISOR: u64 = 150;
/// Its share for its first pass with sites, where the search too has much to gain early.
const SEEDING: f64 = 0.35;

/// A fractional cover, to be tried as a start.
pub(super) type Fractional = Vec<(Placed, f32)>;

/// A full cover with no matrix. It leaves the first epoch to the search.
pub(super) struct Sampled<'a> {
    task: &'a Task<'a>,
    prover: Option<SampledProver<'a>>,
    earlier_cost: Option<u64>,
    turns: bool,
}

impl<'a> Sampled<'a> {
    pub(super) fn new(task: &'a Task<'a>) -> Self {
        Self { task, prover: None, earlier_cost: None, turns: false }
    }

    pub(super) fn turning(self, turns: bool) -> Self {
        Self { turns, ..self }
    }
}

impl Proving for Sampled<'_> {
    type Hint = Fractional;

    fn share(&mut self, incumbent: &Incumbent, _: bool) -> f64 {
        let cost = incumbent.tally.cost;
        match self.earlier_cost.replace(cost) {
            None => 0.0,
            Some(_) if self.prover.as_ref().is_some_and(SampledProver::is_starting) => {
                if self.task.sites.is_some() { SEEDING } else { EAGER }
            }
            Some(earlier)
                if self.prover.is_none() || earlier - cost > cost / BRISK_GAIN_DIVISOR =>
            {
                EARLY
            }
            Some(_) => EAGER,
        }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) -> &'static str {
        if !effort.is_spent() {
            let new = || {
                if self.turns {
                    return SampledProver::turning(self.task.demand, incumbent.choices);
                }
                SampledProver::new(
                    self.task.demand,
                    self.task.sites,
                    incumbent.choices,
                    effort.run(),
                )
            };
            self.prover.get_or_insert_with(new).advance(incumbent.tally.cost, effort);
        }
        "sample"
    }

    fn bound(&self) -> Bound {
        Bound::LeastCost(self.prover.as_ref().map_or(0, SampledProver::bound))
    }

    fn weights(&self) -> Vec<RowWeight> {
        self.prover.iter().flat_map(SampledProver::weights).collect()
    }
}

/// A quota with no matrix.
pub(super) struct Lattice<'a>(pub(super) LatticeProver<'a>);

impl Proving for Lattice<'_> {
    type Hint = Fractional;

    fn share(&mut self, _: &Incumbent, _: bool) -> f64 {
        if self.0.is_settled() { PATIENT } else { GUIDING }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) -> &'static str {
        self.0.advance(incumbent.tally, effort);
        "lattice"
    }

    fn bound(&self) -> Bound {
        self.0.bound()
    }

    fn weights(&self) -> Vec<RowWeight> {
        self.0.weights().to_vec()
    }

    fn hint(&mut self) -> Option<Fractional> {
        self.0.take_fractional_cover()
    }
}
