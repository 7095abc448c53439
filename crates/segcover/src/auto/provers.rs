//! The provers of `segcover-lp`, each with the share of an epoch that it deserves.

use segcover_lp::{LatticeProver, PartialProver, SampledProver};
use segcover_model::{Bound, Effort, Part, Quota, RowWeight};

use super::{
    epochs::{Hint, Incumbent, Prover},
    task::Task,
};

/// The proof's share of the work while it is making good progress.
const EAGER: f64 = 0.5;
/// Its share once only cuts or branching are left, which raise the bound slowly.
const PATIENT: f64 = 0.1;
const REFINING_A_PRICE: f64 = 0.25;
/// A lattice also leads the search to its best covers.
const GUIDING: f64 = 0.6;
const EXACT: f64 = 0.7;
/// A part is close to being closed when its gap is at most this many typical squares.
const CLOSE_GAP: u64 = 2;
/// Without a matrix, the proof gets this share while an epoch saves more than one square in
/// `BRISK_GAIN_DIVISOR`, since a short run needs a good cover most.
const EARLY: f64 = 0.125;
const BRISK_GAIN_DIVISOR: u64 = 150;
/// Its share for its first pass with sites, where the search too has much to gain early.
const SEEDING: f64 = 0.35;

/// A full cover of one part of a matrix.
impl Prover for (segcover_lp::Prover<'_>, &Part) {
    fn share(
        &mut self,
        &Incumbent { tally, shapes, is_stalled, .. }: &Incumbent,
        is_exact: bool,
    ) -> f64 {
        let is_close =
            (tally.cost - self.0.bound()).saturating_mul(shapes as u64) <= CLOSE_GAP * tally.cost;
        match is_exact {
            true => EXACT,
            false if is_close || is_stalled || !self.0.has_its_certificate() => EAGER,
            false => PATIENT,
        }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) {
        self.0.advance(&mut incumbent.columns, effort);
    }

    fn bound(&self) -> Bound {
        Bound::LeastCost(self.0.bound())
    }

    fn hint(&mut self) -> Option<Hint> {
        (self.0.bound() > 0).then(|| Hint::Prices(self.0.reduced_costs()))
    }

    fn weights(&self) -> Vec<RowWeight> {
        let rows = self.1.rows().iter().zip(self.0.weights());
        rows.map(|(&row, &weight)| RowWeight { row, weight }).collect()
    }
}

/// A quota on a whole matrix.
pub(super) struct Priced<'a>(pub(super) PartialProver<'a>, pub(super) Quota);

impl Prover for Priced<'_> {
    fn share(&mut self, _: &Incumbent, is_exact: bool) -> f64 {
        match self.0.is_near_its_optimum() && !is_exact {
            true if self.0.is_branching() => PATIENT,
            true => REFINING_A_PRICE,
            false => EAGER,
        }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) {
        self.0.advance(&mut incumbent.columns, effort);
    }

    fn bound(&self) -> Bound {
        self.1.bound(self.0.bound())
    }

    fn hint(&mut self) -> Option<Hint> {
        self.0.is_near_its_optimum().then(|| Hint::Prices(self.0.reduced_costs()))
    }

    fn weights(&self) -> Vec<RowWeight> {
        (0..).zip(self.0.weights().iter().copied()).map(RowWeight::from).collect()
    }
}

/// A full cover with no matrix. It leaves the first epoch to the search.
pub(super) struct Sampled<'a> {
    task: &'a Task<'a>,
    prover: Option<SampledProver<'a>>,
    earlier_cost: Option<u64>,
}

impl<'a> Sampled<'a> {
    pub(super) fn new(task: &'a Task<'a>) -> Self {
        Self { task, prover: None, earlier_cost: None }
    }
}

impl Prover for Sampled<'_> {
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

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) {
        if !effort.is_spent() {
            let new = || {
                SampledProver::new(
                    self.task.demand,
                    self.task.sites,
                    incumbent.shapes,
                    effort.run(),
                )
            };
            self.prover.get_or_insert_with(new).advance(incumbent.tally.cost, effort);
        }
    }

    fn bound(&self) -> Bound {
        Bound::LeastCost(self.prover.as_ref().map_or(0, SampledProver::bound))
    }

    fn weights(&self) -> Vec<RowWeight> {
        self.prover.iter().flat_map(SampledProver::weights).collect()
    }
}

/// A quota with no matrix.
impl Prover for LatticeProver<'_> {
    fn share(&mut self, _: &Incumbent, _: bool) -> f64 {
        if self.is_settled() { PATIENT } else { GUIDING }
    }

    fn advance(&mut self, incumbent: &mut Incumbent, effort: &mut Effort) {
        self.advance(incumbent.tally, effort);
    }

    fn bound(&self) -> Bound {
        self.bound()
    }

    fn weights(&self) -> Vec<RowWeight> {
        self.weights().to_vec()
    }

    fn hint(&mut self) -> Option<Hint> {
        self.take_fractional_cover().map(Hint::Fractional)
    }
}
