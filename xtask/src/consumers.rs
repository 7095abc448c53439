//! Each library crate, used alone from outside the workspace.
//!
//! The program is the example on the crate's front page. It may name the crates that the library
//! itself depends on, and no others.

use std::{fs, path::Path};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, cargo, root};

/// The engine, and the crates that solve with it.
const SOLVERS: &[&str] = &[
    "segcover",
    "segcover-capacity",
    "segcover-lp",
    "segcover-model",
    "segcover-ptas",
    "segcover-search",
    "segcover-table",
    "segcover-whole",
];

/// Crates that only some may pull in, with those that may.
const HEAVY: &[(&str, &[&str])] = &[
    ("minilp", SOLVERS),
    ("segcover_table", SOLVERS),
    ("csv", &["segcover-io"]),
    ("segcover_capacity", &["segcover", "segcover-capacity"]),
    ("segcover_network", &["segcover", "segcover-io", "segcover-network"]),
    ("pdf_writer", &[]),
    ("proj4rs", &["segcover-crs", "segcover-io"]),
    ("rusqlite", &[]),
    ("calamine", &[]),
    ("resvg", &[]),
    ("clap", &[]),
];

pub(crate) fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut libraries: Vec<_> =
        root().join("crates").read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    libraries.retain(|library| workspace::is_library(library));
    libraries.sort();
    for library in libraries {
        let name = library
            .file_name()
            .and_then(|name| name.to_str())
            .context("a crate's folder has a plain name")?;
        let project = scratch.path().join(name);
        write_project(&project, &library, name)?;
        let in_project = || {
            let mut cargo = cargo();
            cargo.current_dir(&project).env("CARGO_TARGET_DIR", root().join("target/consumers"));
            cargo
        };
        workspace::run(in_project().args(["run", "--quiet"]))?;
        let tree = workspace::output(
            in_project().args(["tree", "--quiet", "--prefix", "none", "--format", "{lib}"]),
        )?;
        for (heavy, allowed) in HEAVY {
            ensure!(
                allowed.contains(&name) || !tree.lines().any(|line| line == *heavy),
                "{name} pulls in {heavy}"
            );
        }
        println!("{name}: its example runs");
    }
    Ok(())
}

fn write_project(project: &Path, library: &Path, name: &str) -> Result<()> {
    let front_page = fs::read_to_string(library.join("src/lib.rs"))?;
    let lines = front_page.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    let example = lines.skip_while(|&line| line != "```").skip(1).take_while(|&line| line != "```");
    let example =
        example.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect::<Vec<_>>().join("\n");
    ensure!(!example.is_empty(), "{name} has no example on its front page");

    let mut manifest = format!(
        "[package]\nname = \"uses-{name}\"\nedition = \"2024\"\n\n[workspace]\n\n[dependencies]\n"
    );
    let own = fs::read_to_string(library.join("Cargo.toml"))?;
    let declared = own
        .split("[dev-dependencies]")
        .next()
        .unwrap_or_default()
        .lines()
        .filter_map(|line| line.strip_suffix(".workspace = true"));
    for dependency in declared
        .filter(|dependency| example.contains(&format!("{}::", dependency.replace('-', "_"))))
        .chain([name])
    {
        let folder = root().join("crates").join(dependency);
        manifest += &if folder.exists() {
            format!("{dependency} = {{ path = {folder:?} }}\n")
        } else {
            format!("{dependency} = \"*\"\n")
        };
    }
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock"))?;
    Ok(fs::write(
        project.join("src/main.rs"),
        format!("fn main() -> Result<(), impl std::fmt::Debug> {{\n{example}\n}}\n"),
    )?)
}
