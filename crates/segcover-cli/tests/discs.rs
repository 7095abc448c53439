//! `--radius`, from the command line to each kind of file and back.

mod common;

use common::Folder;
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use serde_json::Value;

/// Points scattered within 2 km of a place, as a table.
fn scatter(lon: f64, lat: f64) -> Vec<[f64; 2]> {
    let point = |number: u32| {
        let (bearing, metres) = (137.5 * f64::from(number), 130.0 * f64::from(number).sqrt());
        let (lat, lon) = Geodesic::wgs84().direct(lat, lon, bearing, metres);
        [lon, lat]
    };
    (0..200).map(point).collect()
}

fn table(points: &[[f64; 2]]) -> String {
    points.iter().fold("lon,lat\n".to_owned(), |text, [lon, lat]| format!("{text}{lon},{lat}\n"))
}

fn metres(a: [f64; 2], b: [f64; 2]) -> f64 {
    Geodesic::wgs84().inverse(a[1], a[0], b[1], b[0])
}

fn centres(folder: &Folder, name: &str) -> Vec<[f64; 2]> {
    folder.rows(name).iter().map(|row| [1, 2].map(|cell| row[cell].parse().unwrap())).collect()
}

#[test]
fn no_disc_claims_a_point_that_is_farther_on_the_ground_and_every_file_verifies() {
    let folder = Folder::new();
    for (lon, lat) in [(8.0, 47.0), (-70.0, -54.0), (180.0, 10.0), (20.0, 84.0)] {
        let points = scatter(lon, lat);
        folder.write("in.csv", table(&points));
        for place in ["", "--at-nodes"] {
            let files = ["c.csv", "c.geojson", "c.gpkg", "c.kml", "c.gpx", "c.json", "c.ron"];
            let solved = folder.json(&format!(
                "solve in.csv --radius 400m {place} --assignment a.csv -o {}",
                files.join(" -o ")
            ));
            assert_eq!((&solved["shape"], &solved["covered"]), (&"disc".into(), &200.into()));
            let centres = centres(&folder, "c.csv");
            for (point, disc) in points.iter().zip(folder.column("a.csv", "square")) {
                assert!(metres(*point, centres[disc.parse::<usize>().unwrap() - 1]) <= 400.0);
            }
            assert!(folder.column("c.csv", "radius").iter().all(|radius| radius == "400"));
            for file in files {
                let size =
                    if file == "c.csv" { format!("--radius 400m {place}") } else { String::new() };
                assert_eq!(
                    folder.json(&format!("verify in.csv {file} {size}"))["squares"],
                    solved["squares"],
                    "{file}"
                );
            }
            assert_eq!(folder.counts("solve in.csv --radius 400m --existing c.gpkg")[1], 0);
        }
    }
}

#[test]
fn a_hair_beyond_the_radius_on_the_ground_is_out_of_reach() {
    let folder = Folder::new();
    for bearing in (0..360).step_by(23) {
        for (distance, discs) in [(500.0005, 2), (499.0, 1)] {
            let (lat, lon) = Geodesic::wgs84().direct(61.3, 24.7, f64::from(bearing), distance);
            folder.write("in.csv", table(&[[24.7, 61.3], [lon, lat]]));
            assert_eq!(folder.counts("solve in.csv --radius 500m --at-nodes")[1], discs);
        }
    }
}

#[test]
fn the_polygon_of_a_disc_lies_just_inside_it() {
    let folder = Folder::new();
    folder.write("in.csv", table(&scatter(8.0, 47.0)));
    folder.json("solve in.csv --radius 400m -o c.geojson");
    let plan: Value = serde_json::from_str(&folder.read("c.geojson")).unwrap();
    for feature in plan["features"].as_array().unwrap() {
        let centre = ["x", "y"].map(|name| feature["properties"][name].as_f64().unwrap());
        let ring: Vec<[f64; 2]> =
            serde_json::from_value(feature["geometry"]["coordinates"][0].clone()).unwrap();
        assert!(ring.iter().all(|&vertex| (399.0..=400.0).contains(&metres(centre, vertex))));
        assert_eq!((ring.len(), &feature["properties"]["radius"]), (65, &400.into()));
    }
}

