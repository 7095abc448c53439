//! OpenStreetMap in each encoding, and picking records by their attributes.

mod common;

use common::Folder;

/// Way 10 and way 11 cross at node 3. A stream leaves way 10 at node 2.
const STREETS: [&str; 2] = ["formats/streets.osm", "formats/streets.osm.pbf"];

const OVERPASS: &str = r#"{"version": 0.6, "elements": [
    {"type": "way", "id": 10, "nodes": [1, 2, 3, 4], "tags": {"highway": "primary", "lanes": "4"}, "geometry":
        [{"lat": 47, "lon": 8}, {"lat": 47, "lon": 8.01}, {"lat": 47, "lon": 8.02}, {"lat": 47, "lon": 8.03}]},
    {"type": "way", "id": 11, "nodes": [5, 3, 6], "tags": {"highway": "residential", "lanes": "1"}, "geometry":
        [{"lat": 47.01, "lon": 8.02}, {"lat": 47, "lon": 8.02}, {"lat": 46.99, "lon": 8.02}]}]}"#;

#[test]
fn link_runs_from_junction_to_junction() {
    let folder = Folder::with(&STREETS);
    folder.write("overpass.json", OVERPASS);
    for file in ["streets.osm", "streets.osm.pbf", "overpass.json"] {
        let solve = format!("solve {file} --side 100m");
        assert_eq!(folder.counts(&format!("{solve} --assignment ids.csv")), [4, 1], "{file}");
        assert_eq!(folder.column("ids.csv", "id"), ["10#1", "10#2", "11#1", "11#2"]);
        assert_eq!(folder.counts(&format!("{solve} --where highway=primary")), [1, 1]);
        let best = folder.json(&format!("{solve} --budget 1 --weight lanes"));
        assert_eq!(best["covered_weight"], 10);
    }
}

#[test]
fn link_keeps_its_bends_its_nodes_and_its_tags() {
    let folder = Folder::with(&STREETS);
    folder.json("solve streets.osm.pbf --side 100m -o plan.gpkg");
    let plan = rusqlite::Connection::open(folder.path("plan.gpkg")).unwrap();
    let query = "SELECT from_node || ' ' || to_node || ' ' || highway, length(geom) FROM links";
    let mut query = plan.prepare(query).unwrap();
    let rows = query.query_map([], |row| <(String, i64)>::try_from(row)).unwrap();
    let (links, bytes): (Vec<String>, Vec<i64>) = rows.map(Result::unwrap).unzip();
    assert_eq!(links, ["1 3 primary", "3 4 primary", "5 3 residential", "3 6 residential"]);
    assert_eq!(bytes[0] - bytes[1], 16, "one bend of two floats");
}

#[test]
fn sites_are_the_nodes_that_match() {
    let folder = Folder::with(&STREETS);
    let solve = "solve streets.osm --side 100m";
    folder.json(&format!("{solve} --sites-where emergency=fire_hydrant -o cover.csv"));
    assert_eq!(folder.column("cover.csv", "site"), ["3"]);
    folder.says(&format!("{solve} --sites-where amenity"), 1, "no site reaches 3 links");
    assert_eq!(folder.counts(&format!("{solve} --existing-where amenity=bench")), [4, 1]);
}

#[test]
fn way_is_cut_where_the_extract_lacks_a_node() {
    let folder = Folder::with(&STREETS);
    let lacking = folder.read("streets.osm").replace(r#"<node id="2" "#, r#"<node id="22" "#);
    folder.write("cut.osm", lacking);
    assert_eq!(folder.counts("solve cut.osm --side 100m"), [3, 1]);
    folder.says("solve cut.osm --side 100m", 0, "lacks nodes of 1 way, and each is cut there: 10");
}

#[test]
fn map_without_streets_says_what_it_holds() {
    let folder = Folder::with(&STREETS);
    folder.write("power.osm", folder.read("streets.osm").replace("highway", "power"));
    folder.says("solve power.osm --side 100m", 2, "--where KEY[=VALUE]: ");
    assert_eq!(folder.counts("solve power.osm --side 100m --where power"), [4, 1]);
    let whole = std::fs::read(folder.path("streets.osm.pbf")).unwrap();
    folder.write("short.osm.pbf", &whole[..whole.len() - 9]);
    folder.says("solve short.osm.pbf --side 100m", 2, "damaged");
}

#[test]
fn conditions_pick_records_of_any_format_and_are_stored() {
    let folder = Folder::new();
    let pipes = "x,y,material,size\n0,0,PVC,150.0\n100,0,iron,150\n200,0,lead,80\n300,0,,150\n";
    folder.write("pipes.csv", pipes);
    for (conditions, count) in [
        ("--where material", 3),
        ("--where material=pvc,lead", 2),
        ("--where material --where size=150", 2),
    ] {
        let solve = format!("solve pipes.csv --side 10 {conditions} -o plan.json");
        assert_eq!(folder.counts(&solve), [count; 2], "{conditions}");
        assert_eq!(folder.counts("verify pipes.csv plan.json"), [count; 2]);
    }
    folder.says("solve pipes.csv --side 10 --where material=clay", 2, "iron");
    folder.says("solve pipes.csv --side 10 --where colour", 2, "material");
    folder.says("solve pipes.csv --side 10 --where size>100", 2, "no other comparisons");
}

#[test]
fn files_of_version_3_still_verify() {
    let names =
        ["streets.osm", "streets.json", "streets.gpkg", "ring.geojson", "ring.json", "ring.csv"];
    let folder = Folder::with(&names.map(|name| format!("frozen/v3/{name}")));
    for plan in ["streets.json", "streets.gpkg"] {
        assert_eq!(folder.counts(&format!("verify streets.osm {plan}")), [1, 1]);
    }
    for plan in ["ring.json", "ring.csv --whole --side 1000km"] {
        assert_eq!(folder.json(&format!("verify ring.geojson {plan}"))["valid"], true);
    }
}

#[test]
fn rare_tag_is_kept_when_an_option_names_it() {
    let folder = Folder::new();
    let common: String = (0..300).map(|key| format!(r#"<tag k="a{key}" v="1"/>"#)).collect();
    let node = |id: u32, own: &str| {
        format!(
            r#"<node id="{id}" lat="47" lon="8.00{id}"><tag k="mast" v="yes"/>{common}{own}</node>"#
        )
    };
    let masts = node(1, r#"<tag k="range" v="5000"/>"#) + &node(2, "");
    folder.write("masts.osm", format!(r#"<osm version="0.6">{masts}</osm>"#));
    folder.write("homes.csv", "lon,lat\n8.03,47\n");
    let solve =
        "solve homes.csv --radius 10m --sites masts.osm --sites-where mast=yes --reach range";
    assert_eq!(folder.counts(solve), [1, 1]);
}
