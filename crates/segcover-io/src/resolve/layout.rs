//! Reading covers, from segcover or from anyone else.

use std::path::Path;

use segcover_core::{Certificate, Cover, Decimal, Footprint, Setting, message};

use super::{
    certificate::CertificateFile, describe, frame::Frame, network::Network, placed, reaches,
    scalable::ScalableNetwork, sizes::needs_type,
};
use crate::{
    error::{Error, ErrorKind, Result, listed, quoted},
    length::Side,
    problem::{Least, Problem},
    read::{
        self,
        features::{Features, Shape},
        reading::{Reading, Role},
        sources::Sources,
    },
    stored::{Stored, StoredPlan},
};

/// A file of squares: as centres, as bounds or as polygons.
#[derive(Debug)]
pub struct Layout {
    pub(super) features: Features,
    warnings: Vec<String>,
}

impl Layout {
    /// Reads the file. `problem` gives the decimal mark, if that is ambiguous.
    ///
    /// # Errors
    /// If it cannot be read or is not valid.
    pub fn read(path: &Path, problem: &Problem) -> Result<Self> {
        Self::read_from(&Sources::new(), path, problem)
    }

    /// As [`Self::read`], where `path` may name one of `sources`.
    ///
    /// # Errors
    /// As [`Self::read`].
    pub fn read_from(sources: &Sources, path: &Path, problem: &Problem) -> Result<Self> {
        let features = read::file(
            sources,
            path,
            Reading::new(Role::Cover, &problem.with_catalogue(sources)?),
        )?;
        if matches!(features.stored, Some(Stored::Instance(_))) {
            return Err(Error::new("it is an instance, not a cover").in_file(path));
        }
        let mut layout = Self { features, warnings: Vec::new() };
        layout.warnings =
            layout.stored().iter().flat_map(|own| &own.warnings).map(ToString::to_string).collect();
        Ok(layout)
    }

    pub(super) fn stored(&self) -> Option<&StoredPlan> {
        if let Some(Stored::Plan(plan)) = &self.features.stored { Some(plan) } else { None }
    }

    /// The options with which segcover made it, except those that name other files.
    pub fn problem(&self) -> Option<&Problem> {
        self.stored().map(|stored| &stored.problem)
    }

    /// What the user should know before relying on [`Self::problem`].
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The size of the first square, if the file gives its bounds.
    pub fn first_side(&self) -> Option<Side> {
        let (_, Shape::Bounds, &[low, high]) = self.features.parts().next()? else { return None };
        let attributes = &self.features.attributes;
        if let Some(column) = attributes.find(&["radius"]) {
            return Side::disc(attributes.get(column, 0).parse().ok()?).ok();
        }
        let rough = (high[0].to_f64() - low[0].to_f64()).min(high[1].to_f64() - low[1].to_f64());
        let place = Decimal::try_from(rough).ok()?.magnitude()? - 10;
        let extent = |axis: usize| {
            Some(Decimal::new(
                high[axis].in_units(place)?.checked_sub(low[axis].in_units(place)?)?,
                place,
            ))
        };
        format!("{}x{}", extent(0)?, extent(1)?).parse().ok()
    }

