//! An instance with capacities as a table: the existing devices, and then those to choose from.

use rustc_hash::FxHashMap;
use segcover_capacity::{Outcome, Plan, Problem};
use segcover_check::Checker;
use segcover_core::{Certificate, Cover, Goal, Holder, Instance, SegmentId};
use segcover_table::{
    Table,
    raw::{Choice, Lists, pick},
};

use super::Shortage;
use crate::{
    Error,
    auto::{Pace, field_of, ground::STRANDED_WEIGHT, require_room},
};

/// Beyond so many entries only some of the sites are tried, unless the run is endless.
const MOST_ENTRIES: u64 = 25_000_000;

pub(crate) struct LoadTable<'a> {
    instance: &'a Instance,
    pub(crate) problem: Problem,
    /// The segment of each row, and the others, which no device can serve.
    pub(crate) rows: Vec<SegmentId>,
    lost: Vec<SegmentId>,
    /// A device for each column that is not an existing one.
    pub(crate) devices: Cover,
    /// Whether it has every site. If not, only the checker can make a bound of its prices.
    pub(super) is_complete: bool,
    /// Whether each device has room for all that it reaches.
    pub(super) is_roomy: bool,
    /// Whether a device reaches one of the lost segments.
    pub(super) has_too_heavy: bool,
}

impl<'a> LoadTable<'a> {
    pub(crate) fn of_sites(instance: &'a Instance, pace: &Pace) -> Result<Self, Error> {
        // With such a need, no existing device takes a row out of the table.
        let needs = vec![instance.existing().len() as u32 + 2; instance.segments().len()];
        let plain = instance.without_capacities();
        let needy = plain.clone().with_needs(needs).unwrap_or(plain);
        let (mut by_column, mut devices, mut stride) =
            (existing_columns(instance), Cover::default(), 1);
        if let Some(field) = field_of(&needy) {
            let entries = field.entries(true).unwrap_or(0);
            if pace.is_endless() {
                require_room(entries)?;
            } else {
                stride = entries.div_ceil(MOST_ENTRIES).max(1) as usize;
            }
            let each_type = |site| {
                instance.type_numbers().map(move |kind| Choice {
                    site: Some(site),
                    kind,
                    ..Choice::default()
                })
            };
            let sheet = field.for_choices(
                instance.free_sites().into_iter().step_by(stride).flat_map(each_type).collect(),
                true,
            );
            let (mut segments, rows) = (Vec::new(), &sheet.rows);
            for column in sheet.table.by_column().iter() {
                segments
                    .extend(column.iter().map(|&row| rows[row as usize].segment.index() as u32));
                segments.sort_unstable();
                by_column.push(segments.drain(..));
            }
            devices = field.cover(&sheet.choices);
        }
        let lost =
            Checker::new(instance).utmost().map(|own| own.uncovered().to_vec()).unwrap_or_default();
        Ok(Self {
            is_complete: stride == 1,
            ..Self::new(instance, &by_column, devices, lost, false)
        })
    }

    /// The devices of `cover` are all in place. `pairs` are the checker's.
    pub(super) fn of_cover(
        instance: &'a Instance,
        cover: &Cover,
        pairs: &[Vec<(u32, f64)>],
        lost: Vec<SegmentId>,
    ) -> Self {
        let by_column = transposed(pairs, instance.existing().len() + cover.len());
        Self::new(instance, &by_column, cover.clone(), lost, true)
    }

