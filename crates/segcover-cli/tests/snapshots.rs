//! Guards against change in results and messages. `cargo xtask snapshots` regenerates them.

mod common;

use common::{Folder, fixtures, snapshot};
use segcover::Algorithm;

/// A command with its output and exit status, without the time that it took.
fn transcript(folder: &Folder, arguments: &str) -> String {
    let outcome = folder.run(arguments);
    let untimed = |line: &str| {
        line.rsplit_once(" in ")
            .filter(|(_, time)| time.ends_with(" s"))
            .map_or(line, |(start, _)| start)
            .to_owned()
            + "\n"
    };
    let printed: String =
        outcome.stdout.lines().chain(outcome.stderr.lines()).map(untimed).collect();
    format!("$ segcover {arguments}\n{printed}[exit {}]\n\n", outcome.status.unwrap())
}

#[test]
fn every_algorithm_on_every_fixture_of_its_class() {
    let classes = fixtures()
        .join("classes")
        .read_dir()
        .unwrap()
        .map(|entry| format!("classes/{}", entry.unwrap().file_name().display()));
    for fixture in
        classes.chain(["hardness/formula.ron".to_owned(), "hardness/graph.ron".to_owned()])
    {
        let (folder, name) = (Folder::with(&[&fixture]), fixture.split_once('/').unwrap().1);
        let mut text = String::new();
        for algorithm in Algorithm::ALL {
            let extra = match algorithm {
                Algorithm::Ptas => "--epsilon 2",
                Algorithm::LpRounding => "--at-nodes",
                _ => "",
            };
            let outcome = folder.run(&format!(
                "solve {name} --side 1 --algorithm {algorithm} {extra} -o cover.csv"
            ));
            if outcome.status == Some(0) {
                let centres: Vec<_> = folder
                    .rows("cover.csv")
                    .iter()
                    .map(|row| format!("({} {})", row[1], row[2]))
                    .collect();
                let centres: String = centres
                    .chunks(6)
                    .take(8)
                    .map(|line| format!("  {}\n", line.join(" ")))
                    .collect();
                text +=
                    &format!("{algorithm}: {}\n{centres}", outcome.stdout.lines().nth(1).unwrap());
            }
        }
        snapshot(name.split('.').next().unwrap(), &text);
    }
}

