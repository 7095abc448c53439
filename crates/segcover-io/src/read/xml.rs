//! XML as a stream of elements that open and close, with the limit on nesting.

use std::borrow::Cow;

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};

use super::source::{NESTING_LIMIT, too_deep};
use crate::error::{Error, Place, Result};

/// The start of an element.
pub(super) struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// The value of an attribute, which is empty if there is none.
    pub(super) fn get(&self, name: &str) -> Result<String> {
        let found = self.0.try_get_attribute(name).map_err(malformed)?;
        let text = |raw: &str| unescaped(&raw.replace(['\t', '\n'], " ")).into_owned();
        Ok(found.map(|attribute| text(&attribute.value)).unwrap_or_default())
    }
}

/// `path` has the names of the open elements without their prefixes, this one last.
pub(super) trait Visitor {
    fn open(&mut self, path: &[&str], tag: &Tag<'_>, place: Place) -> Result<()>;
    /// `text` is what came after the element's last child.
    fn close(&mut self, path: &[&str], text: &str) -> Result<()>;
}

pub(super) fn walk(text: &str, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut offset, mut line) = (0, 1);
    let (mut path, mut content) = (Vec::new(), String::new());
    loop {
        let now = (reader.buffer_position() as usize).clamp(offset, text.len());
        line += text.as_bytes()[offset..now].iter().filter(|&&byte| byte == b'\n').count();
        offset = now;
        let place = Place::line(line);
        let mut step = || {
            match reader.read_event().map_err(malformed)? {
                Event::Eof if path.is_empty() => return Ok(true),
                Event::Eof => return Err(malformed("it ends inside an element")),
                Event::Start(_) if path.len() == NESTING_LIMIT => return Err(too_deep()),
                Event::Start(tag) => {
                    path.push(name_at(text, offset));
                    content.clear();
                    visitor.open(&path, &Tag(&tag), place)?;
                }
                Event::End(_) => {
                    visitor.close(&path, &content)?;
                    content.clear();
                    path.pop();
                }
                Event::Text(text) => content.push_str(&text),
                Event::CData(text) => content.push_str(&text),
                Event::GeneralRef(name) => content.push_str(&unescaped(&format!("&{};", &*name))),
                _ => {}
            }
            Ok(false)
        };
        if step().map_err(|error| error.at(place))? {
            return Ok(());
        }
    }
}

/// Text with its entities decoded. An `&` that starts none stands for itself, as its writer meant.
pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((first, rest)) = text.split_once('&') else { return text.into() };
    let decoded = |piece: &str| match piece.split_once(';')? {
        ("nbsp", rest) => Some(format!(" {rest}")),
        (entity, rest) => Some(unescape(&format!("&{entity};")).ok()?.into_owned() + rest),
    };
    let pieces = rest.split('&').map(|piece| decoded(piece).unwrap_or_else(|| format!("&{piece}")));
    pieces.fold(first.to_owned(), |text, piece| text + &piece).into()
}

/// The name of the tag that starts at `offset`, borrowed from the text so that a path costs no copies.
fn name_at(text: &str, offset: usize) -> &str {
    let tag = text.get(offset..).unwrap_or_default().trim_start_matches('<');
    let name = tag.split(|c: char| c.is_ascii_whitespace() || c == '>' || c == '/').next();
    name.and_then(|name| name.rsplit(':').next()).unwrap_or_default()
}

/// The name of the outermost element.
pub(super) fn root(text: &str) -> Result<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().map_err(malformed)? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Ok(tag.local_name().as_ref().to_owned());
            }
            Event::Eof => return Err(malformed("it has no element")),
            _ => {}
        }
    }
}

fn malformed(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the XML is malformed: {cause}"))
}
