//! Running the binary in a folder of its own.
#![allow(dead_code, reason = "each test file uses a part of this")]

pub(crate) mod files;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;

/// A package has a copy of the link's target, and a checkout on Windows may have no links.
pub(crate) fn fixtures() -> PathBuf {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    Some(own.join("tests/fixtures"))
        .filter(|path| path.is_dir())
        .unwrap_or(own.join("../../fixtures"))
}

pub(crate) struct Folder(tempfile::TempDir);

pub(crate) struct Outcome {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with copies of these fixtures, by their file names.
    pub(crate) fn with(names: &[impl AsRef<str>]) -> Self {
        let folder = Self::new();
        for path in names.iter().map(|name| fixtures().join(name.as_ref())) {
            fs::copy(&path, folder.0.path().join(path.file_name().unwrap())).unwrap();
        }
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self
            .0
            .path()
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The binary with these arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_segcover"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub(crate) fn run(&self, arguments: &str) -> Outcome {
        outcome(&mut self.command(arguments))
    }

    /// Runs a shell script in which `$segcover` is the binary.
    pub(crate) fn shell(&self, script: &str) -> Outcome {
        outcome(
            Command::new("sh")
                .args(["-c", script])
                .current_dir(self.0.path())
                .env("segcover", env!("CARGO_BIN_EXE_segcover")),
        )
    }

    /// The summary of a run that must succeed.
    pub(crate) fn json(&self, arguments: &str) -> Value {
        let outcome = self.run(&format!("{arguments} --json"));
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.stderr);
        serde_json::from_str(&outcome.stdout).unwrap()
    }

    /// The links and the squares of a run that must succeed.
    pub(crate) fn counts(&self, arguments: &str) -> [u64; 2] {
        let summary = self.json(arguments);
        ["segments", "squares"].map(|field| summary[field].as_u64().unwrap())
    }

    /// Asserts the exit status of a run, and that it says something on standard error.
    pub(crate) fn says(&self, arguments: &str, status: i32, expected: &str) {
        let Outcome { status: found, stderr, .. } = self.run(arguments);
        assert!(
            found == Some(status) && stderr.contains(expected),
            "{arguments}: {found:?} {stderr}"
        );
    }

    /// A column of a CSV file without quotes.
    pub(crate) fn column(&self, name: &str, column: &str) -> Vec<String> {
        let at = self.read(name).lines().next().unwrap().split(',').position(|name| name == column);
        self.rows(name).into_iter().map(|row| row[at.unwrap()].clone()).collect()
    }

    /// The cells of a CSV file without quotes, below its header.
    pub(crate) fn rows(&self, name: &str) -> Vec<Vec<String>> {
        self.read(name)
            .lines()
            .skip(1)
            .map(|line| line.split(',').map(str::to_owned).collect())
            .collect()
    }
}

fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code(), stdout, stderr }
}

pub(crate) fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false, snapshot_path => "../snapshots" }, { insta::assert_snapshot!(name, text) });
}
