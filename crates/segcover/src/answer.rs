use std::time::Instant;

use segcover_check::{Checker, Coverage, Fault, Proof};
use segcover_core::{
    Certificate, Cover, Decimal, DeviceCount, Goal, Instance, Run, Solution, Stopped, Summary,
};

use segcover_range::centred;

use crate::{Error, ProofLog, capacity::assign::shortened};

/// A solution that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Answer {
    solution: Solution,
    summary: Summary,
    certified_upper_bound: Option<Decimal>,
    proof_log: Option<ProofLog>,
}

impl Answer {
    /// Centres the squares of `solution`, and has the checker judge them.
    pub(crate) fn finish(
        instance: &Instance,
        solution: Solution,
        run: &Run,
        started: Instant,
    ) -> Result<Self, Error> {
        let checker = Checker::new(instance);
        let centre_and_check = || {
            let tidied = if instance.has_capacities() {
                shortened(instance, solution.cover(), run)
            } else {
                centred(instance, solution.cover())
            };
            let cover = tidied.in_reading_order();
            checker.cover(&cover).map(|coverage| (cover, coverage))
        };
        let (checked, proof) =
            rayon::join(centre_and_check, || checker.certificate(solution.certificate()));

        let (cover, coverage) = checked.map_err(Error::rejected)?;
        let verdict =
            Verdict::new(instance, &checker, &cover, coverage, &proof.map_err(Error::rejected)?);
        if !verdict.coverage.meets_goal() {
            return Err(Error::Rejected("the cover does not meet the goal".to_owned()));
        }
        let mut summary = verdict.summarise(instance, solution.bound());
        let (cost, weight) = (
            instance.cost_value(verdict.coverage.cost()),
            instance.weight_value(verdict.coverage.weight()),
        );
        if summary.lower_bound > cost || summary.upper_bound.is_some_and(|bound| bound < weight) {
            return Err(Error::Rejected("the cover is better than its bound".to_owned()));
        }
        summary.algorithm = solution.algorithm();
        summary.guarantee = solution.guarantee();
        // The checker's groups can prove more than the solver knew. Then nothing was left to do.
        let is_done = summary.optimal
            && matches!(summary.algorithm, crate::Algorithm::Auto | crate::Algorithm::Exact);
        summary.stopped = if is_done { Stopped::Finished } else { solution.stopped() };
        summary.seconds = Some(started.elapsed().as_secs_f64());
        let certified_upper_bound = verdict.most_weight.map(|most| instance.weight_value(most));
        Ok(Self {
            solution: solution.with_cover(cover),
            summary,
            certified_upper_bound,
            proof_log: None,
        })
    }

    pub(crate) fn with_proof_log(mut self, proof_log: Option<ProofLog>) -> Self {
        self.summary.logged_bound = proof_log.as_ref().map(ProofLog::bound);
        Self { proof_log, ..self }
    }

    /// The same cover as an answer to the question of the least size.
    pub(crate) fn sized(
        mut self,
        size: Decimal,
        bound: Decimal,
        is_least: bool,
        stopped: Stopped,
    ) -> Self {
        let summary = &mut self.summary;
        (summary.size, summary.size_bound, summary.optimal) = (Some(size), Some(bound), is_least);
        summary.certified_size_bound = Some(self.solution.certificate().size().unwrap_or_default());
        summary.stopped = if is_least { Stopped::Finished } else { stopped };
        self
    }

    pub(crate) fn with_certified_size(mut self, size: Decimal) -> Self {
        self.summary.certified_size_bound = Some(size);
        self
    }

    /// The squares, in reading order.
    pub fn cover(&self) -> &Cover {
        self.solution.cover()
    }

    /// The weights that prove the summary's `certified_bound`.
    pub fn certificate(&self) -> &Certificate {
        self.solution.certificate()
    }

    /// Under a budget, the bound on the weight that the certificate alone proves. The summary's
    /// `upper_bound` may be lower, by the solver's branching.
    pub fn certified_upper_bound(&self) -> Option<Decimal> {
        self.certified_upper_bound
    }

    /// The reasoning behind the summary's `logged_bound`, if [it was asked for](crate::Options::with_proof_log).
    pub fn proof_log(&self) -> Option<&ProofLog> {
        self.proof_log.as_ref()
    }

