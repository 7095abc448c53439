//! `least` and `curve`, from the command line.

mod common;

use common::Folder;

/// Two pairs: one is 300 wide and 100 high, and the other 100 wide and 420 high.
const PAIRS: &str = "x,y,load\n1000,1000,1\n1300,1100,2\n2000,1000,4\n2100,1420,8\n";

fn pairs() -> Folder {
    let folder = Folder::new();
    folder.write("in.csv", PAIRS);
    folder.write("sites.csv", "x,y,cost\n1100,1000,2\n2000,1200,2\n1600,1200,3\n");
    folder.write("old.csv", "x,y\n2000,1100\n");
    folder
}

#[test]
fn least_size_is_that_worked_out_by_hand_and_verify_confirms_it() {
    let folder = pairs();
    for (options, expected) in [
        ("--side least --budget 2", 420.0),
        ("--side least --budget 1", 1100.0),
        ("--side least --budget 3", 300.0),
        ("--radius least --budget 2", 100_f64.hypot(420.0) / 2.0),
        ("--side least --budget 2 --aspect 2x1", 840.0),
        ("--side least --budget 2 --aspect 1x2", 300.0),
        ("--side least --budget 2 --margin 10", 440.0),
        ("--side least --budget 2 --at-nodes", 840.0),
        ("--side least --budget 4 --sites sites.csv", 440.0),
        ("--side least --budget 3 --sites sites.csv", 1200.0),
        ("--side least --budget 1 --existing old.csv", 640.0),
        ("--side least --budget 0 --existing old.csv", 2000.0),
        ("--side least --budget 2 --target 75%", 300.0),
        ("--side least --budget 1 --target 80% --weight load", 420.0),
    ] {
        let solved =
            folder.json(&format!("solve in.csv {options} -o c.csv -o c.json --certificate p.csv"));
        let [size, bound] = ["size", "size_bound"].map(|field| solved[field].as_f64().unwrap());
        assert!(
            bound <= expected && expected <= size && size - bound < 1e-3,
            "{options}: {solved}"
        );
        assert_eq!(solved["optimal"], true, "{options}");

        // A table with no rows cannot say how large its shapes are.
        let cover = if solved["squares"] == 0 { "c.json" } else { "c.csv" };
        let verdict = folder.json(&format!("verify in.csv {cover} {options} --certificate p.csv"));
        let certified = verdict["size_bound"].as_f64().unwrap();
        assert!(
            verdict["size"] == solved["size"] && 0.0 < certified && certified < expected,
            "{options}: {verdict}"
        );
    }
}

#[test]
fn printed_size_can_be_typed_back() {
    let folder = Folder::new();
    let rows = (0..40).map(|i| {
        format!("{},{}\n", 8.0 + f64::from(i * i % 37) * 1e-3, 47.0 + f64::from(i * 7 % 23) * 1e-3)
    });
    let rows: String = rows.collect();
    for (header, flag) in
        [("lon,lat", "radius"), ("lon,lat", "side"), ("x,y", "radius"), ("x,y", "side")]
    {
        folder.write("in.csv", format!("{header}\n{rows}"));
        let printed =
            folder.run(&format!("solve in.csv --{flag} least --budget 3 -o c.csv")).stdout;
        let line = printed.lines().find_map(|line| line.strip_prefix(&format!("{flag} "))).unwrap();
        let size = line.split(',').next().unwrap().replace(' ', "");
        assert_eq!(
            folder.counts(&format!("solve in.csv --{flag} {size} --algorithm exact")),
            [40, 3],
            "{printed}"
        );
        assert_eq!(folder.json(&format!("verify in.csv c.csv --{flag} {size}"))["valid"], true);
    }
}

