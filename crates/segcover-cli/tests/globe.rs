//! Figures that span the globe, cross the date line or go round a pole.

mod common;

use common::Folder;
use geographiclib_rs::{Geodesic, InverseGeodesic};

fn geometry(kind: &str, coordinates: &str) -> String {
    format!(r#"{{"type": "{kind}", "coordinates": {coordinates}}}"#)
}

fn centres(folder: &Folder) -> Vec<[f64; 2]> {
    let [lons, lats] = ["longitude", "latitude"].map(|name| folder.column("cover.csv", name));
    lons.iter().zip(&lats).map(|(lon, lat)| [lon, lat].map(|at| at.parse().unwrap())).collect()
}

/// Asserts that discs of 1000 km hold each of these places, by their distance on the ground.
fn assert_covers(figure: &str, options: &str, places: impl Iterator<Item = [f64; 2]>) {
    let folder = Folder::new();
    folder.write("figure.geojson", figure);
    let options = format!("--whole --radius 1000km {options}");
    folder.json(&format!(
        "solve figure.geojson {options} --time-limit 0.2 -o cover.csv -o plan.geojson"
    ));
    assert_eq!(
        folder.json(&format!("verify figure.geojson plan.geojson {options}"))["valid"],
        true
    );
    let centres = centres(&folder);
    for [lon, lat] in places {
        let metres = |at: &[f64; 2]| -> f64 { Geodesic::wgs84().inverse(lat, lon, at[1], at[0]) };
        assert!(centres.iter().any(|centre| metres(centre) <= 1e6), "{figure}: {lon} {lat}");
    }
}

fn grid(lons: [i32; 2], lats: [i32; 2]) -> impl Iterator<Item = [f64; 2]> {
    let column = move |lon| (lats[0]..=lats[1]).map(move |lat| [lon, lat].map(f64::from));
    (lons[0]..=lons[1]).step_by(5).flat_map(column)
}

#[test]
fn wide_box_is_straight_in_its_coordinates() {
    for ([west, east], [south, north]) in [([-180, 180], [72, 76]), ([-110, 95], [-4, 4])] {
        let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
        let figure = geometry("Polygon", &format!("[{ring:?}]"));
        assert_covers(&figure, "", grid([west, east], [south, north]));
    }
}

#[test]
fn figure_around_a_pole_is_not_cut() {
    let ring: Vec<_> = (-180..=180).step_by(10).map(|lon| [lon, -62]).collect();
    assert_covers(&geometry("LineString", &format!("{ring:?}")), "", grid([-180, 180], [-62, -62]));
    // Its corners are at 64°N and the middles of its edges at 71°N, where a cone would do.
    let square = "[[[-2e6, -2e6], [2e6, -2e6], [2e6, 2e6], [-2e6, 2e6], [-2e6, -2e6]]]";
    assert_covers(&geometry("Polygon", square), "--crs EPSG:3413", grid([-180, 180], [72, 90]));
}

#[test]
fn track_over_the_date_line_goes_the_short_way_and_says_so() {
    let folder = Folder::new();
    folder.write("ferry.geojson", geometry("LineString", "[[179.9, -17], [-179.9, -17]]"));
    assert_eq!(folder.counts("solve ferry.geojson --whole --side 30km"), [1, 1]);
    folder.says("solve ferry.geojson --whole --side 30km", 0, "the short way, over the date line");
}

#[test]
fn shapes_share_the_range_of_their_links() {
    let folder = Folder::new();
    folder.write("east.csv", "lon,lat\n181,-17\n186,-17\n");
    folder.json("solve east.csv --side 5km -o plan.gpkg");
    let plan = rusqlite::Connection::open(folder.path("plan.gpkg")).unwrap();
    let query = "SELECT min(min_x), max(max_x) FROM gpkg_contents";
    let (west, east): (f64, f64) =
        plan.query_row(query, [], |row| Ok((row.get(0)?, row.get(1)?))).unwrap();
    assert!(west > 180.9 && east < 186.1, "{west} {east}");
}

#[test]
fn fitted_plane_is_given_as_a_proj_string() {
    let folder = Folder::new();
    folder.write("points.csv", "lon,lat\n8,47\n8.1,47.1\n");
    let summary = folder.json("solve points.csv --side 500m -o plan.geojson");
    let plane = summary["plane"].as_str().unwrap();
    assert!(plane.starts_with("+proj=merc ") && plane.contains("+lon_0=8.05 "), "{plane}");
    assert!(folder.json("solve points.csv --side 500 --crs none").get("plane").is_none());
}
