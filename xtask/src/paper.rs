//! Lines of a known length, printed by our PDF and by a QGIS atlas, and measured by poppler.

use std::{fs, path::Path, process::Command};

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, root};

/// A system, a place in it, and the steps east and north that are a kilometre on the ground there, by PROJ's geodesics.
const PLACES: [(&str, [f64; 2], [f64; 2]); 4] = [
    ("EPSG:4326", [10.0, 60.0], [0.017_921_146, 0.008_975_665]),
    ("EPSG:32632", [500_000.0, 6_651_411.0], [999.6, 999.6]),
    ("EPSG:2246", [1_640_416.7, 180_000.0], [3280.82, 3280.82]),
    ("EPSG:3857", [1_113_195.0, 8_399_738.0], [1994.973, 1998.604]),
];
const SCALE: f64 = 25_000.0;
const TOLERANCE: f64 = 0.005;
const PIXELS_PER_MM: usize = 10;
/// So many kilometres take most of a page that lies along them, and two of the other way.
const LENGTH: f64 = 6.0;
/// The millimetres at each edge that are not looked at: the border, with the frame in it.
const EDGE: usize = 11;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A Python that can import qgis
    #[arg(long, default_value = "/usr/bin/python3")]
    python: String,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (binary, scratch) = (workspace::binary(&["--release"])?, tempfile::tempdir()?);
    let run = |command: &mut Command| workspace::output(command.current_dir(&scratch));
    println!(
        "| System | Printed by | Page | Millimetres to a kilometre |\n| --- | --- | --- | --- |"
    );
    for (system, [x, y], [east, north]) in PLACES {
        let (left, right, top) = (x - 15.0 * east, x + (LENGTH - 15.0) * east, y + LENGTH * north);
        fs::write(
            scratch.path().join("in.csv"),
            format!("x1,y1,x2,y2\n{x},{y},{x},{top}\n{left},{y},{right},{y}\n"),
        )?;
        let flags = "--paper A4 --scale 1:25000 --turn -o plan.gpkg -o segcover.pdf";
        run(Command::new(&binary)
            .args(["solve", "in.csv", "--crs", system])
            .args(flags.split(' ')))?;
        let mut qgis = Command::new(&args.python);
        run(qgis
            .env("QT_QPA_PLATFORM", "offscreen")
            .arg(root().join("xtask/qgis/atlas.py"))
            .args(["plan.gpkg", "QGIS.pdf"]))?;
        // Our book begins with its overview.
        for (printer, first) in [("segcover", 2), ("QGIS", 1)] {
            let mut ways = Vec::new();
            for page in [first, first + 1].map(|own| own.to_string()) {
                let (file, resolution) =
                    (format!("{printer}.pdf"), (25.4 * PIXELS_PER_MM as f64).to_string());
                run(Command::new("pdftoppm").args([
                    "-gray",
                    "-singlefile",
                    "-r",
                    &resolution,
                    "-f",
                    &page,
                    &file,
                    "sheet",
                ]))?;
                let (way, length) = longest_line(&scratch.path().join("sheet.pgm"))?;
                println!("| {system} | {printer} | {way} | {:.2} |", length / LENGTH);
                ensure!(
                    (length / LENGTH * SCALE / 1e6 - 1.0).abs() <= TOLERANCE,
                    "that is not to scale"
                );
                ways.push(way);
            }
            ensure!(ways[0] != ways[1], "both pages are {}", ways[0]);
        }
    }
    Ok(())
}

/// The orientation of a sheet, and the millimetres that the ink spans in its map, along its longer side.
fn longest_line(image: &Path) -> Result<(&'static str, f64)> {
    let bytes = fs::read(image)?;
    let header = String::from_utf8_lossy(&bytes[..20]);
    let sizes: Vec<usize> =
        header.split_whitespace().skip(1).take(2).map(str::parse).collect::<Result<_, _>>()?;
    let (width, height, edge) = (sizes[0], sizes[1], EDGE * PIXELS_PER_MM);
    let pixels = &bytes[bytes.len() - width * height..];
    let places = (edge..height - edge).flat_map(|y| (edge..width - edge).map(move |x| (x, y)));
    let inked = places
        .filter(|(x, y)| pixels[y * width + x] < 160)
        .map(|(x, y)| if width > height { x } else { y });
    let (low, high) = inked.clone().min().zip(inked.max()).context("the sheet is blank")?;
    Ok((
        if width > height { "landscape" } else { "portrait" },
        (high - low) as f64 / PIXELS_PER_MM as f64,
    ))
}
