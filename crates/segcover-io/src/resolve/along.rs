//! A network along which devices reach: its links joined and measured, and all else placed on it.

mod draft;
mod measure;
mod roads;
mod spots;

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use segcover_core::{Along, Cover, Decimal, Setting, SiteId, message};

use super::{
    account::{describe, skipped_warning},
    doubts,
    links::Links,
    load::pass_on,
    naming,
    network::Network,
    reaches,
    sites::SiteFile,
    table::Places,
};
use crate::{
    error::{Error, ErrorKind, Result},
    length::{Length, Unit},
    problem::{Problem, SiteSource},
    read::{
        self,
        attributes::named,
        features::Features,
        reading::{Reading, Role},
        source::is_same_file,
        sources::Sources,
    },
};
pub(crate) use roads::Roads;

impl Network {
    pub(super) fn load_along(sources: &Sources, input: &Path, problem: &Problem) -> Result<Self> {
        refuse_shapes(problem)?;
        let (mut problem, path) = (problem.clone(), problem.network.as_deref().unwrap_or(input));
        let mut of_links = Problem { rule: None, ..problem.clone() };
        if problem.network.is_some() {
            of_links = Problem {
                layer: problem.network_layer.clone(),
                conditions: problem.network_conditions.clone(),
                network: None,
                sites: None,
                id: None,
                columns: Vec::new(),
                ..of_links
            };
        }
        // Two columns of a list of edges name its nodes.
        let ends = of_links
            .columns
            .get(..2)
            .filter(|_| of_links.nodes.is_some() || of_links.columns.len() == 2)
            .map(<[_]>::to_vec);
        of_links.columns.truncate(if of_links.nodes.is_some() || ends.is_none() {
            usize::MAX
        } else {
            0
        });
        let mut features = read::links(sources, path, &of_links)?;
        pass_on(&mut features, &mut problem);
        let mut network = Self::of_roads(features, ends, &of_links, problem)
            .map_err(|error| error.in_file(path))?;
        network
            .place_all(sources, input)
            .and_then(|()| {
                let parts = network.existing_file.iter().flat_map(Features::parts);
                let existing: Vec<_> = parts.map(|own| own.0).collect();
                network.with_rules(sources, &existing)
            })
            .map_err(|error| error.in_file(input))
    }

    /// The network, with its links as the segments.
    fn of_roads(
        mut features: Features,
        ends: Option<Vec<String>>,
        of_links: &Problem,
        problem: Problem,
    ) -> Result<Self> {
        let draft = draft::Draft::new(&mut features, ends, of_links)?;
        let (frame, side) = measure::frame(&mut features, of_links, draft.has_places)?;
        let (could_be_degrees, mut warnings) =
            (doubts::could_be_degrees(&features), std::mem::take(&mut features.warnings));
        let (links, instance) = Links::new(features, &frame, of_links)?;
        warnings.extend(skipped_warning(&links, false));
        let note = describe(&links.features, Some((&links, &frame)));
        let mut network =
            Self { could_be_degrees, ..Self::new(instance, frame, links, problem, side) };
        let (roads, notes) = Roads::new(&network, draft, &mut warnings)?;
        network.places = if roads.has_places { Places::All } else { Places::None };
        network.roads = Some(Box::new(roads));
        network.note([note].into_iter().chain(notes));
        network.warn(warnings);
        Ok(network)
    }

    fn place_all(&mut self, sources: &Sources, input: &Path) -> Result<()> {
        let (problem, Some(roads)) = (self.problem.clone(), self.roads.take()) else {
            return Ok(());
        };
        let distance = roads
            .distance(problem.along.unwrap_or(Decimal::ZERO.into()), problem.least.is_some())?;
        let mut along = Along::new(roads.graph().clone(), distance);
        if problem.is_whole() {
            along = along.whole();
        } else if problem.network.is_some() {
            let own = Problem { nodes: None, rule: None, ..problem.clone() };
            let mut points = self.read_on(sources, input, Reading::new(Role::Links, &own))?;
            along = along.with_points(roads.place(self, &mut points)?)?;
            self.remark_on(&points)?;
            self.adopt(&mut points)?;
            (self.links, self.instance) = Links::new(points, &self.frame, &own)?;
        }
        let sites = match problem.sites_file() {
            Some(path) => {
                let mut features =
                    self.read_on(sources, path, Reading::new(Role::Sites, &problem))?;
                along = along.with_sites(roads.place(self, &mut features)?)?;
                features.warnings.extend(reaches::unused(&features, self, "site"));
                let id = problem
                    .site_id
                    .as_ref()
                    .map(|name| named(features.attributes.names(), name))
                    .transpose();
                let file = id
                    .and_then(|id| SiteFile::new(features, problem.cost.as_deref(), id))
                    .map_err(|error| error.in_file(path))?;
                self.remark_on(&file.features)?;
                Some(file)
            }
            None if problem.sites == Some(SiteSource::Nodes) => {
                along = along.with_sites_at_nodes();
                Some(SiteFile::new(roads.nodes(self)?, Some("none"), Some(0))?)
            }
            None => None,
        };
        super::load::require_sites(&problem)?;
        if let Some(file) = sites {
            self.instance = file
                .apply(self.instance.clone(), &self.frame)
                .map_err(|error| error.in_file(&file.features.path))?;
            self.site_file = Some(file);
        }
        if let Some(path) = &problem.existing {
            let mut features = match roads.listed_nodes(sources, path) {
                Some(listed) => listed?,
                None => self.read_on(sources, path, Reading::new(Role::Existing, &problem))?,
            };
            along = along.with_existing(roads.place(self, &mut features)?)?;
            self.existing_names = naming::names_of(&features.attributes, features.records());
            features.warnings.extend(reaches::unused(&features, self, "existing device"));
            self.remark_on(&features)?;
            self.adopt(&mut features)?;
            let square = |(_, _, at): (_, _, &[_])| {
                Ok(self.frame.footprint.square_around(self.frame.point(at[0])?))
            };
            self.instance = self
                .instance
                .clone()
                .with_existing(features.parts().map(square).collect::<Result<_>>()?)?;
            self.existing_file = Some(features);
        }
        self.instance = self.instance.clone().with_along(along)?;
        self.roads = Some(roads);
        Ok(())
    }

