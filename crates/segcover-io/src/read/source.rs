//! From a path to bytes and to text. Every reader starts here, so limits and encodings are handled once.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;

use super::code_page::CodePage;
use crate::error::{Error, Place, Result};

/// The most bytes of a file, once unpacked: 50 million links at 170 bytes each.
pub(crate) const SIZE_LIMIT: u64 = 8 << 30;
/// Beyond its first `FREE_EXPANSION` bytes, packed data may grow by this factor. Real files reach about 20.
const EXPANSION_LIMIT: u64 = 100;
const FREE_EXPANSION: u64 = 128 << 20;
/// Streams are read in steps of this many bytes, and checked after each.
const STEP: u64 = 8 << 20;
/// The deepest nesting of brackets, elements or collections.
pub(crate) const NESTING_LIMIT: usize = 64;

/// The content of a file or, for `-`, of standard input, unpacked if it is gzipped.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let bytes = if path == "-" {
        unpacked(io::stdin().lock(), 0)
    } else if path.is_dir() {
        Err(Error::new("it is a folder").with_remedy("name a file in it, such as a .shp"))
    } else {
        let open = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        open.map_err(|error| Error::io("open it", &error))
            .and_then(|(size, file)| unpacked(file, size))
    };
    bytes.map_err(|error| error.in_file(path))
}

/// The content of a stream of `size` bytes, or 0 if that is unknown.
pub(super) fn unpacked(stream: impl Read, size: u64) -> Result<Vec<u8>> {
    check_size(size, size)?;
    let failed = |error| Error::io("read it", &error);
    let mut stream = BufReader::new(stream.take(u64::MAX));
    let is_packed = stream.fill_buf().map_err(failed)?.starts_with(&[0x1f, 0x8b]);
    let mut bytes = Vec::new();
    if is_packed {
        let mut decoder = MultiGzDecoder::new(stream);
        while (&mut decoder)
            .take(STEP)
            .read_to_end(&mut bytes)
            .map_err(|error| Error::io("unpack it", &error))?
            > 0
        {
            check_size(u64::MAX - decoder.get_ref().get_ref().limit(), bytes.len() as u64)?;
        }
    } else {
        while (&mut stream).take(STEP).read_to_end(&mut bytes).map_err(failed)? > 0 {
            check_size(u64::MAX, bytes.len() as u64)?;
            if bytes.len() as u64 == STEP && bytes.iter().all(|&byte| byte == bytes[0]) {
                return Err(Error::new(
                    "it starts with megabytes of one repeated byte, so it is not a data file",
                ));
            }
        }
    }
    Ok(bytes)
}

/// Checks the limits on a file that is `packed` bytes long and unpacks to `unpacked`.
pub(crate) fn check_size(packed: u64, unpacked: u64) -> Result<()> {
    if unpacked > SIZE_LIMIT {
        return Err(Error::new(format!("it is larger than the limit of {} GiB", SIZE_LIMIT >> 30))
            .with_remedy("split it into regions"));
    }
    if unpacked > FREE_EXPANSION.max(packed.saturating_mul(EXPANSION_LIMIT)) {
        let cause =
            format!("it unpacks to more than {EXPANSION_LIMIT} times its size, which is the limit");
        return Err(Error::new(cause).with_remedy("if it is genuine, unpack it first"));
    }
    Ok(())
}

pub(crate) fn too_deep() -> Error {
    Error::new(format!("it is nested more than {NESTING_LIMIT} levels deep, which is the limit"))
        .with_remedy("look for a bracket or a tag that is never closed")
}

/// The text of a file, as [`decode`] gives it.
#[cfg(feature = "dimacs")]
pub(crate) fn read_text(path: &Path) -> Result<String> {
    decode(read_bytes(path)?).map_err(|error| error.in_file(path))
}

/// Text in which every line, the last one too, ends in `\n`.
///
/// A byte-order mark decides the encoding. Without one it is UTF-16 if every other byte is zero,
/// and UTF-8 if it is valid as such, since a declaration outlives a conversion. Failing those, it
/// is what its XML declaration says, or Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    let zeros_at = |parity: usize| {
        bytes.len() >= 4 && bytes.iter().skip(parity).step_by(2).take(2).all(|&byte| byte == 0)
    };
    let marked = match (Encoding::for_bom(&bytes), zeros_at(0), zeros_at(1)) {
        (Some((encoding, _)), ..) => Some(encoding),
        (None, true, false) => Some(UTF_16BE),
        (None, false, true) => Some(UTF_16LE),
        _ => None,
    };
    let mut text = match marked {
        Some(encoding) => encoding.decode(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            let declared = declared_encoding(error.as_bytes());
            declared.unwrap_or(CodePage::Web(WINDOWS_1252)).decode(error.as_bytes()).into_owned()
        }),
    };
    end_lines_alike(&mut text);
    if let Some(at) = text.find('\0') {
        return Err(Error::new("it holds a zero byte, so it is not text in a known format")
            .at(line_at(&text, at)));
    }
    // Tools that add a byte-order mark may add a second one, and DOS ends a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches(['\u{1a}', '\n']).len());
    text.push('\n');
    Ok(text)
}

pub(super) fn end_lines_alike(text: &mut String) {
    if text.contains('\r') {
        *text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
}

/// The encoding in an XML declaration, unless it is UTF-8, which the text is known not to be.
fn declared_encoding(bytes: &[u8]) -> Option<CodePage> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(declaration.split(|&byte| byte == b'>').next()?).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    CodePage::labelled(label).filter(|page| !matches!(page, CodePage::Web(own) if *own == UTF_8))
}

/// The line of a byte of `text`.
pub(crate) fn line_at(text: &str, offset: usize) -> Place {
    Place::line(1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count())
}

/// The lines that are not blank, trimmed, each with its place.
pub(crate) fn filled_lines(text: &str) -> impl Iterator<Item = (Place, &str)> {
    text.lines()
        .zip(1..)
        .map(|(line, number)| (Place::line(number), line.trim()))
        .filter(|(_, line)| !line.is_empty())
}

pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other
        || one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// The extension in lower case, not counting `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}