    /// `by_column` lists segments.
    fn new(
        instance: &'a Instance,
        by_column: &Lists,
        devices: Cover,
        lost: Vec<SegmentId>,
        is_fixed: bool,
    ) -> Self {
        let (existing, count) = (instance.existing().len(), by_column.len());
        let mut numbers = vec![Some(0); instance.segments().len()];
        lost.iter().for_each(|id| numbers[id.index()] = None);
        numbers.iter_mut().flatten().zip(0..).for_each(|(own, number)| *own = number);
        let rows: Vec<_> =
            instance.iter().map(|own| own.0).filter(|id| numbers[id.index()].is_some()).collect();
        let holders = || (0..count).map(|column| Holder::counted(column, instance));
        let rooms: Vec<_> =
            holders().map(|own| instance.room(instance.capacity_of(&devices, own))).collect();
        let cost = |holder| match holder {
            Holder::New(at) if !is_fixed => {
                instance.device_cost(devices.device(at as usize).0, devices.device(at as usize).1)
            }
            _ => 0,
        };
        let load = |segments: &[u32]| {
            segments.iter().map(|&own| instance.weight(SegmentId::new(own as usize))).sum::<u64>()
        };
        let is_roomy = by_column.iter().zip(&rooms).all(|(segments, &room)| load(segments) <= room);
        let has_too_heavy = by_column.iter().flatten().any(|&own| numbers[own as usize].is_none());
        let lists = by_column
            .iter()
            .map(|own| own.iter().filter_map(|&segment| numbers[segment as usize]))
            .collect();
        let table = Table::from_columns(
            lists,
            holders().map(cost).collect(),
            rows.iter().map(|&id| instance.weight(id)).collect(),
        );
        let shares_site = |column: usize| {
            !is_fixed
                && column > existing
                && devices.device(column - existing).0 == devices.device(column - existing - 1).0
        };
        let problem = Problem::unchecked(&table, rooms)
            .with_sites(shares_site)
            .with_existing(if is_fixed { count } else { existing });
        Self { instance, problem, rows, lost, devices, is_complete: true, is_roomy, has_too_heavy }
    }

    /// Those of the devices of a cover that it has.
    pub(super) fn columns_of(&self, cover: &Cover) -> Vec<u32> {
        let first = self.instance.existing().len() as u32;
        let columns: FxHashMap<_, _> =
            (0..self.devices.len()).map(|at| self.devices.device(at)).zip(first..).collect();
        let cover = super::assign::identified(self.instance, cover);
        (0..cover.len()).filter_map(|at| columns.get(&cover.device(at)).copied()).collect()
    }

    /// The devices of a plan, with its assignment.
    pub(super) fn cover(&self, plan: &Plan) -> Cover {
        let holders = (0..self.rows.len() as u32).map(|row| plan.holder(row));
        let existing = self.instance.existing().len();
        let new =
            plan.columns().iter().filter_map(|&column| (column as usize).checked_sub(existing));
        self.assigned(holders).picked(new)
    }

    /// All of the devices, with this column for each row.
    pub(super) fn assigned(&self, columns: impl Iterator<Item = Option<u32>>) -> Cover {
        let mut holders = vec![None; self.instance.segments().len()];
        for (id, column) in self.rows.iter().zip(columns) {
            holders[id.index()] = column.map(|own| Holder::counted(own as usize, self.instance));
        }
        self.devices.clone().with_assignment(holders)
    }

    /// What cannot be served weighs so much that no bound counts on it.
    pub(super) fn certificate(&self, prices: &[u64]) -> Certificate {
        let counts = self.instance.goal() != Goal::All || !self.instance.excuses_unreachable();
        let lost = self
            .lost
            .iter()
            .filter(|_| counts)
            .map(|&id| (id, STRANDED_WEIGHT / self.lost.len() as u64));
        self.rows.iter().copied().zip(prices.iter().copied()).chain(lost).collect()
    }

    pub(super) fn shortage(&self, outcome: &Outcome) -> Shortage {
        let (table, existing) = (self.problem.table(), self.instance.existing().len());
        match outcome {
            Outcome::Short(rows) if self.is_complete => {
                let mut rooms = FxHashMap::default();
                for &column in rows.iter().flat_map(|&row| table.row(row)) {
                    let site = (column as usize)
                        .checked_sub(existing)
                        .and_then(|at| self.devices.device(at).0);
                    let room: &mut u64 = rooms.entry(site.ok_or(column)).or_default();
                    *room = self.problem.capacity(column).max(*room);
                }
                let [load, room] = [pick(table.weights(), rows).iter().sum(), rooms.values().sum()]
                    .map(|own| self.instance.weight_value(own));
                Shortage::Crowded {
                    segments: pick(&self.rows, rows),
                    load,
                    sites: rooms.len(),
                    room,
                }
            }
            Outcome::Unpackable if self.is_complete => Shortage::Unpackable,
            _ => Shortage::NotFound,
        }
    }
}

fn existing_columns(instance: &Instance) -> Lists {
    let none = Cover::at_sites(instance, Vec::new()).filter(|_| !instance.existing().is_empty());
    let pairs = none.and_then(|none| Checker::new(instance).pairs(&none).ok());
    transposed(&pairs.unwrap_or_default(), instance.existing().len())
}

fn transposed(pairs: &[Vec<(u32, f64)>], devices: usize) -> Lists {
    pairs.iter().map(|own| own.iter().map(|own| own.0)).collect::<Lists>().transposed(devices)
}
