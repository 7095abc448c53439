//! Well-known binary: ISO's, PostGIS's, and with the header of a GeoPackage.

use super::parts::{extend, state_system};
use crate::{
    error::{Error, Result},
    position::{Position, position_of},
    read::{
        features::{Features, Shape},
        source::{NESTING_LIMIT, too_deep},
    },
};

const POINT: u32 = 1;
const LINE: u32 = 2;
const POLYGON: u32 = 3;
const CIRCULAR: u32 = 8;
const COMPOUND: u32 = 9;
const CURVED_POLYGON: u32 = 10;
const TRIANGLE: u32 = 17;
/// The types whose members are whole geometries.
const COLLECTIONS: [u32; 8] = [4, 5, 6, 7, 11, 12, 15, 16];

/// Adds a geometry to the current record.
pub(in crate::read) fn add_wkb(features: &mut Features, bytes: &[u8]) -> Result<()> {
    let mut parser = Parser { rest: bytes, is_little_endian: true, extra_axes: 0, features };
    parser.geometry(0)?;
    if parser.rest.is_empty() { Ok(()) } else { Err(invalid("bytes follow its end")) }
}

#[cfg(feature = "geopackage")]
pub(in crate::read) fn add_geopackage_blob(features: &mut Features, blob: &[u8]) -> Result<()> {
    let &[b'G', b'P', _, flags, ..] = blob else { return Err(invalid("its header is missing")) };
    let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
    let wkb = envelope.and_then(|bytes| blob.get(8 + bytes..));
    add_wkb(features, wkb.ok_or_else(|| invalid("its header is damaged"))?)
}

pub(super) fn invalid(cause: &str) -> Error {
    Error::new(format!("the geometry is not valid WKB: {cause}"))
        .with_remedy("export it again; spreadsheets cut long cells short")
}

struct Parser<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
    /// The numbers of a vertex after its x and y.
    extra_axes: u32,
    features: &'a mut Features,
}

impl Parser<'_> {
    /// The next bytes, the least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (&(mut bytes), rest) =
            self.rest.split_first_chunk().ok_or_else(|| invalid("it is cut short"))?;
        self.rest = rest;
        if !self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn count(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn vertex(&mut self) -> Result<[f64; 2]> {
        let vertex = [self.bytes()?, self.bytes()?].map(f64::from_le_bytes);
        (0..self.extra_axes).try_for_each(|_| self.bytes::<8>().map(drop))?;
        Ok(vertex)
    }

    /// Reads a geometry's byte order and type. PostGIS marks Z, M and a system by the highest bits,
    /// and ISO marks Z and M by thousands.
    fn header(&mut self) -> Result<u32> {
        self.is_little_endian = match self.bytes()? {
            [order @ (0 | 1)] => order == 1,
            _ => return Err(invalid("its byte order is unknown")),
        };
        let word = self.count()?;
        let code = word & 0x1fff_ffff;
        self.extra_axes = (word >> 30).count_ones() + (code / 1000).count_ones();
        if word >> 29 & 1 == 1 {
            let system = self.count()?.cast_signed();
            state_system(self.features, &system.to_string())?;
        }
        Ok(if code < 4000 { code % 1000 } else { code })
    }

    /// Continues `line`.
    fn curve(&mut self, kind: u32, line: &mut Vec<Position>) -> Result<()> {
        let count = self.count()?;
        match kind {
            COMPOUND => (0..count).try_for_each(|_| match self.header()? {
                COMPOUND => Err(invalid("a compound curve holds another")),
                piece => self.curve(piece, line),
            }),
            LINE | CIRCULAR => {
                let piece =
                    (0..count).map(|_| position_of(self.vertex()?)).collect::<Result<Vec<_>>>()?;
                extend(line, &piece, kind == CIRCULAR)
            }
            _ => Err(invalid("a curve was expected")),
        }
    }

    fn part(&mut self, kind: u32, shape: Shape) -> Result<()> {
        let mut line = Vec::new();
        self.curve(kind, &mut line)?;
        self.features.push_part(shape, &line);
        self.features.check_size()
    }

    fn geometry(&mut self, depth: usize) -> Result<()> {
        match self.header()? {
            _ if depth == NESTING_LIMIT => Err(too_deep()),
            POINT => match self.vertex()? {
                // That is how an empty point is written.
                [x, y] if x.is_nan() && y.is_nan() => Ok(()),
                vertex => {
                    position_of(vertex).map(|point| self.features.push_part(Shape::Line, &[point]))
                }
            },
            kind @ (LINE | CIRCULAR | COMPOUND) => self.part(kind, Shape::Line),
            kind @ (POLYGON | TRIANGLE | CURVED_POLYGON) => {
                (0..self.count()?).try_for_each(|index| {
                    let ring = if kind == CURVED_POLYGON { self.header()? } else { LINE };
                    self.part(ring, if index == 0 { Shape::Ring } else { Shape::Hole })
                })
            }
            kind if COLLECTIONS.contains(&kind) => {
                (0..self.count()?).try_for_each(|_| self.geometry(depth + 1))
            }
            _ => Err(invalid("its type is unknown")),
        }
    }
}
