//! What a crew is handed: names, numbers, and files that keep what is not ours.

mod common;

use common::{
    Folder,
    files::{geopackage, wkb},
};
use rusqlite::Connection;

const NAMES: [&str; 3] = ["Hill & Dale", "=1+1", "</script>"];

/// Three links from north to south, each with a cheap mast and a dear one at the same place.
fn with_masts() -> Folder {
    let folder = Folder::new();
    let line = |row: usize| {
        let lat = 47.3 - 0.1 * row as f64;
        format!(
            r#"{{"type":"Feature","properties":{{"id":{row},"width":{row}.5,"lit":true,"code":"00{row}"}},
            "geometry":{{"type":"LineString","coordinates":[[7.00001,{lat:.1}],[7.02,47.5],[7.05,{lat:.1}]]}}}}"#
        )
    };
    folder.write(
        "links.geojson",
        format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, [0, 1, 2].map(line).join(",")),
    );
    let mast = |row: usize| {
        format!(
            "dear{row},7.000123456789,47.{0},9,1\n{1},7.000123456789,47.{0},{row}.5,2{row}\n",
            3 - row,
            NAMES[row]
        )
    };
    folder.write(
        "masts.csv",
        format!("name,lon,lat,cost_eur,height\n{}", [2, 0, 1].map(mast).concat()),
    );
    folder
}

fn query<T: rusqlite::types::FromSql>(folder: &Folder, name: &str, sql: &str) -> Vec<T> {
    let database = Connection::open(folder.path(name)).unwrap();
    let mut query = database.prepare(sql).unwrap();
    query.query_map([], |row| row.get(0)).unwrap().collect::<Result<_, _>>().unwrap()
}

#[test]
fn every_output_names_the_site_as_it_was_given() {
    let folder = with_masts();
    let covers = ["c.csv", "c.geojson", "c.gpkg", "c.kml", "c.gpx", "c.json", "c.ron"];
    let solve = format!(
        "solve links.geojson --side 500m --sites masts.csv --assignment which.csv -o c.svg -o c.html -o {}",
        covers.join(" -o ")
    );
    assert!(folder.run(&solve).stdout.contains("3 sites at a cost of 4.5"));
    for file in ["c.csv", "which.csv"] {
        assert_eq!(folder.column(file, "site"), ["Hill & Dale", "'=1+1", "</script>"]);
        assert_eq!(folder.column(file, "x"), ["7.000123456789"; 3]);
        assert_eq!(folder.column(file, "cost"), ["0.5", "1.5", "2.5"]);
        assert_eq!(folder.column(file, "height"), ["20", "21", "22"]);
    }
    assert_eq!(query::<String>(&folder, "c.gpkg", "SELECT site FROM centres ORDER BY id"), NAMES);
    assert_eq!(
        query::<i64>(&folder, "c.gpkg", "SELECT height FROM squares ORDER BY id"),
        [20, 21, 22]
    );
    let plan: serde_json::Value = serde_json::from_str(&folder.read("c.geojson")).unwrap();
    assert_eq!(plan["features"][2]["properties"]["site"], NAMES[2]);
    for file in ["c.kml", "c.gpx", "c.svg"] {
        assert!(
            folder.read(file).contains("Hill &amp; Dale")
                && folder.read(file).contains("&lt;/script&gt;"),
            "{file}"
        );
    }
    assert_eq!(folder.read("c.html").matches("</script>").count(), 2);
    for cover in covers {
        let side = if cover == "c.csv" { "--side 500m" } else { "" };
        assert_eq!(
            folder.json(&format!("verify links.geojson {cover} {side} --sites masts.csv"))["cost"],
            4.5,
            "{cover}"
        );
        assert_eq!(
            folder.json(&format!("verify links.geojson {cover} {side}"))["covered"],
            3,
            "{cover}"
        );
    }
}

#[test]
fn nodes_and_points_keep_their_names() {
    let folder = Folder::with(&["formats/links.inp"]);
    folder.json("solve links.inp --side 1 --at-nodes --budget 1 -o cover.csv");
    let (site, kind) = (folder.column("cover.csv", "site"), folder.column("cover.csv", "kind"));
    assert!(["2", "3"].contains(&&*site[0]) && kind == ["junction"], "{site:?} {kind:?}");
    folder.write("villages.csv", "name,x,y,people\nWest,1000,0,5\nMid,1004,0,7\nEast,1008,0,9\n");
    assert!(
        folder
            .run("solve villages.csv --side 9 --at-nodes -o cover.csv -o cover.gpkg")
            .stdout
            .starts_with("3 points")
    );
    assert_eq!(folder.rows("cover.csv")[0][8..], ["Mid", "1", "7"]);
    assert_eq!(
        query::<String>(
            &folder,
            "cover.gpkg",
            "SELECT geometry_type_name FROM gpkg_geometry_columns WHERE table_name = 'links'"
        ),
        ["POINT"]
    );
}

#[test]
fn squares_are_numbered_in_rows_from_the_north_west() {
    let folder = Folder::new();
    folder.write("points.csv", "id,x,y\nd,1050,2\nb,1030,103\nc,1000,0\na,1000,100\n");
    folder.json("solve points.csv --side 10 --assignment which.csv");
    assert_eq!(folder.column("which.csv", "square"), ["4", "2", "3", "1"]);
    // In Krovak's axes, x runs south and y west.
    folder.write(
        "krovak.csv",
        "id,x,y\nse,1160900,598000\nnw,1160000,598900\nsw,1160900,598900\nne,1160000,598000\n",
    );
    folder.json("solve krovak.csv --crs EPSG:5513 --side 10 --assignment which.csv");
    assert_eq!(folder.column("which.csv", "square"), ["4", "1", "3", "2"]);
}

