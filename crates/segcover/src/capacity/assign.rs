//! Assignments for devices that are given.

use std::time::Duration;

use segcover_capacity::{Known, Outcome, nearest, solve_from};
use segcover_check::{Checker, Fault};
use segcover_core::{Cover, Holder, Instance, Run};
use segcover_table::{Effort, Quota};

use super::{Shortage, tabled::LoadTable};
use crate::auto::Pace;

/// The work of shortening the distances, for each segment and at least.
const WORK_PER_SEGMENT: u64 = 4000;
const LEAST_WORK: u64 = 100_000_000;
/// Distances are compared to one part in so many of the longest.
const STEPS: f64 = 1e9;

/// What [`assign`] came to.
#[derive(Clone, Debug)]
pub struct Assigned {
    cover: Cover,
    shortage: Option<Shortage>,
}

impl Assigned {
    /// The cover with an assignment that overfills no device. If none meets the goal, it serves much of the weight.
    pub fn cover(&self) -> &Cover {
        &self.cover
    }

    /// Why the devices do not serve enough of what they can reach, if they do not.
    pub fn shortage(&self) -> Option<&Shortage> {
        self.shortage.as_ref()
    }
}

/// Looks for an assignment with which the devices of `cover` meet the goal of an instance that has capacities.
/// Under a budget, it looks for the one that serves most. It takes a fixed amount of work, or the time limit of `run`.
///
/// # Errors
/// If a device has the wrong size, or is not at a free site.
pub fn assign(instance: &Instance, cover: &Cover, run: &Run) -> Result<Assigned, Fault> {
    if !instance.has_capacities() {
        return Ok(Assigned { cover: cover.clone(), shortage: None });
    }
    let (tabled, most) = (tabled(instance, cover)?, Some(Quota::Budget(0)));
    let attempt = |quota| {
        let pace = &mut Pace::new(instance.segments().len(), false, run);
        solve_from(&tabled.problem, quota, Known::default(), 0, pace, |_, _| false)
            .outcome()
            .clone()
    };
    // What is out of reach is for the checker to name.
    let is_hopeless = instance.target() > Some(tabled.problem.table().weights().iter().sum());
    let first = attempt(if instance.budget().is_some() || is_hopeless {
        most
    } else {
        instance.target().map(Quota::Target)
    });
    let shortage = (!matches!(first, Outcome::Found(_))).then(|| tabled.shortage(&first));
    let cover = match if shortage.is_some() { attempt(most) } else { first } {
        Outcome::Found(plan) => tabled.cover(&plan),
        _ => tabled.assigned(std::iter::empty()),
    };
    Ok(Assigned { cover: shortened(instance, &cover, run), shortage })
}

/// Its rows are the segments that one of the devices can serve.
fn tabled<'a>(instance: &'a Instance, cover: &Cover) -> Result<LoadTable<'a>, Fault> {
    let (pairs, cover) = (Checker::new(instance).pairs(cover)?, identified(instance, cover));
    let holders =
        (0..instance.existing().len() + cover.len()).map(|at| Holder::counted(at, instance));
    let rooms: Vec<_> =
        holders.map(|own| instance.room(instance.capacity_of(&cover, own))).collect();
    let lost = instance.iter().zip(&pairs).filter(|((id, _), own)| {
        own.iter().all(|own| rooms[own.0 as usize] < instance.weight(*id))
    });
    Ok(LoadTable::of_cover(instance, &cover, &pairs, lost.map(|own| own.0.0).collect()))
}

/// Shapes need not name their sites.
pub(super) fn identified(instance: &Instance, cover: &Cover) -> Cover {
    let own = instance.has_shapes().then(|| cover.identified(instance, |_| None).ok());
    own.flatten().unwrap_or_else(|| cover.clone())
}

/// The cover with an assignment, if one that serves all that it covers in `plain` is found at once.
pub(super) fn fitted(
    instance: &Instance,
    plain: &Instance,
    cover: &Cover,
    seed: u64,
    run: &Run,
) -> Option<Cover> {
    let (tabled, uncovered) =
        (tabled(instance, cover).ok()?, Checker::new(plain).cover(cover).ok()?.uncovered().len());
    let pace = &mut Pace::new(0, false, run).counted_step(0);
    let answer = (tabled.rows.len() + uncovered == instance.segments().len())
        .then(|| solve_from(&tabled.problem, None, Known::default(), seed, pace, |_, _| true))?;
    answer.plan().map(|plan| tabled.cover(plan))
}

pub(super) fn time_to_shorten(instance: &Instance) -> Duration {
    Duration::from_nanos(2 * WORK_PER_SEGMENT * instance.segments().len() as u64)
}

/// The same devices serve the same segments, each from as near as a local search finds room.
/// Once `run` is over, it does only the least work.
pub(crate) fn shortened(instance: &Instance, cover: &Cover, run: &Run) -> Cover {
    let (Some(holders), Ok(pairs)) = (cover.assignment(), Checker::new(instance).pairs(cover))
    else {
        return cover.clone();
    };
    let tabled = LoadTable::of_cover(instance, cover, &pairs, Vec::new());
    let longest = pairs.iter().flatten().map(|own| own.1).fold(f64::MIN_POSITIVE, f64::max);
    let choices = |own: Vec<(u32, f64)>| {
        let mut own: Vec<_> = own
            .into_iter()
            .map(|(device, distance)| (device, (STEPS * (distance / longest)) as u64))
            .collect();
        own.sort_unstable_by_key(|&(device, distance)| (distance, device));
        own
    };
    let choices: Vec<_> = pairs.into_iter().map(choices).collect();
    let mut columns: Vec<_> =
        holders.iter().map(|own| Some((*own)?.position(instance)? as u32)).collect();
    let wanted = if run.is_over() { 0 } else { WORK_PER_SEGMENT * columns.len() as u64 };
    let work = wanted.max(LEAST_WORK);
    nearest(&tabled.problem, &mut columns, &choices, &mut Effort::new(work, &Run::new()));
    tabled.assigned(columns.into_iter())
}