#[test]
fn largest_scale_that_fits_so_many_pages_is_bracketed() {
    let folder = Folder::new();
    folder.write("line.csv", "x1,y1,x2,y2\n0,0,1000,10\n");
    let options = "--side least --aspect 297x210 --budget 4 --whole";
    let solved = folder.json(&format!("solve line.csv {options} -o c.csv --certificate p.csv"));
    let [size, bound] = ["size", "size_bound"].map(|field| solved[field].as_f64().unwrap());
    assert!(225.0 < bound && bound <= 250.0 && (250.0..252.5).contains(&size), "{solved}");
    assert_eq!(
        folder.json(&format!("verify line.csv c.csv {options} --certificate p.csv"))["valid"],
        true
    );
}

#[test]
fn certificate_that_claims_too_much_is_rejected() {
    let folder = pairs();
    folder.json("solve in.csv --side least --budget 2 -o c.csv --certificate p.csv");
    let claim = &folder.column("p.csv", "size")[0];
    folder.write("q.csv", folder.read("p.csv").replace(claim, "420"));
    let verify = "verify in.csv c.csv --side least --certificate";
    folder.says(
        &format!("{verify} q.csv --budget 2"),
        1,
        "does not show that a budget of 2 cannot do",
    );
    folder.says(
        &format!("{verify} p.csv --budget 3"),
        1,
        "does not show that a budget of 3 cannot do",
    );
    folder.says(&format!("{verify} p.csv --budget 1"), 1, "over the budget of 1");
}

#[test]
fn question_with_no_least_size_is_explained() {
    let folder = pairs();
    for (options, status, expected) in [
        ("--side least", 2, "give that with --budget N"),
        ("--side least --budget 0", 1, "give a --budget of at least 1"),
        ("--radius least --budget 4", 2, "at any size, however small"),
        ("--side least --budget 9 --at-nodes", 2, "at any size, however small"),
        (
            "--side least --budget 1 --sites sites.csv",
            1,
            "at least 2, the cost of the cheapest site",
        ),
        ("--radius least --budget 2 --aspect 2x1", 2, "a disc has none"),
    ] {
        folder.says(&format!("solve in.csv {options}"), status, expected);
    }
}

#[test]
fn curve_has_what_each_budget_covers() {
    let folder = pairs();
    let summary = folder.json("curve in.csv --side 300 --weight load -o c.csv -o c.svg -o c.png");
    assert_eq!(summary["optimal"], true);
    assert!(folder.read("c.csv").starts_with("budget,covered_weight,upper_bound,"));
    assert_eq!(folder.column("c.csv", "covered_weight"), ["0", "8", "12", "15"]);
    assert_eq!(folder.column("c.csv", "upper_bound"), ["0", "8", "12", "15"]);
    for label in
        ["budget, in squares", "share of load covered", "50% with 1", "80% with 2", "99% with 3"]
    {
        assert!(folder.read("c.svg").contains(label), "{label}");
    }
    folder.json("curve in.csv --side 300 --budget 1 -o c.csv");
    assert_eq!(folder.column("c.csv", "covered_weight"), ["0", "2"]);
}

#[test]
fn run_with_no_time_still_answers() {
    let folder = Folder::with(&["town.csv"]);
    let least = folder.json("solve town.csv --radius least --budget 30 --time-limit 0");
    assert_eq!((&least["covered"], &least["stopped"]), (&least["segments"], &"time-limit".into()));
    let curve = folder.json("curve town.csv --side 500 --time-limit 0");
    assert_eq!(
        curve["points"].as_array().unwrap().last().unwrap()["covered_weight"],
        least["segments"]
    );
}

#[test]
fn a_frozen_least_size_still_verifies() {
    let names = ["links.csv", "least.json", "least-cover.csv", "least-certificate.csv"];
    let folder = Folder::with(&names.map(|name| format!("frozen/v2/{name}")));
    let tables = "least-cover.csv --radius least --budget 2 --certificate least-certificate.csv";
    for cover in ["least.json", tables] {
        let verdict = folder.json(&format!("verify links.csv {cover}"));
        assert_eq!((&verdict["size"], &verdict["size_bound"]), (&468.74.into(), &468.73.into()));
    }
}