    fn read_on(&self, sources: &Sources, path: &Path, reading: Reading<'_>) -> Result<Features> {
        let own = &self.links.features;
        let is_shared = is_same_file(path, &own.path);
        let mut features = read::file(
            sources,
            path,
            Reading {
                is_shared,
                taken: own.origin.layer.as_deref().filter(|_| is_shared),
                ..reading
            },
        )?;
        if is_shared && features.crs == own.crs {
            features.crs.clone_from(&self.frame.crs);
        }
        Ok(features)
    }

    /// Takes the points of another file to the network's coordinates.
    fn adopt(&self, features: &mut Features) -> Result<()> {
        let (from, mut fault) = (self.frame.foreign(features.crs.as_ref()).cloned(), Ok(()));
        features.rewrite_shapes(|_, parts| {
            for vertex in parts.iter_mut().flat_map(|part| &mut part.1) {
                _ = self
                    .frame
                    .adopt(*vertex, from.as_ref())
                    .map(|own| *vertex = own)
                    .map_err(|error| fault = Err(error));
            }
        });
        features.crs.clone_from(&self.frame.crs);
        fault.map_err(|error| error.in_file(&features.path))
    }

    /// The label of a link of the network along which devices reach.
    pub fn link_label(&self, link: u32) -> &str {
        self.roads
            .as_ref()
            .and_then(|roads| roads.labels.get(link as usize))
            .map_or("", String::as_str)
    }

    /// A device of a cover stands on the site that it names, or else on the one at its place.
    pub(super) fn cover_along(&self, features: &Features) -> Result<Cover> {
        let (Some(roads), Some(along)) = (&self.roads, self.instance.along()) else {
            return Ok(Cover::default());
        };
        let spots = || {
            roads
                .place(self, &mut features.clone())
                .map_err(|error| error.of_kind(ErrorKind::Rejected))
        };
        let Some(sites) = along.sites() else {
            return Ok(Cover::at_spots(&self.instance, spots()?).unwrap_or_default());
        };
        let by_name =
            features.attributes.find(&["site"]).and_then(|_| self.sites_in(features).ok());
        let by_place = || {
            let mut at = FxHashMap::<_, Vec<_>>::default();
            for (site, &spot) in sites.iter().enumerate() {
                at.entry(spot).or_default().push(SiteId::new(site));
            }
            let stray = |record| {
                features.blame(
                    record,
                    Error::new("it is not at an allowed site").of_kind(ErrorKind::Rejected),
                )
            };
            // Of several sites at one place: the one that is named, or else the cheapest that is free.
            let mut taken = FxHashSet::default();
            let site = |((spot, record), named): ((_, _), Option<SiteId>)| {
                let here = at.get(&along.graph().normal(spot)).into_iter().flatten().copied();
                let rank = |&site: &SiteId| {
                    (Some(site) != named, taken.contains(&site), self.instance.cost(site))
                };
                let site = here.min_by_key(rank).ok_or_else(|| stray(record))?;
                taken.insert(site);
                Ok(site)
            };
            let named = self.sites_as_written(features);
            spots()?.into_iter().zip(features.records()).zip(named).map(site).collect::<Result<_>>()
        };
        let sites = by_name.map_or_else(
            || by_place().or_else(|error| self.sites_in(features).map_err(|_| error)),
            Ok,
        )?;
        Ok(Cover::at_sites(&self.instance, sites).unwrap_or_default())
    }
}

fn refuse_shapes(problem: &Problem) -> Result<()> {
    let given = [
        problem.side.map(|side| side.setting()),
        problem.margin.map(|_| Setting::Margin),
        (problem.rule == Some(segcover_core::Rule::Unsplit)).then_some(Setting::Unsplit),
        problem.conflict_free.then_some(Setting::ConflictFree),
        problem.lines.filter(|&lines| lines != crate::Lines::Ends).map(|_| Setting::Lines),
        problem.table.as_ref().map(|_| Setting::Table),
    ];
    if let Some(setting) = given.into_iter().flatten().next() {
        return Err(Error::about(message!(
            "with {} a device reaches along the links, so {} has no meaning",
            Setting::Along,
            setting
        ))
        .with_remedy("leave out one of them"));
    } else if problem.network.is_some() && problem.is_whole() {
        return Err(Error::about(message!(
            "with {} only points are served, so {} has no meaning",
            Setting::Network,
            Setting::Whole
        ))
        .with_remedy("leave out one of them"));
    }
    let is_wrong = |length: Length| length.value <= Decimal::ZERO || length.unit == Unit::Degree;
    match [(Setting::Along, problem.along), (Setting::Snap, problem.snap)]
        .into_iter()
        .find(|own| own.1.is_some_and(is_wrong))
    {
        Some((setting, _)) => {
            Err(Error::about(message!("{} must be a length above 0, and not in deg", setting)))
        }
        None => Ok(()),
    }
}
