//! Devices that differ: the types of a catalogue, and the sizes of sites and of existing devices.

use segcover_core::{Decimal, DeviceType, Message, Setting, SiteId, message};

use super::{amounts, frame::LATTICE, load::lacks_sites, network::Network};
use crate::{
    error::{Error, Result, counted, listed, quoted},
    length::{Length, Unit},
    read::{
        attributes::{alike, named},
        features::Features,
        numbers::is_missing,
    },
};

/// The columns in which our own covers state the size of each device, in the unit of [`Network::size`].
const STATED_SIZES: &[&str] = &["radius", "side", "reach", "size"];
/// The columns that name the type of a device.
pub(super) const STATED_TYPES: &[&str] = &["device", "type", "model"];
/// Two units are the same if they differ by less than this share, as the two feet do.
const UNIT_TOLERANCE: f64 = 1e-4;

/// Sizes on the instance's scale, each with the size that is shown for it.
type Sizes = Vec<(Decimal, Decimal)>;

impl Network {
    /// `existing` has the record of each existing device.
    pub(super) fn with_sizes(mut self, existing: &[u32]) -> Result<Self> {
        if self.problem.catalogue.is_none() && self.problem.reach.is_none() {
            return Ok(self);
        } else if self.problem.least.is_some() {
            let cause = message!(
                "{} says how far each device reaches, so there is no least size to find",
                Setting::Reach
            );
            return Err(Error::about(cause).with_remedy("leave out one of them"));
        }
        let catalogue = self.problem.catalogue.clone();
        let entries = catalogue.iter().flat_map(|own| &own.types);
        let of_types =
            entries.clone().map(|own| self.converted(own.size)).collect::<Result<Sizes>>()?;
        let types = entries.zip(&of_types).map(|(own, size)| {
            own.capacity
                .into_iter()
                .fold(DeviceType::new(&own.name, size.0, own.cost), DeviceType::with_capacity)
        });
        self.note(catalogue.iter().filter_map(|own| own.note.clone()));
        self.warn(catalogue.iter().flat_map(|own| own.warnings.clone()));
        if catalogue.is_some() {
            let blame = |error| {
                self.problem.devices.iter().fold(advised(error), |own, path| own.in_file(path))
            };
            self.instance = self.instance.clone().with_types(types.collect()).map_err(blame)?;
        }
        let mut notes = Vec::new();
        let of_sites = self.site_sizes(&mut notes)?;
        if let Some(sizes) = &of_sites {
            self.instance = self
                .instance
                .with_site_sizes(sizes.iter().map(|own| own.0).collect())
                .map_err(advised)?;
        }
        let of_existing =
            self.existing_sizes(existing, &of_types, of_sites.as_ref(), &mut notes)?;
        if let Some(sizes) = &of_existing {
            self.instance = self
                .instance
                .with_existing_sizes(sizes.iter().map(|own| own.0).collect())
                .map_err(advised)?;
        }
        self.note(notes);
        self.shown_sizes =
            of_types.into_iter().chain(of_sites.into_iter().chain(of_existing).flatten()).collect();
        Ok(self)
    }

    /// The size flag's value.
    fn given_size(&self) -> Length {
        match self.problem.along.or(self.problem.within.map(Length::from)) {
            Some(given) if !self.instance.has_shapes() => given,
            _ if self.listed.is_some() => Decimal::ZERO.into(),
            _ => self.side.width,
        }
    }

    fn converted(&self, length: Length) -> Result<(Decimal, Decimal)> {
        let (frame, degrees) = (&self.frame, self.crs().and_then(|own| own.degrees_per_unit()));
        let is_like_given = length.unit == self.given_size().unit;
        let shown = match (length.unit, frame.metres.filter(|_| self.listed.is_none())) {
            _ if let Some(roads) = &self.roads => roads.distance(length, false)?,
            (Unit::Metric(_), Some(metres)) => length.in_units_of(metres),
            (Unit::Degree, _)
                if let Some(unit) = degrees.filter(|&own| is_like_given && own != 1.0) =>
            {
                (length.value.to_f64() / unit).try_into()?
            }
            (Unit::Bare | Unit::Degree, _) if is_like_given => length.value,
            (Unit::Bare | Unit::Degree | Unit::Metric(_), _) => {
                return Err(Error::new(format!(
                    "{length} cannot be put in the unit of the size {}",
                    self.given_size()
                ))
                .with_remedy("give a bare number in that unit"));
            }
        };
        if frame.plane().is_none() || !self.instance.has_shapes() {
            return Ok((shown, shown));
        }
        // It is rounded as the plane's own size is.
        let steps = frame.footprint.ticks(shown)? / LATTICE
            - if self.side.radius().is_some() { 2 } else { 0 };
        Ok((frame.footprint.decimal(steps * LATTICE).min(self.limit_of(shown)), shown))
    }

    /// Rounding must not make a size larger than the plane's own, where the user's is not.
    fn limit_of(&self, shown: Decimal) -> Decimal {
        if shown <= self.size() { self.frame.footprint.nominal_size() } else { shown }
    }

