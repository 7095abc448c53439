//! A network whose reach a table states: the table, joined by id to the files of the demand and the sites.

mod chosen;
mod details;
mod join;
mod places;

use std::path::Path;

use segcover_core::{Decimal, Reaches, SegmentId, Setting, SiteId, message};

use super::{describe, links::Links, network::Network, reaches, sites::SiteFile};
use crate::{
    error::{Error, Remarks, Result, counted},
    problem::{Problem, SiteSource},
    read::{
        self,
        features::Features,
        pairs::Listing,
        reading::{Reading, Role},
        source::is_same_file,
        sources::Sources,
    },
};
use join::Party;
pub(crate) use places::Places;
pub(super) use places::nominal_frame;

/// What a network keeps of its table.
#[derive(Clone, Debug)]
pub(crate) struct Listed {
    pub(crate) has_distances: bool,
    /// For each demand, the distance of its nearest site, even one that is out of reach.
    nearest: Vec<f64>,
}

/// All that is read, from which a network is made for any distance.
#[derive(Clone, Debug)]
pub(super) struct Joined {
    demand: Features,
    sites: Features,
    /// The columns of their ids.
    id_columns: [usize; 2],
    reaches: Reaches,
    listed: Listed,
    places: Places,
    notes: Remarks,
    warnings: Remarks,
}

impl Joined {
    pub(super) fn read(
        sources: &Sources,
        input: &Path,
        table: &Path,
        problem: &Problem,
    ) -> Result<(Self, Problem)> {
        refuse_shapes(problem)?;
        let mut paths = [input, table].into_iter().chain(problem.sites_file());
        let (sources, mut problem) =
            (&paths.try_fold(sources.clone(), |all, path| all.buffering(path))?, problem.clone());
        let mut demand =
            (input != "").then(|| read::links(sources, input, &problem)).transpose()?;
        demand.iter_mut().for_each(|own| super::load::pass_on(own, &mut problem));
        let reading = Reading {
            is_shared: problem.sites_file().is_some_and(|own| is_same_file(own, input)),
            ..Reading::new(Role::Sites, &problem)
        };
        let sites =
            problem.sites_file().map(|path| read::file(sources, path, reading)).transpose()?;
        let mut listing =
            Listing::read(sources, table, &problem, [demand.as_ref(), sites.as_ref()])?;

        let (mut notes, mut warnings) = (Remarks::default(), Remarks::default());
        let is_swapped = join::is_swapped(&listing, [demand.as_ref(), sites.as_ref()], &problem)?;
        let mut parties = [
            Party::new(demand, &listing, is_swapped, Role::Links, &problem)?,
            Party::new(sites, &listing, is_swapped, Role::Sites, &problem)?,
        ];
        let reaches = join::reaches(&mut listing, &parties, is_swapped)?;
        let nearest =
            details::read(sources, &listing, &mut parties, is_swapped, &reaches, &problem)?;

        notes.push(listing.describe(is_swapped));
        let own = listing
            .layout
            .iter()
            .flat_map(|layout| &layout.warnings.0)
            .chain(&listing.about.warnings.0);
        warnings.extend(own.map(|warning| listing.about.remark(warning)));
        notes.extend(
            parties
                .iter()
                .filter(|party| party.has_file)
                .map(|party| describe(&party.features, None)),
        );
        let places = places::settle(&mut parties, &problem, &mut warnings);
        let (listed, id_columns) = (
            Listed { has_distances: listing.has_distances, nearest },
            parties.each_ref().map(|own| own.column),
        );
        let [demand, sites] = parties.map(|party| party.features);
        Ok((Self { demand, sites, id_columns, reaches, listed, places, notes, warnings }, problem))
    }

    pub(super) fn farthest(&self) -> Decimal {
        self.reaches.distances().iter().copied().fold(0.0, f64::max).try_into().unwrap_or_default()
    }

