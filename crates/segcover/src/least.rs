//! The least size at which a budget meets the goal: a search over sizes, each step of which asks the
//! loop only whether the budget is enough.

mod bracket;
mod guess;
mod ladder;
mod sizes;
mod sketch;
mod stride;

use std::time::Instant;

use segcover_check::{Checker, Fault};
use segcover_core::{Certificate, Decimal, Goal, Instance, Run, Scalable, Solution, Stopped};

use crate::{
    Answer, Error, Options,
    auto::{self, Pace},
    solve::{require_placeable, require_the_loop},
};
use bracket::{Bracket, Found, Outcome, spans_everything};
use stride::{Ascent, Descent};

/// Without a time limit, the search does the work of this many plain runs.
const RUNS: u64 = 4;
/// Steps that raise the bound get one part of the work for so many that lower the size.
const DESCENT_SHARE: u64 = 2;
/// Stretching the certificate takes about as long as so many first covers, and gets a tenth of a
/// time limit at most.
const STRETCH_COVERS: u32 = 10;

/// The result of [`least_size`]: an ordinary answer, and the instance that it answers.
#[derive(Clone, Debug)]
pub struct LeastSize {
    size: Decimal,
    instance: Instance,
    answer: Answer,
}

impl LeastSize {
    /// The radius or the width that was found. The summary has it too, with its bound.
    pub fn size(&self) -> Decimal {
        self.size
    }

    /// The problem at that size.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The cover, and a certificate for a smaller size, which [`rules_out`] confirms.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }
}

/// Finds the least size at which shapes that cost at most `budget` cover everything, or the target.
///
/// An [`Instance`] is [`Scalable`]: its footprint gives the shape, the proportions and the margin. If it
/// has a table, the size is one of that table's distances.
///
/// ```
/// use segcover::{Footprint, Instance, Options, Segment, least_size};
///
/// let disc = Footprint::disc(1.into())?;
/// let point = |x: i64, y: i64| disc.point(x.into(), y.into()).map(Segment::point);
/// let points = vec![point(0, 0)?, point(6, 8)?, point(100, 0)?, point(104, 0)?];
///
/// let least = least_size(&Instance::new(disc, points)?, 2.into(), &Options::new())?;
/// assert_eq!((least.size(), least.answer().summary().optimal), (5.into(), true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If every size would do or none; if the algorithm is not `Auto` or `Exact`; or if the instance has
/// a budget of its own, or forbids conflicts, under which a larger size may do worse.
pub fn least_size(
    problem: &impl Scalable,
    budget: Decimal,
    options: &Options,
) -> Result<LeastSize, Error> {
    if options.is_logged {
        return Err(Error::NotLogged(
            "for the least size; there the certificate proves its part of the bound",
        ));
    }
    let started = Instant::now();
    options.install(|run| search(problem, budget, options, run, started))
}

/// Whether `certificate` shows that no cover of `instance` within `budget` reaches its target or,
/// without one, covers everything. It then shows the same for every smaller size.
///
/// # Errors
/// If the certificate is malformed.
pub fn rules_out(
    instance: &Instance,
    certificate: &Certificate,
    budget: Decimal,
) -> Result<bool, Fault> {
    Ok(Checker::new(instance).certificate(certificate)?.rules_out(instance.cost_units(budget)))
}