    /// The size of a device, as the user gave it but in the unit of [`Self::size`].
    pub fn device_size(&self, site: Option<SiteId>, kind: u32) -> Decimal {
        let own = self.instance.device_size(site, kind);
        own.and_then(|own| self.shown_sizes.get(&own).copied()).unwrap_or(self.size())
    }

    /// The farthest that any device reaches, likewise.
    pub(super) fn widest_size(&self) -> Decimal {
        self.shown_sizes.values().copied().fold(self.size(), Decimal::max)
    }

    /// The metres to the unit of the size flag, if that is known.
    fn given_metres(&self) -> Option<f64> {
        let one = Length { value: 1.into(), unit: self.given_size().unit };
        match (one.unit, &self.roads) {
            (Unit::Metric(_), _) => Some(one.in_units_of(1.0).to_f64()),
            (Unit::Bare, Some(roads)) => Some(
                1.0 / roads.distance(Length { unit: Unit::METRE, ..one }, false).ok()?.to_f64(),
            ),
            (Unit::Bare, None) if self.listed.is_none() => self.frame.metres,
            (Unit::Bare | Unit::Degree, _) => None,
        }
    }

    /// The size in a column for each of these records. The size flag fills empty cells.
    fn column_sizes(
        &self,
        features: &Features,
        column: usize,
        records: impl Iterator<Item = u32>,
        notes: &mut Vec<Message>,
    ) -> Result<Sizes> {
        let (name, given) = (features.attributes.name(column), self.given_size());
        let is_ours =
            features.attributes.find(&["segments"]).is_some() && STATED_SIZES.contains(&name);
        let unit = if is_ours {
            format!("1{}", self.size_unit()).parse::<Length>().map_err(Error::new)?.unit
        } else {
            given.unit
        };
        let named = Unit::of_column(name).map(|unit| Length { value: 1.into(), unit });
        let differs = |(named, metres): (Length, f64)| {
            named.is_metric() && (named.in_units_of(metres).to_f64() - 1.0).abs() > UNIT_TOLERANCE
        };
        if let Some((named, _)) = named.zip(self.given_metres()).filter(|&own| differs(own)) {
            let size =
                Length { value: given_in(given, named, self.given_metres()), unit: named.unit };
            return Err(Error::new(format!("its column {} has another unit than the size {given}, which gives the unit of reach", listed([name], 1)))
                .with_remedy(format!("give the size as {size}, or rename the column"))
                .in_file(&features.path));
        }
        let (lengths, mut empty) = (amounts::lengths(features, column, unit)?, 0);
        let size = |record: u32| {
            empty += usize::from(lengths[record as usize].is_none());
            let own = match lengths[record as usize] {
                Some(own) if is_ours && unit == Unit::Bare => Ok((own.value, own.value)),
                own => self.converted(own.unwrap_or(given)),
            };
            let fits = |own: (Decimal, Decimal)| {
                if self.instance.has_shapes() && self.frame.footprint.with_size(own.0).is_err() {
                    let cause = format!(
                        "a reach of {} is over a thousand times the size {given}, or leaves nothing inside the margin",
                        own.1
                    );
                    return Err(Error::new(cause).with_remedy("check its unit"));
                }
                Ok(own)
            };
            own.and_then(fits).map_err(|error| features.blame(record, error))
        };
        let sizes = records.map(size).collect::<Result<_>>()?;
        let filled = (empty > 0)
            .then(|| format!(", and {given} where that is empty ({})", counted(empty, "record")));
        notes.push(
            features.remark(
                &format!(
                    "each reaches as far as its {} says{}",
                    listed([name], 1),
                    filled.unwrap_or_default()
                )
                .into(),
            ),
        );
        Ok(sizes)
    }

    fn site_sizes(&self, notes: &mut Vec<Message>) -> Result<Option<Sizes>> {
        let Some(name) = &self.problem.reach else { return Ok(None) };
        let file = self.site_features();
        let has_it = |own: &&Features| !alike(own.attributes.names(), name).is_empty();
        if file.filter(has_it).is_none() && self.existing_file.as_ref().filter(has_it).is_some() {
            notes.extend(file.map(|own| {
                own.remark(
                    &format!(
                        "it has no column {}, so each reaches {}",
                        quoted(name),
                        self.given_size()
                    )
                    .into(),
                )
            }));
            return Ok(None);
        }
        let features =
            file.or(self.existing_file.as_ref()).ok_or_else(|| lacks_sites(Setting::Reach))?;
        let column = named(features.attributes.names(), name)
            .map_err(|error| error.in_file(&features.path))?;

        let records: Vec<_> = self.all_sites().iter().map(|own| own.record.unwrap_or(0)).collect();
        self.column_sizes(features, column, records.into_iter(), notes).map(Some)
    }

