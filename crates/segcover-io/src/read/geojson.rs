//! GeoJSON, with or without the old `crs` member, and sequences of it.

use segcover_crs::Crs;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{
    features::Features,
    geometry,
    json::{self, Members},
};
use crate::{
    error::{Error, Place, Result},
    stored::Stored,
};

/// RFC 8142 starts each text of a sequence with this.
const RECORD_SEPARATOR: char = '\u{1e}';

/// A collection, a feature or a geometry. Members stay raw until they are needed.
#[derive(Deserialize)]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    crs: serde_json::Value,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    id: Option<&'a RawValue>,
    #[serde(default)]
    properties: Members<'a>,
    geometry: Option<&'a RawValue>,
    #[serde(default, rename = "exceededTransferLimit")]
    is_cut_short: bool,
    segcover: Option<&'a RawValue>,
}

pub(super) fn read(text: &str) -> Result<Features> {
    let spaced = text.contains(RECORD_SEPARATOR).then(|| text.replace(RECORD_SEPARATOR, " "));
    let text = spaced.as_deref().unwrap_or(text);
    let mut features = Features::new("GeoJSON");
    let mut texts = serde_json::Deserializer::from_str(text).into_iter::<Object<'_>>();
    let mut start = 0;
    while let Some(root) = texts.next() {
        let root = root.map_err(|error| json::invalid("GeoJSON", &error))?;
        if start > 0 {
            features.origin.format = "a GeoJSON sequence";
        }
        add_root(&mut features, &root, &text[start..texts.byte_offset()])?;
        start = texts.byte_offset();
    }
    if start == 0 {
        return Err(Error::new("it is empty"));
    }
    features.is_crs_implied = features.stated_system.is_none();
    features.crs = features.crs.take().or(features.is_crs_implied.then(Crs::wgs84));
    Ok(features)
}

fn add_root(features: &mut Features, root: &Object<'_>, text: &str) -> Result<()> {
    geometry::declared_crs(features, &root.crs)?;
    let members = match (root.kind.as_str(), &root.features) {
        ("FeatureCollection", Some(members)) => members,
        ("FeatureCollection", None) => {
            return Err(Error::new("the FeatureCollection has no features member"));
        }
        ("Topology", _) => {
            return Err(Error::new("it is TopoJSON").with_remedy("convert it to GeoJSON"));
        }
        _ => return add_feature(features, root, text),
    };
    if root.is_cut_short || root.properties.has("exceededTransferLimit") {
        features.warnings.push(json::CUT_SHORT.to_owned());
    }
    if let Some(stamp) = root.segcover {
        features.stored = Some(Stored::from_stamp(stamp.get())?);
    }
    members.iter().try_for_each(|member| {
        let feature = serde_json::from_str(member.get()).map_err(|error| {
            Error::new(format!("it is not a GeoJSON feature: {}", json::cause_of(&error)))
                .at(next_place(features))
        })?;
        add_feature(features, &feature, member.get())
    })
}

fn next_place(features: &Features) -> Place {
    Place("feature", u64::from(features.record_count()) + 1)
}

fn add_feature(features: &mut Features, feature: &Object<'_>, text: &str) -> Result<()> {
    let place = next_place(features);
    let mut add = || {
        features.begin(place)?;
        feature.properties.add_to(features)?;
        let id = feature.id.filter(|_| !feature.properties.has("id"));
        id.map_or(Ok(()), |id| json::set(features, "id", id))?;
        geometry::declared_crs(features, &feature.crs)?;
        let shape = if feature.kind == "Feature" {
            feature.geometry.map(RawValue::get)
        } else {
            Some(text)
        };
        shape.map_or(Ok(()), |shape| geometry::add_json(features, shape))?;
        features.end_record();
        Ok(())
    };
    add().map_err(|error: Error| error.at(place))
}
