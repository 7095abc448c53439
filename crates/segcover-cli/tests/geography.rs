//! Longitude and latitude, against true geodesic distances.

mod common;

use common::Folder;
use geographiclib_rs::{Geodesic, InverseGeodesic};

/// 300 points that fill a box of degrees evenly, in the order of two irrational rotations.
fn points((lon, lat): (f64, f64), (width, height): (f64, f64)) -> Vec<(f64, f64)> {
    let spread = |index: u32, step: f64| (f64::from(index) * step).fract() - 0.5;
    (0..300)
        .map(|index| {
            (
                (lon + width * spread(index, 0.754_877_7) + 540.0) % 360.0 - 180.0,
                lat + height * spread(index, 0.569_840_3),
            )
        })
        .collect()
}

#[test]
fn every_covered_end_is_within_reach_on_the_ground() {
    let places = [
        ("the equator", (30.0, 0.0), (0.3, 0.3), 5e3),
        ("70 north", (20.0, 70.0), (3.0, 1.0), 15e3),
        ("the south", (-70.0, -45.0), (2.0, 16.0), 150e3),
        ("the date line", (180.0, -17.0), (0.4, 0.3), 8e3),
        ("a continent", (-100.0, 45.0), (60.0, 25.0), 400e3),
        ("the pole", (0.0, 88.5), (360.0, 2.9), 90e3),
        ("the world", (0.0, 0.0), (360.0, 140.0), 2000e3),
        ("a yard", (8.0, 50.0), (0.0002, 0.0002), 2.0),
    ];
    for (name, centre, extent, side) in places {
        let (folder, points) = (Folder::new(), points(centre, extent));
        folder.write(
            "points.csv",
            points
                .iter()
                .fold("lon,lat\n".to_owned(), |text, (lon, lat)| format!("{text}{lon},{lat}\n")),
        );
        folder.json(&format!("solve points.csv --side {side}m -o cover.csv -o cover.geojson -o cover.gpkg -o cover.ron --assignment which.csv"));
        let centres: Vec<[f64; 2]> = folder
            .rows("cover.csv")
            .iter()
            .map(|row| [1, 2].map(|cell| row[cell].parse().unwrap()))
            .collect();
        let mut farthest = 0_f64;
        for (row, (lon, lat)) in folder.rows("which.csv").iter().zip(&points) {
            let [x, y] = centres[row[2].parse::<usize>().unwrap() - 1];
            farthest = farthest.max(Geodesic::wgs84().inverse(y, x, *lat, *lon));
        }
        assert!((0.5 * side..=side / 2_f64.sqrt()).contains(&farthest), "{name}: {farthest}");
        for cover in ["cover.csv", "cover.geojson", "cover.gpkg", "cover.ron"] {
            assert_eq!(
                folder.json(&format!("verify points.csv {cover} --side {side}m"))["covered"],
                300,
                "{name}"
            );
        }
    }
}

#[test]
fn pair_shares_a_square_only_if_the_ground_distance_allows() {
    let folder = Folder::new();
    for (lat, west, east) in [(0.0, 10.0, 10.01), (70.0, 10.0, 10.03), (-40.0, 179.995, -179.995)] {
        folder.write("pair.csv", format!("lon,lat\n{west},{lat}\n{east},{lat}\n"));
        let distance: f64 = Geodesic::wgs84().inverse(lat, west, lat, east);
        for (factor, squares) in [(0.999_99, 2), (1.001, 1)] {
            assert_eq!(
                folder.json(&format!("solve pair.csv --side {}m", distance * factor))["squares"],
                squares,
                "{lat} {factor}"
            );
        }
    }
}

#[test]
fn square_on_the_date_line_is_cut_into_two_anticlockwise_rings() {
    let folder = Folder::new();
    folder.write("pair.csv", "lon,lat\n179.999,10\n-179.999,10\n");
    folder.json("solve pair.csv --side 1km -o cover.geojson");
    let cover: serde_json::Value = serde_json::from_str(&folder.read("cover.geojson")).unwrap();
    let polygons: Vec<[Vec<[f64; 2]>; 1]> =
        serde_json::from_value(cover["features"][0]["geometry"]["coordinates"].clone()).unwrap();
    assert_eq!(polygons.len(), 2);
    for [ring] in polygons {
        assert!(
            ring.iter().all(|[lon, _]| (179.99..=180.0).contains(&lon.abs()))
                && ring.first() == ring.last()
        );
        assert!(
            ring.windows(2)
                .map(|edge| (edge[0][0] - edge[1][0]) * (edge[0][1] + edge[1][1]))
                .sum::<f64>()
                > 0.0
        );
    }
}

#[test]
fn sites_in_another_system_are_reprojected() {
    let folder = Folder::new();
    // Zone 33's central meridian, 15 degrees east, meets the equator at (500000, 0).
    folder.write("point.csv", "x,y\n500003,4\n");
    folder.write("sites.csv", "lon,lat,cost\n15.1,0,1\n15,0,7\n");
    let problem = "--crs EPSG:32633 --side 10m --sites sites.csv";
    assert_eq!(folder.json(&format!("solve point.csv {problem} -o cover.csv"))["cost"], 7);
    assert_eq!(folder.rows("cover.csv")[0][1..3], ["500000", "0"]);
    assert_eq!(
        folder.json("solve point.csv --crs EPSG:32633 --side 10m --existing sites.csv")["squares"],
        0
    );
}

#[test]
fn unit_of_a_projected_system_converts_the_side() {
    let folder = Folder::new();
    folder.write("pair.csv", "x,y\n0,0\n1000,0\n");
    let squares = ["304m", "305m"].map(|side| {
        folder.json(&format!("solve pair.csv --crs EPSG:3735 --side {side}"))["squares"].clone()
    });
    assert_eq!(squares, [2, 1]);
}