    /// The column of a file of existing devices that has their sizes, or else their types.
    pub(super) fn size_column(&self, features: &Features) -> Option<(usize, bool)> {
        let (attributes, has_types) = (&features.attributes, self.problem.catalogue.is_some());
        let own = self
            .problem
            .reach
            .as_ref()
            .and_then(|name| alike(attributes.names(), name).first().copied());
        let is_ours = attributes.find(&["segments"]).is_some();
        let stated = attributes
            .find(STATED_SIZES)
            .filter(|_| is_ours && self.problem.reach.is_some() || has_types);
        let by_type = attributes.find(STATED_TYPES).filter(|_| has_types);
        (stated.filter(|_| is_ours).or(own).or(stated).map(|own| (own, false)))
            .or(by_type.map(|own| (own, true)))
    }

    fn existing_sizes(
        &self,
        records: &[u32],
        of_types: &Sizes,
        of_sites: Option<&Sizes>,
        notes: &mut Vec<Message>,
    ) -> Result<Option<Sizes>> {
        let Some(path) =
            self.problem.existing.as_ref().filter(|_| !self.instance.existing().is_empty())
        else {
            return Ok(None);
        };
        let found = self.existing_file.as_ref().and_then(|own| Some((own, self.size_column(own)?)));
        match (found, self.instance.reaches().zip(of_sites)) {
            (Some((features, (column, false))), _) => self.column_sizes(features, column, records.iter().copied(), notes).map(Some),
            (Some((features, (column, true))), _) => {
                let size = |&record: &u32| Ok(of_types[self.type_in(features, column, record)? as usize]);
                records.iter().map(size).collect::<Result<_>>().map(Some)
            }
            (None, _) if of_types.len() > 1 => Err(Error::new("it does not say of which type each existing device is")
                .with_remedy("give a file with the name of each one's type in a column called device, or its size in one called reach")
                .in_file(path)),
            (None, Some((table, sizes))) => Ok(Some(table.existing().iter().map(|own| sizes[own.index()]).collect())),
            (None, None) => {
                notes.push(format!("{}: it states no reach, so each reaches {}", path.display(), self.given_size()).into());
                Ok(None)
            }
        }
    }

    /// The position of the type that a record names.
    pub(super) fn type_in(&self, features: &Features, column: usize, record: u32) -> Result<u32> {
        let (name, types) = (features.attributes.get(column, record), self.instance.types());
        // Our own tables put a quote before what a spreadsheet would take for a formula.
        let found = types
            .iter()
            .position(|own| own.name() == name || Some(own.name()) == name.strip_prefix('\''));
        let unknown = || {
            let cause = if is_missing(name) {
                "its type is missing".to_owned()
            } else {
                format!("there is no type of device {}", quoted(name))
            };
            features.blame(
                record,
                Error::new(cause).with_remedy(format!(
                    "the types are: {}",
                    listed(types.iter().map(DeviceType::name), 20)
                )),
            )
        };
        found.map(|own| own as u32).ok_or_else(unknown)
    }

    /// The type of a record of a cover, if it names one, or states a size that only types have.
    pub(super) fn stated_type(&self, features: &Features, record: u32) -> Result<Option<u32>> {
        let (attributes, mut numbers) = (&features.attributes, features.numbers);
        let kinds = self.instance.type_numbers();
        match attributes.find(STATED_TYPES) {
            _ if self.instance.turns() => self.stated_way(features, record),
            _ if self.instance.types().is_empty() => Ok(Some(0)),
            Some(column) => self.type_in(features, column, record).map(Some),
            None if kinds.len() == 1 => Ok(Some(0)),
            None => {
                let size = attributes
                    .find(STATED_SIZES)
                    .and_then(|column| numbers.parse(attributes.get(column, record), "").ok());
                Ok(kinds
                    .filter(|&kind| Some(self.device_size(None, kind)) == size)
                    .min_by_key(|&kind| self.instance.device_cost(None, kind)))
            }
        }
    }
}

/// The number that `given` has in the unit of `other`.
fn given_in(given: Length, other: Length, metres: Option<f64>) -> Decimal {
    let value = given.value.to_f64() * metres.unwrap_or(1.0) / other.in_units_of(1.0).to_f64();
    format!("{value:.5e}").parse().unwrap_or(given.value)
}

pub(super) fn advised(error: segcover_core::Error) -> Error {
    let remedy = match error {
        segcover_core::Error::NeedsOneSize(_) => {
            message!("leave out {} and {}", Setting::ConflictFree, Setting::Unsplit)
        }
        segcover_core::Error::NotTurnable => message!("leave out {}", Setting::Turn),
        segcover_core::Error::NotWithCapacity(_) => message!(
            "leave out the capacity, or {}, {} and {}",
            Setting::Whole,
            Setting::Times,
            Setting::ConflictFree
        ),
        segcover_core::Error::BackupNeedsSites | segcover_core::Error::CapacityNeedsSites => {
            message!("add {} or {}", Setting::Sites.set("FILE"), Setting::AtNodes)
        }
        _ => "check the sizes, their unit and the margin".into(),
    };
    Error::from(error).with_remedy(remedy)
}

pub(super) fn needs_type() -> Error {
    Error::new("it does not say of which type its device is")
        .with_remedy("give the name of each one's type in a column called device")
}
