//! The sites of a file: their centres, costs and names.

use geo::{InteriorPoint, LineString, MultiPolygon, Polygon};
use segcover_core::{Decimal, Instance, Setting, message};

use super::{amounts, frame::Frame, naming::name_column};
use crate::{
    error::{Error, Place, Result, counted, listed},
    position::{Position, floats, position_of},
    read::{
        attributes::{named, simplified, words},
        features::{Features, Shape},
    },
};

/// Words that suggest a cost, without saying so.
const PRICE_WORDS: &[&str] = &[
    "price",
    "capex",
    "opex",
    "fee",
    "rent",
    "expense",
    "investment",
    "budget",
    "usd",
    "eur",
    "gbp",
    "kosten",
    "preis",
    "prix",
    "coût",
    "cout",
    "precio",
    "custo",
];

/// Site number i is part i of the features.
#[derive(Debug)]
pub(crate) struct SiteFile {
    pub(crate) features: Features,
    pub(crate) cost_column: Option<usize>,
    pub(crate) name_column: Option<usize>,
}

impl SiteFile {
    /// `cost` is the column that the user named, and `id` that of the ids if it is settled.
    pub(super) fn new(
        mut features: Features,
        cost: Option<&str>,
        id: Option<usize>,
    ) -> Result<Self> {
        if features.record_count() == 0 {
            return Err(Error::new("there are no sites in it")
                .at(Place::line(1))
                .with_remedy("list at least one, as a row x,y"));
        }
        shrink_polygons(&mut features);
        let cost_column = match cost.map(|name| (name, named(features.attributes.names(), name))) {
            Some(("none", Err(_))) => None,
            Some((_, column)) => Some(column?),
            None => find_cost(&mut features),
        };
        let detail =
            cost_column.map(|column| format!("costs from {}", features.attributes.name(column)));
        features.origin.details.extend(detail);
        Ok(Self {
            name_column: id.or_else(|| name_column(&features.attributes)),
            features,
            cost_column,
        })
    }

    pub(super) fn apply(&self, instance: Instance, frame: &Frame) -> Result<Instance> {
        let features = &self.features;
        let from = frame.foreign(features.crs.as_ref());
        let centre = |(record, _, vertices): (u32, Shape, &[Position])| {
            let centre = match vertices {
                [] => Err(Error::new("the site has no coordinates")),
                [position] => {
                    frame.adopt(*position, from).and_then(|position| frame.point(position))
                }
                _ => Err(Error::new("a site must be a point or a polygon, but this is a line")
                    .with_remedy(message!(
                        "choose a layer of points, or give {} for the ends of the links",
                        Setting::AtNodes
                    ))),
            };
            centre.map_err(|error| features.blame(record, error))
        };
        let instance = instance.with_sites(features.parts().map(centre).collect::<Result<_>>()?)?;
        let Some(column) = self.cost_column else { return Ok(instance) };
        let costs = amounts::read(features, column, "cost")?;
        let cost = |(record, ..): (u32, _, _)| {
            let missing = || {
                let cause =
                    format!("the cost in column {} is missing", features.attributes.name(column));
                features.blame(
                    record,
                    Error::new(cause).with_remedy(message!(
                        "give each row a number, 0 or more, or give {}",
                        Setting::Cost.set("none")
                    )),
                )
            };
            costs[record as usize].ok_or_else(missing)
        };
        Ok(instance.with_costs(&features.parts().map(cost).collect::<Result<Vec<Decimal>>>()?)?)
    }
}

/// Puts a point inside it in the place of each record's polygons.
pub(super) fn shrink_polygons(features: &mut Features) {
    if features.parts().all(|part| part.1 != Shape::Ring) {
        return;
    }
    let mut count = 0;
    features.rewrite_shapes(|_, parts| {
        let mut polygons: Vec<Polygon> = Vec::new();
        for (shape, vertices) in parts.extract_if(.., |part| part.0 != Shape::Line) {
            let ring: LineString = vertices.into_iter().map(floats).collect();
            match polygons.last_mut() {
                Some(polygon) if shape == Shape::Hole => polygon.interiors_push(ring),
                _ => polygons.push(Polygon::new(ring, Vec::new())),
            }
        }
        if !polygons.is_empty() {
            let inside = MultiPolygon(polygons).interior_point();
            parts.push((
                Shape::Line,
                Vec::from_iter(inside.and_then(|point| position_of(point.into()).ok())),
            ));
            count += 1;
        }
    });
    features
        .origin
        .details
        .push(format!("a point inside each polygon ({})", counted(count, "record")));
}

/// The one column of numbers with "cost" in its name. Any doubt is told to the user.
fn find_cost(features: &mut Features) -> Option<usize> {
    let attributes = &features.attributes;
    let is_exact =
        |column: usize| ["cost", "costs"].contains(&&*simplified(attributes.name(column)));
    let columns = |is_it: fn(&str) -> bool| {
        let named = (0..attributes.names().len()).filter(|&column| is_it(attributes.name(column)));
        named.partition::<Vec<_>, _>(|&column| {
            is_exact(column) || amounts::has_numbers(features, column)
        })
    };
    let (costs, texts) = columns(|name| name.to_lowercase().contains("cost"));
    let (prices, _) = columns(|name| {
        words(name).iter().any(|word| PRICE_WORDS.contains(&word.trim_end_matches('s')))
    });
    let exact: Vec<_> = costs.iter().copied().filter(|&column| is_exact(column)).collect();
    let (chosen, doubtful) = match (&costs[..], &exact[..]) {
        (&[column], _) => return Some(column),
        ([], _) if prices.is_empty() => {
            let names = listed(texts.iter().map(|&column| attributes.name(column)), 10);
            let detail = (!texts.is_empty())
                .then(|| format!("each site counting as 1, since {names} is text"));
            features.origin.details.extend(detail);
            return None;
        }
        ([], _) => (None, prices),
        (_, &[column]) => (Some(column), costs),
        _ => (None, costs),
    };
    let taken = match chosen {
        Some(column) => format!("{} is taken", attributes.name(column)),
        None => "none is taken, so each site counts as 1".to_owned(),
    };
    let names = listed(doubtful.iter().map(|&column| attributes.name(column)), 10);
    features.warnings.push(message!(
        "the sites' cost could be in {names}; {taken}. Choose with {}, or {}",
        Setting::Cost.set("COLUMN"),
        Setting::Cost.set("none")
    ));
    chosen
}
