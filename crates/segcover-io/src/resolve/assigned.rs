//! Which device of a cover serves which demand, as a file says it.

use std::path::Path;

use rustc_hash::FxHashMap;
use segcover_check::Checker;
use segcover_core::{Cover, Holder};

use super::{layout::Layout, naming::unquoted, network::Network};
use crate::{
    error::{Error, ErrorKind, Result, quoted},
    read::{
        self,
        attributes::simplified,
        numbers::is_missing,
        reading::{Reading, Role},
        sources::Sources,
    },
};

/// The columns that name a demand, and those that name its device: by a number, and by an id.
const DEMANDS: [&[&str]; 2] = [&["segment"], &["id", "demand", "demandid", "point", "link"]];
const DEVICES: [&[&str]; 2] = [&["square", "device"], &["site", "siteid"]];

pub(crate) const EXPECTED: &str = "an assignment needs the header id,site or segment,square";

/// Whether this is the header of an assignment.
pub(crate) fn is_header(names: &[String]) -> bool {
    let has = |wanted: [&[&str]; 2]| {
        names.iter().any(|name| wanted.concat().contains(&&*simplified(name)))
    };
    has(DEMANDS) && has(DEVICES)
}

impl Layout {
    /// Sites at one place may differ in capacity, so those that the file names count. Adds the assignment that it holds.
    pub(super) fn with_loads(&self, network: &Network, mut cover: Cover) -> Cover {
        let instance = network.instance();
        if instance.has_shapes() {
            let named: Option<_> = network.sites_as_written(&self.features).into_iter().collect();
            let kinds = (0..cover.len()).map(|at| cover.device(at).1).collect();
            let own = named
                .and_then(|sites| Cover::at_sites(instance, sites)?.with_types(instance, kinds));
            cover = own.filter(|own| own.squares() == cover.squares()).unwrap_or(cover);
        }
        let Some(stored) =
            self.stored().filter(|own| own.assignment.len() == network.links().len())
        else {
            return cover;
        };
        let holder = |number: i64| {
            let position = u32::try_from(number.unsigned_abs().checked_sub(1)?).unwrap_or(u32::MAX);
            Some(if number < 0 { Holder::Existing(position) } else { Holder::New(position) })
        };
        let holders =
            instance.iter().map(|(id, _)| holder(stored.assignment[network.links().position(id)]));
        let assigned = cover.clone().with_assignment(holders.collect());
        // A GIS file may have been edited since, and then has to be assigned anew.
        let last = stored.assignment.iter().copied().max().unwrap_or(0).max(0);
        let is_current = || {
            last == cover.len() as i64
                && Checker::new(instance).cover(&assigned).is_ok_and(|own| own.meets_goal())
        };
        if stored.certificate.is_some() || is_current() { assigned } else { cover }
    }

    /// As [`Self::cover`], with the assignment in a table: a row for each demand that is served, with its `id` or its
    /// position `segment`, and its device's `site` or its `square` in this cover.
    ///
    /// # Errors
    /// If the table cannot be read; or names a demand twice, or a demand or a device that does not exist.
    pub fn assigned_cover(
        &self,
        network: &Network,
        sources: &Sources,
        path: &Path,
    ) -> Result<Cover> {
        let (cover, instance, links) = (self.cover(network)?, network.instance(), network.links());
        let table = read::file(sources, path, Reading::new(Role::Assignment, network.problem()))?;
        let columns = [DEMANDS, DEVICES].map(|own| own.map(|names| table.attributes.find(names)));
        if columns.contains(&[None; 2]) {
            return Err(Error::new("it lacks a column").with_remedy(EXPECTED).in_file(path));
        }
        let demands = [
            |_: &Network, at: usize| (at + 1).to_string(),
            |network: &Network, at| network.links().label(at),
        ]
        .map(|name| {
            (0..links.len()).map(|at| (name(network, at), at)).collect::<FxHashMap<_, _>>()
        });
        let devices = self.devices_by_name(network, &cover);
        let (mut holders, mut is_seen) =
            (vec![None; instance.segments().len()], vec![false; links.len()]);
        for record in table.records() {
            let cells = columns.map(|own| {
                own.map(|column| {
                    Some(table.attributes.get(column?, record)).filter(|own| !is_missing(own))
                })
            });
            let mut take = || {
                let position = agreed(&demands, cells[0], "demand")?
                    .ok_or_else(|| Error::new("it names no demand"))?;
                if std::mem::replace(&mut is_seen[position], true) {
                    return Err(Error::new(format!(
                        "{} is assigned twice",
                        quoted(&links.label(position))
                    ))
                    .with_remedy("give each demand one row"));
                }
                let holder = agreed(&devices, cells[1], "device of the cover")?;
                links.segment(position).into_iter().for_each(|id| holders[id.index()] = holder);
                Ok(())
            };
            take().map_err(|error| table.blame(record, error.of_kind(ErrorKind::Rejected)))?;
        }
        Ok(cover.with_assignment(holders))
    }

    /// By their ids in the cover, and by the names of their sites.
    fn devices_by_name(&self, network: &Network, cover: &Cover) -> [FxHashMap<String, Holder>; 2] {
        let (attributes, mut found) =
            (&self.features.attributes, [FxHashMap::default(), FxHashMap::default()]);
        for at in 0..network.instance().existing().len() {
            let (holder, id) = (Holder::Existing(at as u32), format!("existing-{}", at + 1));
            found[1].insert(network.existing_name(at).unwrap_or(&id).to_owned(), holder);
            found[0].insert(id, holder);
        }
        let (ids, sites) =
            (attributes.find(&["id"]), network.sites(cover.sites().unwrap_or_default()));
        for (record, at) in self.features.records().zip(0..) {
            let id = ids.map_or_else(
                || (at + 1).to_string(),
                |column| attributes.get(column, record).to_owned(),
            );
            found[0].insert(id, Holder::New(at));
            found[1].extend(
                sites.get(at as usize).map(|site| (site.name().to_owned(), Holder::New(at))),
            );
        }
        found
    }
}

/// What two cells of a row name, of which either may be empty.
fn agreed<T: Copy + PartialEq>(
    known: &[FxHashMap<String, T>; 2],
    cells: [Option<&str>; 2],
    noun: &str,
) -> Result<Option<T>> {
    let [first, second] = [0, 1].map(|at| {
        let unknown = |name| {
            Error::new(format!("{} is no {noun}", quoted(name)))
                .with_remedy("check that the files belong together")
        };
        cells[at].map(|name| unquoted(&known[at], name).ok_or_else(|| unknown(name))).transpose()
    });
    match (first?, second?) {
        (Some(one), Some(other)) if one != other => {
            let [one, other] = cells.map(|own| quoted(own.unwrap_or_default()));
            Err(Error::new(format!("{one} and {other} are not the same {noun}"))
                .with_remedy("make them agree, or remove one of the two columns"))
        }
        (one, other) => Ok(one.or(other)),
    }
}
