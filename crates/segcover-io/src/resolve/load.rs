//! Putting a network together from its files.

use std::path::Path;

use segcover_core::{Error as InstanceError, Goal, Instance, Setting, message};

use super::{
    account::{describe, skipped_warning},
    doubts,
    frame::Frame,
    links::Links,
    naming,
    network::Network,
    placed, reaches,
    sites::SiteFile,
    table::Joined,
};
use crate::{
    error::{Error, ErrorKind, Result},
    position::Position,
    problem::{Problem, SiteSource},
    read::{
        self,
        attributes::named,
        coordinates::Names,
        features::{Features, Shape},
        nodes::Nodes,
        reading::{Reading, Role},
        source::is_same_file,
        sources::Sources,
    },
    stored::{InstanceFile, Stored, goal},
};

impl Network {
    /// Reads `input`, and the other files that `problem` names. `-` is standard input.
    ///
    /// The extension picks the format, and gzipped files are unpacked.
    ///
    /// # Errors
    /// If a file cannot be read, is not valid, or does not fit `problem`.
    pub fn load(input: &Path, problem: &Problem) -> Result<Self> {
        Self::load_from(&Sources::new(), input, problem)
    }

    /// As [`Self::load`], where each path may name one of `sources`.
    ///
    /// # Errors
    /// As [`Self::load`].
    pub fn load_from(sources: &Sources, input: &Path, problem: &Problem) -> Result<Self> {
        let problem = &problem.with_catalogue(sources)?;
        let explained = |error| {
            problem
                .catalogue
                .iter()
                .fold(error, |error, own| own.explain(error, problem.devices.as_deref()))
        };
        Self::load_sized(sources, input, problem).map_err(explained)
    }

    fn load_sized(sources: &Sources, input: &Path, problem: &Problem) -> Result<Self> {
        if problem.is_along() {
            return Self::load_along(sources, input, problem);
        }
        let Some(table) = &problem.table else {
            return Self::of_features(read::links(sources, input, problem)?, sources, problem);
        };
        let (joined, problem) = Joined::read(sources, input, table, problem)?;
        joined.network(sources, &problem)
    }

    pub(super) fn of_features(
        features: Features,
        sources: &Sources,
        problem: &Problem,
    ) -> Result<Self> {
        let input = features.path.clone();
        let load = |features, sources, problem| {
            let network =
                Self::of_links(features, problem).and_then(|own| own.with_options(sources));
            network.map_err(|error| error.in_file(&input))
        };
        if problem.reach.is_none() && (problem.catalogue.is_none() || problem.existing.is_none()) {
            return load(features, sources, problem);
        }
        // A fitted plane has to be true as far as any device reaches, which only a first reading shows.
        let mut others = problem.other_files();
        let sources = others.try_fold(sources.clone(), |all, path| all.buffering(path))?;
        let first = load(features.clone(), &sources, problem)?;
        let wider = Problem {
            widest: Some(first.widest_size().to_f64() / first.size().to_f64()),
            ..problem.clone()
        };
        if first.frame.plane().is_some() && wider.widest > Some(1.0) {
            load(features, &sources, &wider)
        } else {
            Ok(first)
        }
    }

    /// The network with all that its own file says.
    fn of_links(mut features: Features, problem: &Problem) -> Result<Self> {
        let stored = match features.stored.clone() {
            Some(Stored::Plan(plan)) if plan.certificate.is_some() => {
                return Err(Error::new("it is a solution, not a network")
                    .with_remedy("the network comes first, then the cover"));
            }
            Some(Stored::Instance(stored)) => Some(*stored),
            _ => None,
        };
        let rule = problem.rule.or(stored.as_ref().and_then(|stored| Some(stored.rule?.rule())));
        let mut problem = Problem { rule, ..problem.clone() };
        pass_on(&mut features, &mut problem);
        let problem = &problem;
        let missing = || {
            Error::new("the size of the shapes is not given")
                .of_kind(ErrorKind::MissingSide)
                .with_remedy(message!(
                    "give it with {}, such as {}, or ask for discs with {}, or for reach along the links with {}",
                    Setting::Side,
                    Setting::Side.set("500"),
                    Setting::Radius, Setting::Along
                ))
        };
        let side =
            problem.side.or(stored.as_ref().map(|stored| stored.side)).ok_or_else(missing)?;
        let margin = problem.margin.or_else(|| Some(stored.as_ref()?.margin?.into()));
        let frame = Frame::new(&mut features, problem, side, margin)?;
        let (could_be_degrees, mut warnings) =
            (doubts::could_be_degrees(&features), std::mem::take(&mut features.warnings));

        let (links, mut instance) = Links::new(features, &frame, problem)?;
        let emptiness =
            (links.len() == 0).then(|| "it has no feature, so there is nothing to cover".into());
        warnings.extend(skipped_warning(&links, problem.is_whole()));
        if let Some(stored) = stored {
            instance = with_stored(instance, &stored, &frame, problem)?;
        }
        let note = describe(&links.features, Some((&links, &frame)));
        let mut network =
            Self { could_be_degrees, ..Self::new(instance, frame, links, problem.clone(), side) };
        network.note([note].into_iter().chain(emptiness));
        network.warn(warnings);
        Ok(network)
    }

