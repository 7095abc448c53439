//! Zones, and shares of whole lines and areas.

mod common;

use common::Folder;
use serde_json::json;

const LAKE: &str = "name,wkt\nlake,\"POLYGON((10 -100,90 -100,90 100,10 100,10 -100))\"\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("homes.csv", "id,x,y\nwest,0,0\neast,100,0\n");
    folder.write("lake.csv", LAKE);
    folder.write("field.csv", "wkt\n\"POLYGON((0 0,40 0,40 20,0 20,0 0))\"\n");
    folder
}

#[test]
fn no_device_stands_in_the_lake() {
    let folder = folder();
    folder.write("road.csv", "x1,y1,x2,y2\n0,0,100,0\n");
    folder.write("sites.csv", "x,y\n0,0\n50,0\n100,0\n");
    folder.write("types.csv", "name,cost,radius\nshort,2,10\nlong,3,60\n");
    for question in [
        "homes.csv --radius 60",
        "homes.csv --side 120",
        "homes.csv --radius 60 --sites sites.csv",
        "homes.csv --devices types.csv",
        "homes.csv --along 60 --network road.csv",
        "road.csv --along 60 --whole",
        "road.csv --radius 60 --whole",
    ] {
        assert_eq!(
            folder.json(&format!("solve {question} -o wet.csv"))["squares"],
            1,
            "{question}"
        );
        let zoned = format!("{question} --avoid lake.csv");
        assert_eq!(
            folder.json(&format!("solve {zoned} -o dry.csv --certificate proof.csv"))["squares"],
            2,
            "{question}"
        );
        let (input, options) = zoned.split_once(' ').unwrap();
        let verdict =
            folder.json(&format!("verify {input} dry.csv {options} --certificate proof.csv"));
        assert_eq!(verdict["optimal"], true, "{question}");
        folder.says(
            &format!("verify {input} wet.csv {options}"),
            1,
            "1 stands where the zones allow none",
        );
    }
    assert_eq!(
        folder.json("solve homes.csv --radius least --budget 1 --avoid lake.csv")["size"],
        90
    );
    folder.says(
        "solve homes.csv --radius 5 --inside lake.csv",
        1,
        "no place that the zones allow reaches 2 points",
    );
}

#[test]
fn zones_come_in_any_system() {
    let folder = folder();
    folder.write("masts.csv", "lon,lat\n8.99,50\n9.01,50\n");
    let ring = [
        [499_500, 5_530_000],
        [500_500, 5_530_000],
        [500_500, 5_550_000],
        [499_500, 5_550_000],
        [499_500, 5_530_000],
    ];
    let lake = json!({ "type": "FeatureCollection", "crs": { "type": "name", "properties": { "name": "EPSG:32632" } },
        "features": [{ "type": "Feature", "properties": {}, "geometry": { "type": "Polygon", "coordinates": [ring] } }] });
    folder.write("utm.geojson", lake.to_string());
    for size in ["--radius 900m", "--side 1800m"] {
        assert_eq!(folder.counts(&format!("solve masts.csv {size}")), [2, 1]);
        assert_eq!(
            folder.counts(&format!(
                "solve masts.csv {size} --avoid utm.geojson -o p.gpkg -o p.kml -o p.csv"
            )),
            [2, 2]
        );
        for kind in ["gpkg", "kml", "csv"] {
            assert_eq!(
                folder.json(&format!("verify masts.csv p.{kind} {size} --avoid utm.geojson"))["valid"],
                true
            );
        }
    }
}

#[test]
fn doubtful_zones_are_named() {
    let folder = folder();
    folder.says("solve homes.csv --radius 60 --avoid homes.csv", 2, "it has no polygon");
    folder.write("far.csv", "wkt\n\"POLYGON((5000 0,6000 0,6000 900,5000 0))\"\n");
    folder.says(
        "solve homes.csv --radius 60 --avoid lake.csv --avoid far.csv -o p.json",
        0,
        "far.csv: its zones lie nowhere near",
    );
    folder.says("verify homes.csv p.json", 0, "--avoid");
}

#[test]
fn a_share_is_in_the_unit_of_the_input() {
    let folder = folder();
    folder.write("track.csv", "wkt\n\"LINESTRING(0 0,100 0)\"\n");
    assert_eq!(folder.json("solve track.csv --whole --side 10 --budget 3")["covered_weight"], 30);
    let options = "--whole --radius 5 --budget 2 --inside field.csv";
    let plan = folder
        .json(&format!("solve field.csv {options} -o p.csv -o p.json --certificate proof.csv"));
    assert!(
        (plan["covered_weight"].as_f64().unwrap() - 50.0 * std::f64::consts::PI).abs() < 1e-5,
        "{plan}"
    );
    for cover in ["p.csv --certificate proof.csv", "p.json"] {
        let verdict = folder.json(&format!("verify field.csv {cover} {options}"));
        assert_eq!(
            [&verdict["covered_weight"], &verdict["upper_bound"]],
            [&plan["covered_weight"], &plan["upper_bound"]]
        );
    }
    folder.write(
        "both.csv",
        "people,wkt\n8,\"POLYGON((0 0,40 0,40 20,0 20,0 0))\"\n90,\"LINESTRING(0 50,100 50)\"\n",
    );
    folder.says("solve both.csv --whole --side 10 --budget 1", 2, "--weight COLUMN");
    assert_eq!(
        folder.json("solve both.csv --whole --side 10 --budget 1 --weight people")["covered_weight"],
        9
    );
}

#[test]
fn stored_plans_still_verify() {
    let folder = Folder::with(
        &["track.csv", "pond.csv", "share.json", "share-certificate.csv"]
            .map(|name| format!("frozen/v3/{name}")),
    );
    for more in ["", "--certificate share-certificate.csv"] {
        let verdict = folder.json(&format!("verify track.csv share.json --avoid pond.csv {more}"));
        assert_eq!([&verdict["squares"], &verdict["certified_bound"]], [2, 2]);
    }
}
