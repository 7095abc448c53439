//! Against PROJ 9.5.1, and against geodesic distances.

use geographiclib_rs::{Geodesic, InverseGeodesic};
use segcover_crs::{Conversion, Crs, Plane};

fn metres_between([lon1, lat1]: [f64; 2], [lon2, lat2]: [f64; 2]) -> f64 {
    Geodesic::wgs84().inverse(lat1, lon1, lat2, lon2)
}

fn converted(from: &Crs, to: &Crs, position: [f64; 2]) -> [f64; 2] {
    Conversion::near(from, to, position).unwrap().apply(position).unwrap()
}

/// `proj.tsv` is a part of what `xtask/proj/reference.py` prints.
#[test]
fn codes_and_esri_wkt_land_where_proj_puts_them() {
    for row in include_str!("proj.tsv").lines() {
        let cells: Vec<_> = row.split('\t').collect();
        let [x, y, lon, lat] = [0, 1, 2, 3].map(|cell| cells[cell].parse().unwrap());
        // Under another name the text cannot be looked up, so its parameters are what is tested.
        let renamed = cells[6].replacen("[\"", "[\"My ", 1);
        for crs in [cells[6], &renamed].map(|text| text.parse::<Crs>().unwrap()) {
            let found = converted(&crs, &Crs::wgs84(), [x, y]);
            let (error, aim) =
                (metres_between(found, [lon, lat]), if cells[4] == "grid" { 30.0 } else { 5.0 });
            assert!(error < aim, "{}, {crs}: {error} m", cells[5]);
            let back = converted(&Crs::wgs84(), &crs, found);
            assert!((back[0] - x).hypot(back[1] - y) < 0.01, "{}: {back:?}", cells[5]);
        }
    }
}

#[test]
fn one_system_has_many_spellings() {
    let utm = "25832".parse::<Crs>().unwrap().wkt().unwrap();
    let spellings = [
        (3857, "EPSG:900913"),
        (3857, "ESRI:102100"),
        (
            3857,
            "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +nadgrids=@null",
        ),
        (4326, "urn:ogc:def:crs:OGC:1.3:CRS84"),
        (4326, "+init=epsg:4326"),
        (4326, "+proj=longlat +datum=WGS84 +no_defs"),
        (4267, "+proj=longlat +datum=NAD27"),
        (25832, "urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783"),
        (25832, "http://www.opengis.net/def/crs/EPSG/0/25832"),
        (25832, "EPSG:25832+5783"),
        (25832, "EPSG:5555"),
        (25832, &format!("COMPD_CS[\"with heights\",{utm},VERT_CS[\"h\",UNIT[\"metre\",1]]]")),
        (25832, &format!("{utm},VERTCS[\"h\",UNIT[\"Meter\",1.0]]")),
        (32618, "+proj=utm +zone=18 +ellps=WGS84 +datum=WGS84 +units=m +type=crs"),
    ];
    for (code, text) in spellings {
        assert_eq!(text.parse::<Crs>().unwrap().code(), Some(code), "{text}");
    }
    assert_eq!(utm.replace("500000", "32500000").parse::<Crs>().unwrap().code(), None);
}

#[test]
fn grads_from_paris_are_honoured() {
    // PROJ: cs2cs EPSG:4807 EPSG:4326, for 54 grads north on the meridian of Paris.
    let found = converted(&"EPSG:4807".parse().unwrap(), &Crs::wgs84(), [0.0, 54.0]);
    assert!(metres_between(found, [2.336_527, 48.599_934]) < 5.0, "{found:?}");
}

#[test]
fn unknown_shift_is_admitted_and_unknown_projection_keeps_its_unit() {
    let (globe, bare): (_, Crs) = (Crs::wgs84(), "+proj=utm +zone=31 +ellps=intl".parse().unwrap());
    assert!(!Conversion::near(&bare, &globe, [500_000.0, 5_000_000.0]).unwrap().is_certain());
    let bogota: Crs = "EPSG:6247".parse().unwrap();
    assert_eq!((bogota.is_convertible(), bogota.metres_per_unit()), (false, Some(1.0)));
    assert!("EPSG:99999".parse::<Crs>().is_err());
}

#[test]
fn web_mercator_doubles_lengths_at_60_north_and_a_fitted_plane_does_not() {
    let (mercator, globe) = ("EPSG:3857".parse::<Crs>().unwrap(), Crs::wgs84());
    let places = [[10.0, 60.0], [10.02, 60.01]];
    let positions = places.map(|place| converted(&globe, &mercator, place));
    assert!(
        mercator.scale_at(positions[0]).unwrap().iter().all(|scale| (scale - 2.0).abs() < 0.01)
    );
    let plane = Plane::fit(&mercator, positions.to_vec(), &[], 500.0).unwrap();
    let [a, b] = positions.map(|position| plane.forward(position).unwrap());
    let ratio = (a[0] - b[0]).hypot(a[1] - b[1]) / metres_between(places[0], places[1]);
    assert!((1.0..1.001).contains(&ratio), "{ratio}");
}

/// The places are PROJ's for 520000, 5300000.
#[test]
fn stated_shift_is_used_as_it_is_stated() {
    let grid = |scale: f64, datum: &str, shift: &str| {
        format!(
            r#"PROJCS["grid",GEOGCS["globe",DATUM["{datum}",SPHEROID["International 1924",6378388,297]{shift}],
            PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
            PARAMETER["central_meridian",9],PARAMETER["scale_factor",{scale}],PARAMETER["false_easting",500000],UNIT["metre",1]]"#
        )
    };
    let bound = |method: &str, sign: f64| {
        let [x, y, z] = [0.5, -1.0, 2.0].map(|seconds| sign * seconds);
        format!(
            r#"BOUNDCRS[SOURCECRS[{}],TARGETCRS[GEOGCRS["WGS 84"]],ABRIDGEDTRANSFORMATION["own",METHOD["{method}"],
            PARAMETER["X-axis translation",-90],PARAMETER["Y-axis translation",-100],PARAMETER["Z-axis translation",-120],
            PARAMETER["X-axis rotation",{x}],PARAMETER["Y-axis rotation",{y}],PARAMETER["Z-axis rotation",{z}],
            PARAMETER["Scale difference",1.000001]]]"#,
            grid(1.0, "own", "")
        )
    };
    for (text, place) in [
        (bound("Position Vector transformation (geog2D domain)", 1.0), [9.266_461_7, 47.832_481_4]),
        (bound("Coordinate Frame rotation (geog2D domain)", -1.0), [9.266_461_7, 47.832_481_4]),
        (
            grid(0.9996, "European_Datum_1950", ",TOWGS84[-60,-120,-100,0,0,0,0]"),
            [9.265_883_5, 47.851_204],
        ),
    ] {
        let found = converted(&text.parse().unwrap(), &Crs::wgs84(), [520_000.0, 5_300_000.0]);
        assert!(metres_between(found, place) < 0.1, "{found:?} {text}");
    }
    let plain = "+proj=utm +zone=17 +ellps=GRS80 +towgs84=0,0,0,0,0,0,0 +units=m";
    assert_eq!(plain.parse::<Crs>().unwrap().code(), None);
}
