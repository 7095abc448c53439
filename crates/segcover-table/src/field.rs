//! A problem whose table may be too large to write down, or has no end.
#![allow(missing_docs, missing_debug_implementations, reason = "only `raw` shows these")]

use segcover_core::{Certificate, Cover, Instance, Point, SegmentId, SiteId, Spot, Stretch};

use crate::{Table, lists::Lists};

/// A device that could be placed. Of its places, only that which the problem has is filled in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub site: Option<SiteId>,
    pub spot: Spot,
    pub centre: Point,
    pub kind: u32,
}

impl Choice {
    pub fn cost(self, instance: &Instance) -> u64 {
        instance.device_cost(self.site, self.kind)
    }
}

/// A segment, or a piece of one, that devices should reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Want {
    pub segment: SegmentId,
    /// On a network: the offsets of a stretch. On a figure: the coordinates of a point.
    pub place: [i64; 2],
    /// Besides the existing devices.
    pub need: u32,
}

impl Want {
    /// What a row needs besides the existing devices, if anything, and its columns. Of the sorted `found`, those
    /// are the positions before `new`.
    pub fn lack(need: u32, found: &[u32], new: usize) -> Option<(u32, &[u32])> {
        let (columns, existing) = found.split_at(found.partition_point(|&at| (at as usize) < new));
        need.checked_sub(existing.len() as u32).filter(|&left| left > 0).map(|left| (left, columns))
    }

    /// Whether a full cover of one row, with its columns, has the other too. A row that is short makes none
    /// needless, since each shows where a device is missing.
    pub fn outdoes(one: (&Self, &[u32]), other: (&Self, &[u32])) -> bool {
        one.0.need >= other.0.need
            && one.1.len() >= one.0.need as usize
            && is_subset(one.1, other.1)
    }

    pub fn stretch(self) -> Stretch {
        Stretch {
            link: self.segment.index() as u32,
            from: self.place[0] as u64,
            to: self.place[1] as u64,
        }
    }
}

/// A table, with what its rows and columns are. A row may have fewer columns than it needs.
#[derive(Default)]
pub struct Sheet {
    pub table: Table,
    pub rows: Vec<Want>,
    pub choices: Vec<Choice>,
    /// Whether a column has rows that its device covers only from a place that cannot be written down.
    pub is_loose: bool,
}

impl Sheet {
    /// `lists` are those of the rows or, if `are_columns`, of the choices.
    pub fn new(
        instance: &Instance,
        rows: Vec<Want>,
        choices: Vec<Choice>,
        lists: Lists,
        are_columns: bool,
    ) -> Self {
        let costs = choices.iter().map(|own| own.cost(instance)).collect();
        let weight = |row: &Want| {
            if instance.counts_parts() {
                instance.weight_of(row.stretch())
            } else {
                instance.weight(row.segment)
            }
        };
        let weights = rows.iter().map(weight).collect();
        let table = if are_columns {
            Table::from_columns(lists, costs, weights)
        } else {
            Table::from_rows(lists, costs).weighing(weights)
        };
        Self {
            table: table.needing(rows.iter().map(|row| row.need).collect()),
            rows,
            choices,
            is_loose: false,
        }
    }

    fn is_short(&self, row: u32) -> bool {
        let (columns, need) = (self.table.row(row), self.rows[row as usize].need as usize);
        // Several types at one site count once.
        let mut sites = Vec::new();
        for site in
            columns.iter().map(|&column| self.choices[column as usize].site).filter(|_| need > 1)
        {
            sites.extend((!sites.contains(&site)).then_some(site));
            if sites.len() >= need {
                return false;
            }
        }
        need > 1 || columns.is_empty()
    }

    /// Takes out the rows that its columns cannot cover, and returns them with their weights.
    pub fn take_short(&mut self) -> Vec<(Want, u64)> {
        let (short, kept): (Vec<_>, Vec<_>) =
            (0..self.rows.len() as u32).partition(|&row| self.is_short(row));
        let short: Vec<_> = short
            .into_iter()
            .map(|row| (self.rows[row as usize], self.table.weights()[row as usize]))
            .collect();
        if !short.is_empty() {
            self.rows = crate::lists::pick(&self.rows, &kept);
            self.table =
                self.table.restricted(kept, (0..self.choices.len() as u32).collect()).table;
        }
        short
    }

    pub fn missed(&self) -> Vec<Want> {
        (0..self.rows.len() as u32)
            .filter(|&row| self.is_short(row))
            .map(|row| self.rows[row as usize])
            .collect()
    }
}

/// Makes tables of some rows or of some columns. With `is_partial`, every piece of weight has its row;
/// without, only those that a full cover has to heed.
pub trait Field: Sync {
    fn instance(&self) -> &Instance;

    /// About how many entries the whole table has, if it has an end.
    fn entries(&self, is_partial: bool) -> Option<u64>;

    fn complete(&self, is_partial: bool) -> Sheet;

    /// The columns are `kept`, and then all others that a best cover of these rows could need.
    fn for_rows(&self, rows: Vec<Want>, kept: &[Choice]) -> Sheet;

    /// These columns, with all rows.
    fn for_choices(&self, choices: Vec<Choice>, is_partial: bool) -> Sheet;

    /// Rows for [`Self::for_rows`] that stand for `missed`. Each `fineness` halves the distance between them.
    fn samples(&self, missed: &[Want], fineness: u32) -> Vec<Want>;

