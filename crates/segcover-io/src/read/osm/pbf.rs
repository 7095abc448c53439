//! The binary encoding, whose blocks are decoded side by side.

use osmpbf::{Blob, BlobDecode, BlobReader, Element};
use rayon::prelude::*;

use super::extract::{Extract, Node, Way};
use crate::{
    error::{Error, Result, quoted},
    read::{features::Features, reading::Reading},
};

/// What a file may ask of its reader.
const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];
/// A real file spends a byte or more on each node and on each node of a way. This leaves room for
/// a made-up grid, which packs far better.
const MOST_ITEMS_PER_BYTE: usize = 100;
const FREE_ITEMS: usize = 1 << 24;
/// So many blocks are decoded before their size is checked.
const BATCH: usize = 16;

pub(in crate::read) fn read(bytes: &[u8], reading: Reading<'_>) -> Result<Features> {
    let blobs: Vec<_> = BlobReader::new(bytes).collect::<Result<_, _>>().map_err(Error::damaged)?;
    if blobs.is_empty() {
        return Err(Error::damaged("it has no block"));
    }
    let (mut extract, mut items) = (Extract::default(), 0);
    for batch in blobs.chunks(BATCH) {
        for block in batch.par_iter().map(block).collect::<Result<Vec<_>>>()? {
            items +=
                block.nodes.len() + block.ways.iter().map(|way| 1 + way.nodes.len()).sum::<usize>();
            extract.nodes.extend(block.nodes);
            extract.ways.extend(block.ways);
            extract.relations.extend(block.relations);
        }
        if items > FREE_ITEMS.max(MOST_ITEMS_PER_BYTE * bytes.len()) {
            return Err(Error::damaged("it unpacks to far more than a map would"));
        }
    }
    extract.into_features("OpenStreetMap PBF", reading)
}

fn block(blob: &Blob) -> Result<Extract> {
    let mut extract = Extract::default();
    match blob.decode().map_err(Error::damaged)? {
        BlobDecode::OsmHeader(header) => {
            let mut required = header.required_features().iter();
            if let Some(feature) = required.find(|name| !KNOWN_FEATURES.contains(&name.as_str())) {
                return Err(Error::new(format!(
                    "it needs {}, which segcover does not read",
                    quoted(feature)
                ))
                .with_remedy(
                    "take one moment out of a history with: osmium time-filter FILE -o map.osm.pbf",
                ));
            }
        }
        BlobDecode::OsmData(block) => block.for_each_element(|element| add(&mut extract, element)),
        BlobDecode::Unknown(_) => {}
    }
    Ok(extract)
}

fn add(extract: &mut Extract, element: Element<'_>) {
    match element {
        Element::Node(node) => {
            extract.nodes.push(Node::new(
                node.id(),
                [node.nano_lon(), node.nano_lat()],
                node.tags().collect(),
            ));
        }
        Element::DenseNode(node) => {
            extract.nodes.push(Node::new(
                node.id(),
                [node.nano_lon(), node.nano_lat()],
                node.tags().collect(),
            ));
        }
        Element::Way(way) => {
            // A node that the writer lacked is put off the globe.
            let placed =
                way.refs().zip(way.node_locations()).filter(|(_, at)| at.lat().abs() <= 90.0);
            let node = |(id, at): (i64, osmpbf::WayNodeLocation)| {
                Node::new(id, [at.nano_lon(), at.nano_lat()], Default::default())
            };
            extract.nodes.extend(placed.map(node));
            extract.ways.push(Way {
                id: way.id(),
                nodes: way.refs().collect(),
                tags: way.tags().collect(),
            });
        }
        Element::Relation(relation) => extract.relations.push(relation.tags().collect()),
    }
}
