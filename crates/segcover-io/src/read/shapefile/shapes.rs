//! The `.shp` file, by way of its index: an edit in place moves a record, and leaves the old one.

use crate::{
    error::{Error, Result},
    position::{Position, position_of},
    read::{
        features::{Features, Shape},
        geometry::push_esri_rings,
    },
};

const HEADER_BYTES: usize = 100;
const FILE_CODE: [u8; 4] = 9994_u32.to_be_bytes();
const MULTIPATCH: usize = 31;
/// The types of a multipatch's parts.
const STRIP: usize = 0;
const FAN: usize = 1;
const OUTER_RING: usize = 2;
const INNER_RING: usize = 3;
const FIRST_RING: usize = 4;
const RING: usize = 5;
const TRIANGLES: usize = 6;

fn cut_short() -> Error {
    Error::damaged("the shape is cut short")
}

/// The content of each record.
pub(super) fn records<'a>(
    bytes: &'a [u8],
    index: &'a [u8],
) -> Result<impl ExactSizeIterator<Item = Result<&'a [u8]>>> {
    if !bytes.starts_with(&FILE_CODE)
        || !index.starts_with(&FILE_CODE)
        || index.len() < HEADER_BYTES
    {
        return Err(Error::damaged("it or its .shx does not start as a shapefile does"));
    }
    // Offsets and lengths count pairs of bytes.
    let size = |word: &[u8; 4]| 2 * u32::from_be_bytes(*word) as usize;
    let mut unread = bytes.len();
    Ok(index[HEADER_BYTES..].as_chunks::<4>().0.chunks_exact(2).map(move |entry| {
        let (start, length) = (size(&entry[0]) + 8, size(&entry[1]));
        // Entries that share their bytes could make a small file unfold without limit.
        unread = unread.checked_sub(length).ok_or_else(cut_short)?;
        bytes.get(start..start + length).ok_or_else(cut_short)
    }))
}

/// Adds a record's shape. Heights and measures come after all that is needed.
pub(super) fn add(features: &mut Features, record: &[u8]) -> Result<()> {
    let number = |at: usize| {
        let word = record.get(at..).and_then(<[u8]>::first_chunk).ok_or_else(cut_short)?;
        Ok::<_, Error>(u32::from_le_bytes(*word) as usize)
    };
    let vertices = |at: usize, count: usize| -> Result<Vec<Position>> {
        let values = record.get(at..at + 16 * count).ok_or_else(cut_short)?.as_chunks::<8>().0;
        values
            .chunks_exact(2)
            .map(|pair| position_of([pair[0], pair[1]].map(f64::from_le_bytes)))
            .collect()
    };
    let points = match if record.is_empty() { 0 } else { number(0)? } {
        0 => Vec::new(),
        1 | 11 | 21 => vertices(4, 1)?,
        8 | 18 | 28 => vertices(40, number(36)?)?,
        kind @ (3 | 13 | 23 | 5 | 15 | 25 | MULTIPATCH) => {
            let parts = number(36)?;
            let all = vertices(44 + parts * if kind == MULTIPATCH { 8 } else { 4 }, number(40)?)?;
            let start =
                |part: usize| if part < parts { number(44 + 4 * part) } else { Ok(all.len()) };
            let part =
                |part| Ok(all.get(start(part)?..start(part + 1)?).ok_or_else(cut_short)?.to_vec());
            let parts = (0..parts).map(part).collect::<Result<Vec<_>>>()?;
            match kind {
                MULTIPATCH => {
                    let kinds = (0..parts.len()).map(|part| number(44 + 4 * (parts.len() + part)));
                    push_patches(features, &parts, &kinds.collect::<Result<Vec<_>>>()?)?;
                }
                3 | 13 | 23 => parts.iter().for_each(|line| features.push_part(Shape::Line, line)),
                _ => push_esri_rings(features, &parts),
            }
            Vec::new()
        }
        kind => return Err(Error::damaged(format!("the type of shape {kind} is unknown"))),
    };
    points.into_iter().for_each(|point| features.push_part(Shape::Line, &[point]));
    Ok(())
}

/// The ground under a surface in space. A roof and a floor run opposite ways, so each part's type
/// says what it is, and not its direction.
fn push_patches(features: &mut Features, parts: &[Vec<Position>], kinds: &[usize]) -> Result<()> {
    let mut follows_first_ring = false;
    for (part, &kind) in parts.iter().zip(kinds) {
        let mut triangle = |[a, b, c]: [usize; 3]| {
            features.push_part(Shape::Ring, &[part[a], part[b], part[c], part[a]]);
        };
        match kind {
            STRIP => (2..part.len()).for_each(|last| triangle([last - 2, last - 1, last])),
            FAN => (2..part.len()).for_each(|last| triangle([0, last - 1, last])),
            TRIANGLES => {
                (2..part.len()).step_by(3).for_each(|last| triangle([last - 2, last - 1, last]))
            }
            INNER_RING => features.push_part(Shape::Hole, part),
            RING if follows_first_ring => features.push_part(Shape::Hole, part),
            OUTER_RING | FIRST_RING | RING => features.push_part(Shape::Ring, part),
            _ => return Err(Error::damaged(format!("the type of part {kind} is unknown"))),
        }
        follows_first_ring = kind == FIRST_RING || follows_first_ring && kind == RING;
    }
    Ok(())
}
