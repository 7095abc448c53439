//! Budgets and targets where the whole table is too large, or has no end.
//!
//! The engine works on a pool of columns. The checker bounds the whole problem by its weights, and names
//! the devices that carry most of them, which join the pool.

use segcover_check::{Checker, Device};
use segcover_core::Certificate;
use segcover_search::Search;
use segcover_table::{
    Quota, Table, Tally,
    raw::{Best, Choice, Field, Sheet, pick, positions_in},
};

use super::{
    Pace, exclusive,
    ground::{Aim, Ground, STRANDED_WEIGHT},
    rounds::{Outcome, choice_of, mend, promising},
    tabled::Tabled,
};
use crate::Error;

/// The work of a round for each entry of its table, at first and at least. Each round has a quarter more.
const FIRST_WORK: u64 = 600;
const LEAST_ENTRIES: u64 = 50_000;
/// For each chosen device, so many heavy ones join the pool in a round. It gets this many at least.
const JOINING: usize = 3;
const LEAST_JOINING: usize = 60;
/// With more entries than this, the pool loses the less promising half of what joined it.
const POOL_ENTRIES: usize = 5_000_000;
/// What the checker's work is counted as, for each row.
const CHECKING_WORK: u64 = 10_000;

pub(super) struct Pool<'a> {
    field: &'a dyn Field,
    /// A full cover, which keeps every row within reach.
    full: Vec<Choice>,
    joined: Vec<Choice>,
    /// The weight that existing devices cover.
    existing: u64,
}

impl<'a> Pool<'a> {
    pub(super) fn new(field: &'a dyn Field) -> Self {
        let existing =
            Checker::new(field.instance()).cover(&Default::default()).map_or(0, |own| own.weight());
        Self {
            field,
            full: mend(field, Vec::new(), &mut Vec::new()),
            joined: field.beside(&[]),
            existing,
        }
    }

    pub(super) fn full_cost(&self) -> u64 {
        self.field.cost_of(&self.full)
    }

    pub(super) fn add(&mut self, choices: &[Choice]) {
        self.joined.extend(choices);
    }

    pub(super) fn table(&self) -> Tabled<'a> {
        let mut all: Vec<_> =
            self.full.iter().chain(&self.joined).map(|&own| self.field.settled(own)).collect();
        all.retain(|&own| self.field.allows(own));
        all.sort_unstable();
        all.dedup();
        Tabled::of(self.field, self.field.for_choices(all, true), true)
    }

    /// Each row weighs what it is worth, so no device adds more than the fullest one does.
    pub(super) fn plain_certificate(&self) -> Certificate {
        let Sheet { table, rows, .. } = self.field.for_choices(Vec::new(), true);
        let total = table
            .weights()
            .iter()
            .zip(&rows)
            .map(|(&worth, row)| u128::from(worth) * u128::from(row.need));
        let divisor = (total.sum::<u128>() / u128::from(STRANDED_WEIGHT)) as u64 + 1;
        let weights = rows.into_iter().zip(table.weights().iter().map(|worth| worth / divisor));
        self.field.certificate(weights.filter(|own| own.1 > 0).collect(), true)
    }

    /// The weights of `quota` and of the outcome include what existing devices cover.
    pub(super) fn improve(
        &mut self,
        quota: Quota,
        seed: u64,
        pace: &mut Pace,
        mut is_enough: impl FnMut(u64, u64) -> bool,
    ) -> Result<Outcome, Error> {
        let (instance, checker) = (self.field.instance(), Checker::new(self.field.instance()));
        let (own, offset) = match quota {
            Quota::Budget(_) => (quota, self.existing),
            Quota::Target(target) => (Quota::Target(target.saturating_sub(self.existing)), 0),
        };
        let mut bound =
            quota.bound(quota.value(Tally { cost: 0, weight: instance.total_weight() }));
        let (mut best, mut aim, mut rate) = (Outcome::default(), Aim::under(own, seed), FIRST_WORK);
        loop {
            let ground = self.table();
            let (sheet, entries) = (&ground.sheet, ground.sheet.table.entries() as u64);
            pace.set_up(entries * Table::WORK_PER_ENTRY + CHECKING_WORK * sheet.rows.len() as u64);
            let (mut weights, mut prices) = (Vec::new(), Vec::new());
            // The full cover leaves out a link that is out of reach in part, but a target may need the rest of it.
            let greedy = Best::greedy(&sheet.table, Some(own)).ok();
            let is_attainable = greedy.is_some();
            if let Some(mut found) = greedy {
                let known = positions_in(&sheet.choices, &best.chosen);
                let known = Search::trim(&ground.space(), &known, own);
                if own.admits(known.1) && own.rank(known.1) >= own.rank(found.tally) {
                    (found.chosen, found.tally) = known;
                }
                let mut step =
                    pace.counted_step(rate * entries.max(LEAST_ENTRIES)).for_rows(sheet.rows.len());
                prices = exclusive::improve(
                    instance,
                    sheet,
                    aim,
                    &mut found,
                    &mut step,
                    &mut |value, bound| value == bound,
                )?;
                pace.pay_for(&step);
                (best.chosen, best.value, weights) = (
                    pick(&sheet.choices, &found.chosen),
                    offset + own.value(found.tally),
                    found.weights,
                );
            }
            let is_late = pace.run().is_over() && best.certificate != Certificate::default();
            let certificate = if is_late && is_attainable {
                Certificate::default()
            } else {
                ground.certificate(&weights)
            };
            let mut weigh = |certificate: Certificate| {
                let (proof, heaviest) = checker.heaviest(&certificate).map_err(Error::rejected)?;
                let tighter = bound.tightened(super::bound_under(quota, &proof));
                if tighter != bound || best.certificate == Certificate::default() {
                    (bound, best.certificate) = (tighter, certificate);
                }
                Ok::<_, Error>(heaviest)
            };
            let heaviest = weigh(certificate)?;
            // The weights of a first pool may be far off, where it has few columns.
            if rate == FIRST_WORK && !pace.run().is_over() {
                weigh(self.plain_certificate())?;
            }
            best.bound = bound.value();
            pace.name_step("price");
            if is_attainable
                && (is_enough(best.value, best.bound) || best.value == best.bound || pace.is_over())
            {
                self.add(&best.chosen);
                return Ok(best);
            }
            if sheet.table.entries() > POOL_ENTRIES && is_attainable {
                self.joined = promising(sheet, &mut prices, self.joined.len() / 2);
            }
            self.join(&heaviest, &best.chosen);
            (aim.seed, rate) = (aim.seed.wrapping_add(1), rate + rate / 4);
        }
    }

    fn join(&mut self, heaviest: &[Device], chosen: &[Choice]) {
        let (field, count) = (self.field, (JOINING * chosen.len()).max(LEAST_JOINING));
        let choice = |own: &Device| field.settled(choice_of(own));
        self.joined.sort_unstable();
        self.joined.dedup();
        let new: Vec<_> = heaviest
            .iter()
            .map(choice)
            .filter(|own| self.joined.binary_search(own).is_err())
            .collect();
        let beside = if chosen.is_empty() { Vec::new() } else { field.beside(chosen) };
        self.joined.extend(
            field.apart(&new, count).into_iter().chain(beside).chain(chosen.iter().copied()),
        );
    }
}
