//! Files in the coordinate systems that people have, and files whose coordinates are amiss.

mod common;

use common::{
    Folder,
    files::{Shapefile, geopackage, wkb},
};

const BRITISH_GRID: &str = r#"PROJCS["Our_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000],PARAMETER["False_Northing",-100000],PARAMETER["Central_Meridian",-2],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49],UNIT["Meter",1]]"#;
const WEB_MERCATOR: &str = r#"PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["Central_Meridian",0],PARAMETER["Standard_Parallel_1",0],UNIT["Meter",1]]"#;
/// Where PROJ puts (325000, 674000) of the British grid.
const EDINBURGH: &str = "lon,lat\n-3.20266,55.95315\n";

#[test]
fn length_with_a_unit_is_on_the_ground() {
    let folder = Folder::new();
    // At 60 north these pairs are 900 units of the grid and 450 m apart.
    Shapefile::new(&[&[[1e6, 8.4e6]], &[[1_000_900.0, 8.4e6]]], WEB_MERCATOR).write(&folder, "web");
    for (code, y) in [(3857, 8.4e6), (4087, 6.68e6)] {
        geopackage(
            &folder,
            &format!("{code}.gpkg"),
            code,
            &[("p", &[wkb(&[[1e6, y]]), wkb(&[[1_000_900.0, y]])])],
        );
    }
    for name in ["web.shp", "3857.gpkg", "4087.gpkg"] {
        assert_eq!(folder.counts(&format!("solve {name} --side 500")), [2, 2], "{name}");
        assert_eq!(
            folder.counts(&format!("solve {name} --side 500m -o c.csv -o c.json -o c.geojson")),
            [2, 1],
            "{name}"
        );
        for cover in ["c.csv --side 500m", "c.json", "c.geojson --side 500m"] {
            assert_eq!(folder.counts(&format!("verify {name} {cover}")), [2, 1], "{name} {cover}");
        }
    }
    // Between its standard parallels this conic's scale is 0.966, so 495 units are 512 m.
    geopackage(
        &folder,
        "conic.gpkg",
        3034,
        &[("p", &[wkb(&[[4e6, 2.6e6]]), wkb(&[[4_000_495.0, 2.6e6]])])],
    );
    assert_eq!(folder.counts("solve conic.gpkg --side 500m"), [2, 2]);
    folder.says("solve conic.gpkg --side 500m --margin 10", 2, "needs a unit too");
}

#[test]
fn prj_gets_the_datum_shift_of_its_code() {
    let folder = Folder::new();
    Shapefile::new(&[&[[325_000.0, 674_000.0], [326_000.0, 674_000.0]]], BRITISH_GRID)
        .write(&folder, "grid");
    folder.write("device.csv", EDINBURGH);
    assert_eq!(folder.counts("solve grid.shp --side 20m --existing device.csv"), [1, 0]);
}

#[test]
fn axes_and_angular_units_are_honoured() {
    let folder = Folder::new();
    // Brno, by PROJ, in Krovak's southing and westing, and in grads from Paris.
    for (code, place) in [(5513, [1_160_700.0, 598_200.0]), (4807, [15.857, 54.662])] {
        let name = format!("{code}.gpkg");
        geopackage(&folder, &name, code, &[("p", &[wkb(&[place])])]);
        folder.json(&format!("solve {name} --side 100m -o plan.geojson"));
        let plan: serde_json::Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
        let [lon, lat] = [0, 1].map(|axis| {
            plan["features"][0]["geometry"]["coordinates"][0][0][axis].as_f64().unwrap()
        });
        assert!(
            (lon - 16.608).abs() < 0.003 && (lat - 49.196).abs() < 0.003,
            "{code}: {lon} {lat}"
        );
    }
}

