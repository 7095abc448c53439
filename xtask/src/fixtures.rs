//! The generated files of `fixtures/`, and those of the manual.

use std::{fmt::Write, fs, path::Path, process::Command};

use anyhow::{Result, ensure};
use rand::{RngExt, SeedableRng};
use segcover_geometry::{Kind, generate};

use crate::workspace::{self, files_under, root};

/// Folders of `fixtures/` that are never regenerated.
const KEPT: [&str; 2] = ["frozen", "formats"];

const MASTS: &str = "name,cost,radius\nshort,1000,250\nlong,3500,600\n";
const MARSH: &str = "name,wkt\nmarsh,\"POLYGON((1400 5300,2100 5600,2900 5500,3700 6000,4700 5900,5000 6500,4100 6900,3300 6500,2600 6200,1900 6250,1200 5900,1400 5300))\"\n";
const FORMULA: &str = "c (x1 or not x2 or x3) and (not x1 or x2) and (not x1 or not x3)\np cnf 3 3\n1 -2 3 0\n-1 2 0\n-1 -3 0\n";
const GRAPH: &str = "c a cycle of five vertices with one chord\np edge 5 6\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\ne 1 3\n";

const COMMANDS: &[&str] = &[
    "reduce planar-3sat fixtures/hardness/formula.cnf -o fixtures/hardness/formula.ron",
    "reduce vertex-cover fixtures/hardness/graph.dimacs -o fixtures/hardness/graph.ron",
    "solve fixtures/town.csv --side 500 -o docs/pictures/town.svg",
    "solve fixtures/town.csv --side 1485x1050 --margin 50 --whole -o docs/pictures/atlas.svg",
    "curve fixtures/town.csv --side 500 --weight customers -o docs/pictures/curve.svg",
    "solve fixtures/villages.csv --sites fixtures/clinics.csv --table fixtures/minutes.csv --within 20 -o docs/pictures/clinics.svg",
    "solve fixtures/town.csv --along 400 --whole --at-nodes --budget 40 -o docs/pictures/along.svg",
    "solve fixtures/town.csv --devices fixtures/masts.csv --at-nodes -o docs/pictures/devices.svg",
    "solve fixtures/villages.csv --sites fixtures/clinics.csv --table fixtures/minutes.csv --within 30 --weight people --capacity 5000 -o docs/pictures/capacity.svg",
    "solve fixtures/town.csv --side 800 --avoid fixtures/marsh.csv -o docs/pictures/zones.svg",
    "solve fixtures/hardness/formula.ron --algorithm exact -o docs/pictures/formula.svg",
    "solve fixtures/hardness/graph.ron --algorithm exact -o docs/pictures/graph.svg",
];

pub(crate) fn run(check: bool) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    make(scratch.path())?;
    let mut stale = Vec::new();
    for fresh in files_under(scratch.path())? {
        let (kept, bytes) = (root().join(fresh.strip_prefix(scratch.path())?), fs::read(&fresh)?);
        if fs::read(&kept).ok().as_ref() != Some(&bytes) {
            stale.push((kept, Some(bytes)));
        }
    }
    for kept in files_under(&root().join("fixtures"))? {
        let name = kept.strip_prefix(root())?;
        if !scratch.path().join(name).exists()
            && !KEPT.iter().any(|folder| name.starts_with(Path::new("fixtures").join(folder)))
        {
            stale.push((kept, None));
        }
    }
    for (path, bytes) in stale {
        ensure!(!check, "{} is stale; run cargo xtask fixtures", path.display());
        fs::create_dir_all(path.parent().unwrap_or(root()))?;
        bytes.map_or_else(|| fs::remove_file(&path), |bytes| fs::write(&path, bytes))?;
    }
    println!("the fixtures are up to date");
    Ok(())
}

