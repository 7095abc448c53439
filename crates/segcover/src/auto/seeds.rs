//! First covers and certificates from simpler problems.

use segcover_core::{Algorithm, Along, Certificate, Decimal, Goal, Instance};
use segcover_table::raw::Choice;

use super::{Pace, field_of, solve_field, whole};
use crate::Error;

/// A simpler problem gets one part in so many of what is left of the run.
const DIVISOR: u32 = 3;

/// Its devices may leave gaps.
pub(super) struct Seed {
    pub(super) chosen: Vec<Choice>,
    pub(super) certificate: Option<Certificate>,
}

/// There are some only where devices may stand anywhere.
pub(super) fn all(instance: &Instance, seed: u64, pace: &mut Pace) -> Result<Vec<Seed>, Error> {
    if instance.sites().is_some() || pace.is_endless() {
        return Ok(Vec::new());
    }
    match instance.along() {
        Some(_) if instance.goal() != Goal::All => Ok(Vec::new()),
        Some(along) => Ok(Vec::from_iter(at_nodes(instance, along, seed, pace)?)),
        None => thrifty_types(instance)
            .into_iter()
            .map(|kind| of_one_type(instance, kind, seed, pace))
            .collect(),
    }
}

fn at_nodes(
    instance: &Instance,
    along: &Along,
    seed: u64,
    pace: &mut Pace,
) -> Result<Option<Seed>, Error> {
    let sizes = (0..along.existing().len())
        .map(|at| instance.existing_size(at).unwrap_or(along.distance()))
        .collect();
    let at_nodes = Instance::of_graph(along.clone().with_sites_at_nodes())
        .with_types(instance.types().to_vec());
    let at_nodes = at_nodes
        .and_then(|own| own.with_existing_sizes(sizes))
        .map(Instance::with_unreachable_excused);
    let Some(simpler) = at_nodes.as_ref().ok().and_then(field_of) else { return Ok(None) };
    let mut portion = pace.portion(DIVISOR).unwatched();
    let solution = solve_field(&*simpler, Algorithm::Auto, seed, &mut portion)?;
    pace.resume_after(&portion);
    let choice = |(at, &spot): (usize, _)| Choice {
        spot,
        kind: solution.cover().device(at).1,
        ..Choice::default()
    };
    let chosen =
        solution.cover().spots().unwrap_or_default().iter().enumerate().map(choice).collect();
    Ok(Some(Seed { chosen, certificate: None }))
}

/// The type that costs least for its area, and the one that does for its width; or both ways to stand.
fn thrifty_types(instance: &Instance) -> Vec<u32> {
    if instance.turns() {
        return instance.type_numbers().collect();
    }
    let price = |kind, power| {
        let width = instance.footprint_of(None, kind).reach().width() as f64;
        ((instance.device_cost(None, kind) as f64 + 1e-3) / width.powi(power)).to_bits()
    };
    let mut kinds: Vec<_> = [2, 1]
        .into_iter()
        .filter_map(|power| instance.type_numbers().min_by_key(|&kind| price(kind, power)))
        .collect();
    kinds.dedup();
    kinds
}

fn of_one_type(instance: &Instance, kind: u32, seed: u64, pace: &mut Pace) -> Result<Seed, Error> {
    let mut alike = if instance.turns() {
        instance.facing(kind)
    } else {
        instance.of_one_size(instance.device_size(None, kind))
    };
    if let Some(budget) = instance.budget() {
        let count = budget.checked_div(instance.device_cost(None, kind)).unwrap_or(u32::MAX.into());
        alike = alike
            .with_goal(Goal::Budget(Decimal::new(count.into(), 0)))
            .map_err(Error::rejected)?;
    }
    let mut portion = pace.portion(DIVISOR).unwatched();
    let run = portion.run().clone();
    let solution = match instance.figures() {
        Some(_) => {
            whole::improve(&alike, whole::begin(&alike, seed, &run)?, &mut portion, |_, _| false)
        }
        None => super::solve_paced(&alike, Algorithm::Auto, seed, &mut portion)?,
    };
    pace.resume_after(&portion);
    let chosen = solution.cover().squares().iter().map(|own| Choice {
        centre: own.centre(),
        kind,
        ..Choice::default()
    });
    Ok(Seed { chosen: chosen.collect(), certificate: Some(solution.certificate().clone()) })
}
