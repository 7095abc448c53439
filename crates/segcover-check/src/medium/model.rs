//! Confirming that a model is a relaxation of the instance: each plan gives it a solution that is no worse.
//!
//! A model may leave out demand, and may merge placements, as long as whatever one device reaches of its rows lies within a
//! column that costs no more. Where rows need several devices, each type at each site must be a column of its own.

mod text;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use segcover_core::{Goal, Rule, SegmentId, Spot, Stretch};

use super::{Device, Item, Judge};
use crate::Checker;
use text::{Model, Row};

/// A message names so many segments.
const NAMED: usize = 8;

/// Why a model does not stand for an instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", .line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct ModelFault {
    line: Option<usize>,
    cause: String,
}

impl ModelFault {
    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    fn of_all(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }
}

/// The columns of a model.
pub(crate) struct Columns<'a> {
    model: &'a Model<'a>,
    /// The rows of each, in order.
    rows: Vec<Vec<u32>>,
}

impl Columns<'_> {
    /// Those that have `row`, and cost no more than this.
    pub(crate) fn of(&self, row: u32, cost: u64) -> impl Iterator<Item = u32> {
        self.model.rows[row as usize]
            .columns
            .iter()
            .copied()
            .filter(move |&own| self.model.costs[own as usize] <= cost)
    }

    pub(crate) fn has(&self, column: u32, row: u32) -> bool {
        self.rows[column as usize].binary_search(&row).is_ok()
    }

    /// Whether one of them has all these rows, at no greater cost.
    pub(crate) fn allow(&self, rows: &[u32], cost: u64) -> bool {
        let Some(&rarest) =
            rows.iter().min_by_key(|&&row| self.model.rows[row as usize].columns.len())
        else {
            return true;
        };
        // The row that one column lacks is likely to be lacking from the next.
        let mut telling = rarest;
        self.of(rarest, cost).any(|own| {
            self.has(own, telling)
                && rows.iter().find(|&&row| !self.has(own, row)).map(|&row| telling = row).is_none()
        })
    }
}

