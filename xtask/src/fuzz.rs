//! Mutation fuzzing of the readers, seeded with the small files of `fixtures/`.

use std::{
    fs,
    panic::catch_unwind,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use anyhow::{Result, bail, ensure};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg64Mcg;
use segcover_io::{Layout, Network, Problem, SiteSource, Sources, dimacs, read_certificate};

use crate::workspace::{files_under, root};

/// No small file may take longer than this.
const STALL: Duration = Duration::from_secs(2);

/// The roles in which a file is read.
const WAYS: u32 = 16;
/// The files of a shapefile, of which one at a time is mutated.
const SHAPEFILE: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

/// Samples of tables of reach that no fixture has: PACE, OR-Library by rows and by columns, and a matrix.
const TABLES: [(&str, &str); 4] = [
    ("hgr", "p hs 3 2\n1 2\n2 3\n"),
    ("txt", "2 3\n4 5 6\n2 1 2\n2 2 3\n"),
    ("txt", "2 3\n1 1 1\n2 2 1 2\n1 1 2\n"),
    ("csv", "id,a,b\nc,1,7\nd,NA,2\n"),
];
/// Pieces of text that mean something to some reader, parted by `|`.
const TOKENS: &str = "\n|\r|,|;|\t| |\"|'|[|]|(|)|{|}|<|>|</|&#|&amp;|-|.|e|0|1e300|-1e-399|NaN|99999999999999999999|4294967295|90|180|\
    é|\u{feff}|\u{2212}|sep=|SRID=4326;|POINT(1 2)|LINESTRING EMPTY|POLYGON((0 0,1 0,1 1,0 0))|MULTI|null|[]|~|%|p cnf|x|lon|lat|+proj=utm|\
    CIRCULARSTRING(0 0,1 1,2 0)|COMPOUNDCURVE(|08000000|ffffffff|<Folder>|</Folder>|<Placemark>|[END]|NA|@s1|~z1| >= |inf";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The seconds to spend on each kind of file
    #[arg(long, default_value_t = 10)]
    seconds: u64,
    /// Only files with these extensions
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "csv,geojson,geojsonl,graphml,gml,kml,gpx,inp,tntp,tsp,osm,pbf,shp,shx,dbf,prj,cpg,zip,ron,json,cnf,dimacs,opb,hgr,txt"
    )]
    kinds: Vec<String>,
    /// The seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let network = Network::load(&root().join("fixtures/formats/links.csv"), &problem("10"))?;
    for kind in &args.kinds {
        for side in SHAPEFILE {
            fs::copy(
                root().join(format!("fixtures/formats/links.{side}")),
                scratch.path().join(format!("case.{side}")),
            )?;
        }
        let files = files_under(&root().join("fixtures"))?
            .into_iter()
            .filter(|file| file.extension().is_some_and(|extension| extension == kind.as_str()));
        let mut samples: Vec<_> = files
            .map(fs::read)
            .filter(|bytes| bytes.as_ref().is_ok_and(|bytes| bytes.len() < 3000))
            .collect::<Result<_, _>>()?;
        samples
            .extend(TABLES.iter().filter(|own| own.0 == kind).map(|own| own.1.as_bytes().to_vec()));
        ensure!(!samples.is_empty(), "there is no sample of the kind {kind}");
        let (path, mut rng) =
            (scratch.path().join(format!("case.{kind}")), Pcg64Mcg::seed_from_u64(args.seed));
        let (started, mut cases, mut accepted) = (Instant::now(), 0_u64, 0);
        while let Some(sample) =
            samples.choose(&mut rng).filter(|_| started.elapsed().as_secs() < args.seconds)
        {
            fs::write(&path, mutated(sample.clone(), &mut rng))?;
            let (way, clock) = (rng.random_range(0..WAYS), Instant::now());
            match catch_unwind(std::panic::AssertUnwindSafe(|| read(&path, kind, way, &network))) {
                Ok(is_accepted) if clock.elapsed() < STALL => {
                    (cases, accepted) = (cases + 1, accepted + u64::from(is_accepted))
                }
                _ => {
                    bail!("way {way} of reading panicked or stalled on {}", keep(&path)?.display())
                }
            }
        }
        println!("{kind}: {cases} cases, {accepted} of them accepted, no fault");
    }
    Ok(())
}

fn problem(side: &str) -> Problem {
    let mut problem = Problem::default();
    problem.side = side.parse().ok();
    problem
}