#[test]
fn discs_never_pass_for_squares_nor_squares_for_discs() {
    let folder = Folder::new();
    folder.write("in.csv", "x,y\n0,0\n");
    folder.write("corner.csv", "x,y\n4,4\n");
    folder.json("solve in.csv --radius 5 -o c.csv -o c.json -o c.geojson");
    folder.json("solve in.csv --side 10 -o s.geojson");
    for cover in ["c.csv", "c.json", "c.geojson"] {
        folder.says(&format!("verify corner.csv {cover}"), 1, "not covered");
        folder.says(&format!("verify corner.csv {cover} --side 10"), 1, "it holds discs");
        folder.says(&format!("solve corner.csv --side 10 --existing {cover}"), 2, "it holds discs");
    }
    folder.says("verify in.csv s.geojson --radius 5", 1, "it holds squares");
    folder.says("solve in.csv --radius 5 --existing s.geojson", 2, "it holds squares");
    folder.says("verify in.csv c.csv --radius 6", 1, "disc 1 has the wrong size");
}

#[test]
fn a_buffer_from_a_gis_is_a_disc_and_another_polygon_is_not() {
    let folder = Folder::new();
    folder.write("in.csv", "x,y\n13,23.9\n");
    let ring = |corners: u32| {
        let vertex = |number| {
            let (sine, cosine) = (std::f64::consts::TAU * f64::from(number % corners)
                / f64::from(corners))
            .sin_cos();
            format!("{} {}", 10.0 + 5.0 * cosine, 20.0 + 5.0 * sine)
        };
        format!("wkt\n\"POLYGON(({}))\"\n", (0..=corners).map(vertex).collect::<Vec<_>>().join(","))
    };
    folder.write("buffer.csv", ring(21));
    assert_eq!(folder.json("verify in.csv buffer.csv --radius 5")["valid"], true);
    folder.says("verify in.csv buffer.csv --radius 6", 1, "not a circle");
    folder.write("diamond.csv", ring(4));
    folder.says("verify in.csv diamond.csv --radius 5", 1, "not a circle");
}

#[test]
fn what_cannot_be_asked_of_discs_is_refused() {
    let folder = Folder::new();
    folder.write("in.csv", "x,y\n0,0\n");
    folder.write("sites.csv", "x,y\n30,40\n");
    folder.says("solve in.csv --radius 5 --side 10", 2, "leave out one");
    folder.says("solve in.csv --radius 0", 2, "the radius must be above 0");
    folder.says("solve in.csv --radius 5 --margin 5", 2, "less than the radius");
    folder.says("solve in.csv --radius 5 --algorithm arb-sweep", 2, "cannot place discs");
    folder.says("solve in.csv --radius 5m", 2, "--radius 5m cannot be converted");
    folder.says("solve in.csv --radius 5 --sites sites.csv", 1, "a radius of 50 would reach");
}

#[test]
fn pictures_have_circles() {
    let folder = Folder::new();
    folder.write("in.csv", "x,y\n0,0\n100,0\n");
    assert!(folder.run("solve in.csv --radius 5 -o c.svg").stdout.contains("2 discs"));
    assert_eq!(folder.read("c.svg").matches("<circle").count(), 2);
}

#[test]
fn files_of_format_version_2_open() {
    let covers = [
        "cover.csv",
        "cover.geojson",
        "cover.gpkg",
        "cover.kml",
        "cover.gpx",
        "solution.json",
        "solution.ron",
    ];
    let others = [
        "links.csv",
        "certificate.csv",
        "instance.ron",
        "mercator-input.geojson",
        "mercator-solution.json",
    ];
    let names: Vec<_> =
        covers.iter().chain(&others).map(|name| format!("frozen/v2/{name}")).collect();
    let folder = Folder::with(&names);
    for cover in covers {
        let size = if cover == "cover.csv" { "--radius 1km" } else { "" };
        let verdict =
            folder.json(&format!("verify links.csv {cover} {size} --certificate certificate.csv"));
        assert_eq!(
            (&verdict["shape"], &verdict["optimal"]),
            (&"disc".into(), &true.into()),
            "{cover}"
        );
    }
    // A square of side 10 would hold both points.
    assert_eq!(folder.counts("solve instance.ron"), [2, 2]);
    assert_eq!(folder.json("verify mercator-input.geojson mercator-solution.json")["valid"], true);
}
