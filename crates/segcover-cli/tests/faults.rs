//! Signals, pipes and failing writes. Old files survive, and nothing panics.
#![cfg(unix)]

mod common;

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use common::Folder;

fn with_old_cover() -> Folder {
    let folder = Folder::with(&["town.csv"]);
    folder.write("cover.csv", "old");
    folder
}

#[test]
fn bad_input_leaves_the_old_file() {
    let folder = with_old_cover();
    assert_eq!(
        folder.shell("echo 'x,y\n1,oops' | $segcover solve - --side 1 -o cover.csv").status,
        Some(2)
    );
    assert_eq!((folder.read("cover.csv").as_str(), folder.names().len()), ("old", 2));
}

#[test]
#[cfg(target_os = "linux")]
fn full_disk_for_one_output_replaces_no_other() {
    let folder = with_old_cover();
    let outcome = folder.run("solve town.csv --side 500 -o cover.csv --certificate /dev/full");
    assert!(
        outcome.status == Some(2) && outcome.stderr.contains("No space left"),
        "{}",
        outcome.stderr
    );
    assert_eq!((folder.read("cover.csv").as_str(), folder.names().len()), ("old", 2));
    assert_eq!(folder.shell("$segcover solve town.csv --side 500 >/dev/full").status, Some(2));
}

/// A limit on file size makes a write fail halfway; unless its signal is ignored, it kills the process there.
#[test]
fn failure_or_death_in_the_middle_of_a_write_leaves_the_old_file() {
    for (prelude, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
        let folder = with_old_cover();
        let outcome = folder.shell(&format!("{prelude} ulimit -c 0; ulimit -f 1; exec $segcover solve town.csv --side 500 -o cover.csv"));
        assert_eq!(
            (outcome.status, folder.read("cover.csv").as_str()),
            (status, "old"),
            "{}",
            outcome.stderr
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn folder_that_cannot_be_written_is_refused_before_the_input_is_read() {
    // Not even root can create a file in /proc.
    let outcome = Folder::new().run("solve missing.csv --side 1 -o /proc/cover.csv");
    assert!(
        outcome.status == Some(2) && outcome.stderr.contains("cannot write to its folder"),
        "{}",
        outcome.stderr
    );
}

#[test]
fn closed_pipe_is_quiet() {
    let outcome =
        Folder::new().shell("($segcover generate town --count 100000; echo $? >&2) | head -n 1");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("x1,y1,x2,y2\n", "0\n"));
}

#[test]
fn ctrl_c_writes_the_best_cover_so_far() {
    let folder = Folder::new();
    let links = folder.run("generate uniform --count 20000").stdout;
    folder.write("links.csv", &links);
    let mut child = folder
        .command("solve - --side 2 --time-limit 600 -o cover.csv --json")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(links.as_bytes()).unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(notes.next().unwrap().unwrap().starts_with("note: read"));
    folder.shell(&format!("kill -INT {}", child.id()));
    let summary: serde_json::Value =
        serde_json::from_slice(&child.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!((&summary["stopped"], &summary["optimal"]), (&"interrupt".into(), &false.into()));
    assert_eq!(folder.json("verify links.csv cover.csv --side 2")["squares"], summary["squares"]);
}

#[test]
fn exact_without_an_end_refuses_a_table_over_the_limit() {
    let folder = Folder::new();
    // A street of 20,000 links, of which each node reaches over half.
    let links: String = (0..20_000).map(|x| format!("{x},0,{},0\n", x + 1)).collect();
    folder.write("street.csv", format!("x1,y1,x2,y2\n{links}"));
    for options in ["--along 9000", "--radius 9000 --times 2", "--radius 9000 --capacity 50"] {
        let solve = format!("solve street.csv {options} --at-nodes --algorithm exact");
        folder.says(&solve, 2, "give --time-limit");
    }
}

#[test]
fn least_distance_stops_at_its_first_cover_when_time_is_up() {
    let folder = Folder::with(&["town.csv"]);
    let problem = "--along least --budget 10";
    folder.json(&format!("solve town.csv {problem} --time-limit 0.000001 --trace t.csv -o c.csv"));
    assert_eq!(folder.column("t.csv", "cover").len(), 1);
    folder.json(&format!("verify town.csv c.csv {problem}"));
}