#[test]
fn links_layer_keeps_bends_and_types() {
    let folder = with_masts();
    folder.json("solve links.geojson --side 500m -o plan.gpkg");
    let types = "SELECT typeof(id) || ' ' || typeof(width) || ' ' || lit || ' ' || code FROM links";
    assert_eq!(query::<String>(&folder, "plan.gpkg", types)[1], "integer real 1 001");
    assert_eq!(
        query::<Vec<u8>>(&folder, "plan.gpkg", "SELECT geom FROM links")[0][8..],
        wkb(&[[7.00001, 47.3], [7.02, 47.5], [7.05, 47.3]])
    );
}

#[test]
fn verify_takes_the_options_from_our_own_files() {
    let folder = with_masts();
    let solved = folder.json("solve links.geojson --side 600x400m --margin 10m --budget 2 --weight width -o p.gpkg -o p.geojson -o p.kml -o p.gpx");
    for cover in ["p.gpkg", "p.geojson", "p.kml", "p.gpx"] {
        let verdict = folder.json(&format!("verify links.geojson {cover}"));
        assert_eq!(
            (&verdict["covered_weight"], &solved["covered_weight"]),
            (&4.into(), &4.into()),
            "{cover}"
        );
    }
    folder.write("plain.csv", "x,y\n1000,1000\n");
    folder.says("solve plain.csv --side 5 -o p.kml", 2, "--crs");
}

fn with_project() -> Folder {
    let folder = with_masts();
    geopackage(
        &folder,
        "project.gpkg",
        25832,
        &[("Squares", &[wkb(&[[1.0, 2.0]])]), ("trees", &[wkb(&[[3.0, 4.0]])])],
    );
    folder
}

#[test]
fn geopackage_keeps_every_layer_that_is_not_ours() {
    let folder = with_project();
    for (side, squares) in [("500m", 3), ("50km", 1)] {
        folder.json(&format!("solve links.geojson --side {side} -o project.gpkg"));
        assert_eq!(folder.counts("verify links.geojson project.gpkg"), [3, squares]);
        let layers = query::<String>(
            &folder,
            "project.gpkg",
            "SELECT table_name FROM gpkg_contents ORDER BY 1",
        );
        assert_eq!(layers, ["Squares", "centres", "links", "segcover_squares", "trees"]);
        assert_eq!(
            query::<Vec<u8>>(&folder, "project.gpkg", "SELECT geom FROM Squares")[0][8..],
            wkb(&[[1.0, 2.0]])
        );
    }
    folder.says("solve project.gpkg --layer trees --side 5 -o project.gpkg", 2, "never replaced");
    let open = Connection::open(folder.path("project.gpkg")).unwrap();
    open.execute_batch("PRAGMA journal_mode = WAL; DELETE FROM trees").unwrap();
    folder.says(
        "solve links.geojson --side 500m -o project.gpkg",
        2,
        "another program has it open",
    );
}

/// A limit on file size stops the write in the copy or among the new layers; unless its signal is
/// ignored, it kills the process there.
#[test]
#[cfg(unix)]
fn failure_or_death_leaves_a_geopackage_as_it_was() {
    let folder = with_project();
    let before = std::fs::read(folder.path("project.gpkg")).unwrap();
    for blocks in [1, before.len() / 512 + 8] {
        for (prelude, status) in [("trap '' XFSZ;", Some(2)), ("", None)] {
            let script = format!(
                "{prelude} ulimit -c 0; ulimit -f {blocks}; exec $segcover solve links.geojson --side 500m -o project.gpkg"
            );
            assert_eq!(folder.shell(&script).status, status, "{script}");
            assert!(std::fs::read(folder.path("project.gpkg")).unwrap() == before);
        }
    }
}

#[test]
fn picture_has_bends_numbers_and_north() {
    let folder = with_masts();
    folder.json("solve links.geojson --side 5km --sites masts.csv -o plan.svg -o plan.png");
    let svg = folder.read("plan.svg");
    let group =
        |id: &str| svg.split_once(&format!("id=\"{id}\"")).unwrap().1.split_once("</g>").unwrap().0;
    assert_eq!(group("numbers").matches("</text>").count(), 3);
    assert_eq!(group("chosen-sites").matches('z').count(), 3);
    // Three lines of three vertices.
    assert_eq!(
        group("links").split_once(" d=").unwrap().1.split([' ', 'M']).count(),
        1 + 3 * 3 * 2
    );
    assert!(group("north").contains("rotate(0)") || group("north").contains("rotate(-0)"));
}

#[test]
fn an_optimum_that_rests_on_more_than_the_certificate_says_so() {
    // The LP covers the ten links among five far nodes with 2.5 squares, but four are needed.
    let pairs = (0..5).flat_map(|a| (0..a).map(move |b| format!("{},0,{},0\n", 10 * a, 10 * b)));
    let folder = Folder::new();
    folder.write("in.csv", format!("x1,y1,x2,y2\n{}", pairs.collect::<String>()));
    let said = |more: &str| folder.run(&format!("solve in.csv --crs none --side 1 {more}")).stdout;
    let own_proof = "that rests on the solver's own proof; the certificate alone shows";
    assert!(
        said("").contains(&format!("4 squares, the fewest possible\n{own_proof} at least 3\n"))
    );
    assert!(said("--budget 2").contains(&format!("the most possible\n{own_proof} at most 8\n")));
    assert!(said("--budget 1").contains("the most possible\nrule"));
}
