//! Atlases, as a page maker asks for them.

mod common;

use common::Folder;
use rusqlite::Connection;
use serde_json::{Value, json};

const FRAME: &str = "POLYGON ((0 0, 50 0, 50 50, 0 50, 0 0), (10 10, 10 40, 40 40, 40 10, 10 10))";

fn with_rows(rows: &[(&str, &str)]) -> Folder {
    let (folder, rows) = (Folder::new(), rows.iter().map(|(id, wkt)| format!("{id},\"{wkt}\"\n")));
    folder.write("in.csv", format!("id,wkt\n{}", rows.collect::<String>()));
    folder
}

fn numbers(folder: &Folder, column: &str) -> Vec<f64> {
    folder.column("c.csv", column).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn every_file_of_an_atlas_verifies_with_its_certificate() {
    let rows = [
        (
            "lake",
            "POLYGON ((8 60, 8.2 60, 8.2 60.1, 8 60.1, 8 60), (8.05 60.02, 8.05 60.08, 8.15 60.08, 8.05 60.02))",
        ),
        ("road", "MULTILINESTRING ((7 60.3, 9 60.3), (8.5 60, 8.6 60.2))"),
        ("hut", "POINT (8.7 60.1)"),
    ];
    let (folder, names) =
        (with_rows(&rows), ["c.json", "c.ron", "c.geojson", "c.gpkg", "c.kml", "c.gpx"]);
    for size in ["--side 4x3km --margin 100m", "--radius 2km"] {
        let outputs: String = names.iter().map(|name| format!(" -o {name}")).collect();
        let problem = format!("--crs EPSG:4326 {size} --whole --certificate proof.csv");
        let solved =
            folder.json(&format!("solve in.csv {problem} --time-limit 0.3 -o c.csv{outputs}"));
        for cover in names
            .map(|name| format!("{name} --certificate proof.csv"))
            .iter()
            .chain([&format!("c.csv {problem}")])
        {
            let verdict = folder.json(&format!("verify in.csv {cover}"));
            assert_eq!(
                (&verdict["segments"], &verdict["lower_bound"]),
                (&3.into(), &solved["lower_bound"]),
                "{cover}"
            );
        }
        assert_eq!(folder.json("verify in.csv c.json")["lower_bound"], solved["lower_bound"]);
        assert_eq!(
            folder
                .counts(&format!("solve in.csv --crs EPSG:4326 {size} --whole --existing c.gpkg"))
                [1],
            0
        );
    }
}

#[test]
fn a_line_along_a_parallel_is_followed_where_it_curves_on_the_plane() {
    let folder = with_rows(&[("border", "LINESTRING (-110 49, -100 49)")]);
    folder.json("solve in.csv --crs EPSG:4326 --side 20x2km --whole -o c.csv");
    assert!(numbers(&folder, "y").iter().all(|latitude| (latitude - 49.0).abs() < 0.02));
}

#[test]
fn a_slit_between_two_pages_is_named_and_drawn() {
    let folder = with_rows(&[
        ("safe", "POINT (5 5)"),
        ("field", "POLYGON ((1 1, 199 1, 199 99, 1 99, 1 1))"),
    ]);
    folder.write("c.csv", "x,y\n50,50\n150.001,50\n");
    folder.says(
        "verify in.csv c.csv --side 100 --whole --crs none -o gaps.svg --assignment a.csv",
        1,
        "field has a gap at (100.0005, 1)",
    );
    assert!(folder.read("gaps.svg").contains("id=\"a-place-in-a-gap\""));
    assert_eq!(folder.column("a.csv", "status"), ["covered", "uncovered", "uncovered"]);
    let verdict: Value = serde_json::from_str(
        &folder.run("verify in.csv c.csv --side 100 --whole --crs none --json").stdout,
    )
    .unwrap();
    assert_eq!(
        (&verdict["uncovered"], &verdict["gaps"]),
        (&json!(["field"]), &json!([[100.0005, 1.0]]))
    );
    folder.write("c.csv", "x,y\n50,50\n150,50\n");
    assert_eq!(folder.json("verify in.csv c.csv --side 100 --whole --crs none")["valid"], true);
    folder.says(
        "verify in.csv c.csv --side 100 --whole --unsplit --crs none",
        1,
        "not within one page: field",
    );
}

#[test]
fn pages_know_their_neighbours_and_features_their_pages() {
    let folder = with_rows(&[("frame", FRAME), ("lane", "LINESTRING (12 45, 28 45)")]);
    assert_eq!(
        folder.counts(
            "solve in.csv --crs none --side 10 --whole -o c.csv -o c.gpkg --assignment a.csv"
        ),
        [2, 16]
    );
    assert!(folder.read("c.csv").starts_with("id,x,y,xmin,ymin,xmax,ymax,segments,north,east,south,west\n1,5,45,0,40,10,50,1,,2,6,\n2,15,45,10,40,20,50,2,,3,,1\n"));
    assert!(
        folder
            .read("a.csv")
            .ends_with("1,frame,16,,covered,\n2,lane,2,,covered,\n2,lane,3,,covered,\n")
    );
    let database = Connection::open(folder.path("c.gpkg")).unwrap();
    let text = |query: &str| database.query_row(query, [], |row| row.get::<_, String>(0)).unwrap();
    assert_eq!(text("SELECT pages FROM links WHERE id = 'lane'"), "2, 3");
    assert_eq!(text("SELECT north || ' ' || south FROM squares WHERE id = 6"), "1 8");
    assert_eq!(
        folder.counts("solve c.gpkg --side 10 --whole"),
        [2, 16],
        "the layer of links keeps the hole"
    );
}

#[test]
fn route_order_runs_from_end_to_end_however_the_pieces_come() {
    let pieces = [
        ("middle", "LINESTRING (300 0, 300 300)"),
        ("last", "LINESTRING (0 300, 299 300)"),
        ("first", "LINESTRING (300 0, 0 0)"),
    ];
    let folder = with_rows(&pieces);
    folder.json("solve in.csv --crs none --side 40 --whole --order route -o c.csv");
    let along = |(x, y): (f64, f64)| if y < 30.0 { x + y } else { 600.0 + y - x };
    let way: Vec<_> =
        numbers(&folder, "x").into_iter().zip(numbers(&folder, "y")).map(along).collect();
    assert!(way.len() > 20 && (way.is_sorted() || way.iter().rev().is_sorted()), "{way:?}");

    let folder = with_rows(&[("south", "LINESTRING (0 0, 0 90, 300 90)")]);
    folder.json("solve in.csv --crs none --side 40 --whole --order route -o c.csv");
    assert!(numbers(&folder, "y")[0] <= 20.0, "one line is followed in its own direction");
}

#[test]
fn holes_and_open_rings_are_read_from_each_format() {
    let outer = [[0, 0], [0, 50], [50, 50], [50, 0]];
    let [hole, far] =
        [[[10, 10], [40, 10], [40, 40], [10, 40]], [[100, 0], [100, 5], [105, 5], [105, 0]]];
    let ring = |ring: [[i32; 2]; 4]| ring.map(|[x, y]| format!("{x},{y}")).join(" ");
    let boundary = |side: &str, own| {
        format!(
            "<{side}BoundaryIs><LinearRing><coordinates>{}</coordinates></LinearRing></{side}BoundaryIs>",
            ring(own)
        )
    };
    let polygons = format!(
        "<Polygon>{}{}</Polygon><Polygon>{}</Polygon>",
        boundary("outer", outer),
        boundary("inner", hole),
        boundary("outer", far)
    );
    let files = [
        ("in.geojson", json!({ "type": "MultiPolygon", "coordinates": [[outer, hole], [far]] }).to_string()),
        ("in.json", json!({ "geometryType": "esriGeometryPolygon", "features": [{ "geometry": { "rings": [outer, far, hole] } }] }).to_string()),
        ("in.kml", format!("<kml><Placemark><MultiGeometry>{polygons}</MultiGeometry></Placemark></kml>")),
    ];
    let folder = Folder::new();
    for (name, content) in files {
        folder.write(name, content);
        assert_eq!(
            folder.counts(&format!("solve {name} --crs none --side 10 --whole -o c.gpkg")),
            [1, 17],
            "{name}"
        );
        assert_eq!(folder.counts("solve c.gpkg --side 10 --whole"), [1, 17], "{name}");
    }
}

#[test]
fn each_refusal_names_its_remedy() {
    let folder = with_rows(&[("frame", FRAME)]);
    for (arguments, status, remedy) in [
        ("solve in.csv --side 10", 2, "add --whole"),
        ("solve in.csv --side 10 --unsplit", 2, "--whole"),
        (
            "solve in.csv --side 10x20 --whole --unsplit",
            1,
            "one page: frame\n  a side of 50x100 would hold",
        ),
        ("solve in.csv --side 0.001 --whole", 2, "more than 100,000 pages"),
        ("solve in.csv --side 10 --whole --unsplit --budget 3", 2, "leave out --unsplit"),
        ("solve in.csv --side 10 --whole --unsplit --target 90%", 2, "a budget or a target"),
        ("solve in.csv --side 10 --whole --lines pieces", 2, "leave out --lines"),
        ("solve in.csv --side 10 --whole --at-nodes", 1, "frame has a gap at"),
        (
            "solve in.csv --side 10 --whole --at-nodes --conflict-free",
            2,
            "leave out --conflict-free",
        ),
        ("solve in.csv --side 10 --whole --algorithm arb-sweep", 2, "--algorithm auto"),
        ("export in.csv --side 10 --whole -o m.lp", 2, "no finite model"),
    ] {
        folder.says(&format!("{arguments} --crs none"), status, remedy);
    }
    folder.json("solve in.csv --crs none --side 10 --whole -o c.json");
    folder.write("proof.csv", "segment,weight,x,y\n1,1,25,25\n");
    folder.says("verify in.csv c.json --certificate proof.csv", 1, "does not lie on feature 1");
}

#[test]
fn a_frozen_atlas_still_verifies() {
    let names = [
        "atlas-input.csv",
        "atlas.json",
        "atlas.gpkg",
        "atlas-certificate.csv",
        "atlas-instance.ron",
    ];
    let folder = Folder::with(&names.map(|name| format!("frozen/v2/{name}")));
    for cover in ["atlas.json", "atlas.gpkg --certificate atlas-certificate.csv"] {
        let verdict = folder.json(&format!("verify atlas-input.csv {cover}"));
        assert_eq!((&verdict["squares"], &verdict["optimal"]), (&17.into(), &true.into()));
    }
    assert_eq!(folder.counts("solve atlas-instance.ron"), [2, 17]);
}