#[test]
fn old_compound_and_renamed_systems_are_read() {
    let folder = Folder::new();
    let line = [[500_000.0, 4_500_000.0], [501_000.0, 4_500_000.0]];
    geopackage(&folder, "nad27.gpkg", 26717, &[("p", &[wkb(&line)])]);
    let heights = format!(r#"{BRITISH_GRID},VERTCS["Newlyn",VDATUM["Newlyn"],UNIT["Meter",1]]"#);
    Shapefile::new(&[&[[325_000.0, 674_000.0]]], &heights).write(&folder, "heights");
    let mut names = vec!["nad27.gpkg".to_owned(), "heights.shp".to_owned()];
    for (number, crs) in
        ["EPSG:102100", "EPSG:900913", "urn:ogc:def:crs,crs:EPSG::25833,crs:EPSG::5783"]
            .iter()
            .enumerate()
    {
        names.push(format!("{number}.geojson"));
        let crs = format!(r#""crs":{{"type":"name","properties":{{"name":"{crs}"}}}}"#);
        folder.write(
            &names[names.len() - 1],
            format!(r#"{{"type":"LineString",{crs},"coordinates":{line:?}}}"#),
        );
    }
    for name in names {
        assert_eq!(
            folder.counts(&format!("solve {name} --side 500m -o plan.geojson")),
            [1, 1],
            "{name}"
        );
    }
}

#[test]
fn system_that_cannot_be_converted_works_with_a_bare_side() {
    let folder = Folder::new();
    let unknown = BRITISH_GRID.replace("Transverse_Mercator", "Fuller");
    for prj in ["", r#"LOCAL_CS["Plant",UNIT["Meter",1]]"#, &unknown, "Projection UTM\nZone 10"] {
        Shapefile::new(&[&[[1000.0, 0.0]], &[[2000.0, 0.0]]], prj).write(&folder, "plant");
        assert_eq!(folder.counts("solve plant.shp --side 500 -o plan.gpkg"), [2, 2], "{prj}");
        assert_eq!(folder.counts("verify plant.shp plan.gpkg --side 500"), [2, 2], "{prj}");
    }
    folder.says("solve plant.shp --side 500 -o plan.geojson", 2, "cannot be converted");
}

#[test]
fn degrees_and_grids_are_not_mixed_up_in_silence() {
    let folder = Folder::new();
    folder.write("buses.csv", "name,x,y\nA,7,51\nB,8,51\nC,11,48\nD,12,48\n");
    folder.write("lines.csv", "name,bus0,bus1,x\nL1,A,B,0.4\nL2,C,D,0.4\n");
    folder.says("solve lines.csv --nodes buses.csv --side 40000", 0, "give --crs EPSG:4326");
    assert_eq!(
        folder.counts("solve lines.csv --nodes buses.csv --side 40km --crs EPSG:4326"),
        [2, 2]
    );
    folder.write("device.csv", EDINBURGH);
    folder.says("solve device.csv --crs EPSG:27700 --side 500m", 0, "EPSG:27700 is a grid");
    folder.write("plain.csv", "x,y\n325000,674000\n");
    folder.says("solve plain.csv --side 500 --existing device.csv", 2, "--crs EPSG:CODE");
    folder.says("solve plain.csv --side 500 --crs EPSG:25832", 0, "far outside the area");
    folder.write("turned.csv", "x,y\n5400000,3500000\n");
    folder.says("solve turned.csv --side 500 --crs EPSG:31467", 0, "if x and y are swapped");
}

#[test]
fn latitude_may_be_named_first() {
    let folder = Folder::new();
    // 560 m apart, and twice that if the axes were swapped.
    folder.write("stops.txt", "stop_id,stop_lat,stop_lon\na,60,5\nb,60,5.01\n");
    for columns in ["", "--columns stop_lat,stop_lon"] {
        assert_eq!(folder.counts(&format!("solve stops.txt --side 800m {columns}")), [2, 1]);
    }
}

#[test]
fn square_in_degrees_may_lie_on_the_date_line() {
    let folder = Folder::new();
    for (west, east) in [(179.7, -179.9), (359.8, 0.3)] {
        folder.write("pair.csv", format!("lon,lat\n{west},10\n{east},10\n"));
        assert_eq!(
            folder.counts("solve pair.csv --side 1deg -o c.csv -o c.geojson -o c.gpkg -o c.ron"),
            [2, 1]
        );
        for cover in ["c.csv", "c.geojson", "c.gpkg", "c.ron"] {
            assert_eq!(folder.json(&format!("verify pair.csv {cover} --side 1deg"))["covered"], 2);
        }
    }
}

#[test]
fn stray_point_does_not_distort_the_plane() {
    let folder = Folder::new();
    // 490 m apart along a parallel, so that a square of 1 km holds three only if the scale is true.
    let row: String = (0..9)
        .map(|step| format!("p{step},{},45\n", -93.0 + 0.006_214 * f64::from(step)))
        .collect();
    for (stray, counts) in [("0,0", [9, 3]), ("93,45", [10, 4])] {
        folder.write("points.csv", format!("id,lon,lat\n{row}odd,{stray}\n"));
        folder.says("solve points.csv --side 1km -o cover.csv", 0, "line 11 (odd)");
        assert_eq!(folder.counts("verify points.csv cover.csv --side 1km"), counts);
    }
}

#[test]
fn plans_of_version_1_verify_on_the_plane_that_they_were_made_on() {
    for (stem, squares) in [("mercator", 2), ("null", 3), ("british", 2)] {
        let endings =
            ["input.geojson", "cover.csv", "cover.geojson", "cover.gpkg", "solution.json"];
        let names = endings.map(|ending| format!("frozen/v1/{stem}-{ending}"));
        let folder = Folder::with(&names);
        for cover in &endings[1..] {
            let side = if cover.starts_with("cover") { "--side 500m" } else { "" };
            let verdict =
                folder.json(&format!("verify {stem}-input.geojson {stem}-{cover} {side}"));
            assert_eq!(
                (&verdict["valid"], &verdict["squares"]),
                (&true.into(), &squares.into()),
                "{stem}-{cover}"
            );
        }
        assert_eq!(
            folder.counts(&format!(
                "solve {stem}-input.geojson --side 500m --existing {stem}-cover.csv"
            ))[1],
            0
        );
    }
}
