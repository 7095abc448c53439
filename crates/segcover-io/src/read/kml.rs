//! KML, as Google Earth and GDAL write it. Its folders are its layers.

mod description;
mod parser;

use segcover_crs::Crs;

use super::{
    archive::{Archive, stem},
    attributes::Kind,
    features::{Features, Shape},
    reading::{Reading, Role, is_named_for_another_role},
    source::decode,
};
use crate::{
    error::{Error, Result, counted, listed},
    stored::Stored,
};
use parser::{Document, Link, Placemark};

/// In an archive, with its own name there, it is read with the members that it links to.
pub(super) fn read(
    text: &str,
    zipped: Option<(&mut Archive<'_>, &str)>,
    reading: Reading<'_>,
) -> Result<Features> {
    let mut document = Document::default();
    let links = document.add(text, None)?;
    let mut features = Features::new("KML");
    features.crs = Some(Crs::wgs84());
    features.stored = document.stamp.as_deref().map(Stored::from_stamp).transpose()?;
    let unopened = match zipped {
        Some((archive, member)) => follow(&mut document, archive, member, links)?,
        None => links.len(),
    };
    account_for_the_rest(&document, unopened, &mut features)?;
    keep_chosen(&mut document, reading, &mut features)?;

    let mut labels = 0;
    for Placemark { place, fields, parts, folders } in &mut document.placemarks {
        features.begin(*place)?;
        for (name, value) in &*fields {
            let kind = document.text_fields.contains(name).then_some(Kind::Text);
            features.set_as(name, value, kind)?;
        }
        folders
            .last()
            .map_or(Ok(()), |&folder| features.set("folder", &document.folders[folder]))?;
        // A point beside a line or a polygon is where Google Earth shows the name.
        if parts.iter().any(|part| part.1.len() > 1) {
            labels += parts.extract_if(.., |part| part.1.len() == 1).count();
        }
        parts.drain(..).for_each(|(shape, vertices)| features.push_part(shape, &vertices));
        features.end_record();
    }
    description::add_attributes(&mut features);
    if labels > 0 && reading.role == Role::Links {
        let detail = format!("without {} beside lines", counted(labels, "label point"));
        features.origin.details.push(detail);
    }
    Ok(features)
}

/// Adds each member that is linked to, once. Returns the number of links that lead elsewhere.
fn follow(
    document: &mut Document,
    archive: &mut Archive<'_>,
    member: &str,
    links: Vec<Link>,
) -> Result<usize> {
    let from = |member: &str, links: Vec<Link>| -> Vec<_> {
        links.into_iter().rev().map(|link| (member.to_owned(), link)).collect()
    };
    let (mut open, mut unopened) = (from(member, links), 0);
    while let Some((owner, mut link)) = open.pop() {
        match archive.linked(&owner, &link.href) {
            Some(member) if archive.was_read(&member) => {}
            Some(member) if member.to_lowercase().ends_with(".kml") => {
                link.name = link.name.or_else(|| Some(stem(&member).to_owned()));
                let text = decode(archive.read(&member)?);
                let links = text.and_then(|text| document.add(&text, Some(link)));
                open.extend(from(&member, links.map_err(|error| error.in_member(&member))?));
            }
            _ => unopened += 1,
        }
    }
    Ok(unopened)
}

/// Tells of what shows in Google Earth and is not read.
fn account_for_the_rest(document: &Document, links: usize, features: &mut Features) -> Result<()> {
    let linked =
        format!("it links to {}, which segcover does not open", counted(links, "other file"));
    let overlays = counted(document.overlays, "image overlay");
    match (document.placemarks.is_empty(), links, document.overlays) {
        (true, 1.., _) => Err(Error::new(linked)
            .with_remedy("open it in Google Earth, and save the places themselves")),
        (true, _, 1..) => Err(Error::new(format!("it has no feature, only {overlays}"))
            .with_remedy("trace what is to be covered as a path or a polygon, and save that")),
        _ => {
            features.warnings.extend((links > 0).then_some(linked));
            features
                .origin
                .details
                .extend((document.overlays > 0).then(|| format!("without {overlays}")));
            Ok(())
        }
    }
}

/// Keeps the folder that the user or the role picks. Otherwise all are read.
fn keep_chosen(
    document: &mut Document,
    reading: Reading<'_>,
    features: &mut Features,
) -> Result<()> {
    let Document { placemarks, folders, stamp, .. } = document;
    let names = used_names(placemarks, folders);
    let is_picked = reading.role != Role::Links
        && names.len() > 1
        && (reading.is_shared || names.iter().any(|name| is_named_for_another_role(name)));
    let chosen = match reading.layer() {
        None if stamp.is_some() && reading.role.is_placed() && !names.contains(&"squares") => {
            "centres"
        }
        None if stamp.is_some() && reading.role.is_placed() => "squares",
        None if !is_picked => {
            if reading.role == Role::Links {
                leave_out_devices(
                    placemarks,
                    folders,
                    stamp.is_some() || reading.is_shared,
                    features,
                );
            }
            return Ok(());
        }
        _ => features.origin.layer.insert(names[reading.choose_layer(&names)?].to_owned()),
    };
    placemarks.retain(|mark| mark.folders.iter().any(|&folder| folders[folder] == chosen));
    Ok(())
}

/// The names of the folders that hold something, each once.
fn used_names<'a>(placemarks: &[Placemark], folders: &'a [String]) -> Vec<&'a str> {
    let mut seen = rustc_hash::FxHashSet::default();
    let all = placemarks.iter().flat_map(|mark| &mark.folders);
    all.map(|&folder| folders[folder].as_str()).filter(|name| seen.insert(*name)).collect()
}

/// Points in a folder that is named for sites or the like are not to be covered. Neither are its
/// polygons, if the file `has_devices`. Lines always are.
fn leave_out_devices(
    placemarks: &mut Vec<Placemark>,
    folders: &[String],
    has_devices: bool,
    features: &mut Features,
) {
    let is_for_devices: Vec<_> =
        folders.iter().map(|name| is_named_for_another_role(name)).collect();
    let is_point = |mark: &Placemark| mark.parts.iter().all(|part| part.1.len() <= 1);
    let is_device = |mark: &Placemark| {
        let has_line = mark.parts.iter().any(|part| part.0 == Shape::Line && part.1.len() > 1);
        mark.folders.iter().any(|&folder| is_for_devices[folder])
            && (is_point(mark) || has_devices && !has_line)
    };
    if placemarks.iter().all(is_device) {
        return;
    }
    let devices: Vec<_> = placemarks.extract_if(.., |mark| is_device(mark)).collect();
    match &used_names(placemarks, folders)[..] {
        [] => {}
        [only] => features.origin.layer = Some((*only).to_owned()),
        own => features.origin.details.push(format!("folders {}", listed(own, 5))),
    }
    if !devices.is_empty() {
        let names = used_names(&devices, folders).into_iter();
        let names = listed(names.filter(|name| is_named_for_another_role(name)), 5);
        let left_out = format!("{} in the folder {names}", counted(devices.len(), "place"));
        let is_doubtful = !has_devices && placemarks.iter().all(is_point);
        features.warnings.extend(is_doubtful.then(|| {
            format!("{left_out} will not be covered; if that is wrong, rename the folder")
        }));
        features.origin.details.push(format!("without {left_out}"));
        features.origin.left_out = devices.len();
    }
}