impl Checker<'_> {
    /// Confirms that the OPB model of a proof asks no more than the instance does, and leaves out no placement.
    ///
    /// # Errors
    /// With the first thing that is wrong.
    pub fn model(&self, text: &str) -> Result<(), ModelFault> {
        let (instance, judge) = (self.instance, Judge::of_any(self.instance));
        if instance.has_capacities()
            || instance.figures().is_some() && instance.rule() != Rule::Unsplit
        {
            return Err(ModelFault::of_all(
                "no model stands for capacities, or for whole lines or areas",
            ));
        }
        let model = Model::read(text, instance)?;
        let items = model.rows.iter().map(|row| self.item(row)).collect::<Result<Vec<_>, _>>()?;
        let (held, excused) = (judge.medium.held(&judge.existing), self.excused());
        let lack = |item: &Item| {
            let need = if excused.binary_search(&item.segment).is_ok() {
                0
            } else {
                instance.need(item.segment)
            };
            (need as usize).saturating_sub(held(item))
        };
        let lacks: Vec<_> = items.iter().map(lack).collect();
        if let Some((row, _)) = model.rows.iter().zip(&lacks).find(|(row, lack)| row.need > **lack)
        {
            return Err(ModelFault::at(
                row.line,
                format!("it asks more for segment {} than the problem does", row.segment),
            ));
        }
        if instance.goal() != Goal::All {
            self.weights(&model, &judge)?;
        }
        let mut sites = instance.sites().map(|_| judge.offered());
        // Those in conflict are not allowed.
        sites.iter_mut().filter(|_| self.sites.is_some()).for_each(|all| {
            all.retain(|own| self.cost_of(instance.footprint().square_around(own.centre)).is_some())
        });
        match sites {
            Some(sites) if lacks.iter().any(|&lack| lack > 1) || !model.rivals.is_empty() => {
                self.own_columns(&model, &sites, &judge.medium.holders(&items, &sites), &lacks)
            }
            None if !model.rivals.is_empty() => {
                Err(ModelFault::at(model.rivals[0].0, "the problem has no sites"))
            }
            sites => contained(&model, &judge, &items, sites.as_deref()),
        }
    }

    /// Of a stretch, a full cover has to reach the middle.
    fn item(&self, row: &Row) -> Result<Item, ModelFault> {
        let (instance, link) = (self.instance, row.segment.index() as u32);
        let is_on = |offset| {
            instance.along().is_some_and(|along| along.graph().has(Spot { link, offset, leg: 0 }))
        };
        let is_known = row.segment.index() < instance.segments().len()
            && row.stretch.map_or(!instance.counts_parts(), |[from, to]| {
                instance.counts_parts() && from <= to && is_on(to)
            });
        let stretch = row.stretch.map(|[from, to]| {
            if instance.goal() == Goal::All { [from.midpoint(to); 2] } else { [from, to] }
        });
        let item = Item {
            segment: row.segment,
            stretch: stretch.map(|[from, to]| Stretch { link, from, to }),
            mark: None,
            weight: 0,
            load: 0,
        };
        is_known
            .then_some(item)
            .ok_or_else(|| ModelFault::at(row.line, "the problem has no such demand"))
    }

    /// Each row must count all that it stands for, and `z0` whatever else can be covered.
    fn weights(&self, model: &Model<'_>, judge: &Judge<'_>) -> Result<(), ModelFault> {
        let instance = self.instance;
        // Equal shapes cannot tell equal segments apart, so one row stands for them all.
        let kin = |id: SegmentId| {
            let [a, b] = instance.segments()[id.index()].ends();
            if self.judge.is_none() && instance.figures().is_none() {
                Ok([a.min(b), a.max(b)])
            } else {
                Err(id)
            }
        };
        let (mut worths, mut rest) = (FxHashMap::<_, u64>::default(), 0);
        let utmost = instance.counts_parts().then(|| judge.utmost());
        if let Some(utmost) = &utmost {
            rest = utmost.weight();
        } else {
            let lost = self.unreachable(&Vec::from_iter(instance.iter().map(|own| own.0)));
            for (id, _) in instance.iter().filter(|own| lost.binary_search(&own.0).is_err()) {
                *worths.entry(kin(id)).or_default() += instance.weight(id);
                rest += instance.weight(id);
            }
        }
        let mut rows: Vec<_> = model.rows.iter().collect();
        rows.sort_by_key(|row| (row.segment, row.stretch));
        let mut last = None::<Stretch>;
        for row in rows {
            let worth = match row.stretch.zip(utmost.as_ref()) {
                Some(([from, to], utmost)) => {
                    let (own, lost) = (
                        Stretch { link: row.segment.index() as u32, from, to },
                        utmost.stretches(),
                    );
                    let meets = |other: &Stretch| {
                        other.link == own.link
                            && (other.from < to && from < other.to || *other == own)
                    };
                    let mut near = lost[lost.partition_point(|other| other.link < own.link)..]
                        .iter()
                        .take_while(|other| other.link == own.link);
                    if last.replace(own).as_ref().is_some_and(meets) || near.any(meets) {
                        return Err(ModelFault::at(
                            row.line,
                            "its stretch overlaps another, or is out of reach",
                        ));
                    }
                    instance.weight_of(own)
                }
                None => worths.remove(&kin(row.segment)).unwrap_or(0),
            };
            if row.weight < worth {
                return Err(ModelFault::at(
                    row.line,
                    format!("segment {} weighs more than the model says", row.segment),
                ));
            }
            rest = rest.saturating_sub(worth);
        }
        (rest <= model.other_weight)
            .then_some(())
            .ok_or_else(|| ModelFault::of_all("it leaves out weight that can be covered"))
    }

    /// A row may do without a site if it needs one device less, since a site takes one at most.
    fn own_columns(
        &self,
        model: &Model<'_>,
        sites: &[Device],
        holders: &[Vec<usize>],
        lacks: &[usize],
    ) -> Result<(), ModelFault> {
        let columns: Vec<_> = sites.iter().map(|own| model.column_of(own)).collect();
        if let Some((own, _)) = sites.iter().zip(&columns).find(|(own, column)| {
            column.is_some_and(|column| model.costs[column as usize] > own.cost)
        }) {
            return Err(ModelFault::of_all(format!(
                "{} costs more than its device",
                text::name(own)
            )));
        }
        let site_of: FxHashMap<_, _> = columns
            .iter()
            .zip(sites)
            .filter_map(|(&column, own)| Some((column?, own.site)))
            .collect();
        let are_rivals = |[one, other]: [u32; 2]| {
            self.instance.has_exclusive_sites()
                && site_of.contains_key(&one)
                && site_of.get(&one) == site_of.get(&other)
        };
        if let Some(own) = model.rivals.iter().find(|own| !are_rivals(own.1)) {
            return Err(ModelFault::at(own.0, "these devices do not share a site"));
        }
        for ((row, holders), lack) in model.rows.iter().zip(holders).zip(lacks) {
            let absent: Vec<_> = holders
                .iter()
                .filter(|&&at| {
                    columns[at].is_none_or(|own| row.columns.binary_search(&own).is_err())
                })
                .collect();
            if row.need + FxHashSet::from_iter(absent.iter().map(|&&at| sites[at].site)).len()
                > *lack
            {
                return Err(ModelFault::at(
                    row.line,
                    format!(
                        "it leaves out {}, which reaches segment {}",
                        text::name(&sites[*absent[0]]),
                        row.segment
                    ),
                ));
            }
        }
        Ok(())
    }
}

fn contained(
    model: &Model<'_>,
    judge: &Judge<'_>,
    items: &[Item],
    sites: Option<&[Device]>,
) -> Result<(), ModelFault> {
    let columns = Columns {
        model,
        rows: transposed(
            model.rows.iter().map(|row| row.columns.iter().map(|&own| own as usize)).zip(0..),
            model.costs.len(),
        ),
    };
    let missed = match sites {
        _ if items.is_empty() => None,
        Some(sites) => {
            let reached =
                transposed(judge.medium.holders(items, sites).into_iter().zip(0..), sites.len());
            reached
                .into_par_iter()
                .zip(sites)
                .find_first(|(rows, own)| !columns.allow(rows, own.cost))
                .map(|own| own.0)
        }
        None => judge.offered().iter().find_map(|own| judge.medium.unlisted(items, own, &columns)),
    };
    let Some(mut rows) = missed else { return Ok(()) };
    rows.sort_unstable();
    rows.dedup();
    let named = rows.iter().take(NAMED).map(|&row| model.rows[row as usize].segment.to_string());
    let named: Vec<_> = named
        .chain((rows.len() > NAMED).then(|| format!("and {} more", rows.len() - NAMED)))
        .collect();
    Err(ModelFault::of_all(format!(
        "it leaves out a placement: one device reaches the segments {}, and no column does at its cost",
        named.join(", ")
    )))
}

/// For each of so many items, the names of the lists that have it.
pub(super) fn transposed<T: Copy>(
    lists: impl Iterator<Item = (impl IntoIterator<Item = usize>, T)>,
    count: usize,
) -> Vec<Vec<T>> {
    let mut others = vec![Vec::new(); count];
    lists.for_each(|(list, name)| list.into_iter().for_each(|own| others[own].push(name)));
    others
}
