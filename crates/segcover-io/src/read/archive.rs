//! The members of a zip archive, by name.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::{attributes::alike, code_page::CodePage, source::check_size};
use crate::error::{Error, Result};

pub(super) const MARK: &[u8] = b"PK\x03\x04";

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    was_read: Vec<bool>,
}

impl<'a> Archive<'a> {
    /// Unpacks every member once, without keeping it, since the stated sizes may be false. `packed`
    /// is the size of the outermost file, and `wanted` the layer that the user named.
    pub(super) fn open(bytes: &'a [u8], packed: usize, wanted: Option<&str>) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        let (mut unpacked, mut names) = (0, Vec::new());
        for index in 0..zip.len() {
            let mut member = zip.by_index(index).map_err(unreadable)?;
            names.push(member.name_raw().to_vec());
            while let step @ 1.. =
                io::copy(&mut (&mut member).take(1 << 20), &mut io::sink()).map_err(unreadable)?
            {
                unpacked += step;
                check_size(packed as u64, unpacked)?;
            }
        }
        Ok(Self { zip, was_read: vec![false; names.len()], names: decoded(&names, wanted) })
    }

    /// Those of its files, without the hidden twin that macOS packs beside each.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> + Clone {
        let is_visible = |name: &&str| !file_name(name).starts_with('.') && !name.ends_with('/');
        self.names.iter().map(String::as_str).filter(is_visible)
    }

    fn index(&self, name: &str) -> Option<usize> {
        let alike = || self.names.iter().position(|own| own.eq_ignore_ascii_case(name));
        self.names.iter().position(|own| own == name).or_else(alike)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.index(name).is_some()
    }

    pub(super) fn was_read(&self, name: &str) -> bool {
        self.index(name).is_some_and(|index| self.was_read[index])
    }

    pub(super) fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        let index = self.index(name).unwrap_or(usize::MAX);
        let (mut member, mut bytes) = (self.zip.by_index(index).map_err(unreadable)?, Vec::new());
        member.read_to_end(&mut bytes).map_err(unreadable)?;
        self.was_read[index] = true;
        Ok(bytes)
    }

    /// The member with the same name as `member`, and another extension.
    pub(super) fn beside(&mut self, member: &str, other: &str) -> Result<Option<Vec<u8>>> {
        let name = format!("{}{other}", &member[..member.len() - extension(member).len()]);
        self.has(&name).then(|| self.read(&name)).transpose()
    }

    /// The member that a link in `member` leads to. Writers start from its folder or from the root.
    pub(super) fn linked(&self, member: &str, href: &str) -> Option<String> {
        let href = href.replace('\\', "/");
        let follow = |start: &str, href: &str| {
            let mut steps = Vec::new();
            for step in start.split('/').chain(href.split('/')) {
                match step {
                    "" | "." => {}
                    ".." => _ = steps.pop()?,
                    name => steps.push(name),
                }
            }
            self.index(&steps.join("/")).map(|index| self.names[index].clone())
        };
        let folder = &member[..member.len() - file_name(member).len()];
        [href.clone(), percent_decoded(&href)]
            .iter()
            .find_map(|href| follow(folder, href).or_else(|| follow("", href)))
    }
}

/// Names that are not UTF-8 are in the code page of whoever packed them, which the archive does not
/// state. It is the one that spells the `wanted` layer, or else the format's default.
fn decoded(names: &[Vec<u8>], wanted: Option<&str>) -> Vec<String> {
    let in_page = |page: CodePage| -> Vec<String> {
        let text = |name| str::from_utf8(name).map_or_else(|_| page.decode(name), Into::into);
        names.iter().map(|name| text(name).replace('\\', "/")).collect()
    };
    let is_plain = names.iter().all(|name| str::from_utf8(name).is_ok());
    let spells = |names: &Vec<String>| {
        let stems = names.iter().map(|name| stem(name));
        wanted.is_none_or(|wanted| is_plain || !alike(stems, stem(wanted)).is_empty())
    };
    let mut readings = CodePage::all().map(in_page);
    readings.clone().find(spells).or_else(|| readings.next()).unwrap_or_default()
}

fn percent_decoded(href: &str) -> String {
    let mut pieces = href.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend(format!("%{piece}").bytes()),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

pub(super) fn file_name(member: &str) -> &str {
    member.rsplit('/').next().unwrap_or(member)
}

fn extension(member: &str) -> &str {
    file_name(member).rsplit_once('.').map_or("", |parts| parts.1)
}

pub(super) fn stem(member: &str) -> &str {
    file_name(member).rsplit_once('.').map_or(member, |parts| parts.0)
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("it is not a readable zip archive or workbook: {error}"))
        .with_remedy("if another program opens it, unpack it or save it again")
}
