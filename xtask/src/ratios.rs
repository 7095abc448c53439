//! Evidence that each ratio holds: every algorithm against the proven optimum.

mod cases;
mod subjects;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;
use segcover::{Certificate, Run};
use segcover_io::{InstanceFormat, write_instance};

use cases::Case;
use subjects::Subject;

/// In one round, each algorithm gets this many fresh instances, and as many steps of hill climbing.
const CASES_PER_ROUND: usize = 1500;
/// The climbing is shared among this many of the worst instances.
const CLIMBERS: usize = 3;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Run this many times as long
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..))]
    rounds: u64,
    /// Only the rows of this algorithm
    #[arg(long)]
    algorithm: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let mut subjects = subjects::all();
    let names = subjects.iter().map(|subject| subject.name).collect::<Vec<_>>().join(", ");
    subjects.retain(|subject| {
        args.algorithm.as_deref().is_none_or(|name| subject.name.split(' ').next() == Some(name))
    });
    ensure!(!subjects.is_empty(), "there is no such algorithm; there are: {names}");
    verify(&subjects, args.seed, args.rounds, &crate::workspace::root().join("target"))
}

/// Prints the table. On a breach, writes a shrunk instance into `folder` and fails.
fn verify(subjects: &[Subject], seed: u64, rounds: u64, folder: &Path) -> Result<()> {
    let findings: Vec<_> = subjects
        .par_iter()
        .with_max_len(1)
        .map(|subject| examine(subject, seed, rounds))
        .collect::<Result<_>>()?;
    println!("{:<24}{:>8}{:>8}{:>8}{:>11}", "algorithm", "proven", "worst", "mean", "instances");
    for (subject, found) in subjects.iter().zip(&findings) {
        println!(
            "{:<24}{:>8.2}{:>8.2}{:>8.2}{:>11}",
            subject.name,
            subject.ratio,
            found.worst.0,
            found.sum / found.count as f64,
            found.count
        );
    }
    match subjects
        .iter()
        .zip(findings)
        .find(|(subject, found)| subject.is_breached_by(found.worst.0))
    {
        Some((subject, found)) => {
            let path = write_breach(subject, shrink(subject, found.worst.1)?, folder)?;
            bail!(
                "{} passed its ratio of {}, or gave no cover; the instance is in {}",
                subject.name,
                subject.ratio,
                path.display()
            )
        }
        None => Ok(()),
    }
}

#[derive(Default)]
struct Findings {
    worst: (f64, Case),
    sum: f64,
    count: usize,
}

fn examine(subject: &Subject, seed: u64, rounds: u64) -> Result<Findings> {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let mut findings = Findings::default();
    let mut judge = |case: Case| -> Result<(f64, Case)> {
        let ratio = ratio(subject, &case)?;
        (findings.sum, findings.count) = (findings.sum + ratio, findings.count + 1);
        if ratio > findings.worst.0 {
            findings.worst = (ratio, case.clone());
        }
        Ok((ratio, case))
    };
    for _ in 0..rounds {
        let mut judged = (0..CASES_PER_ROUND)
            .map(|number| judge(subject.family.case(number, &mut rng)))
            .collect::<Result<Vec<_>>>()?;
        judged.sort_by(|a, b| b.0.total_cmp(&a.0));
        for mut climber in judged.into_iter().take(CLIMBERS) {
            for _ in 0..CASES_PER_ROUND / CLIMBERS {
                let step = judge(subject.family.mutated(&climber.1, &mut rng))?;
                climber = if step.0 >= climber.0 { step } else { climber };
            }
        }
    }
    Ok(findings)
}

/// Squares over the optimum. An answer that the checker rejects counts as infinitely bad.
fn ratio(subject: &Subject, case: &Case) -> Result<f64> {
    let instance = case.instance()?;
    let optimum = segcover_lp::branch_and_cut(&instance, &Run::new())?
        .bound()
        .context("the exact solver states a bound")?;
    let cover = (subject.solve)(&instance)
        .with_context(|| format!("{} refused an instance of its class", subject.name))?;
    let is_valid = segcover::verify(&instance, &cover, &Certificate::default())
        .is_ok_and(|verdict| verdict.coverage().meets_goal());
    Ok(if is_valid { cover.len() as f64 / optimum.max(1) as f64 } else { f64::INFINITY })
}

/// Drops segments for as long as the breach remains.
fn shrink(subject: &Subject, mut case: Case) -> Result<Case> {
    let mut next = 0;
    while next < case.segments.len() {
        let mut smaller = case.clone();
        smaller.segments.remove(next);
        (case, next) = if subject.is_breached_by(ratio(subject, &smaller)?) {
            (smaller, 0)
        } else {
            (case, next + 1)
        };
    }
    Ok(case)
}

fn write_breach(subject: &Subject, case: Case, folder: &Path) -> Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    let path = folder.join(format!("breach-{}.ron", subject.name.replace(' ', "-")));
    write_instance(&case.instance()?, InstanceFormat::Ron, &mut std::fs::File::create(&path)?)?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use segcover::{Cover, Instance};
    use segcover_io::{Network, Problem};

    use super::{cases::Family, *};

    fn segments_in_breach(solve: fn(&Instance) -> Result<Cover>) -> usize {
        let folder = tempfile::tempdir().unwrap();
        let subject =
            Subject { name: "bad", ratio: 2.0, family: Family::Arbitrary, solve: Box::new(solve) };
        assert!(
            verify(&[subject], 0, 1, folder.path())
                .unwrap_err()
                .to_string()
                .contains("bad passed its ratio")
        );
        Network::load(&folder.path().join("breach-bad.ron"), &Problem::default())
            .unwrap()
            .instance()
            .segments()
            .len()
    }

    #[test]
    fn square_for_each_segment_is_caught_and_shrunk() {
        let segments = segments_in_breach(|instance| {
            Ok(Cover::from_corners(
                instance.footprint(),
                instance.segments().iter().map(|segment| segment.left()),
            ))
        });
        assert_eq!(
            segments, 3,
            "three segments in one square are the least that pass a ratio of 2"
        );
    }

    #[test]
    fn answer_that_is_no_cover_is_caught() {
        assert_eq!(segments_in_breach(|_| Ok(Cover::default())), 1);
    }
}