/// Each command, with the status that the contract gives it.
const MESSAGES: &[(i32, &str)] = &[
    (0, "solve links.csv --side 10 -o - --certificate proof.csv --assignment which.csv"),
    (0, "solve links.csv --side 10 -o cover.csv"),
    (0, "verify links.csv cover.csv --certificate proof.csv"),
    (0, "solve links.csv --side 10 --budget 1 --weight load"),
    (0, "solve links.csv --side 20x10 --margin 1 --target 60% --existing centre.csv"),
    (0, "solve links.csv --side 10 --sites centre.csv --budget 5"),
    (0, "solve links.geojson --side 500km"),
    (0, "export links.csv --side 10 --at-nodes -o -"),
    (0, "reduce planar-3sat formula.cnf -o formula.csv --json"),
    (0, "solve formula.csv --side 1 --algorithm exact -o pairs.csv"),
    (0, "reduce planar-3sat formula.cnf --cover pairs.csv"),
    (0, "reduce vertex-cover graph.dimacs -o graph.ron"),
    (0, "solve graph.ron -o vertices.csv"),
    (0, "reduce vertex-cover graph.dimacs --cover vertices.csv"),
    (1, "reduce vertex-cover graph.dimacs --cover centre.csv"),
    (1, "verify links.csv centre.csv --side 10"),
    (1, "verify links.csv cover.csv --side 11"),
    (1, "verify links.csv cover.csv --side 10 --budget 1"),
    (1, "verify links.csv cover.csv --side 10 --certificate stray.csv"),
    (1, "solve links.csv --side 10 --sites centre.csv"),
    (1, "solve links.csv --side 100 --at-nodes --conflict-free"),
    (2, "verify links.csv cover.csv --side 10 --certificate minus.csv"),
    (2, "solve missing.csv --side 1"),
    (2, "solve links.csv"),
    (2, "solve links.csv --side 0"),
    (2, "solve links.csv --side -3"),
    (2, "solve links.csv --side 500m"),
    (2, "solve links.geojson --side 500"),
    (2, "solve links.csv --side 1km --crs EPSG:99999"),
    (2, "solve swapped.csv --side 1km"),
    (2, "solve text.csv --side 1"),
    (2, "solve nan.csv --side 1"),
    (2, "solve huge.csv --side 1"),
    (2, "solve short.csv --side 1"),
    (2, "solve links.shp --side 1"),
    (2, "solve links.csv --side 10 --sites costs.csv"),
    (2, "solve links.csv --side 10 --sites empty.csv"),
    (2, "solve links.csv --side 10 --conflict-free"),
    (2, "solve links.csv --side 10 --budget 1 --weight traffic"),
    (2, "solve costs.csv --side 10 --budget 1 --weight cost"),
    (2, "solve links.csv --side 10 --target 101%"),
    (2, "solve links.csv --side 10 --target 50% --budget 1"),
    (2, "solve links.csv --side 10 --margin 5"),
    (2, "solve links.csv --side 10 --algorithm h1-strips"),
    (2, "solve links.csv --side 10 --algorithm arb-sweep --budget 1"),
    (2, "solve links.csv --side 10 --algorithm lp-rounding"),
    (2, "solve links.csv --side 10 --algorithm ptas --epsilon 0"),
    (2, "solve links.csv --side 10 --algorithm ptas --epsilon 0.00001"),
    (2, "solve links.csv --side 10 -o cover.docx"),
    (2, "solve links.csv --side 10 --certificate proof.json"),
    (2, "solve links.csv --side 10 --assignment which.xlsx"),
    (2, "solve links.csv --side 10 -o nowhere/cover.csv"),
    (2, "solve links.csv --side 10 -o ./links.csv"),
    (2, "solve links.csv --side 10 -o - --json"),
    (2, "export links.csv --side 10 --budget 1 -o model.hgr"),
    (2, "reduce planar-3sat crossing.cnf"),
    (2, "reduce planar-3sat long.cnf"),
    (2, "reduce planar-3sat token.cnf"),
    (2, "reduce vertex-cover stray.gr"),
    (2, "reduce vertex-cover billions.gr"),
];

const FILES: &[(&str, &str)] = &[
    ("centre.csv", "x,y\n0,0\n"),
    ("stray.csv", "segment,weight\n9,1\n"),
    ("minus.csv", "segment,weight\n1,-1\n"),
    ("swapped.csv", "lon,lat\n37.8,-122.4\n"),
    ("text.csv", "x1,y1,x2,y2\n0,0,1,1\n0,0,\"12,5 km\",1\n"),
    ("nan.csv", "x,y\nNaN,0\n"),
    ("huge.csv", "x,y\n0,0\n1e300,0\n"),
    ("short.csv", "x1,y1,x2,y2\n0,0,1\n"),
    ("costs.csv", "x,y,cost\n0,0,1\n1,1,-2\n"),
    ("empty.csv", "x,y\n"),
    ("crossing.cnf", "p cnf 6 3\n1 4 0\n2 5 0\n3 6 0\n%\n0\n"),
    ("long.cnf", "p cnf 4 1\n1 2 3 4 0\n"),
    ("token.cnf", "p cnf 4 1\n1 two 0\n"),
    ("stray.gr", "p td 2 1\n1 3\n"),
    ("billions.gr", "p edge 5 9000000000\n"),
];

#[test]
fn messages() {
    let folder = Folder::with(&[
        "formats/links.csv",
        "formats/links.geojson",
        "formats/links.shp",
        "hardness/formula.cnf",
        "hardness/graph.dimacs",
    ]);
    FILES.iter().for_each(|(name, text)| folder.write(name, text));
    let mut text = String::new();
    for (status, arguments) in MESSAGES {
        let transcript = transcript(&folder, arguments);
        assert!(transcript.ends_with(&format!("[exit {status}]\n\n")), "{transcript}");
        text += &transcript;
    }
    snapshot("messages", &text);
}
