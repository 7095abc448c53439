//! A run whose reasoning is kept. It always works on a table, and counts no bound that it did not find there.

use std::time::Instant;

use segcover_core::{Algorithm, Goal, Instance, Rule, Run, Solution};
use segcover_range::Sites;
use segcover_table::{
    Bound, Quota, Table,
    raw::{Best, Field, Log, Names},
};

use super::{
    Pace,
    ground::Ground,
    pace, pursue, start,
    tabled::{MOST_ENTRIES, Tabled},
    task::Task,
};
use crate::{Error, ProofLog};

/// Where no real shape has all the rows of some column, the proof gets one part in so many of the run.
const LOOSE_DIVISOR: u32 = 2;

/// Refuses what is not solved on a table, or whose table the checker cannot confirm.
pub(crate) fn require_loggable(instance: &Instance, algorithm: Algorithm) -> Result<(), Error> {
    let is_free = instance.sites().is_none();
    Err(Error::NotLogged(match () {
        () if !matches!(algorithm, Algorithm::Auto | Algorithm::Exact) => {
            "for the paper's algorithms; there the certificate is the proof"
        }
        () if instance.has_capacities() => {
            "for capacities, so there only the certificate's bound can be checked"
        }
        () if is_free && instance.zones().is_some() && instance.along().is_none() => {
            "for shapes that stand anywhere that zones allow, so there only the certificate's bound can be checked"
        }
        () if instance.figures().is_some() && instance.rule() != Rule::Unsplit => {
            "for whole lines or areas; there the certificate is the proof"
        }
        () if is_free && instance.counts_parts() => {
            "for every point of a network, with devices anywhere; there the certificate is the proof"
        }
        () => return Ok(()),
    }))
}

fn require_table(entries: Option<u64>, pace: &Pace) -> Result<(), Error> {
    let most = if pace.is_endless() { Table::ENTRY_LIMIT } else { MOST_ENTRIES };
    entries.filter(|&own| own <= most).map(drop).ok_or(Error::NotLogged(
        "for a problem that is too dense for a table; there the certificate is the proof",
    ))
}

pub(crate) fn solve(
    instance: &Instance,
    algorithm: Algorithm,
    seed: u64,
    run: &Run,
) -> Result<(Solution, ProofLog), Error> {
    let started = Instant::now();
    let paced = || pace(algorithm, instance, run, started.elapsed()).logged(true);

    if let Some(field) = super::any_field_of(instance)? {
        return on_field(&*field, algorithm, seed, &mut paced());
    }
    let sites = Sites::new(instance);
    let demand = start::demand(instance, sites.as_ref());
    let task = Task::new(instance, &demand, sites.as_ref());
    require_table(Some(task.entries()), &paced())?;
    let (first, guarantee) = start::first_cover(&task, start::published(instance), run);
    let (solution, log) = pursue(
        &task,
        (Best { bound: Bound::LeastCost(0), ..first }, guarantee),
        algorithm,
        seed,
        &mut paced(),
    )?;
    Ok((solution, named(&task, log, |row| format!("s{}", demand.id(row)), |_| None)))
}

fn on_field(
    field: &dyn Field,
    algorithm: Algorithm,
    seed: u64,
    pace: &mut Pace,
) -> Result<(Solution, ProofLog), Error> {
    let (instance, run) = (field.instance(), pace.run().clone());
    let is_partial = instance.goal() != Goal::All;
    require_table(field.entries(is_partial), pace)?;
    let ground =
        Tabled::complete(field, is_partial, pace).ok_or(Error::NotLogged("without a table"))?;
    let on = |ground: &Tabled<'_>, pace: &mut Pace| {
        pursue(ground, (ground.first(&run), None), algorithm, seed, pace)
    };
    let (solution, log) = if ground.sheet.is_loose {
        let (bounded, log) = on(&ground, &mut pace.portion(LOOSE_DIVISOR).unwatched())?;
        let (solution, _) = on(&ground.firm(), &mut pace.step(u64::MAX).logged(false))?;
        (solution.with_bound(bounded.bound().unwrap_or_default()), log)
    } else {
        on(&ground, pace)?
    };
    let row = |row: u32| match ground.sheet.rows[row as usize] {
        own if instance.counts_parts() => {
            format!("s{}_{}_{}", own.segment, own.place[0], own.place[1])
        }
        own => format!("s{}", own.segment),
    };
    let column = |column: u32| {
        let own = ground.sheet.choices[column as usize];
        own.site.map(|site| format!("x{}t{}", site.index() + 1, own.kind + 1))
    };
    Ok((solution, named(&ground, log, row, column)))
}

/// Without a log, the run ended before its table was made, or had no need of one.
fn named(
    ground: &impl Ground,
    log: Option<Log>,
    row: impl Fn(u32) -> String,
    column: impl Fn(u32) -> Option<String>,
) -> ProofLog {
    let instance = ground.instance();
    let quota = super::quota_of(instance);
    let other_weight = quota.map_or(0, |_| {
        ground.existing_weight() + if log.is_none() { ground.open_weight() } else { 0 }
    });
    let log = log.unwrap_or_else(|| {
        Log::empty(quota.map(|own| if let Quota::Target(_) = own { Quota::Target(0) } else { own }))
    });
    let named_column = |(&own, at): (_, usize)| column(own).unwrap_or_else(|| format!("x{at}"));
    let names = Names {
        rows: log.rows().iter().map(|&own| row(own)).collect(),
        columns: log.columns().iter().zip(1..).map(named_column).collect(),
        other_weight,
        remarks: vec![
            "segcover model, version 1".to_owned(),
            "Each x is a place for a device. Row s12 is segment 12, and the z in a row says that it is covered.".to_owned(),
            format!("A unit of cost here is {}, and one of weight is {}.", instance.cost_value(1), instance.weight_value(1)),
        ],
    };
    let bound = instance.budget().map_or(instance.cost_value(log.bound()), |_| {
        instance.weight_value(log.bound() + other_weight)
    });
    ProofLog::new(log, names, bound)
}
