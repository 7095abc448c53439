//! One measured and verified run of the binary.

use std::{
    io::read_to_string,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use tempfile::TempDir;
use wait4::Wait4;

use crate::workspace;

pub(super) struct Bench {
    binary: PathBuf,
    scratch: TempDir,
}

pub(super) struct Measured {
    summary: Value,
    /// From the start of the process to its end, so with reading and writing.
    pub(super) seconds: f64,
    pub(super) peak_bytes: u64,
}

impl Measured {
    pub(super) fn figure(&self, field: &str) -> f64 {
        self.summary[field].as_f64().unwrap_or(f64::NAN)
    }

    pub(super) fn megabytes(&self) -> u64 {
        self.peak_bytes / 1_000_000
    }
}

impl Bench {
    pub(super) fn new(binary: PathBuf) -> Result<Self> {
        Ok(Self { binary, scratch: tempfile::tempdir()? })
    }

    pub(super) fn command(&self, name: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(name);
        command
    }

    pub(super) fn file(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Writes a generated network, in place of the last one.
    pub(super) fn generate(&self, kind: &str, count: &str) -> Result<PathBuf> {
        let file = self.file("links.csv");
        workspace::output(
            self.command("generate").args([kind, "--count", count, "-o"]).arg(&file),
        )?;
        Ok(file)
    }

    /// Solves, and fails unless `verify` confirms the cover and the certified bound from the files.
    pub(super) fn solve(
        &self,
        input: &Path,
        problem: &[String],
        solver: &[String],
    ) -> Result<Measured> {
        let (cover, certificate) = (self.file("cover.csv"), self.file("certificate.csv"));
        let mut solve = self.command("solve");
        solve
            .arg(input)
            .args(problem)
            .args(solver)
            .arg("--json")
            .arg("-o")
            .arg(&cover)
            .arg("--certificate")
            .arg(&certificate);
        let started = Instant::now();
        let mut child = solve.stdout(Stdio::piped()).spawn()?;
        let printed = read_to_string(child.stdout.take().context("the output is piped")?)?;
        let ended = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(ended.status.success(), "{solve:?} failed: {}", ended.status);
        let summary: Value = serde_json::from_str(&printed)?;

        let verdict = workspace::output(
            self.command("verify")
                .arg(input)
                .arg(&cover)
                .args(problem)
                .arg("--json")
                .arg("--certificate")
                .arg(&certificate),
        )?;
        let verdict: Value = serde_json::from_str(&verdict)?;
        for field in ["squares", "covered", "certified_bound"] {
            ensure!(
                verdict[field] == summary[field],
                "verify finds {field} {}, but solve said {}",
                verdict[field],
                summary[field]
            );
        }
        Ok(Measured { summary, seconds, peak_bytes: ended.rusage.maxrss })
    }
}