/// Reads the file in one of the roles that it could have. Returns whether it was accepted.
fn read(path: &Path, kind: &str, way: u32, network: &Network) -> bool {
    let mut problem = problem(if way.is_multiple_of(2) { "10" } else { "5km" });
    let path =
        &if SHAPEFILE.contains(&kind) { path.with_extension("shp") } else { path.to_owned() };
    match (kind, way) {
        ("cnf", _) => dimacs::read_formula(path).is_ok(),
        ("dimacs", _) => dimacs::read_graph(path).is_ok(),
        ("opb", _) => {
            problem = Problem::default();
            problem.table = Some(root().join("fixtures/frozen/v3/logged.csv"));
            let model = fs::read_to_string(path).unwrap_or_default();
            Network::load("".as_ref(), &problem)
                .is_ok_and(|own| segcover::verify_model(own.instance(), &model).is_ok())
        }
        ("hgr" | "txt", _) | (_, 9 | 10) => {
            problem = Problem::default();
            problem.table = Some(path.to_owned());
            problem.within = (kind == "csv" && way == 9).then(|| 5.into());
            Network::load("".as_ref(), &problem).is_ok()
        }
        ("csv", 11) => {
            (problem.side, problem.devices) = (None, Some(path.to_owned()));
            Network::load(&root().join("fixtures/formats/links.csv"), &problem).is_ok()
        }
        (_, 12 | 13) => {
            (problem.along, problem.side) =
                (if way == 12 { "10" } else { "5km" }.parse().ok(), None);
            Network::load(path, &problem).is_ok()
        }
        (_, 0) => Layout::read(path, &problem).is_ok_and(|layout| {
            (layout.first_side(), layout.certificate(network), layout.cover(network)).2.is_ok()
        }),
        ("csv", 1) => read_certificate(path, network).is_ok(),
        ("csv", 5) => {
            let cover = Layout::read(&root().join("fixtures/frozen/v3/wards.json"), &problem);
            let (sources, wards) = (Sources::new(), root().join("fixtures/frozen/v3/wards.csv"));
            cover
                .and_then(|own| {
                    own.assigned_cover(
                        &own.network(&sources, &wards, &Problem::default())?,
                        &sources,
                        path,
                    )
                })
                .is_ok()
        }
        (_, 2) => {
            problem.sites = Some(SiteSource::File(path.to_owned()));
            Network::load(&root().join("fixtures/formats/links.csv"), &problem).is_ok()
        }
        (_, 3) => {
            problem.avoid.files = vec![path.to_owned()];
            Network::load(&root().join("fixtures/formats/links.csv"), &problem).is_ok()
        }
        (_, 8) => {
            problem.background.files = vec![path.to_owned()];
            Network::load(&root().join("fixtures/formats/links.csv"), &problem).is_ok()
        }
        _ => {
            problem.nodes = (kind == "tntp" || way == 4)
                .then(|| root().join("fixtures/formats/links_node.tntp"));
            Network::load(path, &problem).is_ok()
        }
    }
}

fn mutated(mut bytes: Vec<u8>, rng: &mut Pcg64Mcg) -> Vec<u8> {
    let tokens: Vec<_> = TOKENS.split('|').collect();
    for _ in 0..1 << rng.random_range(0..4) {
        let start = rng.random_range(0..=bytes.len());
        let span = start
            ..bytes.len().min(start + rng.random_range(0..=1 << rng.clone().random_range(0..7)));
        let replacement = match rng.random_range(0..12) {
            // Binary formats survive only changes that keep their length.
            8.. => span
                .clone()
                .map(|at| if at < start + 2 { rng.random() } else { bytes[at] })
                .collect(),
            0 => Vec::new(),
            1 => vec![rng.random()],
            2 => bytes[span.clone()].repeat(rng.random_range(2..100)),
            3 => bytes
                .iter()
                .copied()
                .skip(rng.random_range(0..=bytes.len()))
                .take(rng.random_range(1..40))
                .collect(),
            _ => tokens.choose(rng).map_or(Vec::new(), |token| token.as_bytes().to_vec()),
        };
        bytes.splice(span, replacement);
    }
    bytes
}

fn keep(case: &Path) -> Result<PathBuf> {
    let kept = root().join("target").join(case.file_name().unwrap_or_default());
    fs::copy(case, &kept)?;
    Ok(kept)
}
