//! The `.dbf` file. Its numbers are text, and are kept so: a float would round long ids.

use std::{borrow::Cow, ops::Range};

use crate::{
    error::{Error, Result},
    read::{
        attributes::{Attributes, Kind},
        code_page::CodePage,
        features::Features,
    },
};

const DESCRIPTOR_BYTES: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;

struct Field {
    bytes: Range<usize>,
    /// dBASE's letter for its type.
    letter: u8,
    column: usize,
}

pub(super) struct Table<'a> {
    fields: Vec<Field>,
    rows: &'a [u8],
    row_bytes: usize,
    code_page: CodePage,
}

impl<'a> Table<'a> {
    /// Adds its columns to `features`. `label` is what the `.cpg` file says.
    pub(super) fn new(bytes: &'a [u8], label: &str, features: &mut Features) -> Result<Self> {
        let cut_short = || Error::damaged("it is cut short");
        let header: &[u8; DESCRIPTOR_BYTES] = bytes.first_chunk().ok_or_else(cut_short)?;
        let number = |at: Range<usize>| {
            header[at].iter().rev().fold(0, |sum, &byte| 256 * sum + usize::from(byte))
        };
        let (count, start, row_bytes) = (number(4..8), number(8..10), number(10..12).max(1));
        let rows = bytes.get(start..start + count * row_bytes).ok_or_else(cut_short)?;
        let code_page = CodePage::choose(label, header[29], rows, &mut features.warnings);

        let descriptors = bytes.get(DESCRIPTOR_BYTES..start).ok_or_else(cut_short)?;
        let descriptors = descriptors.as_chunks::<DESCRIPTOR_BYTES>().0.iter();
        // The first byte of a row says whether it is deleted.
        let (mut fields, mut offset) = (Vec::new(), 1);
        for descriptor in descriptors.take_while(|descriptor| descriptor[0] != END_OF_FIELDS) {
            let (letter, width, decimals) =
                (descriptor[11], usize::from(descriptor[16]), descriptor[17]);
            let column =
                features.attributes.new_column(&code_page.decode(trimmed(&descriptor[..11])))?;
            let kind = match letter {
                b'N' | b'F' if decimals > 0 => Some(Kind::Real),
                // These may be too long for an integer, which their text will show.
                b'N' | b'F' | b'I' => None,
                b'L' => Some(Kind::Boolean),
                b'D' => Some(Kind::Date),
                _ => Some(Kind::Text),
            };
            kind.into_iter().for_each(|kind| features.attributes.declare(column, kind));
            fields.push(Field { bytes: offset..offset + width, letter, column });
            offset += width;
        }
        if offset > row_bytes {
            return Err(Error::damaged("its fields are wider than its rows"));
        }
        Ok(Self { fields, rows, row_bytes, code_page })
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len() / self.row_bytes
    }

    pub(super) fn is_deleted(&self, index: usize) -> bool {
        self.rows[index * self.row_bytes] == b'*'
    }

    /// Gives `record` the values of a row.
    pub(super) fn copy(&self, index: usize, record: u32, attributes: &mut Attributes) {
        let row = &self.rows[index * self.row_bytes..];
        for field in &self.fields {
            attributes.set(
                field.column,
                record,
                &self.value(field.letter, &row[field.bytes.clone()]),
            );
        }
    }

    fn value<'b>(&self, letter: u8, bytes: &'b [u8]) -> Cow<'b, str> {
        let text = self.code_page.decode(trimmed(bytes));
        match (letter, trimmed(bytes)) {
            (b'I', _) if let Ok(word) = bytes.try_into() => {
                i32::from_le_bytes(word).to_string().into()
            }
            // GDAL fills a number that is missing with stars.
            (b'N' | b'F', [b'*', ..]) => "".into(),
            (b'N' | b'F', _) if text.contains(['e', 'E']) => text
                .parse::<segcover_core::Decimal>()
                .map_or(text, |number| number.to_string().into()),
            (b'N' | b'F', _) if text.contains(['.', ',']) => {
                text.replace(',', ".").trim_end_matches('0').trim_end_matches('.').to_owned().into()
            }
            (b'L', [b'T' | b't' | b'Y' | b'y']) => "true".into(),
            (b'L', [b'F' | b'f' | b'N' | b'n']) => "false".into(),
            (b'D', digits)
                if digits.len() == 8
                    && digits.iter().all(u8::is_ascii_digit)
                    && text != "00000000" =>
            {
                format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into()
            }
            (b'L' | b'D', _) => "".into(),
            _ => text,
        }
    }
}

fn trimmed(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii()
}
