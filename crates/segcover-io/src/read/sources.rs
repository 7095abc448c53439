use std::{
    collections::HashMap,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    features::Features,
    pairs::Matrix,
    records::Records,
    source::{read_bytes, unpacked},
};
use crate::error::{Error, Result};

/// Inputs that are held in memory, each under a name.
///
/// Wherever a path is asked for, such a name may stand instead: as the input, or for the sites, the
/// nodes or the existing squares of a problem. Any other path is read from disk.
///
/// ```
/// use segcover_io::{Network, Problem, SiteSource, Sources};
///
/// let sources = Sources::new()
///     .with_bytes("links.csv", "x1,y1,x2,y2\n0,0,10,0\n")
///     .with_bytes("sites.csv", "name,x,y\nMast,1,1\n");
/// let mut problem = Problem::default();
/// problem.side = Some("5".parse()?);
/// problem.sites = Some(SiteSource::File("sites.csv".into()));
/// let network = Network::load_from(&sources, "links.csv".as_ref(), &problem)?;
/// assert_eq!(network.instance().sites().map(<[_]>::len), Some(1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Sources {
    held: HashMap<PathBuf, Arc<Held>>,
}

#[derive(Debug)]
enum Held {
    Bytes(Vec<u8>),
    Records(Box<Features>),
    Matrix(Matrix),
}

pub(super) enum Content<'a> {
    Bytes(Vec<u8>),
    Records(&'a Features),
}

impl Sources {
    /// None yet, so that every path is read from disk.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the bytes of a file. The extension of `name` picks the format, as it does on disk. The
    /// side files of a shapefile are added under their own names.
    #[must_use]
    pub fn with_bytes(mut self, name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        self.held.insert(name.into(), Arc::new(Held::Bytes(bytes.into())));
        self
    }

    /// Adds records that the caller built. Messages call them by `name`.
    #[must_use]
    pub fn with_records(mut self, name: impl Into<PathBuf>, records: Records) -> Self {
        self.held.insert(name.into(), Arc::new(Held::Records(Box::new(records.features))));
        self
    }

    /// Adds a table of pairs whose demands and sites are known by their positions.
    #[doc(hidden)]
    #[must_use]
    pub fn with_matrix(mut self, name: impl Into<PathBuf>, matrix: Matrix) -> Self {
        self.held.insert(name.into(), Arc::new(Held::Matrix(matrix)));
        self
    }

    pub(crate) fn matrix(&self, path: &Path) -> Option<&Matrix> {
        if let Held::Matrix(matrix) = &**self.held.get(path)? { Some(matrix) } else { None }
    }

    /// The bytes as they come, unless they are not to be had so.
    pub(super) fn stream(&self, path: &Path) -> Option<Box<dyn Read + '_>> {
        match self.held.get(path).map(Arc::as_ref) {
            Some(Held::Bytes(bytes)) => Some(Box::new(&bytes[..])),
            Some(Held::Records(_) | Held::Matrix(_)) => None,
            None => Some(Box::new(File::open(path).ok().filter(|_| path.is_file())?)),
        }
    }

    /// The same, holding all of standard input or of a pipe if `path` names one, so that it can be
    /// read again.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn buffering(&self, path: &Path) -> Result<Self> {
        let is_stream = !self.has(path) && (path == "-" || path.exists());
        Ok(if is_stream { self.clone().with_bytes(path, read_bytes(path)?) } else { self.clone() })
    }

    pub(crate) fn has(&self, path: &Path) -> bool {
        self.held.contains_key(path) || path.is_file()
    }

    pub(super) fn content(&self, path: &Path) -> Result<Content<'_>> {
        match self.held.get(path).map(Arc::as_ref) {
            Some(Held::Records(features)) => Ok(Content::Records(features)),
            Some(Held::Bytes(bytes)) => {
                unpacked(&bytes[..], bytes.len() as u64).map(Content::Bytes)
            }
            Some(Held::Matrix(_)) => Err(Error::new("a matrix can only be the table")),
            None => read_bytes(path).map(Content::Bytes),
        }
    }

    /// The file with the same name and another extension: in memory if `path` is, and else on disk.
    pub(super) fn beside(&self, path: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
        let is_there = |other: &PathBuf| {
            if self.held.contains_key(path) {
                self.held.contains_key(other)
            } else {
                other.is_file()
            }
        };
        let spellings = [extension.to_owned(), extension.to_uppercase()];
        let found =
            spellings.into_iter().map(|extension| path.with_extension(extension)).find(is_there);
        Ok(match found.map(|other| self.content(&other)).transpose()? {
            Some(Content::Bytes(bytes)) => Some(bytes),
            _ => None,
        })
    }
}
