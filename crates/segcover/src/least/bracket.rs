//! What is known of the least size: a cover above it, and a refutation below.

use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Decimal, Instance, Rect, Run, Scalable};
use segcover_range::centred;

use super::{
    sizes::{Sizes, idle_growth},
    sketch::{Sketch, Slack},
};
use crate::{
    Error,
    auto::{Pace, cover_of, decide::decide},
};

/// Rounding may keep a shrunk cover from fitting; then it is tried at sizes larger by these shares.
const LEEWAYS: [f64; 4] = [0.0, 1e-9, 1e-5, 1e-4];
/// Without a time limit, a certificate of up to this many segments is stretched to the last digit.
const FULLY_STRETCHED_SEGMENTS: usize = 500_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    /// With the share of the budget that the cover takes.
    Found(f64),
    Refuted,
    /// With the size at which the bound might suffice.
    Undecided(f64),
}

pub(super) struct Found {
    pub(super) size: Decimal,
    pub(super) instance: Instance,
    pub(super) cover: Cover,
}

pub(super) struct Bracket<'a> {
    problem: &'a dyn Scalable,
    budget: u64,
    seed: u64,
    pub(super) sizes: Sizes,
    pub(super) found: Option<Found>,
    sketch: Sketch,
    /// Where the search stood after the last step that decided nothing, so that its work is not lost.
    near_miss: Sketch,
    /// No smaller size can do.
    pub(super) bound: Decimal,
    /// The largest size that is refuted, or at which the problem cannot be posed.
    pub(super) floor: Decimal,
    /// The checker has accepted it at its size.
    pub(super) certificate: Certificate,
    /// The weights of the last refutation that took more than them, with its size.
    spare: Option<(Certificate, Decimal)>,
}

impl<'a> Bracket<'a> {
    pub(super) fn new(problem: &'a dyn Scalable, budget: u64, seed: u64) -> Self {
        Self {
            problem,
            budget,
            seed,
            sizes: Sizes::new(problem.digits()),
            found: None,
            sketch: Sketch::default(),
            near_miss: Sketch::default(),
            bound: Decimal::ZERO,
            floor: Decimal::ZERO,
            certificate: Certificate::default(),
            spare: None,
        }
    }

    /// The best size so far.
    pub(super) fn size(&self) -> Decimal {
        self.found.as_ref().map_or(Decimal::ZERO, |found| found.size)
    }

    pub(super) fn is_closed(&self) -> bool {
        self.floor >= self.sizes.previous(self.size())
    }

    /// Asks whether the budget is enough at `size`, and takes in the answer.
    pub(super) fn probe(&mut self, size: Decimal, pace: &mut Pace) -> Result<Outcome, Error> {
        let Some(instance) = self.problem.at(size) else {
            self.floor = self.floor.max(size);
            return Ok(Outcome::Refuted);
        };
        self.seed = self.seed.wrapping_add(1);
        let hints = [&self.near_miss, &self.sketch].map(|sketch| sketch.placed_in(&instance));
        let decision = decide(&instance, self.budget, hints.into(), self.seed, pace)?;
        if decision.is_found {
            return self
                .take_cover(Found { size, instance, cover: decision.cover })
                .map(|()| Outcome::Found(decision.cost as f64 / self.budget.max(1) as f64));
        }
        if !self.take_certificate(&decision.certificate, size, &instance) {
            if !decision.is_refuted {
                if instance.figures().is_none() && !pace.is_proving() {
                    self.near_miss = Sketch::new(&instance, &decision.cover).0;
                }
                // The shapes that are needed go with the inverse square of their size.
                return Ok(Outcome::Undecided(size.to_f64() * decision.pressure.sqrt()));
            }
            self.refute(size, &instance);
            self.spare = Some((decision.certificate, size));
        }
        Ok(Outcome::Refuted)
    }

