//! GPX. Its layers are `tracks`, `routes` and `waypoints`, as GDAL names them.

use rstar::{PointDistance, RTree, primitives::Line};
use segcover_core::{Setting, message};
use segcover_crs::Crs;

use super::{
    features::{Features, Shape},
    numbers::plain,
    reading::{Reading, Role},
    xml::{self, Tag, Visitor},
};
use crate::{
    error::{Place, Result, counted},
    position::{Position, envelope, floats},
    stored::Stored,
};

const WAYPOINTS: &str = "waypoints";
const TRACKS: &str = "tracks";
const ROUTES: &str = "routes";
const LAYERS: [(&str, &str); 3] = [("trk", TRACKS), ("rte", ROUTES), ("wpt", WAYPOINTS)];
/// A route's stop is on a track within this many degrees, about 200 m, and this share of the route's extent.
const STOP_SLACK: [f64; 2] = [0.002, 0.02];

struct Item {
    place: Place,
    layer: &'static str,
    fields: Vec<(String, String)>,
    lines: Vec<Vec<Position>>,
}

#[derive(Default)]
struct Parser {
    items: Vec<Item>,
    stamp: Option<String>,
}

pub(super) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let mut parser = Parser::default();
    xml::walk(text, &mut parser)?;
    let mut features = Features::new("GPX");
    features.crs = Some(Crs::wgs84());
    features.stored = parser.stamp.as_deref().map(Stored::from_stamp).transpose()?;
    if reading.layer().is_none() {
        features.origin.left_out = remove_planned_routes(&mut parser.items);
        let routes = Some(features.origin.left_out).filter(|&count| count > 0);
        features.origin.details.extend(routes.map(|count| {
            message!(
                "without {} that a track follows, which {} would pick",
                counted(count, "route"),
                Setting::Layer.set("routes")
            )
        }));
    }
    let count = |layer: &str| parser.items.iter().filter(|item| item.layer == layer).count();
    let mut layers: Vec<_> =
        LAYERS.iter().map(|layer| layer.1).filter(|layer| count(layer) > 0).collect();
    if reading.layer().is_some() {
        layers = vec![layers[reading.choose_layer(&layers)?]];
    } else if layers.len() > 1 && layers.contains(&WAYPOINTS) {
        layers.retain(|&layer| (layer == WAYPOINTS) == (reading.role != Role::Links));
        let left_out = message!(
            "without {}, which {} would pick",
            counted(count(WAYPOINTS), "waypoint"),
            Setting::Layer.set("waypoints")
        );
        features.origin.details.extend((reading.role == Role::Links).then_some(left_out));
    }
    features.origin.layer = Some(layers.join(" and ")).filter(|layer| !layer.is_empty());
    for item in parser.items.iter().filter(|item| layers.contains(&item.layer)) {
        features.begin(item.place)?;
        item.fields.iter().try_for_each(|(name, value)| features.set(name, value))?;
        let filled = item.lines.iter().filter(|line| !line.is_empty());
        filled.for_each(|line| features.push_part(Shape::Line, line));
        features.end_record();
    }
    Ok(features)
}

/// Planners save the stops as a route beside the way that they found as a track. The straight legs
/// between those stops are not travelled. Returns how many such routes there were.
fn remove_planned_routes(items: &mut Vec<Item>) -> usize {
    let Some(&[_, latitude]) =
        items.iter().filter(|item| item.layer == ROUTES).find_map(|route| route.lines[0].first())
    else {
        return 0;
    };
    let squeeze = latitude.to_f64().to_radians().cos();
    let flat = |&position: &Position| {
        let [lon, lat] = floats(position);
        [squeeze * lon, lat]
    };
    let tracks = items.iter().filter(|item| item.layer == TRACKS).flat_map(|track| &track.lines);
    let pieces = tracks
        .flat_map(|line| line.windows(2))
        .map(|pair| Line::new(flat(&pair[0]), flat(&pair[1])));
    let is_on_the_globe = |piece: &Line<[f64; 2]>| piece.length_2() > 0.0 && piece.length_2() < 1e6;
    let pieces = RTree::bulk_load(pieces.filter(is_on_the_globe).collect());
    let is_planned = |route: &Item| {
        let [low, high] = envelope(route.lines[0].iter().map(flat));
        let slack = STOP_SLACK[0] + STOP_SLACK[1] * low.distance_2(&high).sqrt();
        let is_near =
            |stop| pieces.locate_within_distance(flat(stop), slack * slack).next().is_some();
        !route.lines[0].is_empty() && route.lines[0].iter().all(is_near)
    };
    items.extract_if(.., |item| item.layer == ROUTES && is_planned(item)).count()
}

impl Visitor for Parser {
    fn open(&mut self, path: &[&str], tag: &Tag<'_>, place: Place) -> Result<()> {
        if let [_, name] = path
            && let Some(&(_, layer)) = LAYERS.iter().find(|layer| layer.0 == *name)
        {
            self.items.push(Item { place, layer, fields: Vec::new(), lines: vec![Vec::new()] });
        }
        let Some(item) = self.items.last_mut() else { return Ok(()) };
        match path {
            [_, "trk", "trkseg"] => item.lines.push(Vec::new()),
            // Garmin keeps the path to the next stop in each stop's extension.
            [_, "wpt"]
            | [_, "rte", "rtept"]
            | [_, "rte", "rtept", .., "rpt"]
            | [_, "trk", .., "trkpt"] => {
                let position = [
                    plain(tag.get("lon")?.trim(), "longitude")?,
                    plain(tag.get("lat")?.trim(), "latitude")?,
                ];
                item.lines.last_mut().into_iter().for_each(|line| line.push(position));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Result<()> {
        let text = text.trim();
        match (path, self.items.last_mut()) {
            ([_, "metadata", "extensions", "segcover"], _) => self.stamp = Some(text.to_owned()),
            (
                [_, "wpt" | "rte" | "trk", name]
                | [_, "wpt" | "rte" | "trk", "extensions", .., name],
                Some(item),
            ) if !text.is_empty() => {
                item.fields.push(((*name).to_owned(), text.to_owned()));
            }
            _ => {}
        }
        Ok(())
    }
}
