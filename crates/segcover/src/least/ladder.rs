//! The least size at which a budget is enough, by bisection on a ladder: for all but the paper's problem.

use std::time::Instant;

use rayon::slice::ParallelSliceMut;
use segcover_check::Checker;
use segcover_core::{
    Certificate, Cover, Decimal, Holder, Instance, Reaches, Run, Scalable, Solution,
};

use super::{LeastSize, RUNS};
use crate::{
    Answer, Error, ModelError, Options,
    auto::{self, Pace, decide::decide},
};

/// The work of a step in the first round. Each round gives so many times more.
const FIRST_WORK: u64 = 30_000_000;
const GROWTH: u64 = 4;

/// Sizes that are not a table's have six digits, so there are this many for each power of ten.
const RUNGS_PER_DECADE: usize = 900_000;
/// They span so many powers of ten below the largest size that matters.
const DECADES: i32 = 10;

/// The sizes that are tried.
enum Ladder<'a> {
    Distances(&'a Reaches, Vec<f64>),
    /// From this power of ten.
    Digits(i32),
}

impl Ladder<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Distances(_, all) => all.len(),
            Self::Digits(_) => DECADES as usize * RUNGS_PER_DECADE + 1,
        }
    }

    fn size(&self, position: usize) -> Decimal {
        match self {
            Self::Distances(_, all) => {
                all.get(position).and_then(|&own| own.try_into().ok()).unwrap_or_default()
            }
            Self::Digits(first) => Decimal::new(
                (position % RUNGS_PER_DECADE + RUNGS_PER_DECADE / 9) as i128,
                first - 5 + (position / RUNGS_PER_DECADE) as i32,
            ),
        }
    }

    /// What is known of the least size, if no position before this one does.
    fn bound(&self, position: usize) -> Decimal {
        match self {
            Self::Distances(..) => self.size(position),
            Self::Digits(_) => {
                position.checked_sub(1).map_or(Decimal::ZERO, |before| self.size(before))
            }
        }
    }
}

/// Positions are on the ladder.
struct Bracket<'a> {
    instance: &'a Instance,
    problem: &'a dyn Scalable,
    ladder: Ladder<'a>,
    /// Positions below this would take too many devices to be tried.
    floor: usize,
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
    problem: &dyn Scalable,
    budget: Decimal,
    options: &Options,
    run: &Run,
    started: Instant,
) -> Result<LeastSize, Error> {
    let ladder = match (instance.reaches(), instance.along()) {
        (Some(reaches), _) => {
            let mut distances = reaches.distances().to_vec();
            distances.par_sort_unstable_by(f64::total_cmp);
            distances.dedup();
            distances.shrink_to_fit();
            Ladder::Distances(reaches, distances)
        }
        (None, Some(along)) => {
            let legs = along
                .points()
                .into_iter()
                .chain(along.sites())
                .flatten()
                .map(|own| own.leg)
                .max()
                .unwrap_or(0);
            Ladder::Digits(
                along
                    .graph()
                    .decimal(along.graph().total_length() + 2 * legs)
                    .magnitude()
                    .unwrap_or(0)
                    + 1
                    - DECADES,
            )
        }
        (None, None) => Ladder::Digits(problem.size().magnitude().unwrap_or(0) + 5 - DECADES),
    };
    // Only shapes need the grid that suits each size.
    let problem = if instance.has_shapes() { problem } else { instance };
    if instance.segments().is_empty() || instance.target() == Some(0) {
        return Err(Error::AnySize);
    }
    let mut bracket = Bracket {
        found: (ladder.len(), Cover::default()),
        budget: instance.cost_units(budget),
        seed: options.seed,
        proven: 0,
        certified: Default::default(),
        instance,
        problem,
        ladder,
        floor: 0,
    };
    let (mut pace, mut work) =
        (auto::pace(options.algorithm, instance, run, started.elapsed()).times(RUNS), FIRST_WORK);
    // With no work, a step only tries a greedy cover.
    bracket.descend(&mut pace)?;
    bracket.narrow(0, &mut pace)?;
    while bracket.proven.max(bracket.floor) < bracket.found.0 && !pace.is_over() {
        bracket.narrow(work, &mut pace)?;
        work = work.saturating_mul(GROWTH);
    }
    bracket.stretch(&mut pace)?;
    bracket.finish(options, &pace, started)
}