    /// Loads the network against which this cover is to be checked.
    ///
    /// If `problem` has no side, it is completed from [`Self::problem`], or the side is that of the
    /// first square. A cover that an earlier release made gets the plane that it was made on.
    ///
    /// # Errors
    /// As [`Network::load`], or if the two files cannot be laid over each other.
    pub fn network(&self, sources: &Sources, input: &Path, problem: &Problem) -> Result<Network> {
        let (sources, mut problem) = (sources.buffering(input)?, problem.with_catalogue(sources)?);
        let (mut notes, mut warnings) =
            (vec![describe(&self.features, None)], self.features.warnings.clone());
        let roads = self.stored().and_then(|stored| stored.network.as_ref());
        if let Some(name) = roads.filter(|_| {
            problem.network.is_none() && problem.side.is_none() && problem.table.is_none()
        }) {
            let remedy = message!("give that again, with {}", Setting::Network.set("FILE"));
            return Err(Error::new(format!("it was made on the network {}", quoted(name)))
                .with_remedy(remedy)
                .in_file(&self.features.path));
        }
        let table = self.stored().and_then(|stored| stored.table.as_ref());
        if let Some(name) = table.filter(|_| problem.table.is_none() && problem.side.is_none()) {
            let remedy = message!("give that again, with {}", Setting::Table.set("FILE"));
            return Err(Error::new(format!("it was made on the table {}", quoted(name)))
                .with_remedy(remedy)
                .in_file(&self.features.path));
        }
        if let Some(stored) = self.stored().filter(|_| table.is_some() == problem.table.is_some()) {
            let is_round = |side: Side| side.radius().is_some();
            let own = stored.problem.least.map(|least| least.proportions).or(stored.problem.side);
            let is_alike = problem
                .least
                .is_none_or(|least| own.map(is_round) == Some(is_round(least.proportions)));
            let is_alike = is_alike
                && problem.least.is_none_or(|own| own.is_along == stored.problem.is_along());
            if problem.side.is_none()
                && problem.within.is_none()
                && problem.along.is_none()
                && is_alike
            {
                problem.least = problem
                    .least
                    .map(|least| Least { proportions: own.unwrap_or(least.proportions), ..least });
                let has_files = problem.sites.is_some() || problem.existing.is_some();
                warnings.extend(stored.warnings.iter().filter(|_| !has_files));
                problem = problem.or(&stored.problem);
                if problem.sites_file().is_none() {
                    problem.sites_conditions.clear();
                }
                if !has_files && problem.sites.is_none() && table.is_none() {
                    problem.reach = None;
                    problem.times.take_if(|_| !stored.warnings.is_empty());
                    problem.capacity.take_if(|_| !stored.warnings.is_empty());
                }
                if problem.sites_file().is_none() && table.is_none() {
                    (problem.cost, problem.site_id) = (None, None);
                }
            }
            problem.plane_version = stored.problem.plane_version;
            for (setting, files) in &stored.zones {
                let given =
                    if *setting == Setting::Avoid { &problem.avoid } else { &problem.inside };
                warnings.extend(given.files.is_empty().then(|| {
        message!("the solution was made with {} {}, which is not taken from it, so those zones are not checked", *setting, listed(files.iter().map(|own| quoted(own)), 5))
    }));
            }
        }
        let loaded = match problem.least.is_some()
            && problem.side.is_none()
            && problem.within.is_none()
            && problem.along.is_none()
        {
            true => Ok(self.at_own_size(&sources, input, &problem)?),
            false => Network::load_from(&sources, input, &problem),
        };
        let mut network = match (loaded, self.first_side()) {
            (Err(error), Some(side)) if error.kind() == ErrorKind::MissingSide => {
                problem.side = Some(side);
                notes.push(message!(
                    "no {} was given, so the first {}'s is used: {}",
                    side.setting(),
                    side.radius().map_or("square", |_| "disc"),
                    side.radius().map_or(side.to_string(), |radius| radius.to_string())
                ));
                Network::load_from(&sources, input, &problem).map_err(|_| error)?
            }
            (network, _) => network?,
        };
        if !network.instance().has_shapes() {
            network.note(notes);
            network.warn(warnings);
            return Ok(network);
        }
        // A CSV file does not say which release made it. Version 1 had no discs.
        let oldest = if network.side().radius().is_some() { 2 } else { 1 };
        let earlier = (oldest..network.frame().version).rev();
        if self.stored().is_none()
            && problem.least.is_none()
            && network.instance().has_equal_shapes()
            && earlier.clone().next().is_some()
            && !self.fits(&network)
        {
            let on_plane = |version| {
                let problem = Problem { plane_version: Some(version), ..problem.clone() };
                Network::load_from(&sources, input, &problem)
                    .ok()
                    .filter(|earlier| self.fits(earlier))
            };
            network = earlier.into_iter().find_map(on_plane).unwrap_or(network);
        }
        warnings.extend(network.doubt_of(&self.features)?);
        warnings.extend(reaches::check_cover(&self.features, &network).unwrap_or_default());
        network.note(notes);
        network.warn(warnings);
        Ok(network)
    }

