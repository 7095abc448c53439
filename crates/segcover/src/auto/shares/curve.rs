//! The curve of whole figures: that of a sample, with each cover measured and each bound derived by the checker.

use std::sync::Arc;

use rayon::prelude::*;
use segcover_check::Totals;
use segcover_core::{Algorithm, Cover, Instance, Run, Stopped};
use segcover_table::{Effort, Quota};

use super::{
    super::{
        curve::{self, Entry, Ranking},
        whole,
    },
    Ledger, STEPS,
    pricing::Pricing,
    sample::Sampler,
};
use crate::{Error, curve::budgets};

/// The share of a time limit that is left for the bounds and the checker.
const CHECKING_SHARE: f64 = 0.55;
/// Prices are found for these shares of the last budget, each with so much work.
const PRICED_SHARES: [f64; 4] = [0.8, 0.6, 0.9, 0.35];
const PRICING_WORK: u64 = 1_500_000_000;

pub(crate) fn trace(
    instance: &Instance,
    seed: u64,
    run: &Run,
) -> Result<(Vec<Entry>, Stopped), Error> {
    let end = instance.budget().unwrap_or(u64::MAX);

    crate::solve::require_reachable(instance)?;
    let (ledger, sampler) = (Ledger::new(instance, Quota::Budget(end)), Sampler::new(instance)?);
    let sample = sampler.sample(STEPS[1], None);
    let full = Ranking::of(sample.ranked(&sampler.full_cover(seed, run)?));
    let searching = run.reserving(run.time_left().unwrap_or_default().mul_f64(CHECKING_SHARE));
    let (traced, stopped) = curve::trace(&sample.points, Algorithm::Auto, seed, &searching)?;

    let costs = ledger.checker.running_totals(&full.cover).map_err(Error::rejected)?;
    let (last, mut proofs) =
        (end.min(costs[full.cover.len()].cost), vec![ledger.proof(&whole::by_area(instance))?]);
    let pricing_run = run.reserving(run.time_left().unwrap_or_default() / 4);
    let mut pricing = Pricing::new(instance, &sampler, &mut Effort::new(0, run));
    for share in PRICED_SHARES.into_iter().take_while(|_| !pricing_run.is_over()) {
        let (quota, mut effort) = (
            Quota::Budget((share * last as f64).ceil() as u64),
            Effort::new(PRICING_WORK, &pricing_run),
        );
        proofs.extend(
            pricing
                .as_mut()
                .map(|own| ledger.proof(&own.certificate(quota, &mut effort)))
                .transpose()?,
        );
    }
    let mut settled: Vec<(&Arc<Ranking>, Arc<Ranking>)> = Vec::new();
    for entry in &traced {
        if settled.iter().all(|own| !Arc::ptr_eq(own.0, &entry.ranking)) {
            settled.push((&entry.ranking, Ranking::of(sample.settled(&entry.ranking.cover))));
        }
    }
    let measured = |ranking: &Arc<Ranking>, count: usize| {
        let cover: Cover = ranking.cover.picked(0..count);
        let coverage = ledger.checker.coverage(&cover).map_err(Error::rejected)?;
        Ok::<_, Error>((
            Arc::clone(ranking),
            count,
            Totals::new(coverage.cost(), coverage.weight()),
        ))
    };
    let entry = |budget: u64| {
        let own = &traced[traced.partition_point(|own| own.budget <= budget) - 1];
        let ranking = settled
            .iter()
            .find(|other| Arc::ptr_eq(other.0, &own.ranking))
            .map_or(&own.ranking, |own| &own.1);
        let (first, second) = (
            measured(ranking, own.count)?,
            measured(&full, costs.partition_point(|own| own.cost <= budget) - 1)?,
        );
        let (ranking, count, totals) = std::cmp::max_by_key(first, second, |own| own.2.weight);
        let bound =
            proofs.iter().map(|proof| proof.most_weight_within(budget)).min().unwrap_or(u64::MAX);
        (totals.weight <= bound)
            .then(|| Entry::new(budget, ranking, count, totals, bound))
            .ok_or_else(|| Error::rejected("the cover is better than its bound"))
    };
    let budgets = budgets::up_to(instance, last);
    let mut entries: Vec<_> = budgets.into_par_iter().map(entry).collect::<Result<_, _>>()?;
    for at in 1..entries.len() {
        if entries[at].totals.weight < entries[at - 1].totals.weight {
            let Entry { ranking, count, totals, .. } = entries[at - 1].clone();
            entries[at] = Entry::new(entries[at].budget, ranking, count, totals, entries[at].bound);
        }
    }
    entries
        .truncate(entries.partition_point(|own| own.totals.weight < instance.total_weight()) + 1);
    Ok((entries, run.stopped().unwrap_or(stopped)))
}