    pub(super) fn network(self, sources: &Sources, problem: &Problem) -> Result<Network> {
        let Self { mut demand, sites, id_columns, reaches, listed, places, notes, mut warnings } =
            self;
        let input = demand.path.clone();
        let (frame, side) = places::frame(&demand, &sites, places, problem)
            .map_err(|error| error.in_file(&input))?;
        warnings.extend(std::mem::take(&mut demand.warnings));
        let named = Problem {
            id: Some(demand.attributes.name(id_columns[0]).to_owned()),
            ..problem.clone()
        };
        let (links, instance) = Links::new(demand, &frame, &named)?;
        let could_be_degrees = super::doubts::could_be_degrees(&links.features);
        let mut network = Network {
            listed: Some(listed),
            places,
            could_be_degrees,
            ..Network::new(instance, frame, links, problem.clone(), side)
        };
        network.note(notes);
        network.warn(warnings);

        let path = sites.path.clone();
        let mut file = SiteFile::new(sites, problem.cost.as_deref(), Some(id_columns[1]))
            .map_err(|error| error.in_file(&path))?;
        file.features.warnings.extend(reaches::unused(&file.features, &network, "site"));
        network.warn(file.features.warnings.0.iter().map(|own| file.features.remark(own)));
        network.note(
            file.cost_column.filter(|_| problem.cost.is_none() && problem.sites.is_some()).map(
                |own| format!("the sites' costs are from {}", file.features.attributes.name(own)),
            ),
        );
        if network.has_coordinates() {
            network.warn(network.doubt_of(&file.features)?);
        }
        network.instance =
            file.apply(network.instance, &network.frame).map_err(|error| error.in_file(&path))?;
        network.site_file = Some(file);

        let (existing, records) = problem
            .existing
            .as_ref()
            .map(|path| network.existing_sites(sources, path))
            .transpose()?
            .unwrap_or_default();
        network.existing_names =
            network.sites(&existing).iter().map(|site| site.name().to_owned()).collect();
        let reaches =
            problem.within.into_iter().fold(reaches.with_existing(existing)?, Reaches::within);
        network.instance = network.instance.with_reaches(reaches)?;
        network.with_rules(sources, &records).map_err(|error| error.in_file(&input))
    }
}

impl Listing {
    fn describe(&self, is_swapped: bool) -> String {
        let origin = &self.about.origin;
        let how = origin
            .layer
            .iter()
            .map(|layer| format!("layer {layer}"))
            .chain(origin.details.0.iter().map(ToString::to_string));
        let how: String = how
            .chain(self.layout.iter().map(|own| own.describe(is_swapped)))
            .map(|own| format!(", {own}"))
            .collect();
        let [demands, sites] =
            [is_swapped, !is_swapped].map(|side| self.ids[usize::from(side)].len());
        format!(
            "read {} as {}{how}: {} of {} and {}",
            self.about.path.display(),
            origin.format,
            counted(self.count, "pair"),
            counted(demands, "demand"),
            counted(sites, "site")
        )
    }
}

/// What is about shapes has no meaning for a table.
fn refuse_shapes(problem: &Problem) -> Result<()> {
    let given = [
        problem.side.map(|side| side.setting()),
        problem.margin.map(|_| Setting::Margin),
        problem.is_whole().then_some(Setting::Whole),
        problem.conflict_free.then_some(Setting::ConflictFree),
        (problem.sites == Some(SiteSource::Nodes)).then_some(Setting::AtNodes),
        problem.lines.map(|_| Setting::Lines),
    ];
    given.into_iter().flatten().next().map_or(Ok(()), |setting| {
        Err(Error::about(message!(
            "{} says what each site reaches, so {} has no meaning",
            Setting::Table,
            setting
        ))
        .with_remedy("leave out one of them"))
    })
}

impl Network {
    /// Whether its plans can be drawn. Those on a table need the coordinates of both the demand and the sites.
    pub fn has_coordinates(&self) -> bool {
        self.places == Places::All
    }

    /// Whether the devices of its plans have coordinates.
    pub fn has_placed_sites(&self) -> bool {
        self.places != Places::None
    }

    /// The least distance in its table at which some site reaches each of these demands, if there is one.
    pub fn sufficient_distance(&self, demands: &[SegmentId]) -> Option<Decimal> {
        let listed = self.listed.as_ref().filter(|listed| listed.has_distances)?;
        let nearest = demands
            .iter()
            .map(|id| listed.nearest.get(id.index()).copied().unwrap_or(f64::INFINITY));
        nearest.reduce(f64::max).filter(|most| most.is_finite())?.try_into().ok()
    }

    pub(crate) fn has_distances(&self) -> bool {
        self.listed.as_ref().is_some_and(|listed| listed.has_distances)
    }

    pub(crate) fn distance(&self, demand: SegmentId, site: SiteId) -> Option<Decimal> {
        self.instance.reaches()?.distance(demand, site)?.try_into().ok()
    }
}
