//! What the input calls a site or a node, and where it says that it is.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use segcover_core::{Decimal, Point, SegmentId, SiteId};

use super::{links::distinct_labels, network::Network, sites::SiteFile};
use crate::{
    position::Position,
    read::{
        attributes::{Attributes, simplified},
        coordinates::Names,
        features::Features,
    },
};

/// The usual names of the column that names a site, the likeliest first, simplified.
const SITE_NAMES: &[&str] =
    &["siteid", "site", "id", "sitename", "name", "label", "nodeid", "node"];
/// Row numbers, which name a site only if nothing else does.
const ROW_NAMES: &[&str] = &["fid", "objectid", "gid"];

/// A site or a node, as its file gives it.
#[derive(Clone, Debug)]
pub struct Site<'a> {
    name: String,
    is_named: bool,
    position: Position,
    /// Its coordinates in its own file, if that is in another system.
    pub(crate) foreign: Option<Position>,
    cost: Decimal,
    table: Table<'a>,
    pub(crate) record: Option<u32>,
}

/// The attributes of the sites.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Table<'a> {
    pub(crate) attributes: Option<&'a Attributes>,
    /// The columns of the name and of the cost.
    spent: [Option<usize>; 2],
}

impl<'a> Table<'a> {
    /// The columns that are neither name nor cost.
    pub(crate) fn others(self) -> impl Iterator<Item = (&'a Attributes, usize)> {
        let columns = self
            .attributes
            .into_iter()
            .flat_map(|all| (0..all.names().len()).map(move |column| (all, column)));
        columns.filter(move |&(_, column)| !self.spent.contains(&Some(column)))
    }
}

impl<'a> Site<'a> {
    /// Its id or name. Failing that, it is its number in its file, or the link whose end it is.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the input gives it that name.
    pub fn is_named(&self) -> bool {
        self.is_named
    }

    /// Its coordinates in the input's system, digit for digit if it was given in that.
    pub fn position(&self) -> [Decimal; 2] {
        self.position
    }

    /// Its cost, which is 1 unless the sites have costs.
    pub fn cost(&self) -> Decimal {
        self.cost
    }

    /// The name and the value of each of its other attributes. A missing value is empty.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let record = self.record;
        self.table.others().map(move |(all, column)| {
            (all.name(column), record.map_or("", |record| all.get(column, record)))
        })
    }
}

/// The column that names the records of a file of sites or of existing squares.
pub(super) fn name_column(attributes: &Attributes) -> Option<usize> {
    let simple: Vec<_> = attributes.names().map(simplified).collect();
    let qualified = attributes.names().zip(&simple).filter(|(name, _)| {
        let words = crate::read::attributes::words(name);
        words.len() > 1 && words.last().is_some_and(|word| word == "id" || word == "name")
    });
    let qualified =
        qualified.map(|(_, name)| name.as_str()).filter(|name| !ROW_NAMES.contains(name));
    let names: Vec<_> =
        SITE_NAMES.iter().copied().chain(qualified).chain(ROW_NAMES.iter().copied()).collect();
    attributes.id_column(&names)
}

/// What a file calls each of these records. One that has no name has an empty one.
pub(super) fn names_of(attributes: &Attributes, records: impl Iterator<Item = u32>) -> Vec<String> {
    // The `id` of one of our own covers is only a number in that cover.
    let is_own_cover = attributes.find(&["segments"]).is_some();
    let column = if is_own_cover { attributes.find(&["site"]) } else { name_column(attributes) };
    records
        .map(|record| column.map_or("", |column| attributes.get(column, record)).to_owned())
        .collect()
}

/// Our own tables put a quote before what a spreadsheet would take for a formula.
pub(super) fn unquoted<K: std::borrow::Borrow<str> + Eq + std::hash::Hash, T: Copy>(
    all: &FxHashMap<K, T>,
    name: &str,
) -> Option<T> {
    all.get(name).or_else(|| all.get(name.strip_prefix('\'')?)).copied()
}