    /// Keeps a cover, at the least size to which it can shrink.
    fn take_cover(&mut self, found: Found) -> Result<(), Error> {
        let Found { size, instance, cover } = self.found.insert(found);
        if instance.figures().is_some() {
            return Ok(());
        }
        let slack;
        (self.sketch, slack) = Sketch::new(instance, &centred(instance, cover));
        let Slack::Some(slack) = slack else { return Err(Error::AnySize) };
        let (size, needed) = (*size, size.to_f64() - slack);
        let sizes = LEEWAYS.map(|leeway| self.sizes.at_least(needed * (1.0 + leeway)));
        let fitting = sizes.into_iter().filter(|&smaller| smaller < size).find_map(|size| {
            let instance = self.problem.at(size)?;
            let cover = cover_of(&instance, &self.sketch.placed_in(&instance));
            let coverage = Checker::new(&instance).cover(&cover).ok()?;
            (coverage.meets_goal() && coverage.cost() <= self.budget).then_some(Found {
                size,
                instance,
                cover,
            })
        });
        self.found = fitting.or(self.found.take());
        Ok(())
    }

    /// Keeps `certificate`, if the checker finds that it refutes `size`.
    fn take_certificate(
        &mut self,
        certificate: &Certificate,
        size: Decimal,
        instance: &Instance,
    ) -> bool {
        let proof = Checker::new(instance).certificate(certificate);
        let is_enough = proof.is_ok_and(|proof| proof.rules_out(self.budget));
        if is_enough {
            self.certificate = certificate.clone().with_size(size, instance.footprint());
            self.refute(size, instance);
        }
        is_enough
    }

    fn refute(&mut self, size: Decimal, instance: &Instance) {
        let bound = self.sizes.at_most(size.to_f64() + idle_growth(instance));
        self.bound = self.bound.max(bound);
        self.floor = self.floor.max(size).max(self.sizes.previous(bound));
    }

    /// Finds by bisection the largest size that the certificate refutes, for as long as `run` allows.
    pub(super) fn stretch(&mut self, run: &Run) {
        let own =
            Some((self.certificate.clone(), self.size())).filter(|own| own.0.size().is_some());
        let candidates = own.into_iter().chain(self.spare.take());
        let is_large =
            self.found.iter().any(|own| own.instance.segments().len() > FULLY_STRETCHED_SEGMENTS);
        let steps = if is_large && run.time_left().is_none() { 4 } else { 40 };
        for (certificate, mut high) in
            candidates.filter(|own| own.0.marks().is_empty() && own.0.cells().is_empty())
        {
            let mut is_new = certificate.size().is_none();
            for _ in (0..steps).take_while(|_| !run.is_over()) {
                let low = self.certificate.size().unwrap_or_default();
                let Some(middle) = self.sizes.between(low, high) else { break };
                // Other weights are of no use unless they refute more than is certified.
                let size =
                    if is_new && low > Decimal::ZERO { self.sizes.next(low) } else { middle };
                let instance = self.problem.at(size);
                if !instance.is_some_and(|own| self.take_certificate(&certificate, size, &own)) {
                    high = size;
                }
                is_new = false;
            }
        }
    }
}

/// Whether a shape on any site, or any existing one, holds everything. Then growing is of no use.
pub(super) fn spans_everything(instance: &Instance) -> bool {
    let ends = instance.segments().iter().flat_map(|segment| segment.ends());
    let others = [instance.sites(), instance.figures().map(|figures| figures.vertices())];
    let existing = instance.existing().iter().map(|square| square.centre());
    let zones =
        instance.zones().into_iter().flat_map(|own| own.avoided().into_iter().chain(own.inside()));
    let ends = ends.chain(zones.flat_map(|own| own.vertices()).copied());
    let all =
        Rect::bounding(ends.chain(existing).chain(others.into_iter().flatten().flatten().copied()));
    let reach = instance.footprint().reach();
    all.is_none_or(|all| all.width().max(all.height()) <= reach.width().min(reach.height()) / 3)
}