impl Bracket<'_> {
    fn size(&self, position: usize) -> Decimal {
        self.ladder.size(position)
    }

    fn has_cover(&self) -> bool {
        self.found.0 < self.ladder.len()
    }

    fn at(&self, position: usize) -> Result<Instance, Error> {
        self.problem.at(self.size(position)).ok_or(Error::NoSize)
    }

    /// From a guess, a power of ten at a time, to a size that a greedy cover does at and one that it does not.
    fn descend(&mut self, pace: &mut Pace) -> Result<(), Error> {
        let Ladder::Digits(_) = self.ladder else { return Ok(()) };
        let rungs = (0..=DECADES as usize).map(|decade| decade * RUNGS_PER_DECADE);
        let mut position =
            rungs.take_while(|&own| self.size(own) <= self.problem.size()).last().unwrap_or(0);
        while position < self.ladder.len() && !self.has_cover() {
            self.probe(position, 0, pace)?;
            position += RUNGS_PER_DECADE;
        }
        while self.has_cover() && self.floor == 0 && !pace.run().is_over() {
            let lower = self
                .found
                .0
                .checked_sub(RUNGS_PER_DECADE)
                .filter(|&own| self.at(own).is_ok())
                .ok_or(Error::AnySize)?;
            self.probe(lower, 0, pace)?;
            self.floor = if self.found.0 > lower {
                lower.saturating_sub(RUNGS_PER_DECADE * 2 / 3).max(1)
            } else {
                0
            };
        }
        Ok(())
    }

    /// Bisects for a cover, and then for a proof below the least position that was left undecided.
    fn narrow(&mut self, work: u64, pace: &mut Pace) -> Result<(), Error> {
        let (mut low, mut ceiling) = (self.proven.max(self.floor), usize::MAX);
        // Greedy covers take no counted work, and the first is needed whatever the clock says.
        let goes_on = |own: &Self, pace: &Pace| match work {
            0 => !(own.has_cover() && pace.run().is_over()),
            _ => !pace.is_over(),
        };
        while low < self.found.0 && goes_on(self, pace) {
            let middle = low.midpoint(self.found.0);
            self.probe(middle, work, pace)?;
            if self.found.0 > middle {
                low = middle + 1;
                ceiling = if self.proven > middle { ceiling } else { ceiling.min(middle) };
            }
        }
        while work > 0 && self.proven.max(self.floor) < ceiling.min(self.found.0) && !pace.is_over()
        {
            let middle = self.proven.max(self.floor).midpoint(ceiling.min(self.found.0));
            self.probe(middle, work, pace)?;
            ceiling = if self.proven > middle { ceiling } else { middle };
        }
        Ok(())
    }

    /// Brings the certificate as near to the solver's own proof as a little work can.
    fn stretch(&mut self, pace: &mut Pace) -> Result<(), Error> {
        let mut high = self.proven.saturating_sub(1);
        while self.certified.0.max(self.floor) < high && !pace.run().is_over() {
            let middle = self.certified.0.max(self.floor).midpoint(high);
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
        if self.has_cover() {
            pace.run().report_size(self.size(self.found.0), self.ladder.bound(self.proven));
        }
        Ok(())
    }

    /// The least position at which `cover` meets the goal.
    fn least_for(&self, cover: &Cover) -> usize {
        let Ladder::Distances(reaches, distances) = &self.ladder else { return usize::MAX };
        if let Some(holders) = cover.assignment() {
            let site = |holder| match holder {
                Holder::New(at) => cover.device(at as usize).0,
                Holder::Existing(at) => reaches.existing().get(at as usize).copied(),
            };
            let own = self
                .instance
                .iter()
                .zip(holders)
                .filter_map(|((id, _), &own)| reaches.distance(id, site(own?)?));
            let farthest = own.fold(0.0, f64::max);
            return distances.partition_point(|&distance| distance < farthest);
        }
        let mut has_device = vec![false; reaches.site_count()];
        let sites = cover.sites().unwrap_or_default().iter().chain(reaches.existing());
        sites.for_each(|site| has_device[site.index()] = true);
        let (instance, target) = (self.instance, self.instance.target());
        let nearest = |id| {
            let mut own: Vec<_> = reaches
                .pairs_of(id)
                .filter(|own| has_device[own.0.index()])
                .map(|own| own.1)
                .collect();
            own.sort_unstable_by(f64::total_cmp);
            own.get(instance.need(id) as usize - 1).copied().unwrap_or(f64::INFINITY)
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
        distances.partition_point(|&distance| last.is_none_or(|last| distance < last.0))
    }

    fn finish(self, options: &Options, pace: &Pace, started: Instant) -> Result<LeastSize, Error> {
        if !self.has_cover() {
            return Err(if self.proven == self.ladder.len() {
                Error::NoSize
            } else {
                ModelError::Stopped.into()
            });
        }
        let position = self.found.0;
        let (size, [bound, certified]) = (
            self.size(position),
            [self.proven, self.certified.0].map(|own| self.ladder.bound(own)),
        );
        let instance = self.at(position)?;
        let answer = Answer::finish(
            &instance,
            Solution::new(options.algorithm, self.found.1, self.certified.1),
            pace.run(),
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
