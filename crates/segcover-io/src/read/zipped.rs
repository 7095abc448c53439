//! What a zip archive stands for: a workbook, a KMZ, the stages of a trip, or layers to choose from.

use std::path::Path;

use segcover_core::message;

use super::{
    archive::{self, Archive, file_name, stem},
    attributes::alike,
    bytes_named,
    features::Features,
    kml,
    reading::{Reading, Role},
    source::{decode, extension},
};
use crate::error::{Error, Remarks, Result, counted, listed};

/// The files that may be meant. Unless one is named, only those of the first group that is present
/// count, since portals pack a table of metadata beside the data.
const DATA_EXTENSIONS: &[&[&str]] = &[
    &["shp", "gpkg", "kml", "gpx", "geojson", "geojsonl", "graphml", "inp"],
    &["csv", "tsv", "json", "gml", "tsp"],
    &["xlsx", "kmz", "osm", "pbf"],
    &["txt"],
];
/// Files of these formats are read together, as their own folders and tracks are.
const STAGE_EXTENSIONS: [&str; 3] = ["gpx", "kml", "kmz"];

/// `outer` is the size of the archive around this one, if there is one.
pub(super) fn read(bytes: &[u8], outer: Option<usize>, reading: Reading<'_>) -> Result<Features> {
    let archive = Archive::open(bytes, outer.unwrap_or(bytes.len()), reading.layer())?;
    if archive.has("xl/workbook.xml") {
        #[cfg(feature = "xlsx")]
        return super::xlsx::read(bytes, reading);
        #[cfg(not(feature = "xlsx"))]
        return Err(Error::not_built_in("xlsx"));
    }
    let members = candidates(&archive, reading)?;
    let mut zipped = Zipped { archive, size: outer.is_none().then_some(bytes.len()) };
    let only = Some(&members[0]).filter(|only| members.len() == 1 && kind(only) != "shp");
    let is_named = |only: &&String| reading.layer().is_some_and(|wanted| is_called(only, wanted));
    let has_layers = |only: &&String| ["gpkg", "kml", "kmz", "xlsx"].contains(&&*kind(only));
    let main = members.iter().find(|name| *name == "doc.kml");
    if let Some(member) = main.or(only.filter(|only| has_layers(only) || !is_named(only))) {
        return zipped.member(member, reading);
    }
    let is_unique =
        |name| members.iter().take(1000).filter(|other| stem(other) == stem(name)).count() == 1;
    let layers: Vec<_> =
        members.iter().map(|name| if is_unique(name) { stem(name) } else { name }).collect();
    let are_stages = reading.role == Role::Links
        && reading.layer().is_none()
        && !reading.is_shared
        && members.iter().all(|name| STAGE_EXTENSIONS.contains(&&*kind(name)));
    let member = match reading.choose_layer(&layers) {
        Err(_) if are_stages => return zipped.stages(members, reading),
        chosen => &members[chosen?],
    };
    let mut features = zipped.member(member, Reading { is_layer: true, ..reading })?;
    features.origin.layer.get_or_insert_with(|| stem(member).to_owned());
    features.warnings.extend(reading.doubt_of_layers(&layers));
    Ok(features)
}

fn kind(member: &str) -> String {
    extension(Path::new(member))
}

fn is_called(member: &str, wanted: &str) -> bool {
    !alike([member, stem(member)].into_iter(), wanted).is_empty()
}

/// The members that could be the data. There is at least one.
fn candidates(archive: &Archive<'_>, reading: Reading<'_>) -> Result<Vec<String>> {
    let group = |extensions: &&[&str]| -> Vec<_> {
        archive
            .names()
            .filter(|name| extensions.contains(&&*kind(name)))
            .map(str::to_owned)
            .collect()
    };
    let mut groups = DATA_EXTENSIONS.iter().map(group).filter(|members| !members.is_empty());
    let has_wanted = |members: &Vec<String>| {
        reading.layer().is_some_and(|wanted| members.iter().any(|name| is_called(name, wanted)))
    };
    groups.clone().find(has_wanted).or_else(|| groups.next()).ok_or_else(|| {
        if archive.has("content.xml") {
            return Error::new("it is an OpenDocument spreadsheet")
                .with_remedy("save it as .xlsx or CSV");
        }
        let files = listed(archive.names().map(file_name), 10);
        Error::new(format!("it holds no file that segcover reads, only: {files}"))
            .with_remedy("unpack it, and convert the data with QGIS or ogr2ogr")
    })
}

struct Zipped<'a> {
    archive: Archive<'a>,
    /// Absent for an archive inside another, which may hold no third.
    size: Option<usize>,
}

impl Zipped<'_> {
    fn member(&mut self, member: &str, reading: Reading<'_>) -> Result<Features> {
        let mut features = self.unpack(member, reading)?;
        features.origin.details.0.insert(0, format!("zipped as {}", listed([member], 1)).into());
        Ok(features)
    }

    fn unpack(&mut self, member: &str, reading: Reading<'_>) -> Result<Features> {
        let (content, archive) = (self.archive.read(member)?, &mut self.archive);
        let features = match (content.starts_with(archive::MARK), self.size) {
            (true, Some(size)) => read(&content, Some(size), reading),
            (true, None) => {
                Err(Error::new("it is one archive too deep").with_remedy("unpack it first"))
            }
            _ if kind(member) == "kml" => {
                decode(content).and_then(|text| kml::read(&text, Some((archive, member)), reading))
            }
            _ => {
                let beside = &mut |extension: &str| archive.beside(member, extension);
                bytes_named(Path::new(member), content, beside, reading)
            }
        };
        features.map_err(|error| error.in_member(member))
    }

    /// All of them as one file. As within one, points give way to lines.
    fn stages(&mut self, mut members: Vec<String>, reading: Reading<'_>) -> Result<Features> {
        // One that another links to is read with that, so the outermost come first.
        members.sort_by_key(|name| name.matches('/').count());
        let mut stages = Vec::new();
        for member in &members {
            if !self.archive.was_read(member) {
                stages.push((member, self.unpack(member, reading)?));
            }
        }
        let has_paths = stages.iter().any(|stage| stage.1.has_paths());
        let (kept, points): (Vec<_>, Vec<_>) =
            stages.into_iter().partition(|stage| stage.1.has_paths() == has_paths);
        let names = |stages: &[(&String, _)]| listed(stages.iter().map(|stage| stage.0), 5);
        let mut details = Remarks::default();
        details.push(format!("zipped as {}: {}", counted(kept.len(), "file"), names(&kept)));
        details.extend(
            (!points.is_empty()).then(|| format!("without the points of {}", names(&points))),
        );
        let mut all = None::<Features>;
        for (member, stage) in kept {
            let own = stage
                .origin
                .details
                .0
                .iter()
                .filter(|detail| detail.as_str().starts_with("without"));
            details.extend(own.map(|detail| message!("{} {}", listed([member], 1), detail)));
            match &mut all {
                Some(all) => all.append(stage)?,
                None => all = Some(stage),
            }
        }
        let mut all = all.unwrap_or_default();
        all.origin.left_out +=
            points.iter().map(|stage| stage.1.record_count() as usize).sum::<usize>();
        (all.origin.layer, all.origin.details) = (None, details);
        Ok(all)
    }
}
