//! Encodings by their names and numbers: of a `.dbf`, of XML, and of the names in an archive.

use crate::error::Remarks;
use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use oem_cp::{code_table::DECODING_TABLE_CP_MAP, code_table_type::TableType};

use crate::error::quoted;

/// Each code page, with the values of the header's language driver byte that mean it.
const LANGUAGE_DRIVERS: &[(u16, &[u8])] = &[
    (437, &[1, 9, 11, 13, 15, 17, 21, 24, 25, 27]),
    (737, &[106, 134]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (857, &[107, 136]),
    (860, &[36]),
    (861, &[103]),
    (863, &[28, 108]),
    (865, &[8, 23, 102]),
    (866, &[38, 101]),
    (874, &[80, 124]),
    (932, &[19, 123]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (1250, &[200]),
    (1251, &[201]),
    (1253, &[203]),
    (1254, &[202]),
    (1255, &[125]),
    (1256, &[126]),
    (1257, &[204]),
    (10000, &[4]),
    (10007, &[150]),
];
/// These mean nothing, or Windows-1252, and are also what tools write by default whatever the text.
const VAGUE_DRIVERS: [u8; 5] = [0, 3, 87, 88, 89];

/// The code pages that the web knows by another name than `windows-` and their number.
const WEB_NAMES: &[(u16, &str)] = &[
    (932, "shift_jis"),
    (936, "gbk"),
    (949, "euc-kr"),
    (950, "big5"),
    (10000, "macintosh"),
    (10007, "x-mac-cyrillic"),
    (20866, "koi8-r"),
    (20932, "euc-jp"),
    (21866, "koi8-u"),
    (51932, "euc-jp"),
    (51949, "euc-kr"),
    (54936, "gb18030"),
    (65001, "utf-8"),
];

#[derive(Clone, Copy)]
pub(super) enum CodePage {
    Web(&'static Encoding),
    Dos(&'static TableType),
}

impl CodePage {
    /// The one that the `.cpg` names, or else the language driver. Failing both, it is UTF-8 if the
    /// rows are valid as such, and Windows-1252 otherwise.
    pub(super) fn choose(label: &str, driver: u8, rows: &[u8], warnings: &mut Remarks) -> Self {
        let by_driver = LANGUAGE_DRIVERS.iter().find(|row| row.1.contains(&driver));
        if let Some(stated) = Self::labelled(label).or_else(|| Self::numbered(by_driver?.0)) {
            return stated;
        }
        if str::from_utf8(rows).is_ok() {
            return Self::Web(UTF_8);
        }
        if !label.is_empty() || !VAGUE_DRIVERS.contains(&driver) {
            let stated = if label.is_empty() { format!("LDID/{driver}") } else { label.to_owned() };
            warnings.push(format!(
                "the code page {} is unknown, so names are read as Windows-1252; name it in a .cpg file",
                quoted(&stated)
            ));
        }
        Self::Web(WINDOWS_1252)
    }

    /// Esri writes `ANSI 1251`, `OEM 850`, `88595` and the like.
    pub(super) fn labelled(label: &str) -> Option<Self> {
        let digits: String = label.chars().filter(char::is_ascii_digit).collect();
        let web = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
        let iso = digits.strip_prefix("8859").and_then(|part| web(&format!("iso-8859-{part}")));
        let known = web(label).or(iso).filter(|encoding| encoding.is_ascii_compatible());
        known.map(Self::Web).or_else(|| Self::numbered(digits.parse().ok()?))
    }

    fn numbered(number: u16) -> Option<Self> {
        let name = match (number, WEB_NAMES.iter().find(|row| row.0 == number)) {
            (_, Some(row)) => row.1.to_owned(),
            (28591..=28606, _) => format!("iso-8859-{}", number - 28590),
            _ => format!("windows-{number}"),
        };
        (Encoding::for_label(name.as_bytes()).map(Self::Web))
            .or(DECODING_TABLE_CP_MAP.get(&number).map(Self::Dos))
    }

    /// All that a `.dbf` can state, which are those that DOS and Windows have had.
    pub(super) fn all() -> impl Iterator<Item = Self> + Clone {
        LANGUAGE_DRIVERS.iter().filter_map(|row| Self::numbered(row.0))
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(table) => table.decode_string_lossy(bytes).into(),
        }
    }
}