fn search(
    problem: &dyn Scalable,
    budget: Decimal,
    options: &Options,
    run: &Run,
    started: Instant,
) -> Result<LeastSize, Error> {
    let first = problem.at(problem.size()).ok_or(Error::NoSize)?;
    require_the_loop(&first, options.algorithm, "does not search for the least size")?;
    if first.is_conflict_free() {
        return Err(Error::NotWith("the least size", "conflict-free sites"));
    } else if let Goal::Budget(_) = first.goal() {
        return Err(Error::NotWith("the least size", "a second budget"));
    } else if first.excuses_unreachable() {
        return Err(Error::NotWith("the least size", "leaving out what is not reached"));
    }
    require_placeable(&first)?;
    if first.has_sizes() {
        return Err(Error::NotWith("the least size", "devices that have sizes of their own"));
    } else if !first.has_equal_shapes() && !auto::whole::takes(&first) {
        return ladder::search(&first, problem, budget, options, run, started);
    }
    let mut bracket = Bracket::new(problem, first.cost_units(budget), options.seed);
    let new_pace = |run: &Run, start| auto::pace(options.algorithm, &first, run, start).times(RUNS);
    let guess = guess::for_areas(problem, &first, bracket.sizes, first.cost_units(budget), run);
    let covers = first_cover(problem, guess, &mut bracket, &new_pace(run, Default::default()))?;

    let one_cover = started.elapsed() / covers;
    let finishing = run.reserving(one_cover);
    let stretching = (STRETCH_COVERS * one_cover).min(run.time_left().unwrap_or_default() / 10);
    let mut pace = new_pace(&finishing.reserving(stretching), one_cover);
    let (segments, is_whole) = (first.segments().len(), first.figures().is_some());
    drop(first);
    narrow(
        &mut bracket,
        Descent::new(segments, is_whole, guess.is_some() && covers == 1),
        Ascent::new(segments),
        &mut pace,
    )?;
    let stopped = pace.run().stopped().unwrap_or(Stopped::Finished);
    bracket.stretch(&finishing);
    finish(bracket, options, stopped, pace.run(), started)
}

/// Doubles the size until a sweep keeps the budget. Returns how many it tried.
fn first_cover(
    problem: &dyn Scalable,
    guess: Option<Decimal>,
    bracket: &mut Bracket<'_>,
    pace: &Pace,
) -> Result<u32, Error> {
    let (mut size, mut tried) =
        (guess.unwrap_or(bracket.sizes.at_least(problem.size().to_f64())), 1);
    while !matches!(bracket.probe(size, &mut pace.step(0))?, Outcome::Found(_)) {
        if problem.at(size).is_none_or(|instance| spans_everything(&instance)) {
            return Err(Error::NoSize);
        }
        (size, tried) = (bracket.sizes.at_least(2.0 * size.to_f64()), tried + 1);
    }
    Ok(tried)
}

fn narrow(
    bracket: &mut Bracket<'_>,
    mut descent: Descent,
    mut ascent: Ascent,
    pace: &mut Pace,
) -> Result<(), Error> {
    while !bracket.is_closed() && !pace.is_over() {
        pace.run().report_size(bracket.size(), bracket.bound);
        let is_ascending = DESCENT_SHARE * ascent.spent < descent.spent && !pace.is_endless();
        let (size, mut step) = match is_ascending {
            true => (ascent.next(bracket), pace.step(ascent.work).proving()),
            false => (descent.next(bracket), pace.step(descent.work).searching()),
        };
        let outcome = bracket.probe(size, &mut step)?;
        let work = pace.pay_for(&step);
        ascent.observe(size, outcome);
        if is_ascending {
            ascent.learn(outcome, work);
        } else {
            descent.learn(outcome, work);
        }
        // An endless step is undecided only if a disc would fit between ticks, and would be so again.
        let is_last = size == bracket.sizes.previous(bracket.size());
        if pace.is_endless() && is_last && matches!(outcome, Outcome::Undecided(_)) {
            break;
        }
    }
    Ok(())
}

fn finish(
    bracket: Bracket<'_>,
    options: &Options,
    stopped: Stopped,
    run: &Run,
    started: Instant,
) -> Result<LeastSize, Error> {
    if bracket.bound == Decimal::ZERO && bracket.is_closed() {
        // Nothing was refuted on the way down to the smallest size that the coordinates allow.
        return Err(Error::AnySize);
    }
    let Found { size, instance, cover } = bracket.found.ok_or(Error::NoSize)?;
    let solution = Solution::new(options.algorithm, cover, bracket.certificate);
    let (bound, least) = (bracket.bound.min(size), bracket.sizes.previous(size));
    let answer = Answer::finish(&instance, solution, run, started)?.sized(
        size,
        bound,
        bound >= least,
        stopped,
    );
    Ok(LeastSize { size, instance, answer })
}
