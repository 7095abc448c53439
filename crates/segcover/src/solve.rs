use std::time::Instant;

use segcover_check::{Checker, Coverage};
use segcover_core::{
    Algorithm, Along, DeviceType, Instance, Rule, Run, Solution, Unsupported, closed,
};
use segcover_range::Unreachable;
use segcover_whole::PAGE_LIMIT;

use crate::{
    Answer, Error, Options, Shortage,
    auto::{self, uncut::Uncut},
    capacity,
};

/// Solves `instance`, centres the squares, and has the checker judge the result.
///
/// # Errors
/// If the algorithm cannot honour the instance, or the goal cannot be met.
pub fn solve(instance: &Instance, options: &Options) -> Result<Answer, Error> {
    let started = Instant::now();
    options.install(|run| {
        let alone = |own: &Instance, run: &Run| {
            require_solvable(own)?;
            run_algorithm(own, &options.clone().with_algorithm(Algorithm::Auto), run)
        };
        if options.is_logged {
            auto::logged::require_loggable(instance, options.algorithm)?;
        }
        require_solvable(instance)?;
        let mut log = None;
        let mut mixed = || {
            if !options.is_logged {
                return run_algorithm(instance, options, run);
            }
            let (solution, own) =
                auto::logged::solve(instance, options.algorithm, options.seed, run)?;
            log = Some(own);
            Ok(solution)
        };
        let turns = instance.turns() && options.algorithm == Algorithm::Auto;
        let solution = if turns {
            auto::turning::solve(instance, options.seed, run, alone, mixed)
        } else {
            mixed()
        }?;
        Ok(Answer::finish(instance, solution, run, started)?.with_proof_log(log))
    })
}

fn require_solvable(instance: &Instance) -> Result<(), Error> {
    require_placeable(instance)?;
    // An atlas finds out for itself what its sites miss.
    let finds_out = auto::whole::takes(instance)
        && instance.zones().is_none()
        && instance.rule() == Rule::Whole;
    if finds_out { Ok(()) } else { require_reachable(instance) }
}

pub(crate) fn require_placeable(instance: &Instance) -> Result<(), Error> {
    if instance.rule() == Rule::Unsplit && instance.turns() && !Uncut::takes(instance) {
        return Err(Error::NotWith("turning unsplit pages", "zones, unless there are sites"));
    }
    Ok(())
}

/// Refuses the algorithms that do not run the loop on `instance`. `reason` is that of the paper's.
pub(crate) fn require_the_loop(
    instance: &Instance,
    algorithm: Algorithm,
    reason: &str,
) -> Result<(), Error> {
    let reason = match algorithm {
        Algorithm::Exact if instance.figures().is_some() && !Uncut::takes(instance) => {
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
    if attainable {
        return Ok(());
    } else if instance.has_capacities() {
        let plain = instance.without_capacities();
        require_reachable(&plain)?;
        let (far, mut heavy) = (Unreachable::new(&plain), unreachable.segments().to_vec());
        heavy.retain(|id| far.segments().binary_search(id).is_err());
        return Err(Shortage::TooHeavy(heavy).into());
    }
    Err(Error::Unreachable(unreachable))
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
    segcover_whole::require_few_pages(
        &instance.of_one_size(instance.types().iter().map(DeviceType::size).max()),
    )?;
    if instance.rule() == Rule::Unsplit {
        segcover_whole::require_fitting(instance)?;
    }
    let is_short = |utmost: &Coverage| {
        instance.target().map_or(!utmost.uncovered().is_empty(), |target| utmost.weight() < target)
    };
    let can_fall_short = instance.budget().is_none() && !instance.excuses_unreachable();
    can_fall_short
        .then(|| Checker::new(instance).utmost())
        .flatten()
        .filter(is_short)
        .map_or(Ok(()), |utmost| Err(Error::Gaps(utmost)))
}

fn run_algorithm(instance: &Instance, options: &Options, run: &Run) -> Result<Solution, Error> {
    Ok(match options.algorithm {
        Algorithm::Auto | Algorithm::Exact if instance.has_capacities() => {
            capacity::solve(instance, options.algorithm, options.seed, run)?
        }
        Algorithm::Auto | Algorithm::Exact if Uncut::takes(instance) => {
            auto::solve_unsplit(instance, options.algorithm, options.seed, run)?
        }
        Algorithm::Auto if instance.counts_shares() => {
            auto::shares::solve(instance, options.seed, run)?
        }
        Algorithm::Auto if auto::whole::takes(instance) => {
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