impl Network {
    /// The instance's sites with these ids. Ids that it does not have are left out.
    ///
    /// Takes time in proportion to the whole input, so ask for all that are needed at once.
    pub fn sites(&self, ids: &[SiteId]) -> Vec<Site<'_>> {
        let centres = self.instance.sites().unwrap_or_default();
        let table = self.site_table();
        let bare = |&id: &SiteId| {
            let site = Site {
                name: id.to_string(),
                is_named: false,
                position: self.frame.position(*centres.get(id.index())?),
                foreign: None,
                cost: self.instance.cost_value(self.instance.cost(id)),
                table,
                record: None,
            };
            Some((id, site))
        };
        let mut sites: Vec<_> = ids.par_iter().filter_map(bare).collect();
        match &self.site_file {
            Some(file) => self.name_from_file(file, table, &mut sites),
            None if self.is_at_nodes() => self.name_nodes(centres, &mut sites),
            None => {}
        }
        sites.into_iter().map(|(_, site)| site).collect()
    }

    /// All sites, in order.
    #[doc(hidden)]
    pub fn all_sites(&self) -> Vec<Site<'_>> {
        self.sites(&Vec::from_iter((0..self.instance.site_count()).map(SiteId::new)))
    }

    /// For each record of a cover, the site that our own files call as its column `site` does.
    pub(super) fn sites_as_written(&self, cover: &Features) -> Vec<Option<SiteId>> {
        let Some(column) = cover.attributes.find(&["site"]) else {
            return cover.records().map(|_| None).collect();
        };
        let sites = self.all_sites();
        let by_name: FxHashMap<_, _> =
            sites.iter().map(Site::name).zip((0..).map(SiteId::new)).collect();
        cover
            .records()
            .map(|record| unquoted(&by_name, cover.attributes.get(column, record)))
            .collect()
    }

    /// What the file of existing squares calls the one at this position, if anything.
    pub fn existing_name(&self, index: usize) -> Option<&str> {
        self.existing_names.get(index).map(String::as_str).filter(|name| !name.is_empty())
    }

    pub(crate) fn site_table(&self) -> Table<'_> {
        let own = &self.links.features;
        let (attributes, spent) = match (&self.site_file, &own.nodes) {
            (Some(file), _) => (&file.features.attributes, [file.name_column, file.cost_column]),
            (None, Some(nodes)) if self.is_at_nodes() => (&nodes.attributes, [Some(0), None]),
            (None, None) if self.is_at_nodes() && self.links.are_points => {
                (&own.attributes, [self.links.id_column, None])
            }
            _ => return Table { attributes: None, spent: [None; 2] },
        };
        Table { attributes: Some(attributes), spent }
    }

    fn name_from_file(&self, file: &SiteFile, table: Table<'_>, sites: &mut [(SiteId, Site<'_>)]) {
        let features = &file.features;
        let id = |part: usize| {
            table.spent[0]
                .map_or("", |column| features.attributes.get(column, features.part(part).0))
        };
        let renamed = distinct_labels(features.part_count(), id);
        let from = self.frame.foreign(features.crs.as_ref());
        for (site_id, site) in sites {
            let (part, (record, _, vertices)) = (site_id.index(), features.part(site_id.index()));
            site.name = renamed.get(&(part as u32)).map_or(id(part), String::as_str).to_owned();
            (site.is_named, site.record) = (!id(part).is_empty(), Some(record));
            match from {
                Some(_) => site.foreign = vertices.first().copied(),
                None => site.position = vertices.first().copied().unwrap_or(site.position),
            }
        }
    }

    /// A node is found as the end of a link, and then by that end's coordinates among the nodes.
    fn name_nodes(&self, centres: &[Point], sites: &mut [(SiteId, Site<'_>)]) {
        let mut wanted: FxHashMap<_, Option<(SegmentId, usize)>> =
            sites.iter().map(|(id, _)| (centres[id.index()], None)).collect();
        for (id, segment) in self.instance.iter() {
            for (end, point) in segment.ends().iter().enumerate() {
                wanted
                    .get_mut(point)
                    .into_iter()
                    .for_each(|found| _ = found.get_or_insert((id, end)));
            }
        }
        let (links, own) = (&self.links, &self.links.features);
        let placed = own.nodes.iter().flat_map(|nodes| nodes.positions().iter().enumerate().rev());
        let by_position: FxHashMap<_, _> =
            placed.filter_map(|(record, &at)| Some((at?, record as u32))).collect();
        let id_columns = Names::new(own.attributes.names()).node_ids();
        for (id, site) in sites {
            let Some((segment, end)) = wanted[&centres[id.index()]] else { continue };
            let position = links.position(segment);
            let (record, vertices) =
                (links.record(position), links.vertices(position).unwrap_or_default());
            site.position =
                [vertices.first(), vertices.last()][end].copied().unwrap_or(site.position);
            // The columns name the ends of a whole line, and not those of its pieces.
            let columns = id_columns.as_ref().filter(|_| links.is_whole_record(position));
            let by_column = columns
                .zip(record)
                .map(|(columns, record)| own.attributes.get(columns[end], record));
            let name = match &own.nodes {
                Some(nodes) => {
                    site.record = by_position
                        .get(&site.position)
                        .copied()
                        .or_else(|| nodes.record(by_column?));
                    site.record.map(|record| nodes.attributes.get(0, record).to_owned())
                }
                None if links.are_points => {
                    site.record = record;
                    Some(links.label(position))
                }
                None => by_column.filter(|name| !name.is_empty()).map(str::to_owned),
            };
            site.is_named = name.is_some();
            site.name =
                name.unwrap_or_else(|| format!("end {} of {}", end + 1, links.label(position)));
        }
    }
}
