//! Proofs for VeriPB: the two halves of checking one, and what is said of them.

use std::{
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};
use segcover::{Answer, Decimal, Instance};
use segcover_io::Network;

use crate::{
    failure::Refuted,
    report::{amount, grouped},
};

pub(super) const HALF_CHECKED: &str = "the steps of the proof are not checked, since veripb is not on the path, so its bound is not counted\n  \
    install it with: cargo install veripb";
/// So many characters of what VeriPB says of a wrong proof are passed on.
const QUOTED: usize = 400;

/// How much of a proof was checked.
#[derive(Clone, Copy)]
pub(super) enum Finding {
    ModelAlone,
    /// The bound, in units of cost or, under a budget, of weight.
    Both(u64),
}

impl Finding {
    pub(super) fn bound(self) -> Option<u64> {
        if let Self::Both(bound) = self { Some(bound) } else { None }
    }

    pub(super) fn words(self, instance: &Instance) -> String {
        let steps = self.bound().map_or("its steps are unchecked".to_owned(), |own| {
            format!("veripb accepts its steps: {}", claim(instance, value(instance, own)))
        });
        format!("the proof is about this problem, and misses no placement; {steps}")
    }
}

pub(super) fn value(instance: &Instance, units: u64) -> Decimal {
    if instance.budget().is_some() {
        instance.weight_value(units)
    } else {
        instance.cost_value(units)
    }
}

fn claim(instance: &Instance, bound: Decimal) -> String {
    instance.budget().map_or(format!("at least {}", grouped(bound)), |_| {
        format!("at most {}", amount(instance, bound, true))
    })
}

pub(crate) fn model_beside(proof: &Path) -> Result<PathBuf> {
    ensure!(
        proof.extension().is_some_and(|own| own == "pbp"),
        "{}: a proof is a file whose name ends in .pbp\n  its model lies beside it, as .opb",
        proof.display()
    );
    Ok(proof.with_extension("opb"))
}

/// What each of the three bounds rests on, if a proof was logged.
pub(super) fn grounds(network: &Network, answer: &Answer) -> Option<String> {
    let (instance, summary) = (network.instance(), answer.summary());
    let (logged, own) = (summary.logged_bound?, summary.upper_bound.unwrap_or(summary.lower_bound));
    let certified = answer.certified_upper_bound().unwrap_or(summary.certified_bound);
    let lines = [
        (own, "on the solver's word"),
        (logged, "by the written proof, which veripb can check step by step"),
        (certified, "by the certificate alone, which is plain arithmetic"),
    ];
    Some(lines.map(|(bound, ground)| format!("  {} {ground}", claim(instance, bound))).join("\n"))
}

pub(super) fn check(instance: &Instance, proof: &Path) -> Result<Finding> {
    let model = model_beside(proof)?;
    let unread = |path: &Path| format!("{}: cannot read it", path.display());
    fs::File::open(proof).with_context(|| unread(proof))?;
    let text = fs::read(&model).with_context(|| unread(&model))?;
    segcover::verify_model(instance, &String::from_utf8_lossy(&text)).map_err(|fault| {
        Refuted::new(format!("{}: {fault}\n  so the proof says nothing of this problem; check that the options are those with which it was made", model.display()))
    })?;
    let mut veripb = Command::new("veripb");
    let output =
        match veripb.env("RUST_LIB_BACKTRACE", "0").arg("--").args([&model, proof]).output() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Finding::ModelAlone),
            output => output.context("cannot run veripb")?,
        };
    let [said, complaint] =
        [&output.stdout, &output.stderr].map(|own| String::from_utf8_lossy(own));
    let refused = |cause: &str| Refuted::new(format!("{}: {cause}", proof.display()));
    if !output.status.success() {
        let words = complaint.split_whitespace().collect::<Vec<_>>().join(" ");
        return Err(refused(&format!(
            "veripb refuses it\n  {}",
            String::from_iter(words.chars().take(QUOTED))
        ))
        .into());
    } else if said.contains("assumption") || complaint.contains("assumption") {
        return Err(refused("it assumes steps that it does not prove").into());
    }
    let least = said.lines().find_map(|own| {
        own.strip_prefix("s VERIFIED BOUNDS ")?.split(' ').next()?.parse::<i128>().ok()
    });
    let least = least.ok_or_else(|| refused("it concludes with no bound"))?;
    let bound = if instance.budget().is_some() { least.saturating_neg() } else { least };
    Ok(Finding::Both(bound.clamp(0, u64::MAX.into()) as u64))
}
