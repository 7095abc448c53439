//! The files that a command will write: checked before it starts, and put in place together.

mod places;
mod plan;
mod print;
pub(crate) mod scene;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};
use segcover_core::{Setting, message};
use segcover_io::{ErrorKind, Output, Staged};

pub use plan::PlanFiles;
pub(crate) use plan::TABLE_EXTENSIONS;

/// Outputs, each with what goes into it.
pub(crate) struct Destinations<T> {
    outputs: Vec<(Output, T)>,
}

impl<T: Copy> Destinations<T> {
    pub(crate) fn new() -> Self {
        Self { outputs: Vec::new() }
    }

    /// Adds a file, and returns the one of `formats` that its extension picks. An empty one
    /// stands for a name without any, and standard output gets the first.
    pub(crate) fn add(
        &mut self,
        path: &Path,
        inputs: &[PathBuf],
        formats: &[(&str, T)],
    ) -> Result<T> {
        let output = Output::new(path, &inputs.iter().map(PathBuf::as_path).collect::<Vec<_>>())?;
        let extension = output.extension();
        let Some(&(_, content)) =
            formats.iter().find(|format| output.is_standard_output() || format.0 == extension)
        else {
            let known: Vec<_> = formats
                .iter()
                .filter(|format| !format.0.is_empty())
                .map(|format| format!(".{}", format.0))
                .collect();
            bail!(
                "{}: its extension names no format that can be written here\n  use one of: {}",
                path.display(),
                known.join(" ")
            );
        };
        if self.outputs.iter().any(|(other, _)| other.clashes_with(&output)) {
            bail!("{}: two outputs would go there\n  give each its own name", path.display());
        }
        self.outputs.push((output, content));
        Ok(content)
    }

    pub(crate) fn use_standard_output(&self) -> bool {
        self.outputs.iter().any(|(output, _)| output.is_standard_output())
    }

    pub(crate) fn leave_room_for_json(&self, json: bool) -> Result<()> {
        if json && self.use_standard_output() {
            bail!(message!(
                "{} and the output - both need standard output\n  write one of them to a file",
                Setting::Json
            ));
        }
        Ok(())
    }

    /// Writes all, and replaces no file unless all could be written. Returns the files' names.
    pub(crate) fn write(
        &self,
        mut write: impl FnMut(T, &mut dyn Write) -> io::Result<()>,
    ) -> Result<Vec<String>> {
        self.stage(|content, output| output.stage(|out| write(content, out)))
    }

    /// As [`Self::write`], for content that has to see what is in its place.
    fn stage(
        &self,
        mut stage: impl FnMut(T, &Output) -> Result<Staged, segcover_io::Error>,
    ) -> Result<Vec<String>> {
        let mut staged = Vec::new();
        for (output, content) in &self.outputs {
            match stage(*content, output) {
                // The reader has seen enough.
                Err(error) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => {}
                file => staged.push(file?),
            }
        }
        staged.into_iter().try_for_each(|file| file.commit())?;
        Ok(self
            .outputs
            .iter()
            .filter(|(output, _)| !output.is_standard_output())
            .map(|(output, _)| output.path().display().to_string())
            .collect())
    }
}
