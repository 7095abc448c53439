use std::time::Instant;

use segcover_check::{Checker, Coverage};
use segcover_core::{Algorithm, Along, Goal, Instance, Run, Solution, Unsupported, closed};
use segcover_range::Unreachable;
use segcover_whole::PAGE_LIMIT;

use crate::{Answer, Error, Options, auto};

/// Solves `instance`, centres the squares, and has the checker judge the result.
///
/// # Errors
/// If the algorithm cannot honour the instance, or the goal cannot be met.
pub fn solve(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let started = Instant::now();
    options.install(|run| {
        if instance.figures().is_none() || !instance.has_equal_shapes() {
            require_reachable(instance)?;
        }
        Answer::finish(instance, run_algorithm(instance, options, run)?, started)
    })
}

/// Refuses the algorithms that do not run the loop on `instance`. `reason` is that of the paper's.
pub(crate) fn require_the_loop(
    instance: &Instance,
    algorithm: Algorithm,
    reason: &str,
) -> Result<(), Error> {
    let reason = match algorithm {
        Algorithm::Exact if instance.figures().is_some() => {
            "cannot prove an optimum for whole lines or areas"
        }
        Algorithm::Exact if instance.counts_parts() && instance.sites().is_none() => {
            "cannot prove an optimum for every point of a network, with devices anywhere"
        }
        Algorithm::Auto | Algorithm::Exact => return Ok(()),
        _ => reason,
    };
    Err(Unsupported::new(algorithm, reason, Algorithm::Auto).into())
}

pub(crate) fn require_reachable(instance: &Instance) -> Result<(), Error> {
    if instance.counts_parts() || instance.figures().is_some() {
        return require_parts(instance);
    }
    let unreachable = Unreachable::new(instance);
    let lost: u64 = unreachable.segments().iter().map(|&segment| instance.weight(segment)).sum();
    let attainable = match instance.goal().closed() {
        closed::Goal::All => instance.excuses_unreachable() || unreachable.segments().is_empty(),
        closed::Goal::Budget(_) => true,
        closed::Goal::Target(_) => Some(instance.total_weight() - lost) >= instance.target(),
    };
    if attainable { Ok(()) } else { Err(Error::Unreachable(unreachable)) }
}

/// The same where every point of a network or a figure counts.
fn require_parts(instance: &Instance) -> Result<(), Error> {
    let least = |along: &Along| {
        instance
            .type_numbers()
            .map(|kind| along.reach(instance.device_size(None, kind)))
            .min()
            .unwrap_or(0)
    };
    if instance.along().is_some_and(|along| {
        along.sites().is_none()
            && along.graph().total_length() / (PAGE_LIMIT + along.graph().link_count() as u64)
                >= 2 * least(along).max(1)
    }) {
        return Err(segcover_whole::Error::TooManyPages.into());
    }
    let is_short = |utmost: &Coverage| {
        instance.target().map_or(
            instance.goal() == Goal::All
                && !instance.excuses_unreachable()
                && !utmost.uncovered().is_empty(),
            |target| utmost.weight() < target,
        )
    };
    Checker::new(instance)
        .utmost()
        .filter(is_short)
        .map_or(Ok(()), |utmost| Err(Error::Gaps(utmost)))
}

fn run_algorithm(instance: &Instance, options: &Options, run: &Run) -> Result<Solution, Error> {
    Ok(match options.algorithm {
        Algorithm::Auto if instance.figures().is_some() && instance.has_equal_shapes() => {
            auto::solve_figures(instance, options.seed, run)?
        }
        Algorithm::Auto | Algorithm::Exact => {
            require_the_loop(instance, options.algorithm, "")?;
            auto::solve(instance, options.algorithm, options.seed, run)?
        }
        Algorithm::Ptas => {
            auto::with_witnesses(instance, segcover_ptas::ptas(instance, options.epsilon, run)?)
        }
        Algorithm::LpRounding => segcover_lp::rounding::lp_rounding(instance, run)?,
        Algorithm::LpStrips => segcover_lp::rounding::lp_strips(instance, run)?,
        algorithm => {
            let unknown =
                || Unsupported::new(algorithm, "is not part of this build", Algorithm::Auto);
            segcover_continuous::solver(algorithm).ok_or_else(unknown)?(instance)?
        }
    })
}