fn make(folder: &Path) -> Result<()> {
    ["fixtures/classes", "fixtures/hardness", "docs/pictures"]
        .iter()
        .try_for_each(|name| fs::create_dir_all(folder.join(name)))?;
    write_town(&folder.join("fixtures"))?;
    write_villages(&folder.join("fixtures"))?;
    fs::write(folder.join("fixtures/masts.csv"), MASTS)?;
    fs::write(folder.join("fixtures/marsh.csv"), MARSH)?;
    fs::write(folder.join("fixtures/hardness/formula.cnf"), FORMULA)?;
    fs::write(folder.join("fixtures/hardness/graph.dimacs"), GRAPH)?;
    fs::write(
        folder.join("docs/pictures/squares-by-time.svg"),
        crate::chart::draw(&root().join("docs/squares-by-time.csv"))?,
    )?;
    let binary = workspace::binary(&[])?;
    let classes = Kind::ALL.iter().map(|kind| {
        format!("generate {0} --count 40 --seed 1 -o fixtures/classes/{0}.csv", kind.name())
    });
    for command in classes.chain(COMMANDS.iter().map(ToString::to_string)) {
        workspace::output(Command::new(&binary).current_dir(folder).args(command.split(' ')))?;
    }
    fs::write(folder.join("docs/options.md"), crate::manual::options()?)?;
    fs::write(folder.join("docs/pictures/certificate.svg"), crate::manual::certificate())?;
    let town = fs::read_to_string(folder.join("fixtures/town.csv"))?;
    Ok(fs::write(
        folder.join("docs/pictures/overview.svg"),
        crate::manual::overview(&binary, &town)?,
    )?)
}

/// Streets in metres with their customers, sites on a grid with costs, and four existing squares.
fn write_town(folder: &Path) -> Result<()> {
    const TICKS_PER_METRE: i64 = 2_000_000;
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let (mut links, mut cells) = (String::from("id,x1,y1,x2,y2,customers\n"), Vec::new());
    for (id, segment) in generate(Kind::Town, 1250, 4)?.iter() {
        let [[x1, y1], [x2, y2]] =
            segment.ends().map(|end| [end.x / TICKS_PER_METRE, end.y / TICKS_PER_METRE]);
        writeln!(links, "L{id},{x1},{y1},{x2},{y2},{}", rng.random_range(0..8_u32).pow(2))?;
        cells.push([x1, y1].map(|metres| metres.div_euclid(250) * 250 + 125));
    }
    cells.sort_unstable();
    cells.dedup();
    let sites: String = cells
        .iter()
        .map(|[x, y]| format!("{x},{y},{}\n", 100 * rng.random_range(8..=20)))
        .collect();
    let existing: String = cells
        .iter()
        .skip(cells.len() / 8)
        .step_by(cells.len() / 4)
        .map(|[x, y]| format!("{x},{y}\n"))
        .collect();
    fs::write(folder.join("town.csv"), links)?;
    fs::write(folder.join("town-sites.csv"), format!("x,y,cost\n{sites}"))?;
    Ok(fs::write(folder.join("town-existing.csv"), format!("x,y\n{existing}"))?)
}

/// Villages and clinics in metres, and the minutes between them. A river halfway across takes time to cross.
fn write_villages(folder: &Path) -> Result<()> {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(2);
    let mut places = |count| -> Vec<[i32; 3]> {
        (0..count).map(|_| [60_000, 24_000, 40].map(|most| rng.random_range(0..most))).collect()
    };
    let (villages, clinics) = (places(60), places(20));
    let mut tables =
        ["id,x,y,people\n", "id,x,y\n", "from_id,to_id,travel_time\n"].map(String::from);
    for ([x, y, _], clinic) in clinics.iter().zip(1..) {
        writeln!(tables[1], "C{clinic},{x},{y}")?;
    }
    for (&[x, y, size], village) in villages.iter().zip(1..) {
        writeln!(tables[0], "V{village},{x},{y},{}", 50 + size * size)?;
        for (&[east, north, _], clinic) in clinics.iter().zip(1..) {
            let ferry = if (x < 30_000) == (east < 30_000) { 0 } else { 15 };
            writeln!(
                tables[2],
                "V{village},C{clinic},{}",
                ((x - east).abs() + (y - north).abs()) / 900 + ferry
            )?;
        }
    }
    let names = ["villages.csv", "clinics.csv", "minutes.csv"];
    Ok(names.iter().zip(tables).try_for_each(|(name, text)| fs::write(folder.join(name), text))?)
}
