//! Proofs for VeriPB. Without `veripb` on the path only their models are checked; CI sets `NEEDS_VERIPB` to rule that out.

mod common;

use std::{collections::BTreeSet, fmt::Write, process::Command};

use common::Folder;
use serde_json::Value;

const FROZEN: [&str; 4] = [
    "frozen/v3/logged.csv",
    "frozen/v3/logged-cover.csv",
    "frozen/v3/logged.opb",
    "frozen/v3/logged.pbp",
];
const VERIFY_FROZEN: &str = "verify --table logged.csv logged-cover.csv --proof logged.pbp";

fn has_veripb() -> bool {
    let is_there = Command::new("veripb").arg("--version").output().is_ok();
    assert!(is_there || std::env::var_os("NEEDS_VERIPB").is_none(), "veripb is not on the path");
    is_there
}

/// Seeded numbers below a limit.
fn numbers(mut state: u64) -> impl FnMut(u64) -> u64 {
    move |limit| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) % limit
    }
}

/// A random table, and a grid of streets with random corners.
fn folder(seed: u64) -> Folder {
    let (folder, mut below) = (Folder::new(), numbers(seed));
    let mut table = "demand,site,far,worth,price\n".to_owned();
    for row in 0..70 {
        for site in BTreeSet::from_iter((0..4).map(|_| below(30))) {
            writeln!(
                table,
                "d{row},s{site},{},{},{}",
                (row + site) % 3,
                1 + row * 7 % 5,
                2 + site * 5 % 7
            )
            .unwrap();
        }
    }
    let corners: Vec<_> =
        (0..49).map(|at| [at % 7, at / 7].map(|own| 10 * own + below(7))).collect();
    let mut streets = "x1,y1,x2,y2,worth\n".to_owned();
    for (at, next) in (0..49)
        .flat_map(|at| [(at, at + 1), (at, at + 7)])
        .filter(|&(at, next)| next < 49 && (next == at + 7 || next % 7 > 0))
    {
        let ([x1, y1], [x2, y2]) = (corners[at], corners[next]);
        writeln!(streets, "{x1},{y1},{x2},{y2},{}", 1 + below(5)).unwrap();
    }
    folder.write("table.csv", table);
    folder.write("streets.csv", streets);
    folder.write("trips.csv", "name,cost,within\nnear,2,1\nfar,3,2\n");
    folder.write("masts.csv", "name,cost,radius\nshort,2,9\nlong,5,16\n");
    folder
}

/// Solves and verifies, and returns the summary of the first.
fn proved(folder: &Folder, problem: &str) -> Value {
    let summary =
        folder.json(&format!("solve {problem} --algorithm exact --proof log.pbp -o cover.csv"));
    let bound = summary.get("upper_bound").unwrap_or(&summary["lower_bound"]);
    assert_eq!((&summary["logged_bound"], &summary["optimal"]), (bound, &true.into()), "{problem}");
    let verdict = folder.json(&format!("verify {problem} cover.csv --proof log.pbp"));
    assert_eq!(verdict["proof_checked"], has_veripb(), "{problem}");
    assert!(
        !has_veripb() || verdict["logged_bound"] == *bound && verdict["optimal"] == true,
        "{problem}"
    );
    summary
}

#[test]
fn proofs_with_cuts_and_branches_are_accepted() {
    for (options, needs_cuts) in [
        ("--within 2 --cost none", true),
        ("--within 2 --cost price", true),
        ("--within 2 --cost none --times 2 --target reachable", true),
        ("--within 2 --cost price --weight worth --budget 22", false),
        ("--within 2 --cost none --weight worth --target 85%", false),
        ("--devices trips.csv --cost none", true),
    ] {
        let (mut has_cut, mut has_branch) = (false, false);
        for folder in (0..4).map(folder) {
            proved(&folder, &format!("--table table.csv --pairs demand,site,far {options}"));
            let steps = folder.read("log.pbp");
            has_cut |= steps.contains("+ 2 d");
            has_branch |= steps.matches("subproof").count() > 2;
        }
        assert!(has_branch && (has_cut || !needs_cuts), "{options}: {has_cut} {has_branch}");
    }
}

#[test]
fn two_types_at_one_site_are_ruled_out_in_the_proof() {
    let folder = folder(0);
    folder.write("few.csv", "demand,site,distance\na,A,0\nb,A,0\nc,A,0\na,B,0\nb,C,2\nc,D,2\n");
    let summary = proved(&folder, "--table few.csv --devices trips.csv --times 2 --budget 5");
    assert!(summary["covered"] == 1 && folder.read("log.opb").contains("@site"));
}

