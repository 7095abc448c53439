//! The workspace, and running programs in it.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

pub(crate) fn cargo() -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(root());
    cargo
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}

/// The standard output of a command that must succeed.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed: {}\n{said}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// The `segcover` binary: the one that SEGCOVER names, or else one built with these flags.
pub(crate) fn binary(flags: &[&str]) -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("SEGCOVER") {
        return Ok(std::path::absolute(path)?);
    }
    let messages = output(
        cargo()
            .args([
                "build",
                "--quiet",
                "--package",
                "segcover-cli",
                "--message-format",
                "json-render-diagnostics",
            ])
            .args(flags),
    )?;
    let executable = |line: &str| {
        Some(PathBuf::from(
            serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?,
        ))
    };
    messages.lines().find_map(executable).context("cargo built no binary")
}

/// All files under a folder, in order.
pub(crate) fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

/// Whether the crate in `folder` is for programs to use. The command's and Python's are not.
pub(crate) fn is_library(folder: &Path) -> bool {
    folder.join("src/lib.rs").exists()
        && !["src/main.rs", "pyproject.toml"].iter().any(|file| folder.join(file).exists())
}
