//! One table of a field, as the ground of a run.

use std::sync::OnceLock;

use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Instance, Run};
use segcover_network::Tables;
use segcover_table::{
    Bound, Quota, RowWeight, Space, Table,
    raw::{Best, Columns, Field, IsDone, Reduced, Sheet, Want, pick},
};

use super::{
    Pace, exclusive,
    ground::{Aim, Ground, STRANDED_WEIGHT},
    listed::Listed,
    shapes::Shapes,
    uncut::Uncut,
};
use crate::{Error, ModelError};

/// A field's whole table is used if it is thought to have at most so many entries,
pub(super) const MOST_ENTRIES: u64 = 40_000_000;
/// and the run has so much work left for each.
const WORK_PER_ENTRY: u64 = 130;

/// The source of tables for all but the paper's problem.
pub(crate) fn field_of(instance: &Instance) -> Option<Box<dyn Field + '_>> {
    let excused =
        || Checker::new(instance).utmost().map(|own| own.uncovered().to_vec()).unwrap_or_default();
    match (instance.reaches(), instance.along()) {
        (Some(reaches), _) => Some(Box::new(Listed { instance, reaches, excused: excused() })),
        (_, Some(along)) => Some(Box::new(Tables::new(instance, along, excused()))),
        (None, None) if instance.has_equal_shapes() => None,
        (None, None) => Some(Box::new(Shapes::new(instance, excused()))),
    }
}

/// The same, or that of figures which may not be split.
pub(crate) fn any_field_of(instance: &Instance) -> Result<Option<Box<dyn Field + '_>>, Error> {
    Ok(if Uncut::takes(instance) {
        Some(Box::new(Uncut::new(instance)?))
    } else {
        field_of(instance)
    })
}

/// Refuses a table of so many entries, where no smaller one will do.
pub(crate) fn require_room(entries: u64) -> Result<(), Error> {
    if entries > Table::ENTRY_LIMIT { Err(ModelError::TooLarge(entries).into()) } else { Ok(()) }
}

pub(super) struct Tabled<'a> {
    field: &'a dyn Field,
    pub(super) sheet: Sheet,
    /// The rows that its columns cannot cover, with their weights.
    short: Vec<(Want, u64)>,
    is_partial: bool,
    /// Whether it has every column that matters. If not, only the checker can make a bound of its weights.
    is_complete: bool,
    for_quotas: OnceLock<Reduced>,
}

impl<'a> Tabled<'a> {
    /// The whole table, if the run can afford it. Its work is charged.
    pub(super) fn complete(
        field: &'a dyn Field,
        is_partial: bool,
        pace: &mut Pace,
    ) -> Option<Self> {
        let most = if pace.is_endless() || pace.is_logged() {
            Table::ENTRY_LIMIT
        } else {
            MOST_ENTRIES.min(pace.work_left() / WORK_PER_ENTRY)
        };
        let entries = field.entries(is_partial).filter(|&entries| entries <= most)?;
        pace.set_up(entries * Table::WORK_PER_ENTRY);
        let sheet = field.complete(is_partial);
        let all = Self { is_complete: true, ..Self::of(field, sheet, is_partial) };
        Some(if all.sheet.is_loose && !pace.is_logged() { all.firm() } else { all })
    }

    /// The same with the rows that each device covers from where it can be written down.
    pub(super) fn firm(&self) -> Self {
        let (field, is_partial) = (self.field, self.is_partial);
        let allowed = self.sheet.choices.iter().copied().filter(|&own| field.allows(own));
        let mut firm = field.for_choices(allowed.collect(), is_partial);
        firm.choices.extend(firm.missed().into_iter().filter_map(|row| field.upon(row)));
        Self::of(field, field.for_choices(firm.choices, is_partial), is_partial)
    }

    pub(super) fn of(field: &'a dyn Field, mut sheet: Sheet, is_partial: bool) -> Self {
        Self {
            field,
            short: sheet.take_short(),
            sheet,
            is_partial,
            is_complete: false,
            for_quotas: OnceLock::new(),
        }
    }