#[test]
fn each_kind_of_reach_is_proved_and_no_column_can_be_left_out() {
    for (seed, options) in (0..).zip([
        "--side 19",
        "--side 26x13 --margin 1",
        "--radius 11",
        "--radius 14 --at-nodes",
        "--along 13",
        "--along 24 --whole --at-nodes",
        "--devices masts.csv",
        "--side 19 --budget 4 --weight worth",
        "--radius 11 --target 70%",
    ]) {
        let (folder, problem) = (folder(seed), format!("streets.csv --crs none {options}"));
        proved(&folder, &problem);
        let model = folder.read("log.opb");
        let first_row = model.lines().find(|own| own.starts_with("@s")).unwrap();
        let column = first_row.split(' ').nth(2).unwrap();
        let without = |line: &str| if line.starts_with("@s") { line.replace(&format!(" +1 {column} "), " ") } else { line.to_owned() } + "\n";
        folder.write("log.opb", model.lines().map(without).collect::<String>());
        folder.says(
            &format!("verify {problem} cover.csv --proof log.pbp"),
            1,
            "log.opb: it leaves out",
        );
    }
}

#[test]
fn wrong_proofs_are_refused() {
    let models = [
        include_str!("wrong-proofs/dropped-column.opb"),
        include_str!("wrong-proofs/added-row.opb"),
    ];
    let steps = [
        include_str!("wrong-proofs/raised-bound.pbp"),
        include_str!("wrong-proofs/missing-leaf.pbp"),
    ];
    let models = models.map(|own| ("logged.opb", own, "it leaves out a placement"));
    let steps = steps.map(|own| ("logged.pbp", own, "veripb refuses it"));
    for (name, text, cause) in models.into_iter().chain(steps.into_iter().filter(|_| has_veripb()))
    {
        let folder = Folder::with(&FROZEN);
        folder.write(name, text);
        folder.says(VERIFY_FROZEN, 1, &format!("{name}: {cause}"));
    }
}

#[test]
fn proof_of_another_problem_is_refused() {
    let folder = folder(0);
    proved(&folder, "streets.csv --crs none --radius 11 --budget 5");
    folder.write("cover.csv", "x,y\n0,0\n");
    for (other, cause) in [
        ("--radius 13 --budget 5", "leaves out a placement"),
        ("--radius 11 --budget 6", "larger budget"),
        ("--radius 11 --budget 5 --weight worth", "weighs more"),
    ] {
        folder.says(
            &format!("verify streets.csv cover.csv --crs none {other} --proof log.pbp"),
            1,
            cause,
        );
    }
}

#[test]
fn frozen_proof_holds_and_counts_only_with_veripb() {
    let folder = Folder::with(&FROZEN);
    assert_eq!(folder.json(VERIFY_FROZEN)["lower_bound"], if has_veripb() { 8 } else { 0 });
    let alone = folder.shell(&format!("PATH=/nowhere \"$segcover\" {VERIFY_FROZEN} --json"));
    assert!(alone.status == Some(0) && alone.stderr.contains("cargo install veripb"));
    assert!(
        alone.stdout.contains("\"proof_checked\":false")
            && alone.stdout.contains("\"optimal\":false")
    );
}

#[test]
fn what_cannot_be_logged_is_refused_and_nothing_is_written() {
    let folder = folder(0);
    folder.says(
        "solve streets.csv --crs none --side 19 --whole --proof log.pbp",
        2,
        "the certificate is the proof",
    );
    folder.says("solve streets.csv --crs none --side 19 --proof log.txt", 2, "ends in .pbp");
    assert!(folder.names().iter().all(|own| own.ends_with(".csv")));
}

/// Rows that force the same site must not each pay for it.
#[test]
fn certificate_holds_where_several_rows_force_one_site() {
    for folder in (0..6).map(folder) {
        let problem =
            "streets.csv --crs none --along 19 --whole --at-nodes --times 2 --target reachable";
        let summary = folder
            .json(&format!("solve {problem} --algorithm exact -o cover.csv --certificate why.csv"));
        let verdict = folder.json(&format!("verify {problem} cover.csv --certificate why.csv"));
        assert_eq!(verdict["certified_bound"], summary["certified_bound"]);
    }
}
