//! The parts of the manual that are put together from what the command does.

use std::{fmt::Write, fs, path::Path, process::Command};

use anyhow::{Context, Result};

use crate::workspace::{self, root};

const OPTIONS: &str = "\
# Options

A test tries every pair of options: it works and its plan passes `verify`, or it is refused with a reason.
`cargo xtask fixtures` writes this table from that test, and names each pair once, in the row of the later option.
The sweeps are the paper's [algorithms](algorithms.md) of constant ratio.

| Option, algorithm or command | Is refused with |
| --- | --- |
";

/// The caption and the options of each panel.
const PANELS: [(&str, &str); 4] = [
    ("Squares on links", "--side 700"),
    ("Discs on links", "--radius 400"),
    ("Reach along the streets", "--along 600 --whole --at-nodes"),
    ("An atlas of whole streets", "--side 1188x840 --margin 20 --whole"),
];
const PANEL: f64 = 250.0;
/// The lines of the first of the towns, with the header.
const FIRST_TOWN: usize = 301;
/// The pixels above and below a map that hold its caption, and its legend and scale.
const FURNITURE: (f64, f64) = (62.0, 100.0);

/// A ring of five points, and three discs of which each holds two neighbours at most.
pub(crate) fn certificate() -> String {
    let points = [[130, 40], [206, 95], [177, 185], [83, 185], [54, 95]];
    let disc = |[a, b]: [usize; 2]| {
        let [x, y] = [0, 1].map(|axis| (points[a][axis] + points[b][axis]) / 2);
        format!(
            r##"<circle cx="{x}" cy="{y}" r="56" fill="#0072b2" fill-opacity="0.2" stroke="#0072b2"/>"##
        )
    };
    let point = |[x, y]: [i32; 2]| {
        format!(
            r##"<circle cx="{x}" cy="{y}" r="10" fill="#e69f00"/><text x="{x}" y="{}" text-anchor="middle">1</text>"##,
            y + 5
        )
    };
    let words = [
        "The weights add up to 5.",
        "No disc, wherever it stands, holds more than 2.",
        "So 2 discs are too few, and 3 are the fewest.",
    ];
    let words = words
        .iter()
        .zip(0..)
        .map(|(own, at)| format!(r#"<text x="270" y="{}">{own}</text>"#, 100 + 26 * at));
    let parts: Vec<_> = [[0, 1], [2, 3], [4, 0]]
        .map(disc)
        .into_iter()
        .chain(points.map(point))
        .chain(words)
        .collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 640 250\" width=\"640\" font-family=\"sans-serif\" font-size=\"14\">\n\
<rect width=\"640\" height=\"250\" fill=\"white\"/>\n{}\n</svg>\n",
        parts.join("\n")
    )
}

pub(crate) fn options() -> Result<String> {
    let snapshot =
        fs::read_to_string(root().join("crates/segcover-cli/tests/snapshots/options.snap"))?;
    let rows = snapshot.lines().filter(|line| line.starts_with('|'));
    Ok(rows.fold(OPTIONS.to_owned(), |page, row| page + row + "\n"))
}

/// Some plans of one town, side by side.
pub(crate) fn overview(binary: &Path, towns: &str) -> Result<String> {
    let scratch = tempfile::tempdir()?;
    fs::write(
        scratch.path().join("town.csv"),
        towns.lines().take(FIRST_TOWN).collect::<Vec<_>>().join("\n"),
    )?;
    let (width, height) = (PANELS.len() as f64 * PANEL, PANEL + 30.0);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" font-family=\"sans-serif\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
    );
    for (place, (caption, options)) in (0..).zip(PANELS) {
        let mut solve = Command::new(binary);
        solve.current_dir(&scratch).args(["solve", "town.csv", "-o", "plan.svg"]);
        workspace::output(solve.args(options.split(' ')))?;
        let plan = fs::read_to_string(scratch.path().join("plan.svg"))?;
        let (opening, rest) = plan.split_once('\n').context("a picture has lines")?;
        let sizes: Vec<f64> = opening.split('"').filter_map(|text| text.parse().ok()).collect();
        let (left, shown) = (f64::from(place) * PANEL, sizes[1] - FURNITURE.0 - FURNITURE.1);
        // The map comes first, and then only text and the legend.
        let map =
            rest.split("<g aria-hidden").next().unwrap_or(rest).replace("<g id=", "<g class=");
        writeln!(
            svg,
            r#"<svg x="{left}" width="{PANEL}" height="{PANEL}" viewBox="0 {} {} {shown}">"#,
            FURNITURE.0, sizes[0]
        )?;
        writeln!(
            svg,
            r#"{map}</svg><text x="{}" y="{}" font-size="15" text-anchor="middle">{caption}</text>"#,
            left + PANEL / 2.0,
            PANEL + 18.0
        )?;
    }
    Ok(svg + "</svg>\n")
}