    /// The weight that its columns can cover.
    pub(super) fn coverable_weight(&self) -> u64 {
        self.sheet.table.weights().iter().sum()
    }
}

impl Ground for Tabled<'_> {
    type Choice = u32;

    fn instance(&self) -> &Instance {
        self.field.instance()
    }

    fn space(&self) -> impl Space<Square = u32> {
        Columns { table: &self.sheet.table, reduced_costs: None }
    }

    fn first(&self, _: &Run) -> Best<u32> {
        let chosen = exclusive::mended(self.instance(), &self.sheet, Vec::new(), None);
        Best {
            tally: self.cost_of(&chosen),
            chosen,
            bound: Bound::LeastCost(0),
            weights: Vec::new(),
            log: None,
        }
    }

    fn run_loop(
        &self,
        aim: Aim,
        best: &mut Best<u32>,
        pace: &mut Pace,
        is_done: IsDone<'_>,
    ) -> Result<(), Error> {
        let known = best.bound;
        match self.for_quotas.get().filter(|_| aim.quota.is_some()) {
            Some(reduced) => reduced.improve(best, aim.quota, aim.seed, pace, is_done),
            None => exclusive::improve(self.instance(), &self.sheet, aim, best, pace, is_done)?,
        };
        best.bound = if self.is_complete { best.bound } else { known };
        Ok(())
    }

    fn prepare_for_quotas(&self, pace: &mut Pace) -> bool {
        let reduced = self
            .has_table(pace)
            .then(|| Reduced::new(&self.sheet.table, Some(Quota::Budget(0)), pace));
        reduced.into_iter().flatten().any(|own| self.for_quotas.set(own).is_ok())
    }

    fn has_table(&self, _: &Pace) -> bool {
        !exclusive::applies(self.instance())
    }

    fn cover(&self, chosen: &[u32]) -> Cover {
        self.field.cover(&pick(&self.sheet.choices, chosen))
    }

    fn open_beside(&self, chosen: &[u32], mut others: Vec<u32>) -> Vec<u32> {
        let site = |&column: &u32| self.sheet.choices[column as usize].site;
        let mut taken: std::collections::HashSet<_> = chosen.iter().map(site).collect();
        let takes_one = self.instance().has_exclusive_sites();
        others.retain(|column| !takes_one || site(column).is_none() || taken.insert(site(column)));
        others
    }

    /// A short row that other columns may reach is weighed like the dearest of its own, so that no bound counts on it for nothing.
    fn certificate(&self, weights: &[RowWeight]) -> Certificate {
        let worths = self.sheet.table.weights();
        let mean = self.coverable_weight() / worths.len().max(1) as u64;
        let heavy = weights.iter().filter(|own| worths[own.row as usize] >= mean.max(1));
        let rate = heavy
            .map(|own| own.weight as f64 / worths[own.row as usize] as f64)
            .reduce(f64::max)
            .filter(|&rate| rate > 0.0);
        let most = STRANDED_WEIGHT
            / self.short.iter().map(|own| u64::from(own.0.need)).sum::<u64>().max(1);
        let weight = |worth: u64| {
            if self.is_complete {
                most
            } else {
                ((rate.unwrap_or(1.0) * worth as f64).ceil() as u64).min(most)
            }
        };
        let short =
            self.short.iter().filter(|_| self.is_partial).map(|&(row, worth)| (row, weight(worth)));
        let own = weights.iter().map(|own| (self.sheet.rows[own.row as usize], own.weight));
        self.field.certificate(own.chain(short).filter(|own| own.1 > 0).collect(), self.is_partial)
    }

    fn open_weight(&self) -> u64 {
        self.coverable_weight()
            + self.short.iter().filter(|_| !self.is_complete).map(|own| own.1).sum::<u64>()
    }
}
