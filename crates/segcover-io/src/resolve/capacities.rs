//! How much weight each device serves at most.

use segcover_core::{Decimal, Message, Setting, message};

use super::{
    amounts,
    load::lacks_sites,
    network::Network,
    sizes::{STATED_TYPES, advised},
};
use crate::{
    catalogue::Catalogue,
    error::{Error, Result, listed},
    read::{
        attributes::{Attributes, alike, named, words},
        features::Features,
        numbers::is_missing,
    },
};

/// The column whose name says that it holds capacities.
pub(crate) fn likely_column(attributes: &Attributes) -> Option<usize> {
    let suggests = |name| words(name).iter().any(|word| word == "capacity" || word == "capacities");
    attributes.find(&["capacity", "cap"]).or_else(|| attributes.names().position(suggests))
}

impl Network {
    /// `existing` has the record of each existing device.
    pub(super) fn with_capacities(mut self, existing: &[u32]) -> Result<Self> {
        let given = self.problem.capacity.clone();
        let (all, column) = match given.as_deref().map(|text| (text, text.parse::<Decimal>())) {
            Some((text, Ok(all))) if all <= Decimal::ZERO => {
                let cause = message!("{} leaves a device no room", Setting::Capacity.set(text));
                return Err(Error::about(cause).with_remedy("give a number above 0, or a column"));
            }
            Some((_, Ok(all))) => (Some(all), None),
            other => (None, other.map(|own| own.0)),
        };
        let has_types = self.problem.catalogue.as_ref().is_some_and(Catalogue::has_capacities);
        self.note(self.unused_capacities(column, has_types));
        if given.is_none() && !has_types {
            return Ok(self);
        }
        // What does not go with a capacity is refused before any column is looked for.
        let count = self.instance.site_count();
        self.instance.clone().with_capacities(vec![Decimal::ZERO; count]).map_err(advised)?;
        let of_sites = match column {
            Some(name) => self.site_capacities(name, has_types)?,
            None => all.map(|all| vec![all; count]),
        };
        let of_existing = self.existing_capacities(existing, column, all, of_sites.as_deref())?;
        self.instance = self.instance.with_existing_capacities(of_existing).map_err(advised)?;
        if let Some(of_sites) = of_sites {
            self.instance = self.instance.with_capacities(of_sites).map_err(advised)?;
        }
        if self.problem.weight.is_none() && !self.instance.has_weights() {
            let noun = if self.is_points() { "point" } else { "link" };
            self.note([message!(
                "each {noun} takes up 1 of a capacity; {} gives each its own load",
                Setting::Weight.set("COLUMN")
            )]);
        }
        Ok(self)
    }

    fn unused_capacities(&self, column: Option<&str>, has_types: bool) -> Vec<Message> {
        let existing = self
            .existing_file
            .iter()
            .filter(|own| !has_types && (self.problem.capacity.is_none() || !is_our_cover(own)));
        let note = |features: &Features| {
            let found = likely_column(&features.attributes)
                .filter(|&own| column.is_none() && amounts::has_numbers(features, own))?;
            let name = Some(features.attributes.name(found))
                .filter(|&own| self.problem.weight.as_deref() != Some(own))?;
            Some(features.remark(&message!(
                "its column {} is not used; {} would give each device its own",
                listed([name], 1),
                Setting::Capacity.set(name)
            )))
        };
        self.site_features().into_iter().chain(existing).filter_map(note).collect()
    }

    pub(super) fn site_features(&self) -> Option<&Features> {
        let points = (self.is_at_nodes() && self.links.are_points).then_some(&self.links.features);
        self.site_file.as_ref().map(|own| &own.features).or(points)
    }

