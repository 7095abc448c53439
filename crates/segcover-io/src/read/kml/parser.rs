//! The elements of KML.

use crate::{
    error::{Error, Place, Result, quoted},
    position::Position,
    read::{
        features::Shape,
        numbers::plain,
        xml::{self, Tag, Visitor},
    },
};

pub(super) struct Placemark {
    pub(super) place: Place,
    /// The folders that it lies in, as positions in [`Document::folders`].
    pub(super) folders: Vec<usize>,
    pub(super) fields: Vec<(String, String)>,
    pub(super) parts: Vec<(Shape, Vec<Position>)>,
}

/// A link to another file, which counts as a folder.
#[derive(Default)]
pub(super) struct Link {
    pub(super) name: Option<String>,
    pub(super) href: String,
    folders: Vec<usize>,
}

/// A file, and those that it links to.
#[derive(Default)]
pub(super) struct Document {
    pub(super) placemarks: Vec<Placemark>,
    pub(super) folders: Vec<String>,
    /// The fields that a schema declares to be text.
    pub(super) text_fields: Vec<String>,
    pub(super) stamp: Option<String>,
    pub(super) overlays: usize,
    links: Vec<Link>,
    open_folders: Vec<usize>,
    /// The name of the latest field of extended data.
    field: String,
    track: Vec<Position>,
}

impl Document {
    /// Adds a file, in the place of the link that led to it. Returns its own links.
    pub(super) fn add(&mut self, text: &str, link: Option<Link>) -> Result<Vec<Link>> {
        if let Some(Link { name, folders, .. }) = link {
            self.open_folders = folders;
            self.open_folder(name.unwrap_or_default());
        }
        xml::walk(text, self)?;
        Ok(std::mem::take(&mut self.links))
    }

    fn open_folder(&mut self, name: String) {
        self.open_folders.push(self.folders.len());
        self.folders.push(name);
    }
}

impl Visitor for Document {
    fn open(&mut self, path: &[&str], tag: &Tag<'_>, place: Place) -> Result<()> {
        let folders = || self.open_folders.clone();
        match path {
            [.., "Folder"] | [_, _, .., "Document"] => self.open_folder(String::new()),
            [.., "Placemark"] => {
                let (fields, parts) = Default::default();
                self.placemarks.push(Placemark { place, folders: folders(), fields, parts });
            }
            [.., "Data" | "SimpleData"] => self.field = tag.get("name")?,
            [.., "SimpleField"] if tag.get("type")?.ends_with("string") => {
                self.text_fields.push(tag.get("name")?)
            }
            [.., "NetworkLink"] => self.links.push(Link { folders: folders(), ..Link::default() }),
            [.., "GroundOverlay" | "PhotoOverlay" | "ScreenOverlay"] => self.overlays += 1,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, path: &[&str], text: &str) -> Result<()> {
        let text = text.trim();
        let placemark = self.placemarks.last_mut().filter(|_| path.contains(&"Placemark"));
        match (path, placemark) {
            ([.., "Folder"] | [_, _, .., "Document"], _) => _ = self.open_folders.pop(),
            ([.., "Folder", "name"] | [_, _, .., "Document", "name"], _) => {
                self.open_folders
                    .last()
                    .into_iter()
                    .for_each(|&folder| text.clone_into(&mut self.folders[folder]));
            }
            ([.., "NetworkLink", "name"], _) if let Some(link) = self.links.last_mut() => {
                link.name = Some(text.to_owned()).filter(|name| !name.is_empty());
            }
            ([.., "NetworkLink", _, "href"], _) if let Some(link) = self.links.last_mut() => {
                text.clone_into(&mut link.href);
            }
            ([.., "Data", "value"], None) if self.field == "segcover" => {
                self.stamp = Some(text.to_owned())
            }
            ([.., "Placemark", name @ ("name" | "description")], Some(mark)) => {
                mark.fields.push(((*name).to_owned(), text.to_owned()));
            }
            // Of two fields with one name the first counts, and the placemark's own name comes last.
            ([.., "Data", "value"] | [.., "SimpleData"], Some(mark)) => {
                let own = mark
                    .fields
                    .iter()
                    .position(|field| field.0 == self.field)
                    .unwrap_or(mark.fields.len());
                mark.fields.insert(own, (self.field.clone(), text.to_owned()));
            }
            // An empty one marks a moment with no fix.
            ([.., "Track", "coord"], _) if text.is_empty() => {}
            ([.., "Track", "coord"], _) => self.track.push(vertex(text.split_whitespace())?),
            ([.., "Track"], Some(mark)) => {
                mark.parts.push((Shape::Line, std::mem::take(&mut self.track)))
            }
            ([.., boundary, _, "coordinates"], Some(mark)) => {
                let shape = match *boundary {
                    "outerBoundaryIs" => Shape::Ring,
                    "innerBoundaryIs" => Shape::Hole,
                    _ => Shape::Line,
                };
                mark.parts.push((shape, vertices(text)?));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Spaces part the vertices, but people also put them after commas.
fn vertices(text: &str) -> Result<Vec<Position>> {
    let closed_up = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    closed_up.split_whitespace().map(|tuple| vertex(tuple.split(','))).collect()
}

fn vertex<'a>(numbers: impl Iterator<Item = &'a str>) -> Result<Position> {
    match numbers.take(4).collect::<Vec<_>>()[..] {
        [lon, lat] | [lon, lat, _] => Ok([plain(lon, "longitude")?, plain(lat, "latitude")?]),
        ref other => Err(Error::new(format!(
            "{} is not a longitude, a latitude and perhaps a height",
            quoted(&other.join(","))
        ))
        .with_remedy("part vertices by spaces, and write decimals with a point")),
    }
}
