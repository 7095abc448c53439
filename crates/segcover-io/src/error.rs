use segcover_core::{Message, Setting, message};

use std::{
    fmt,
    path::{Path, PathBuf},
};

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write a file.
    Io(std::io::ErrorKind),
    /// A file's content, or what was asked of it, is not valid.
    Invalid,
    /// A cover or a certificate can be read, but is not one for this instance.
    Rejected,
    /// No side was given, and the input does not store one.
    MissingSide,
}

/// A failure, with the file, the place in it, the cause, and if possible a remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: Option<PathBuf>,
    member: Option<String>,
    place: Option<Place>,
    cause: Message,
    remedy: Option<Message>,
}

/// A line, row or feature, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(pub(crate) &'static str, pub(crate) u64);

impl Place {
    pub(crate) fn line(number: usize) -> Self {
        Self("line", number as u64)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, self.1)
    }
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self::about(cause.to_string().into())
    }

    /// For a cause that mentions options.
    pub(crate) fn about(cause: Message) -> Self {
        Self(Box::new(Details {
            kind: ErrorKind::Invalid,
            path: None,
            member: None,
            place: None,
            cause,
            remedy: None,
        }))
    }

    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self::new(format!("it is damaged: {cause}")).with_remedy("fetch or export it again")
    }

    pub(crate) fn io(action: &str, error: &std::io::Error) -> Self {
        Self::new(format!("cannot {action}: {error}")).of_kind(ErrorKind::Io(error.kind()))
    }

    #[cfg(not(all(feature = "geopackage", feature = "pbf", feature = "xlsx")))]
    pub(crate) fn not_built_in(extension: &str) -> Self {
        Self::new(format!("this build has no support for .{extension} files"))
            .with_remedy("turn on that format's feature of segcover-io")
    }

    /// Says that the place is in this file inside an archive, or in this side file.
    pub(crate) fn in_member(mut self, name: &str) -> Self {
        self.0.member.get_or_insert_with(|| listed([name], 1));
        self
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Sets the place, unless it or another file is already named.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place = self.0.place.or(self.0.path.is_none().then_some(place));
        self
    }

    /// Sets the file, unless one is already named.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<Message>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// What the user can do about it. It names options by the flags of the `segcover` command.
    pub fn remedy(&self) -> Option<&str> {
        self.0.remedy.as_ref().map(Message::as_str)
    }

    /// All that it prints, with the options that it is about as data. The remedy is on a second line.
    pub fn message(&self) -> Message {
        let Details { path, member, place, cause, remedy, .. } = &*self.0;
        let file = path.as_deref().map(|path| {
            if path == "-" { "standard input".into() } else { path.display().to_string() }
        });
        let origin: Vec<_> = file
            .into_iter()
            .chain(member.clone())
            .chain(place.map(|place| place.to_string()))
            .collect();
        let colon = if origin.is_empty() { "" } else { ": " };
        let first = message!("{}{colon}{}", origin.join(", "), cause);
        Message::join([&first].into_iter().chain(remedy), "\n  ")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl std::error::Error for Error {}

impl From<segcover_core::Error> for Error {
    fn from(error: segcover_core::Error) -> Self {
        match error {
            segcover_core::Error::OutOfRange(_) => Self::new(error)
                .with_remedy("check the value, and that the size is in the file's unit"),
            _ => Self::new(error),
        }
    }
}

impl From<segcover_crs::Error> for Error {
    fn from(error: segcover_crs::Error) -> Self {
        let remedy = match error {
            segcover_crs::Error::NoPlane => "split it, or give the size in deg".into(),
            segcover_crs::Error::NotConvertible(_) => {
                message!(
                    "name the system with {}, give {} to take the coordinates as \
                 plain numbers, or reproject the file in a GIS",
                    Setting::Crs.set("EPSG:CODE"),
                    Setting::Crs.set("none")
                )
            }
            _ => message!("check the coordinates, and {}", Setting::Crs),
        };
        Self::new(error).with_remedy(remedy)
    }
}

/// A number with its noun.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text for a message: quoted, escaped, and cut short.
pub(crate) fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("{short:?}{}", if short.len() < text.len() { "..." } else { "" })
}

/// The first few items, and how many more there are.
pub(crate) fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>, shown: usize) -> String {
    let mut items = items.into_iter();
    let plain = |item: T| {
        item.as_ref()
            .chars()
            .take(60)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect::<String>()
    };
    let list = items.by_ref().take(shown).map(plain).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}

/// Notes or warnings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks(pub(crate) Vec<Message>);

impl Remarks {
    pub(crate) fn push(&mut self, remark: impl Into<Message>) {
        self.0.push(remark.into());
    }

    pub(crate) fn extend(&mut self, remarks: impl IntoIterator<Item = impl Into<Message>>) {
        self.0.extend(remarks.into_iter().map(Into::into));
    }
}

impl IntoIterator for Remarks {
    type Item = Message;
    type IntoIter = std::vec::IntoIter<Message>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