    fn with_options(mut self, sources: &Sources) -> Result<Self> {
        let problem = self.problem.clone();
        self = self.with_turning()?;
        if let Some(path) = problem.sites_file() {
            let mut features = self.read_beside(sources, path, Role::Sites)?;
            features.warnings.extend(reaches::unused(&features, &self, "site"));
            let id = problem.site_id.as_ref().map(|name| named(features.attributes.names(), name));
            let sites = id
                .transpose()
                .and_then(|id| SiteFile::new(features, problem.cost.as_deref(), id))
                .map_err(|error| error.in_file(path))?;
            self.remark_on(&sites.features)?;
            self.instance =
                sites.apply(self.instance, &self.frame).map_err(|error| error.in_file(path))?;
            self.site_file = Some(sites);
        } else if problem.sites == Some(SiteSource::Nodes) {
            self.instance = self.instance.with_sites_at_ends();
        }
        require_sites(&problem)?;
        if problem.conflict_free {
            let remedy = if problem.is_whole() {
                message!("leave out {}", Setting::ConflictFree)
            } else {
                message!("add {} or {}", Setting::Sites.set("FILE"), Setting::AtNodes)
            };
            let advise = |error| Error::from(error).with_remedy(remedy);
            self.instance = self.instance.with_conflicts_forbidden().map_err(advise)?;
        }
        let mut existing = Vec::new();
        if let Some(path) = &problem.existing {
            let mut features = self.read_beside(sources, path, Role::Existing)?;
            if matches!(features.stored, Some(Stored::Instance(_))) {
                return Err(Error::new("it is an instance, not a cover").in_file(path));
            }
            let is_by_node = features.origin.joins_nodes;
            self.doubt_of(&features)?;
            let squares;
            let has_sizes = self.size_column(&features).is_some();
            let is_drawn = features.parts().any(|part| part.1 != Shape::Line);
            (existing, squares) = match self.instance.turns() {
                true => self.turned_existing(&features)?,
                false => placed::existing(
                    &mut features,
                    &self.frame,
                    is_by_node,
                    has_sizes || problem.least.is_some(),
                )?,
            }
            .into_iter()
            .unzip();
            if is_drawn && problem.least.is_some() {
                features.warnings.push(
                    "only the centres of its shapes are used: they take the size that is found"
                        .to_owned(),
                );
            } else if !is_drawn {
                features.warnings.extend(reaches::unused(&features, &self, "existing device"));
            }
            self.existing_names = naming::names_of(&features.attributes, existing.iter().copied());
            self.remark_on(&features)?;
            self.instance = self.instance.with_existing(squares)?;
            self.existing_file = Some(features);
        }
        self.with_rules(sources, &existing)
    }

    /// What all kinds of reach share. `existing` has the record of each existing device.
    pub(super) fn with_rules(mut self, sources: &Sources, existing: &[u32]) -> Result<Self> {
        self = self
            .with_turning()?
            .with_sizes(existing)?
            .with_needs()?
            .with_capacities(existing)?
            .with_zones(sources)?
            .with_background(sources)?;
        let problem = self.problem.clone();
        if let Some(column) = &problem.weight {
            self = self.with_weights(column)?;
        }
        if problem.reachable {
            self.instance = self.instance.with_unreachable_excused();
        } else if let Some(goal) = problem.goal {
            let advise = |error: InstanceError| match error {
                InstanceError::MixedFigures => Error::from(error).with_remedy(message!(
                    "give each feature a weight with {}, or pick one kind with {} or {}",
                    Setting::Weight.set("COLUMN"),
                    Setting::Layer,
                    Setting::Where
                )),
                InstanceError::NotWithUnsplit(_) => {
                    Error::from(error).with_remedy(message!("leave out {}", Setting::Unsplit))
                }
                other => other.into(),
            };
            self.instance = self.instance.with_goal(goal).map_err(advise)?;
        }
        if problem.weight.is_some()
            && self.instance.goal() == Goal::All
            && !self.instance.has_capacities()
        {
            self.warn([message!(
                "{} does not affect the cover without {}, {} or {}",
                Setting::Weight,
                Setting::Budget,
                Setting::Target,
                Setting::Capacity
            )]);
        }
        self.links.slim_down();
        Ok(self)
    }