    /// The checked figures.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }
}

/// What the checker found. Its summary has only what the cover and the certificate themselves show.
#[derive(Clone, Debug)]
pub struct Verdict {
    coverage: Coverage,
    squares: usize,
    /// The devices of each type.
    counts: Vec<usize>,
    unreachable: usize,
    least_cost: u64,
    most_weight: Option<u64>,
}

/// Judges anyone's cover and certificate. An empty certificate proves a bound of 0.
///
/// # Errors
/// If a square has the wrong size or is not at a site, or the certificate is malformed. A cover
/// that misses its goal is no error; see [`Coverage::meets_goal`]. With capacities, a cover that has no assignment
/// can get one from [`assign`](crate::assign).
pub fn verify(
    instance: &Instance,
    cover: &Cover,
    certificate: &Certificate,
) -> Result<Verdict, Fault> {
    let checker = Checker::new(instance);
    let (coverage, proof) =
        rayon::join(|| checker.cover(cover), || checker.certificate(certificate));
    Ok(Verdict::new(instance, &checker, cover, coverage?, &proof?))
}

impl Verdict {
    fn new(
        instance: &Instance,
        checker: &Checker<'_>,
        cover: &Cover,
        coverage: Coverage,
        proof: &Proof,
    ) -> Self {
        let least_cost = match instance.budget() {
            Some(_) => proof.least_cost_to_cover(coverage.weight()),
            None => proof.least_cost(),
        };
        let most_weight = instance.budget().map(|budget| proof.most_weight_within(budget));
        let unreachable = checker.unreachable(coverage.uncovered()).len();
        let mut counts = vec![0; instance.types().len()];
        if !counts.is_empty() {
            let identified =
                instance.has_shapes().then(|| cover.identified(instance, |_| None).ok()).flatten();
            (0..cover.len()).for_each(|at| {
                counts[identified.as_ref().unwrap_or(cover).device(at).1 as usize] += 1
            });
        }
        Self { coverage, counts, squares: cover.len(), unreachable, least_cost, most_weight }
    }

    /// What the cover achieves.
    pub fn coverage(&self) -> &Coverage {
        &self.coverage
    }

    /// The figures, for the instance that was verified. Those that describe a run have their defaults.
    pub fn summary(&self, instance: &Instance) -> Summary {
        self.summarise(instance, None)
    }

    /// `proved` is a bound from elsewhere, in units of cost or under a budget of weight, which may pass the certificate's.
    #[doc(hidden)]
    pub fn summarise(&self, instance: &Instance, proved: Option<u64>) -> Summary {
        let coverage = &self.coverage;
        let (lower, upper) = match self.most_weight {
            Some(most) => (self.least_cost, Some(most.min(proved.unwrap_or(most)))),
            None => (self.least_cost.max(proved.unwrap_or(0)), None),
        };
        let mut summary = Summary::default();
        summary.segments = instance.segments().len();
        summary.covered = summary.segments - coverage.uncovered().len();
        summary.squares = self.squares;
        summary.shape = instance.shape();
        summary.unreachable = Some(self.unreachable).filter(|&count| count > 0);
        summary.cost = instance.has_costs().then(|| instance.cost_value(coverage.cost()));
        for ((own, &count), kind) in instance.types().iter().zip(&self.counts).zip(0..) {
            let mut line = DeviceCount::default();
            (line.name, line.count) = (own.name().to_owned(), count);
            line.cost =
                instance.cost_value(instance.device_cost(None, kind).saturating_mul(count as u64));
            summary.devices.push(line);
        }
        summary.lower_bound = instance.cost_value(lower);
        summary.certified_bound = instance.cost_value(self.least_cost);
        let shows_weight = instance.goal() != Goal::All || instance.has_weights();
        summary.covered_weight = shows_weight.then(|| instance.weight_value(coverage.weight()));
        summary.upper_bound = upper.map(|units| instance.weight_value(units));
        summary.optimal = coverage.meets_goal()
            && upper.map_or(coverage.cost() == lower, |upper| coverage.weight() == upper);
        summary
    }
}
