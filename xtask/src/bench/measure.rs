//! One measured and verified run of the binary.

use std::{
    fs::{self, File},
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
    /// An earlier release cannot.
    can_trace: bool,
}

pub(super) struct Measured {
    summary: Value,
    /// From the start of the process to its end, so with reading and writing.
    pub(super) seconds: f64,
    pub(super) peak_bytes: u64,
    /// The seconds and the result at each gain.
    pub(super) trace: Vec<(f64, f64)>,
}

impl Measured {
    pub(super) fn figure(&self, field: &str) -> f64 {
        self.summary[field].as_f64().unwrap_or(f64::NAN)
    }

    pub(super) fn has_budget(&self) -> bool {
        self.summary.get("upper_bound").is_some()
    }

    /// The fields of the result, of its bound, and of the part of that which is certified.
    pub(super) fn fields(&self) -> [&'static str; 3] {
        match self.summary.get("cost") {
            _ if self.has_budget() => ["covered_weight", "upper_bound", ""],
            Some(_) => ["cost", "lower_bound", "certified_bound"],
            None => ["squares", "lower_bound", "certified_bound"],
        }
    }

    pub(super) fn time_to(&self, target: f64) -> Option<f64> {
        let is_there =
            |result: f64| if self.has_budget() { result >= target } else { result <= target };
        self.trace.iter().find(|point| is_there(point.1)).map(|point| point.0)
    }

    pub(super) fn megabytes(&self) -> u64 {
        self.peak_bytes / 1_000_000
    }
}

impl Bench {
    pub(super) fn new(binary: PathBuf) -> Result<Self> {
        let can_trace =
            workspace::output(Command::new(&binary).args(["solve", "--help"]))?.contains("--trace");
        Ok(Self { binary, scratch: tempfile::tempdir()?, can_trace })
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
        if self.can_trace {
            solve.arg("--trace").arg(self.file("trace.csv"));
        }
        let started = Instant::now();
        let mut child =
            solve.stdout(Stdio::piped()).stderr(File::create(self.file("said"))?).spawn()?;
        let printed = read_to_string(child.stdout.take().context("the output is piped")?)?;
        let ended = child.wait4()?;
        let seconds = started.elapsed().as_secs_f64();
        ensure!(
            ended.status.success(),
            "{solve:?} failed: {}",
            fs::read_to_string(self.file("said"))?
        );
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
        let point = |line: &str| {
            let cells: Vec<_> = line.split(',').collect();
            Some((cells[0].parse().ok()?, cells.get(2)?.parse().ok()?))
        };
        let trace = fs::read_to_string(self.file("trace.csv")).unwrap_or_default();
        let trace = trace.lines().filter_map(point).collect();
        Ok(Measured { summary, seconds, peak_bytes: ended.rusage.maxrss, trace })
    }
}
