//! The curve of devices that fill up. Budgets are solved from coarse to fine, each from the nearest smaller one.

use std::{collections::VecDeque, time::Instant};

use segcover_capacity::{Answer, Known, solve_from};
use segcover_check::{Checker, Totals};
use segcover_core::{Algorithm, Decimal, Goal, Instance, Run, Stopped};
use segcover_table::Quota;

use super::tabled::LoadTable;
use crate::{
    Error,
    auto::{
        self,
        curve::{Entry, RUNS, Ranking},
    },
    curve::budgets,
};

/// Each of the two runs that find the end of the curve gets one part in so many of the work.
const END_DIVISOR: u64 = 12;

pub(crate) fn trace(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<(Vec<Entry>, Stopped), Error> {
    let (started, limit) = (Instant::now(), instance.budget().unwrap_or(u64::MAX));
    let instance =
        &instance.clone().with_goal(Goal::Budget(Decimal::ZERO)).map_err(Error::Instance)?;
    let tabled =
        LoadTable::of_sites(instance, &auto::pace(algorithm, instance, run, started.elapsed()))?;
    let (mut pace, checker) = (
        auto::pace(algorithm, instance, run, started.elapsed()).times(RUNS),
        Checker::new(instance),
    );
    let all: u64 = tabled.problem.table().weights().iter().sum();
    let mut solve = |quota, from: Option<&Answer>, divisor: u64, must: bool| {
        let starts = Vec::from_iter(from.and_then(Answer::plan).map(|own| own.columns().to_vec()));
        let known = Known {
            starts,
            bound: None,
            prices: from.map(|own| own.prices().to_vec()).unwrap_or_default(),
        };
        let mut step = pace.step(pace.work_left() / divisor);
        let answer = (must || !pace.run().is_over()).then(|| {
            solve_from(&tabled.problem, Some(quota), known, seed, &mut step, |_, _| false)
        });
        pace.pay_for(&step);
        answer
    };

    let most = solve(Quota::Budget(limit), None, END_DIVISOR, true);
    let weight = most.as_ref().and_then(Answer::plan).map_or(0, |own| own.tally().weight);
    let cheaper = solve(Quota::Target(weight), most.as_ref(), END_DIVISOR, false);
    let last = [&most, &cheaper]
        .into_iter()
        .flatten()
        .filter_map(Answer::plan)
        .min_by_key(|own| own.tally().cost)
        .cloned()
        .unwrap_or_default();
    let budgets = budgets::up_to(
        instance,
        if weight < all && limit < 10_u64.pow(16) { limit } else { last.tally().cost },
    );

    let mut answers = vec![None; budgets.len()];
    answers[0] = solve(Quota::Budget(0), None, budgets.len() as u64, true);
    let (mut gaps, mut left) = (VecDeque::from([(0_usize, budgets.len())]), budgets.len() as u64);
    while let Some((low, high)) = gaps.pop_front() {
        let middle = low.midpoint(high);
        if middle > low {
            left -= 1;
            answers[middle] =
                solve(Quota::Budget(budgets[middle]), answers[low].as_ref(), left, false);
            gaps.extend([(low, middle), (middle, high)]);
        }
    }

    let mut entries = Vec::<Entry>::new();
    for (&budget, answer) in budgets.iter().zip(&answers) {
        let plans = answer
            .as_ref()
            .and_then(Answer::plan)
            .into_iter()
            .chain([&last])
            .filter(|own| own.tally().cost <= budget);
        let before = entries.last().map(|own| own.totals.weight);
        let (ranking, totals) = match plans
            .max_by_key(|own| own.tally().weight)
            .filter(|own| Some(own.tally().weight) > before)
        {
            Some(plan) => {
                let cover = tabled.cover(plan);
                let coverage = checker.cover(&cover).map_err(Error::rejected)?;
                (Ranking::of(cover), Totals::new(coverage.cost(), coverage.weight()))
            }
            None => entries.last().map_or((Default::default(), Totals::new(0, 0)), |own| {
                (own.ranking.clone(), own.totals)
            }),
        };
        let bound =
            answer.as_ref().filter(|_| tabled.is_complete).map_or(all, |own| own.bound().value());
        let count = ranking.cover.len();
        entries.push(Entry::new(budget, ranking, count, totals, bound));
    }
    // The prices for one budget bound all, and a bound holds for each smaller budget.
    let some = answers
        .iter()
        .step_by(answers.len().div_ceil(if pace.run().is_over() { 4 } else { 16 }))
        .flatten();
    for proof in some.filter_map(|own| checker.certificate(&tabled.certificate(own.prices())).ok())
    {
        entries
            .iter_mut()
            .for_each(|own| own.bound = own.bound.min(proof.most_weight_within(own.budget)));
    }
    let mut bound = most.filter(|_| tabled.is_complete).map_or(all, |own| own.bound().value());
    for entry in entries.iter_mut().rev() {
        bound = bound.min(entry.bound);
        entry.bound = bound;
    }
    entries.truncate(entries.partition_point(|own| own.totals.weight < all) + 1);
    let is_open = entries.iter().any(|own| own.totals.weight < own.bound);
    Ok((entries, pace.run().stopped().filter(|_| is_open).unwrap_or_default()))
}
