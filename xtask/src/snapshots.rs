//! The insta snapshots of the command's results and messages.

use std::fs;

use anyhow::{Result, ensure};

use crate::workspace::{self, cargo, files_under, root};

const FOLDER: &str = "crates/segcover-cli/tests/snapshots";

pub(crate) fn run(check: bool) -> Result<()> {
    let references = tempfile::NamedTempFile::new()?;
    let mut tests = cargo();
    tests.args(["test", "--quiet", "--workspace"]);
    tests.args(["snapshots", "options", "capacity"].iter().flat_map(|own| ["--test", own]));
    workspace::run(
        tests
            .env("INSTA_UPDATE", if check { "no" } else { "always" })
            .env("INSTA_SNAPSHOT_REFERENCES_FILE", references.path()),
    )?;

    let references = fs::read_to_string(references.path())?;
    for file in files_under(&root().join(FOLDER))? {
        if !references
            .lines()
            .any(|used| std::path::Path::new(used).file_name() == file.file_name())
        {
            ensure!(!check, "no test uses {}; run cargo xtask snapshots", file.display());
            fs::remove_file(file)?;
        }
    }
    println!("the snapshots are up to date");
    Ok(())
}
