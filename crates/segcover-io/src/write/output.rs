//! Files that appear whole or not at all.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
};

use flate2::{Compression, write::GzEncoder};
use tempfile::NamedTempFile;

use super::temporary;
use crate::error::{Error, Result};

/// A place to write to, which was checked before any work began. `-` is standard output.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// As the user wrote it.
    path: PathBuf,
    target: Target,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Target {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream,
    /// A file, by its path with all links resolved.
    File(PathBuf),
}

impl Output {
    /// Checks that `path` can be written, and is none of the `inputs`.
    ///
    /// # Errors
    /// If it is an input or a folder, is read-only, or its folder is missing or cannot be written.
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let target = Self::resolve(path, inputs).map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.to_owned(), target })
    }

    fn resolve(path: &Path, inputs: &[&Path]) -> Result<Target> {
        if path == "-" {
            return Ok(Target::StandardOutput);
        }
        let file = match fs::metadata(path) {
            Ok(found) if found.is_dir() => {
                return Err(Error::new("it is a folder").with_remedy("name a file in it"));
            }
            Ok(found) if !found.is_file() => return Ok(Target::Stream),
            Ok(_) if inputs.iter().any(|input| is_same_file(input, path)) => {
                return Err(Error::new("it is also an input, which is never replaced")
                    .with_remedy("write to another name"));
            }
            Ok(found) if found.permissions().readonly() => {
                return Err(Error::new("it is read-only").with_remedy("write to another name"));
            }
            Ok(_) => path.canonicalize().map_err(|error| Error::io("find it", &error))?,
            Err(_) => {
                let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
                let missing = |_| {
                    Error::new(format!("the folder {} does not exist", folder.display()))
                        .with_remedy("create it first")
                };
                folder.canonicalize().map_err(missing)?.join(
                    path.file_name().ok_or_else(|| Error::new("it is not the name of a file"))?,
                )
            }
        };
        temporary::beside(&file)
            .map_err(|error| Error::io("write to its folder", &without_path(&error)))?;
        Ok(Target::File(file))
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The extension in lower case, not counting `.gz`.
    pub fn extension(&self) -> String {
        crate::read::source::extension(&self.path)
    }

    /// The file that is replaced, unless this is a stream.
    #[cfg(feature = "geopackage")]
    pub(super) fn file(&self) -> Option<&Path> {
        if let Target::File(path) = &self.target { Some(path) } else { None }
    }

    /// Whether this is standard output.
    pub fn is_standard_output(&self) -> bool {
        self.target == Target::StandardOutput
    }

    /// Whether both would write to one file, or both to standard output.
    pub fn clashes_with(&self, other: &Self) -> bool {
        self.target == other.target && self.target != Target::Stream
    }

    /// Writes the content beside its place, gzipped if the name ends in `.gz`. A file is not touched
    /// until [`Staged::commit`]; standard output and devices are written at once.
    ///
    /// # Errors
    /// Those of `write`, and of the file system.
    pub fn stage(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Staged> {
        let fill = |sink: &mut dyn Write| {
            if self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
                let mut packed = BufWriter::new(GzEncoder::new(sink, Compression::fast()));
                write(&mut packed)?;
                return packed.into_inner()?.finish()?.flush();
            }
            let mut buffered = BufWriter::with_capacity(1 << 16, sink);
            write(&mut buffered)?;
            buffered.flush()
        };
        let staged = match &self.target {
            Target::StandardOutput => fill(&mut io::stdout().lock()).map(|()| None),
            Target::Stream => {
                File::create(&self.path).and_then(|mut stream| fill(&mut stream)).map(|()| None)
            }
            Target::File(path) => temporary::beside(path).and_then(|mut file| {
                fill(file.as_file_mut())?;
                file.as_file().sync_data()?;
                Ok(Some((file, path.clone())))
            }),
        };
        let name =
            if self.is_standard_output() { Path::new("standard output") } else { &self.path };
        Ok(Staged { file: staged.map_err(|error| Error::io("write it", &error).in_file(name))? })
    }
}

/// Content that is written but not yet in place. Dropping it leaves the old file as it was.
#[derive(Debug)]
#[must_use = "nothing appears until it is committed"]
pub struct Staged {
    file: Option<(NamedTempFile, PathBuf)>,
}

impl Staged {
    /// Puts the file in place, in one step.
    ///
    /// # Errors
    /// Those of the file system.
    pub fn commit(self) -> Result<()> {
        let Some((file, path)) = self.file else { return Ok(()) };
        file.persist(&path)
            .map(drop)
            .map_err(|error| Error::io("put it in place", &error.error).in_file(&path))
    }
}

/// The temporary file's name would only confuse.
fn without_path(error: &io::Error) -> io::Error {
    error.kind().into()
}

#[cfg(unix)]
fn is_same_file(input: &Path, output: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
    identity(if input == "-" { Path::new("/dev/stdin") } else { input })
        .is_some_and(|input| Some(input) == identity(output))
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, output: &Path) -> bool {
    crate::read::source::is_same_file(input, output)
}
