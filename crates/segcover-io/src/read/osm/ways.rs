//! From ways to links between junctions.

use rayon::prelude::*;

use super::{
    Picked, Records,
    extract::{Extract, Way},
};
use crate::{
    error::{Error, Result, counted, listed},
    read::{features::Shape, nodes::Nodes},
};

/// The position of each of a way's nodes in the extract, if it is there.
type Course = Vec<Option<usize>>;

/// Adds a record for each area, and for each part of a line between two junctions: nodes that the
/// picked lines pass more than once.
pub(super) fn add(records: &mut Records<'_>, extract: &Extract, picked: &Picked<'_>) -> Result<()> {
    let [lines, areas] = [&picked.lines, &picked.areas].map(|ways| courses(extract, ways));
    let mut passes = vec![0_u8; extract.nodes.len()];
    lines
        .iter()
        .flatten()
        .flatten()
        .for_each(|&node| passes[node] = passes[node].saturating_add(1));

    let (mut junctions, position) =
        (Nodes::default(), |node: usize| extract.nodes[node].position());
    for (way, course) in picked.lines.iter().zip(&lines) {
        let before = records.features.record_count();
        for stretch in course.split(Option::is_none) {
            let (stretch, mut start): (Vec<_>, _) =
                (stretch.iter().flatten().copied().collect(), 0);
            for end in
                (1..stretch.len()).filter(|&at| at + 1 == stretch.len() || passes[stretch[at]] > 1)
            {
                let link = &stretch[std::mem::replace(&mut start, end)..=end];
                let record = records.begin(way.id, &way.tags)?;
                for (column, node) in [(1, link[0]), (2, link[link.len() - 1])] {
                    let id = extract.nodes[node].id.to_string();
                    records.features.attributes.set(column, record, &id);
                    junctions.insert(&id, Some(position(node)), [])?;
                }
                link.iter().for_each(|&node| records.features.push_vertex(position(node)));
                records.features.end_part(Shape::Line);
            }
        }
        if records.features.record_count() == before {
            records.begin(way.id, &way.tags)?;
            records.features.end_record();
        }
    }
    for (way, course) in picked.areas.iter().zip(&areas) {
        records.begin(way.id, &way.tags)?;
        let ring: Option<Vec<_>> = course.iter().map(|node| node.map(position)).collect();
        ring.into_iter().for_each(|ring| records.features.push_part(Shape::Ring, &ring));
        records.features.end_record();
    }
    records.features.nodes = (!lines.is_empty()).then_some(junctions);

    if picked.nodes.is_empty() && records.features.vertices().is_empty() {
        return Err(Error::new("its ways name nodes that it does not have")
            .with_remedy("export it with its nodes: from Overpass, with \"out geom\""));
    }
    let cut = picked.lines.iter().zip(&lines).filter(|(_, course)| course.contains(&None));
    let ids: Vec<_> = cut.map(|(way, _)| way.id.to_string()).collect();
    records.features.warnings.extend((!ids.is_empty()).then(|| {
        format!(
            "the extract lacks nodes of {}, and each is cut there: {}",
            counted(ids.len(), "way"),
            listed(&ids, 10)
        )
    }));
    Ok(())
}

fn courses(extract: &Extract, ways: &[&Way]) -> Vec<Course> {
    let course = |way: &&Way| {
        let ids = way.nodes.chunk_by(i64::eq).map(|repeated| repeated[0]);
        ids.map(|id| extract.find(id)).collect()
    };
    ways.par_iter().map(course).collect()
}
