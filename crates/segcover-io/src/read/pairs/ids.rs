//! The ids of one side of a table.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    error::{Error, Place, Result, quoted},
    read::features::Features,
};

/// In the order in which they first come.
#[derive(Default)]
pub(crate) struct Ids {
    listed: Vec<(Box<str>, Place)>,
    positions: FxHashMap<Box<str>, u32>,
    /// Most tables repeat the id of the row before.
    latest: u32,
    /// Whether they only stand for positions, from 0.
    pub(crate) are_positions: bool,
}

impl Ids {
    pub(super) fn positions(count: usize) -> Self {
        Self { are_positions: true, ..Self::numbered(0..count) }
    }

    pub(super) fn numbered(numbers: impl Iterator<Item = usize>) -> Self {
        let listed =
            numbers.map(|number| (number.to_string().into(), Place("number", number as u64)));
        Self { listed: listed.collect(), ..Self::default() }
    }

    #[inline]
    pub(super) fn add(&mut self, id: &str, place: Place) -> u32 {
        if self.listed.get(self.latest as usize).is_none_or(|own| *own.0 != *id) {
            self.latest = self.position(id).unwrap_or_else(|| {
                self.positions.insert(id.into(), self.listed.len() as u32);
                self.listed.push((id.into(), place));
                self.listed.len() as u32 - 1
            });
        }
        self.latest
    }

    pub(super) fn add_new(&mut self, id: &str, place: Place) -> Result<u32> {
        match self.position(id) {
            None => Ok(self.add(id, place)),
            Some(first) => {
                let cause = format!(
                    "{} is given twice, first at {}",
                    quoted(id),
                    self.listed[first as usize].1
                );
                Err(Error::new(cause).at(place).with_remedy(
                    "a matrix has one row for each demand, and one column for each site",
                ))
            }
        }
    }

    /// Of an id that a row gave.
    #[inline]
    pub(crate) fn position(&self, id: &str) -> Option<u32> {
        self.positions.get(id).copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.listed.len()
    }

    /// Each with the place where it first comes.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, Place)> + Clone {
        self.listed.iter().map(|(id, place)| (&**id, *place))
    }
}

/// An id without what a spreadsheet takes off a number, or puts on it.
pub(crate) fn bare(id: &str) -> &str {
    if !id.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return id;
    }
    let id = if id.contains('.') { id.trim_end_matches('0').trim_end_matches('.') } else { id };
    id.trim_start_matches('0')
}

/// For each column of `file`, the share of `ids` that it has, give or take those zeros.
pub(crate) fn share_known<'a>(file: &Features, ids: impl Iterator<Item = &'a str>) -> Vec<f64> {
    let (ids, attributes): (FxHashSet<_>, _) = (ids.map(bare).collect(), &file.attributes);
    let share = |column| {
        let cells = (0..file.record_count())
            .map(|record| attributes.get(column, record))
            .filter(|cell| !cell.is_empty());
        let known: FxHashSet<_> = cells.map(bare).filter(|cell| ids.contains(cell)).collect();
        known.len() as f64 / ids.len().max(1) as f64
    };
    (0..attributes.names().len()).map(share).collect()
}