    /// Reads a file of zones, or one of sites or existing squares, which may name the input's nodes.
    pub(super) fn read_beside(
        &self,
        sources: &Sources,
        path: &Path,
        role: Role,
    ) -> Result<Features> {
        let (own, sources) = (&self.links.features, sources.buffering(path)?);
        let is_links_file = is_same_file(path, &own.path);
        let taken = own.origin.layer.as_deref().filter(|_| is_links_file);
        let reading = Reading {
            nodes: own.nodes.as_ref(),
            is_shared: is_links_file,
            taken,
            ..Reading::new(role, &self.problem)
        };
        let mut features =
            read::file(&sources, path, reading).or_else(|error| {
                match implied_nodes(&self.links) {
                    Some(nodes) => {
                        read::file(&sources, path, Reading { nodes: Some(&nodes), ..reading })
                    }
                    None => Err(error),
                }
            })?;
        // What the user says of the input holds for its other layers, unless they say otherwise.
        if features.origin.joins_nodes || is_links_file && features.crs == own.crs {
            features.crs.clone_from(&self.frame.crs);
        }
        Ok(features)
    }

    pub(super) fn remark_on(&mut self, other: &Features) -> Result<()> {
        self.note([describe(other, None)]);
        self.warn(
            other
                .warnings
                .0
                .iter()
                .map(|own| other.remark(own))
                .chain(self.doubt_of(other)?.filter(|_| self.has_coordinates())),
        );
        Ok(())
    }
}

/// Gives the sites the conditions that the input knows nothing of.
pub(super) fn pass_on(features: &mut Features, problem: &mut Problem) {
    if !features.passed_on.is_empty() {
        problem.conditions.retain(|condition| !features.passed_on.contains(condition));
        problem.sites_conditions = std::mem::take(&mut features.passed_on);
    }
}

/// The nodes of an input that lists none: its points, or the ends that its columns name. An id
/// that is found at two places has none.
fn implied_nodes(links: &Links) -> Option<Nodes> {
    let (features, attributes) = (&links.features, &links.features.attributes);
    let columns = if links.are_points {
        vec![links.id_column?]
    } else {
        Names::new(attributes.names()).node_ids()?
    };
    let (mut nodes, mut torn) = (Nodes::default(), Vec::new());
    for (record, _, vertices) in features.parts().filter(|_| features.nodes.is_none()) {
        for (&column, end) in columns.iter().zip([vertices.first(), vertices.last()]) {
            let id = attributes.get(column, record);
            torn.extend(nodes.insert(id, end.copied(), []).err().map(|_| id));
        }
    }
    torn.into_iter().for_each(|id| nodes.unplace(id));
    Some(nodes).filter(|nodes| !nodes.positions().is_empty())
}

fn with_stored(
    mut instance: Instance,
    stored: &InstanceFile,
    frame: &Frame,
    problem: &Problem,
) -> Result<Instance> {
    let points = |positions: &[Position]| {
        positions.iter().map(|&position| frame.point(position)).collect::<Result<Vec<_>>>()
    };
    if let Some(sites) = &stored.sites {
        instance = instance.with_sites(points(sites)?)?;
    }
    if let Some(costs) = &stored.costs {
        instance = instance.with_costs(costs)?;
    }
    if stored.conflict_free {
        instance = instance.with_conflicts_forbidden()?;
    }
    if let Some(weights) = stored.weights.as_ref().filter(|_| problem.weight.is_none()) {
        instance = instance.with_weights(weights)?;
    }
    let existing =
        points(&stored.existing)?.into_iter().map(|centre| frame.footprint.square_around(centre));
    Ok(instance
        .with_existing(existing.collect())?
        .with_goal(goal(stored.budget, stored.target)?.unwrap_or_default())?)
}

pub(super) fn require_sites(problem: &Problem) -> Result<()> {
    let named = problem
        .cost
        .as_ref()
        .map(|_| Setting::Cost)
        .or(problem.site_id.as_ref().map(|_| Setting::SiteId));
    named
        .filter(|_| problem.sites_file().is_none())
        .map_or(Ok(()), |setting| Err(lacks_sites(setting)))
}

pub(super) fn lacks_sites(setting: Setting) -> Error {
    Error::about(message!("{} names a column of the sites, but no file of sites is given", setting))
        .with_remedy(message!(
            "add {}; it may be the input, or its table of nodes",
            Setting::Sites.set("FILE")
        ))
}
