//! A table of types of device, which takes the place of a size.

use std::path::Path;

use segcover_core::{Decimal, Message, Setting, message};
use serde::{Deserialize, Serialize};

use crate::{
    error::{Error, Place, Result, listed, quoted},
    length::{Length, Side, Unit},
    problem::Problem,
    read::{
        self,
        attributes::words,
        features::Features,
        numbers::is_missing,
        reading::{Reading, Role},
        sources::Sources,
    },
    resolve::{amounts, capacities, describe},
};

/// The usual names of the column that names a type, the likeliest first, simplified.
const NAME_COLUMNS: &[&str] = &["name", "device", "type", "model", "id"];

/// What the sizes of a catalogue are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Measure {
    Radius,
    Side,
    Along,
    Within,
}

impl Measure {
    /// That which a column holds, if it is called so and perhaps by a unit.
    pub(crate) fn of_column(name: &str) -> Option<Self> {
        let words = Some(words(name)).filter(|own| own.len() <= 2)?;
        let all = [Self::Radius, Self::Side, Self::Along, Self::Within];
        all.into_iter().find(|own| words.first().is_some_and(|word| word == own.setting().name()))
    }

    fn setting(self) -> Setting {
        match self {
            Self::Radius => Setting::Radius,
            Self::Side => Setting::Side,
            Self::Along => Setting::Along,
            Self::Within => Setting::Within,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub(crate) name: String,
    #[serde(with = "as_text")]
    pub(crate) size: Length,
    pub(crate) cost: Decimal,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) capacity: Option<Decimal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Catalogue {
    measure: Measure,
    pub(crate) types: Vec<Entry>,
    /// What the user is told of its file.
    #[serde(skip)]
    pub(crate) note: Option<Message>,
    #[serde(skip)]
    pub(crate) warnings: Vec<Message>,
}

impl Catalogue {
    fn of(features: &mut Features) -> Result<Self> {
        let attributes = &features.attributes;
        let sizes: Vec<_> = attributes
            .names()
            .zip(0..)
            .filter_map(|(name, at)| Some((Measure::of_column(name)?, at)))
            .collect();
        let cost = attributes
            .find(&["cost", "price"])
            .or_else(|| attributes.names().position(|own| own.to_lowercase().contains("cost")));
        let (&[(measure, size)], Some(name), Some(cost)) =
            (&sizes[..], attributes.find(NAME_COLUMNS), cost)
        else {
            let cause = format!("its columns are: {}", listed(attributes.names(), 40));
            return Err(Error::new(cause).with_remedy(EXPECTED));
        };
        let unit = Unit::of_column(attributes.name(size))
            .filter(|_| measure != Measure::Within)
            .unwrap_or(Unit::Bare);
        let (sizes, costs) =
            (amounts::lengths(features, size, unit)?, amounts::read(features, cost, "cost")?);
        let capacity = capacities::likely_column(attributes);
        let rooms = capacity
            .map(|column| Ok::<_, Error>((column, amounts::read(features, column, "capacity")?)))
            .transpose()?;
        let mut types = Vec::<Entry>::new();
        for record in features.records() {
            let (own, fault) = (attributes.get(name, record), |cause: String, remedy| {
                features.blame(record, Error::new(cause).with_remedy(remedy))
            });
            let missing = |column| {
                fault(
                    format!("its {} is missing", listed([attributes.name(column)], 1)),
                    "fill it in, or remove the row",
                )
            };
            let entry = Entry {
                name: (!is_missing(own)).then(|| own.to_owned()).ok_or_else(|| missing(name))?,
                size: sizes[record as usize].ok_or_else(|| missing(size))?,
                cost: costs[record as usize].ok_or_else(|| missing(cost))?,
                capacity: rooms
                    .as_ref()
                    .map(|(column, all)| all[record as usize].ok_or_else(|| missing(*column)))
                    .transpose()?,
            };
            let is_alike = |other: &Entry| {
                other.size.unit == entry.size.unit
                    || other.size.is_metric() && entry.size.is_metric()
            };
            if types.iter().any(|other| other.name == own) {
                return Err(fault(
                    format!("the type {} is listed twice", quoted(own)),
                    "give each type a name of its own",
                ));
            } else if !types.iter().all(is_alike)
                || measure == Measure::Within && entry.size.unit != Unit::Bare
            {
                let remedy =
                    "give every size a unit, or none; distances in a table of reach take none";
                return Err(fault(
                    format!("the unit of {} is not like the others", entry.size),
                    remedy,
                ));
            }
            types.push(entry);
        }
        if types.is_empty() {
            return Err(Error::new("there are no types in it")
                .at(Place::line(1))
                .with_remedy(EXPECTED));
        }
        let others = attributes
            .names()
            .zip(0..)
            .filter(|own| ![name, size, cost].contains(&own.1) && Some(own.1) != capacity);
        let unused = Some(listed(others.map(|own| own.0), 10)).filter(|own| !own.is_empty());
        let detail =
            format!("sizes from {}, costs from {}", attributes.name(size), attributes.name(cost));
        features.origin.details.extend(
            [detail]
                .into_iter()
                .chain(capacity.map(|own| format!("capacities from {}", attributes.name(own))))
                .chain(unused.map(|own| format!("not using {own}"))),
        );
        let warnings = features.warnings.0.iter().map(|own| features.remark(own)).collect();
        Ok(Self { measure, types, note: Some(describe(features, None)), warnings })
    }

    pub(crate) fn has_capacities(&self) -> bool {
        self.types.iter().any(|own| own.capacity.is_some())
    }

    fn largest(&self) -> Length {
        let sizes = self.types.iter().map(|own| own.size);
        sizes.max_by_key(|own| own.in_units_of(1.0)).unwrap_or(Decimal::ZERO.into())
    }

    /// Rewords an error that asks for another unit in the size flag, which was not given.
    pub(crate) fn explain(&self, error: Error, path: Option<&Path>) -> Error {
        let mut values = error
            .message()
            .mentions()
            .filter(|own| own.setting() == self.measure.setting())
            .filter_map(|own| own.value().map(str::to_owned))
            .collect::<Vec<_>>();
        values.retain(|own| *own == self.largest().to_string());
        let (Some(path), [size, ..]) = (path, &values[..]) else { return error };
        let remedy = match self.largest().unit {
            Unit::Bare => message!(
                "give the sizes a unit, as in {size}m, or call their column {}_m",
                self.measure.setting().name()
            ),
            Unit::Degree | Unit::Metric(_) => message!(
                "give bare numbers in the input's unit, in a column called {}; or name its system with {}",
                self.measure.setting().name(),
                Setting::Crs
            ),
        };
        Error::new(format!("a size of {size} cannot be put in the unit of the input"))
            .with_remedy(remedy)
            .in_file(path)
    }
}

pub(crate) const EXPECTED: &str =
    "types of device need the header name,cost and one of radius, side, along or within";

impl Problem {
    /// The same with its types of device read, the largest of which is its size; or with the size of its paper.
    pub(crate) fn with_catalogue(&self, sources: &Sources) -> Result<Self> {
        let Some(path) = self.devices.as_ref().filter(|_| self.catalogue.is_none()) else {
            return self.on_paper();
        };
        let given = self
            .side
            .map(Side::setting)
            .or(self.along.map(|_| Setting::Along))
            .or(self.within.map(|_| Setting::Within));
        if self.least.is_some() || given.is_some() {
            let cause = match given {
                Some(size) => {
                    message!("{} and {} both say how far a device reaches", Setting::Devices, size)
                }
                None => message!(
                    "{} says how far each type reaches, so there is no least size to find",
                    Setting::Devices
                ),
            };
            return Err(Error::about(cause).with_remedy("leave out one of them"));
        }
        let mut features = read::file(sources, path, Reading::new(Role::Devices, self))?;
        let catalogue = Catalogue::of(&mut features).map_err(|error| error.in_file(path))?;
        let (measure, size, mut problem) = (catalogue.measure, catalogue.largest(), self.clone());
        let of_network =
            [self.length.is_some(), self.snap.is_some(), self.network.is_some()].contains(&true);
        let wanted =
            self.table.as_ref().map(|_| Measure::Within).or(of_network.then_some(Measure::Along));
        let mismatch = |remedy| {
            Err(Error::new(format!(
                "its sizes are in a column called {}",
                measure.setting().name()
            ))
            .with_remedy(remedy)
            .in_file(path))
        };
        match (wanted, measure) {
            (Some(wanted), _) if wanted != measure => {
                return mismatch(message!(
                    "with these options, call it {}",
                    wanted.setting().name()
                ));
            }
            (None, Measure::Within) => {
                return mismatch(message!(
                    "give the distances with {}",
                    Setting::Table.set("FILE")
                ));
            }
            (_, Measure::Radius) => problem.side = Some(Side::disc(size).map_err(Error::new)?),
            (_, Measure::Side) => {
                problem.side = Some(size.to_string().parse().map_err(Error::new)?)
            }
            (_, Measure::Along) => problem.along = Some(size),
            (_, Measure::Within) => problem.within = Some(size.value),
        }
        Ok(Self { catalogue: Some(catalogue), ..problem })
    }
}

mod as_text {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    use super::Length;

    pub(super) fn serialize<S: Serializer>(value: &Length, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(value)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Length, D::Error> {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