    /// `None` if only the existing devices have the column, and types give the others theirs.
    fn site_capacities(&self, name: &str, has_types: bool) -> Result<Option<Vec<Decimal>>> {
        let attributes =
            self.site_table().attributes.ok_or_else(|| lacks_sites(Setting::Capacity))?;
        let file = self.site_features().unwrap_or(&self.links.features);
        let column = match named(attributes.names(), name) {
            Err(_)
                if has_types
                    && self
                        .existing_file
                        .as_ref()
                        .is_some_and(|own| !alike(own.attributes.names(), name).is_empty()) =>
            {
                return Ok(None);
            }
            found => found.map_err(|error| {
                error.in_file(
                    self.problem
                        .nodes
                        .as_ref()
                        .filter(|_| self.is_at_nodes())
                        .unwrap_or(&file.path),
                )
            })?,
        };
        let read =
            self.site_features().map(|own| amounts::read(own, column, "capacity")).transpose()?;
        let largest = self.instance.types().iter().filter_map(|own| own.capacity()).max();

        let mut numbers = file.numbers;
        let capacity = |site: super::naming::Site<'_>| {
            let own = match (&read, site.record) {
                (Some(all), Some(record)) => all[record as usize],
                (None, Some(record)) if !is_missing(attributes.get(column, record)) => {
                    Some(numbers.parse(attributes.get(column, record), name)?)
                }
                _ => None,
            };
            own.or(largest).ok_or_else(|| match site.record.filter(|_| read.is_some()) {
                Some(record) => file.blame(record, missing(site.name(), name)),
                None => missing(site.name(), name),
            })
        };
        self.all_sites().into_iter().map(capacity).collect::<Result<_>>().map(Some)
    }

    /// Each has what its file states; or else the least of what its type, its site and the flag give.
    fn existing_capacities(
        &self,
        records: &[u32],
        name: Option<&str>,
        all: Option<Decimal>,
        of_sites: Option<&[Decimal]>,
    ) -> Result<Vec<Decimal>> {
        let (instance, file) = (&self.instance, self.existing_file.as_ref());
        let column = file.and_then(|own| {
            let by_name =
                name.and_then(|name| alike(own.attributes.names(), name).first().copied());
            let likely = likely_column(&own.attributes);
            likely
                .filter(|_| is_our_cover(own))
                .or(by_name)
                .or(likely.filter(|_| self.problem.capacity.is_none()))
        });
        let stated = file
            .zip(column)
            .map(|(own, column)| amounts::read(own, column, "capacity"))
            .transpose()?;
        let type_column = file
            .and_then(|own| Some((own, own.attributes.find(STATED_TYPES)?)))
            .filter(|_| !instance.types().is_empty());
        let centres = instance
            .sites()
            .unwrap_or_default()
            .iter()
            .enumerate()
            .filter(|_| !instance.existing().is_empty());
        let at_centres: rustc_hash::FxHashMap<_, _> =
            centres.map(|(site, &centre)| (centre, site)).collect();
        let capacity = |at: usize| {
            let record = records.get(at).copied().unwrap_or(0);
            if let Some(own) = stated.as_ref().and_then(|all| *all.get(record as usize)?) {
                return Ok(own);
            }
            let kind = match type_column {
                Some((features, column)) => Some(self.type_in(features, column, record)?),
                None => (instance.types().len() == 1).then_some(0),
            };
            let site = match (instance.reaches(), instance.along()) {
                (Some(table), _) => Some(table.existing()[at].index()),
                (_, Some(along)) => along
                    .sites()
                    .and_then(|all| all.iter().position(|&own| own == along.existing()[at])),
                (None, None) => at_centres.get(&instance.existing()[at].centre()).copied(),
            };
            let of_type = kind.and_then(|kind| instance.device_capacity(None, kind));
            let of_site = site.zip(of_sites).map(|(site, all)| all[site]).or(all);
            let is_type_unknown = kind.is_none() && instance.has_capacities();
            of_type.into_iter().chain(of_site).min().filter(|_| !is_type_unknown).ok_or_else(|| {
                let error = missing(
                    self.existing_name(at).unwrap_or(&format!("existing-{}", at + 1)),
                    name.unwrap_or("capacity"),
                );
                match file {
                    Some(own) => own.blame(record, error),
                    None => error,
                }
            })
        };
        (0..instance.existing().len()).map(capacity).collect()
    }
}

fn is_our_cover(features: &Features) -> bool {
    features.attributes.find(&["segments"]).is_some() || features.stored.is_some()
}

fn missing(device: &str, column: &str) -> Error {
    Error::new(format!("the capacity of {} is missing", listed([device], 1))).with_remedy(format!(
        "give each a number in a column called {}, or remove the row",
        listed([column], 1)
    ))
}
