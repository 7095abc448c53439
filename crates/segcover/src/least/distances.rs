//! The least distance of a table at which a budget is enough: a bisection among its own distances.

use std::time::Instant;

use rayon::slice::ParallelSliceMut;
use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Decimal, Instance, Reaches, Run, Scalable, Solution};

use super::{LeastSize, RUNS};
use crate::{
    Answer, Error, ModelError, Options,
    auto::{self, Pace, decide::decide},
};

/// The work of a step in the first round. Each round gives so many times more.
const FIRST_WORK: u64 = 30_000_000;
const GROWTH: u64 = 4;

/// Positions are among `distances`.
struct Bracket<'a> {
    instance: &'a Instance,
    reaches: &'a Reaches,
    distances: Vec<f64>,
    budget: u64,
    seed: u64,
    /// The least position that has a cover, or one past the last.
    found: (usize, Cover),
    /// No position before this has one.
    proven: usize,
    /// The certificate shows that of those before this.
    certified: (usize, Certificate),
}

pub(super) fn search(
    instance: &Instance,
    reaches: &Reaches,
    budget: Decimal,
    options: &Options,
    run: &Run,
    started: Instant,
) -> Result<LeastSize, Error> {
    let mut distances = reaches.distances().to_vec();
    distances.par_sort_unstable_by(f64::total_cmp);
    distances.dedup();
    distances.shrink_to_fit();
    if instance.segments().is_empty() || instance.target() == Some(0) {
        return Err(Error::AnySize);
    }
    let mut bracket = Bracket {
        found: (distances.len(), Cover::default()),
        budget: instance.cost_units(budget),
        seed: options.seed,
        proven: 0,
        certified: Default::default(),
        instance,
        reaches,
        distances,
    };
    let (mut pace, mut work) =
        (auto::pace(options.algorithm, instance, run, started.elapsed()).times(RUNS), FIRST_WORK);
    // With no work, a step only tries a greedy cover.
    bracket.narrow(0, &mut pace)?;
    while bracket.proven < bracket.found.0 && !pace.is_over() {
        bracket.narrow(work, &mut pace)?;
        work = work.saturating_mul(GROWTH);
    }
    bracket.stretch(&mut pace)?;
    bracket.finish(options, &pace, started)
}

impl Bracket<'_> {
    fn size(&self, position: usize) -> Decimal {
        self.distances.get(position).and_then(|&own| own.try_into().ok()).unwrap_or_default()
    }

    fn at(&self, position: usize) -> Result<Instance, Error> {
        self.instance.at(self.size(position)).ok_or(Error::NoSize)
    }

    /// Bisects for a cover, and then for a proof below the least position that was left undecided.
    fn narrow(&mut self, work: u64, pace: &mut Pace) -> Result<(), Error> {
        let (mut low, mut ceiling) = (self.proven, usize::MAX);
        while low < self.found.0 && (work == 0 || !pace.is_over()) {
            let middle = low.midpoint(self.found.0);
            self.probe(middle, work, pace)?;
            if self.found.0 > middle {
                low = middle + 1;
                ceiling = if self.proven > middle { ceiling } else { ceiling.min(middle) };
            }
        }
        while work > 0 && self.proven < ceiling.min(self.found.0) && !pace.is_over() {
            let middle = self.proven.midpoint(ceiling.min(self.found.0));
            self.probe(middle, work, pace)?;
            ceiling = if self.proven > middle { ceiling } else { middle };
        }
        Ok(())
    }

    /// Brings the certificate as near to the solver's own proof as a little work can.
    fn stretch(&mut self, pace: &mut Pace) -> Result<(), Error> {
        let mut high = self.proven.saturating_sub(1);
        while self.certified.0 < high && !pace.run().is_over() {
            let middle = self.certified.0.midpoint(high);
            self.probe(middle, FIRST_WORK, pace)?;
            high = if self.certified.0 > middle { high } else { middle };
        }
        Ok(())
    }

    fn probe(&mut self, position: usize, work: u64, pace: &mut Pace) -> Result<(), Error> {
        let (instance, mut step) = (self.at(position)?, pace.counted_step(work));
        self.seed = self.seed.wrapping_add(1);
        let decision = decide(&instance, self.budget, Vec::new(), self.seed, &mut step)?;
        pace.pay_for(&step);
        let proof = Checker::new(&instance).certificate(&decision.certificate);
        let is_certified = proof.is_ok_and(|proof| proof.rules_out(self.budget));
        if decision.is_found {
            self.found = (self.least_for(&decision.cover).min(position), decision.cover);
        } else if is_certified || decision.is_refuted {
            self.proven = self.proven.max(position + 1);
        }
        if is_certified && position >= self.certified.0 {
            self.certified = (
                position + 1,
                decision.certificate.with_size(self.size(position), instance.footprint()),
            );
        }
        if self.found.0 < self.distances.len() {
            pace.run().report_size(self.size(self.found.0), self.size(self.proven));
        }
        Ok(())
    }

    /// The least position at which `cover` meets the goal.
    fn least_for(&self, cover: &Cover) -> usize {
        let mut has_device = vec![false; self.reaches.site_count()];
        let sites = cover.sites().unwrap_or_default().iter().chain(self.reaches.existing());
        sites.for_each(|site| has_device[site.index()] = true);
        let (instance, target) = (self.instance, self.instance.target());
        let nearest = |id| {
            let own = self.reaches.of(id).filter(|own| has_device[own.0.index()]);
            own.fold(f64::INFINITY, |least, own| least.min(own.1))
        };
        let mut served: Vec<_> = instance
            .iter()
            .map(|(id, _)| (nearest(id), target.map_or(1, |_| instance.weight(id))))
            .collect();
        served.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut lacking = target.unwrap_or(served.len() as u64);
        let last = served.iter().find(|own| {
            lacking = lacking.saturating_sub(own.1);
            lacking == 0
        });
        self.distances.partition_point(|&distance| last.is_none_or(|last| distance < last.0))
    }

    fn finish(self, options: &Options, pace: &Pace, started: Instant) -> Result<LeastSize, Error> {
        let (position, count) = (self.found.0, self.distances.len());
        if position == count {
            return Err(if self.proven == count {
                Error::NoSize
            } else {
                ModelError::Stopped.into()
            });
        }
        let [size, bound, certified] =
            [position, self.proven, self.certified.0].map(|own| self.size(own));
        let instance = self.at(position)?;
        let answer = Answer::finish(
            &instance,
            Solution::new(options.algorithm, self.found.1, self.certified.1),
            started,
        )?;
        let answer = answer.sized(
            size,
            bound,
            self.proven == position,
            pace.run().stopped().unwrap_or_default(),
        );
        Ok(LeastSize { size, instance, answer: answer.with_certified_size(certified) })
    }
}