    /// The network at the size of these shapes, which someone found as the least.
    fn at_own_size(&self, sources: &Sources, input: &Path, problem: &Problem) -> Result<Network> {
        let (scalable, guess) = ScalableNetwork::load_from(sources, input, problem)?;
        let attributes = &self.features.attributes;
        let stated =
            attributes.find(&["size", "radius"]).filter(|_| self.features.record_count() > 0);
        let stated =
            stated.and_then(|column| attributes.get(column, 0).replace(',', ".").parse().ok());
        let drawn = self.first_side().filter(|_| guess.frame().plane().is_none());
        let unknown = || {
            Error::new("it does not say how large its shapes are")
                .with_remedy(
                    "give their size in place of least, or check a plan that was written as .json",
                )
                .in_file(&self.features.path)
        };
        scalable.network_at(stated.or(drawn.map(|side| side.width.value)).ok_or_else(unknown)?)
    }

    fn fits(&self, network: &Network) -> bool {
        let footprint = network.instance().footprint();
        self.cover(network)
            .is_ok_and(|cover| cover.squares().iter().all(|&square| footprint.fits(square)))
    }

    /// The squares, in the plane of `network`. One of the wrong size is left for the checker to find. With
    /// capacities, they have the assignment that segcover stored with them, if any.
    ///
    /// # Errors
    /// If a record is not a square, its centre and its bounds disagree, or its radius is not that of the others.
    pub fn cover(&self, network: &Network) -> Result<Cover> {
        let cover = self.devices(network)?;
        Ok(if network.instance().has_capacities() {
            self.with_loads(network, cover)
        } else {
            cover
        })
    }

    fn devices(&self, network: &Network) -> Result<Cover> {
        let (instance, features) = (network.instance(), &self.features);
        if !instance.has_shapes() {
            let cover = match instance.along() {
                Some(_) => network.cover_along(features)?,
                None => Cover::at_sites(instance, network.sites_in(features)?).unwrap_or_default(),
            };
            let kind = |record| {
                network
                    .stated_type(features, record)?
                    .ok_or_else(|| features.blame(record, needs_type()))
                    .map_err(|error| error.of_kind(ErrorKind::Rejected))
            };
            let kinds = features.records().map(kind).collect::<Result<_>>()?;
            return Ok(cover.clone().with_types(instance, kinds).unwrap_or(cover));
        } else if !instance.has_equal_shapes() {
            let (squares, kinds): (_, Vec<_>) =
                placed::sized_cover(features, network)?.into_iter().unzip();
            let cover = Cover::new(squares);
            return Ok(cover.identified(instance, |at| kinds[at]).unwrap_or(cover));
        }
        reaches::check_cover(&self.features, network)?;
        placed::cover(&self.features, network.frame(), network.instance().sites().is_some())
            .map(Cover::new)
    }

    /// The squares, for an instance whose coordinates are plain numbers.
    ///
    /// # Errors
    /// As [`Self::cover`].
    pub fn plain_cover(&self, footprint: Footprint) -> Result<Cover> {
        placed::cover(&self.features, &Frame::plain(footprint), false).map(Cover::new)
    }

    /// The certificate of a stored solution.
    ///
    /// # Errors
    /// If it names a segment that `network` lacks, or names one twice.
    pub fn certificate(&self, network: &Network) -> Result<Option<Certificate>> {
        self.certificate_file().map(|file| file.certificate(network)).transpose()
    }

    /// The same, before it is laid on a network.
    pub fn certificate_file(&self) -> Option<CertificateFile> {
        self.stored()?.certificate.as_ref()?;
        let mut features = Features::new(self.features.origin.format);
        (features.path, features.stored) =
            (self.features.path.clone(), self.features.stored.clone());
        Some(CertificateFile { features })
    }
}