    /// The same for one row.
    fn sample(&self, row: Want) -> Want {
        row
    }

    /// The nearest choice that can be written down.
    fn settled(&self, choice: Choice) -> Choice {
        choice
    }

    /// Whether the zones allow it. Those at sites come from [`Self::at_sites`], and always are.
    fn allows(&self, choice: Choice) -> bool {
        let instance = self.instance();
        match instance.zones().filter(|_| choice.site.is_none()) {
            Some(_) if instance.along().is_some() => instance.allows_spot(choice.spot),
            zones => zones.is_none_or(|zones| zones.allows(choice.centre)),
        }
    }

    /// A choice that surely covers a sample, if devices may stand anywhere. The zones may forbid it.
    fn upon(&self, _: Want) -> Option<Choice> {
        None
    }

    /// The choices that complete `kept`, if it has a quick way of its own to find them. They vary with the seed.
    fn completion(&self, _kept: &[Choice], _seed: u64) -> Option<Vec<Choice>> {
        None
    }

    /// Samples that are likely to be hard.
    fn hard_rows(&self, _seed: u64) -> Vec<Want> {
        Vec::new()
    }

    /// Choices that are worth a try beside these, under a quota.
    fn beside(&self, _: &[Choice]) -> Vec<Choice> {
        Vec::new()
    }

    /// The columns to try beside a full cover, given those that seem promising.
    fn pool(&self, promising: Vec<Choice>, _chosen: &[Choice], _seed: u64) -> Vec<Choice> {
        promising
    }

    /// A full cover that has these devices, for a field whose rows may miss a sliver.
    fn secured(&self, chosen: Vec<Choice>) -> Vec<Choice> {
        chosen
    }

    /// Up to so many of these, the first preferred, that are not close together.
    fn apart(&self, choices: &[Choice], count: usize) -> Vec<Choice> {
        choices.iter().copied().take(count).collect()
    }

    fn certificate(&self, weights: Vec<(Want, u64)>, _is_partial: bool) -> Certificate {
        weights.into_iter().map(|(row, weight)| (row.segment, weight)).collect()
    }

    fn cover(&self, chosen: &[Choice]) -> Cover {
        let instance = self.instance();
        let placed = match (instance.sites(), instance.along()) {
            (Some(_), _) => {
                Cover::at_sites(instance, chosen.iter().filter_map(|own| own.site).collect())
            }
            (None, Some(_)) => {
                Cover::at_spots(instance, chosen.iter().map(|own| own.spot).collect())
            }
            (None, None) => Some(
                chosen.iter().map(|own| instance.footprint().square_around(own.centre)).collect(),
            ),
        };
        let types = chosen.iter().map(|own| own.kind).collect();
        placed
            .and_then(|own| {
                if instance.has_sizes() || instance.turns() {
                    own.with_types(instance, types)
                } else {
                    Some(own)
                }
            })
            .unwrap_or_default()
    }

    fn cost_of(&self, chosen: &[Choice]) -> u64 {
        chosen.iter().map(|own| own.cost(self.instance())).sum()
    }

    /// Each type at each free site, in order.
    fn at_sites(&self) -> Vec<Choice> {
        let instance = self.instance();
        let each_type = |site| {
            instance.type_numbers().map(move |kind| Choice {
                site: Some(site),
                kind,
                ..Choice::default()
            })
        };
        instance.free_sites().into_iter().flat_map(each_type).collect()
    }

    /// Those of them that are not `kept`.
    fn other_sites(&self, kept: &[Choice]) -> Vec<Choice> {
        let (mut kept, mut sites) = (kept.to_vec(), self.at_sites());
        kept.sort_unstable();
        sites.retain(|own| kept.binary_search(own).is_err());
        sites
    }
}

/// Collects sorted lists, and leaves out one that the list before or after it makes needless.
pub struct Sieve<T> {
    lists: Lists,
    labels: Vec<T>,
    last: Option<(T, Vec<u32>)>,
}

impl<T> Default for Sieve<T> {
    fn default() -> Self {
        Self { lists: Lists::default(), labels: Vec::new(), last: None }
    }
}

impl<T> Sieve<T> {
    /// `outdoes` says whether the first of two makes the second needless.
    pub fn push(
        &mut self,
        label: T,
        list: &[u32],
        outdoes: impl Fn((&T, &[u32]), (&T, &[u32])) -> bool,
    ) {
        match &self.last {
            Some((other, own)) if outdoes((other, own), (&label, list)) => return,
            Some((other, own)) if !outdoes((&label, list), (other, own)) => self.flush(),
            _ => {}
        }
        self.last = Some((label, list.to_vec()));
    }

    fn flush(&mut self) {
        if let Some((label, list)) = self.last.take() {
            self.lists.push(list);
            self.labels.push(label);
        }
    }

    pub fn join(sieves: impl IntoIterator<Item = Self>) -> (Vec<T>, Lists) {
        let mut all = Self::default();
        for mut own in sieves {
            own.flush();
            all.lists.append(&own.lists);
            all.labels.extend(own.labels);
        }
        (all.labels, all.lists)
    }
}

/// Whether one sorted list has nothing that another lacks.
pub fn is_subset(list: &[u32], other: &[u32]) -> bool {
    list.len() <= other.len() && crate::reduce::first_missing(list, other).is_none()
}
