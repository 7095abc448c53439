//! Whether programs written against an earlier release still build and run.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, cargo, files_under, root};

/// cargo-semver-checks cannot follow a re-export into another crate, and reports such items as
/// missing. So the compiler is asked instead whether each of them is still there.
const MISSING: [&str; 3] = ["struct_missing", "enum_missing", "trait_missing"];

/// Tests that must still compile, but need not pass. This one expects the wording of errors, and that
/// format version 2 is refused as too new.
const OUTDATED: [&str; 1] = ["bad_input_names_its_place_and_cause"];

pub(crate) fn run(commit: &str) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (release, archive) = (scratch.path(), scratch.path().join("release.tar"));
    workspace::run(
        Command::new("git").current_dir(root()).args(["archive", commit, "-o"]).arg(&archive),
    )?;
    workspace::run(Command::new("tar").current_dir(release).arg("-xf").arg(&archive))?;

    let moved = semver_checks(release)?;
    let project = release.join("crates/user");
    write_project(release, &project, &moved)?;
    let mut test = cargo();
    test.current_dir(project).env("CARGO_TARGET_DIR", root().join("target/api"));
    test.args(["test", "--quiet", "--"]).args(OUTDATED.iter().flat_map(|name| ["--skip", name]));
    workspace::run(&mut test)?;
    println!(
        "the examples and the library tests of {commit} pass; {} items have moved",
        moved.len()
    );
    Ok(())
}

/// Fails on any break but a missing type, and returns the paths of those.
fn semver_checks(release: &Path) -> Result<Vec<String>> {
    workspace::output(cargo().args(["semver-checks", "--version"]))
        .context("install the tool first: cargo install cargo-semver-checks --locked")?;
    let names = libraries(release)?;
    let (old, new) =
        (interfaces(release, &names, "released")?, interfaces(root(), &names, "current")?);
    let mut moved = Vec::new();
    for file in names.iter().map(|name| format!("{}.json", name.replace('-', "_"))) {
        // As a minor release, so that a break fails whatever the version numbers are.
        let mut checks = cargo();
        checks.args(["semver-checks", "--color=never", "--release-type=minor"]);
        checks
            .arg("--baseline-rustdoc")
            .arg(old.join(&file))
            .arg("--current-rustdoc")
            .arg(new.join(&file));
        let output = checks.stderr(std::process::Stdio::inherit()).output()?;
        let missing = missing_types(&String::from_utf8(output.stdout)?)?;
        ensure!(output.status.success() || !missing.is_empty(), "cargo-semver-checks failed");
        moved.extend(missing);
    }
    Ok(moved)
}

/// The folder with rustdoc's JSON for these crates. Left to itself, cargo-semver-checks would build
/// the dependencies anew for each.
fn interfaces(workspace: &Path, names: &[String], label: &str) -> Result<PathBuf> {
    let target = root().join("target/api").join(label);
    let mut doc = cargo();
    doc.current_dir(workspace).env("CARGO_TARGET_DIR", &target).env("RUSTC_BOOTSTRAP", "1");
    doc.env("RUSTDOCFLAGS", "-Z unstable-options --output-format=json --document-private-items --document-hidden-items --cap-lints=allow");
    doc.args(["doc", "--quiet", "--lib", "--no-deps", "--all-features"]);
    workspace::run(doc.args(names.iter().map(|name| format!("--package={name}"))))?;
    Ok(target.join("doc"))
}

fn missing_types(report: &str) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    for failure in report.split("--- failure ").skip(1) {
        ensure!(MISSING.iter().any(|lint| failure.starts_with(lint)), "{failure}");
        let items = failure.lines().filter(|line| line.contains(", previously in file"));
        paths.extend(items.filter_map(|line| {
            Some(line.split_whitespace().nth(1)?.strip_suffix(',')?.to_owned())
        }));
    }
    Ok(paths)
}

fn libraries(release: &Path) -> Result<Vec<String>> {
    let folders = release.join("crates").read_dir()?.collect::<Result<Vec<_>, _>>()?;
    let libraries = folders.into_iter().filter(|folder| workspace::is_library(&folder.path()));
    Ok(libraries.map(|folder| folder.file_name().to_string_lossy().into_owned()).collect())
}

/// A crate that has the release's examples and library tests, and depends on today's crates.
fn write_project(release: &Path, project: &Path, moved: &[String]) -> Result<()> {
    let mut manifest = "[package]\nname = \"user\"\nedition = \"2024\"\n\n[workspace]\n\n[profile.dev]\nopt-level = 1\ndebug = false\n\n[dependencies]\n".to_owned();
    let mut source = "#![allow(unused_imports)]\n".to_owned();
    source.extend(moved.iter().map(|path| format!("use {path} as _;\n")));
    let (mut tests, mut used) = (String::new(), String::new());
    let mut all_features = BTreeSet::new();
    for name in libraries(release)? {
        let (old, new) = (release.join("crates").join(&name), root().join("crates").join(&name));
        let declared = fs::read_to_string(old.join("Cargo.toml"))?;
        let features = declared
            .split("[features]")
            .nth(1)
            .unwrap_or_default()
            .lines()
            .take_while(|line| !line.starts_with('['));
        let features: Vec<_> = features
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| Some(line.split_once(" = ")?.0))
            .collect();
        manifest += &format!("{name} = {{ path = {new:?}, features = {features:?} }}\n");
        all_features.extend(features.into_iter().map(str::to_owned));
        for file in
            files_under(&old)?.into_iter().filter(|file| file.extension() == Some("rs".as_ref()))
        {
            let text = fs::read_to_string(&file)?;
            if file.parent() == Some(&old.join("tests")) {
                tests += &format!("\n[[test]]\nname = \"test{}\"\npath = {file:?}\n", tests.len());
                used += &text;
            } else if let Some(docs) = examples(&text) {
                source += &format!("{docs}pub mod example{} {{}}\n", source.len());
                used += &docs;
            }
        }
    }
    let outside = fs::read_to_string(release.join("Cargo.toml"))?;
    for line in outside
        .lines()
        .filter(|line| !line.starts_with("segcover"))
        .skip_while(|&line| line != "[workspace.dependencies]")
        .skip(1)
        .take_while(|line| !line.starts_with('['))
    {
        if line
            .split_once(" = ")
            .is_some_and(|(name, _)| used.contains(&format!("{}::", name.replace('-', "_"))))
        {
            manifest += &format!("{line}\n");
        }
    }
    // The tests ask for their crate's features, and would pass over whole formats without them.
    all_features.remove("default");
    manifest += &format!("\n[features]\ndefault = {:?}\n", Vec::from_iter(&all_features));
    manifest.extend(all_features.iter().map(|feature| format!("{feature} = []\n")));
    fs::create_dir_all(project.join("src"))?;
    fs::copy(root().join("Cargo.lock"), project.join("Cargo.lock"))?;
    fs::write(project.join("Cargo.toml"), manifest + &tests)?;
    Ok(fs::write(project.join("src/lib.rs"), source)?)
}

/// All doc comments of a file as one, if they have an example.
fn examples(source: &str) -> Option<String> {
    let lines = source.lines().map(str::trim_start);
    let docs = lines.filter_map(|line| line.strip_prefix("//!").or(line.strip_prefix("///")));
    Some(docs.map(|line| format!("///{line}\n")).collect::<String>())
        .filter(|docs| docs.contains("```"))
}
