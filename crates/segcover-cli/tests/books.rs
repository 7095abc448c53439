//! Paper, scale and orientation, and what is printed.

mod common;

use std::io::Read;

use common::Folder;

/// A portrait page holds the first line, and a landscape one the second. Each is 6 km long.
const ELL: &str = "name,x1,y1,x2,y2\nOberweg,0,0,0,6000\nŁąka,20000,0,26000,0\n";
const BOOK: &str = "in.csv --crs m --paper A4 --scale 1:25000";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("in.csv", ELL);
    folder
}

fn extents(folder: &Folder, name: &str) -> Vec<[f64; 2]> {
    let [left, bottom, right, top] = ["xmin", "ymin", "xmax", "ymax"].map(|own| {
        Vec::from_iter(folder.column(name, own).iter().map(|own| own.parse::<f64>().unwrap()))
    });
    (0..left.len()).map(|at| [right[at] - left[at], top[at] - bottom[at]]).collect()
}

/// The drawing of each sheet, in millimetres.
fn sheets(folder: &Folder, name: &str) -> Vec<String> {
    let bytes = std::fs::read(folder.path(name)).unwrap();
    let starts = bytes.windows(8).enumerate().filter(|own| own.1 == b"\nstream\n");
    let unpacked = starts.filter_map(|(at, _)| {
        let mut text = String::new();
        flate2::read::ZlibDecoder::new(&bytes[at + 8..])
            .read_to_string(&mut text)
            .ok()
            .map(|_| text)
    });
    unpacked.collect()
}

/// The lengths of the strokes between two places, to a tenth of a millimetre.
fn strokes(sheet: &str) -> Vec<f64> {
    let words: Vec<_> = sheet.split_whitespace().collect();
    let stroke = |own: &[&str]| {
        let [x1, y1, x2, y2] = [0, 1, 3, 4].map(|at| own[at].parse::<f64>().unwrap());
        (10.0 * (x2 - x1).hypot(y2 - y1)).round() / 10.0
    };
    words.windows(7).filter(|own| [own[2], own[5], own[6]] == ["m", "l", "S"]).map(stroke).collect()
}

#[test]
fn paper_and_scale_give_the_page() {
    let folder = folder();
    for (flags, page) in [
        ("A4 --scale 1:25000", [4750.0, 6925.0]),
        ("a4l --scale 25000", [6925.0, 4750.0]),
        ("letter --scale 1:10,000 --border 0", [2159.0, 2794.0]),
        ("100x200 --scale 1:50000 --border 5 --overlap 10", [4500.0, 9500.0]),
    ] {
        folder.json(&format!("solve in.csv --crs m -o out.csv --paper {flags}"));
        assert!(
            extents(&folder, "out.csv")
                .iter()
                .all(|own| (0..2).all(|axis| (own[axis] - page[axis]).abs() < 1e-6)),
            "{flags}"
        );
    }
    // 277 mm less the overlap hold 6 km at this scale only if that is at most 37 mm.
    assert_eq!(folder.counts(&format!("solve {BOOK} --turn --overlap 37"))[1], 2);
    assert_eq!(folder.counts(&format!("solve {BOOK} --turn --overlap 38"))[1], 4);
}

#[test]
fn what_is_missing_or_given_twice_is_named() {
    let folder = folder();
    for (flags, expected) in [
        ("--paper A4 --scale 1:25000", "--crs"),
        ("--crs m --paper A4", "--scale"),
        ("--crs m --scale 1:25000", "--paper"),
        ("--crs m --paper B9 --scale 1:25000", "A0 to A5"),
        ("--crs m --paper A4 --scale 1:25000 --side 5", "leave out one"),
        ("--crs m --paper A4 --scale 1:25000 --border 105", "leave some of the paper"),
        ("--crs m --paper A4 --scale 1:25000 --overlap 5 --margin 5", "leave out one"),
        ("--radius 5 --turn", "turn"),
    ] {
        folder.says(&format!("solve in.csv {flags}"), 2, expected);
    }
}

#[test]
fn turned_pages_are_stored_and_read_back() {
    let folder = folder();
    assert_eq!(folder.counts(&format!("solve {BOOK}"))[1], 3);
    let summary = folder.json(&format!(
        "solve {BOOK} --turn -o a.csv -o a.json -o a.gpkg -o a.geojson --certificate c.csv"
    ));
    assert_eq!([&summary["squares"], &summary["certified_bound"]], [2, 2]);
    assert_eq!(folder.column("a.csv", "orientation"), ["portrait", "landscape"]);
    for stored in ["a.json", "a.gpkg", "a.geojson"] {
        assert_eq!(folder.json(&format!("verify in.csv {stored}"))["valid"], true);
    }
    assert_eq!(
        folder.json(&format!("verify {BOOK} a.csv --turn --certificate c.csv"))["optimal"],
        true
    );
    assert_ne!(folder.run(&format!("verify {BOOK} a.csv")).status, Some(0));
    assert_eq!(folder.counts(&format!("solve {BOOK} --turn --existing a.csv"))[1], 0);
}

#[test]
fn the_least_scale_comes_with_a_round_one() {
    // 6000 m on 277 mm.
    let summary = folder().json("solve in.csv --crs m --paper A4 --scale least --budget 2 --turn");
    assert!((21_660.6..21_700.0).contains(&summary["size"].as_f64().unwrap()), "{summary}");
    assert_eq!(summary["round_scale"], 25_000);
}

#[test]
fn a_sheet_is_to_scale_and_holds_only_what_is_on_it() {
    let folder = folder();
    folder.write("brook.csv", "wkt\n\"LINESTRING(500 1000,500 2000)\"\n");
    folder.json(&format!("solve {BOOK} --turn --background brook.csv -o book.pdf"));
    let sheets = sheets(&folder, "book.pdf");
    assert_eq!(sheets.len(), 4, "an overview, two pages and the index");
    assert_eq!([strokes(&sheets[1]), strokes(&sheets[2])], [vec![40.0, 240.0], vec![240.0]]);
    assert!(sheets[1].contains("Oberweg") && !sheets[2].contains("Oberweg"));
}

#[test]
fn a_kilometre_on_the_ground_is_40_mm_in_any_system() {
    let folder = Folder::new();
    // Each is a kilometre northwards, by PROJ's geodesics.
    for (system, line) in [
        ("4326", "10,60,10,60.008975665"),
        ("32632", "500000,6651411,500000,6652410.6"),
        ("2246", "1640416.7,180000,1640416.7,183280.82"),
        ("3857", "1113195,8399738,1113195,8401736.6"),
    ] {
        folder.write("in.csv", format!("x1,y1,x2,y2\n{line}\n"));
        folder.json(&format!(
            "solve in.csv --crs EPSG:{system} --paper A4 --scale 1:25000 -o book.pdf"
        ));
        assert_eq!(strokes(&sheets(&folder, "book.pdf")[1]), [40.0], "{system}");
    }
}

#[test]
fn a_plan_of_devices_prints_as_a_map_and_a_list() {
    let folder = folder();
    folder.json("solve in.csv --radius 100 --at-nodes -o plan.pdf");
    assert_eq!(sheets(&folder, "plan.pdf").len(), 2);
}

#[test]
fn a_background_is_drawn_and_need_not_be_covered() {
    let folder = folder();
    folder.write("wood.csv", "wkt\n\"POLYGON((0 0,26000 0,0 6000,0 0))\"\n");
    assert_eq!(
        folder.counts(&format!("solve {BOOK} --turn --background wood.csv -o a.svg")),
        [2, 2]
    );
    assert!(folder.read("a.svg").contains("background"));
    folder.write("far.csv", "wkt\n\"LINESTRING(9000000 0,9000000 5)\"\n");
    folder.says(&format!("solve {BOOK} --background far.csv"), 0, "likely wrong");
}

#[test]
fn unsplit_features_are_bounded_as_wholes() {
    // Five lines of 9, each 2 beyond the last: 17 of length fit two pages, but no page holds two of them.
    let (folder, line) = (Folder::new(), |at: i32| format!("{},0,{},0\n", 2 * at, 2 * at + 9));
    folder.write("in.csv", format!("x1,y1,x2,y2\n{}", String::from_iter((0..5).map(line))));
    for algorithm in ["auto", "exact"] {
        let summary = folder.json(&format!(
            "solve in.csv --side 10 --whole --unsplit --algorithm {algorithm} -o a.json"
        ));
        assert_eq!([&summary["squares"], &summary["lower_bound"]], [5, 5]);
        assert_eq!(folder.json("verify in.csv a.json")["certified_bound"], 5);
    }
    assert_eq!(
        folder.run("export in.csv --side 10 --whole --unsplit -o -").stdout.matches(">= 1").count(),
        5
    );
}

#[test]
fn a_stored_book_still_verifies() {
    let folder = Folder::with(&["frozen/v3/book.csv", "frozen/v3/book.json"]);
    let verdict = folder.json("verify book.csv book.json");
    assert_eq!([&verdict["squares"], &verdict["certified_bound"]], [2, 2]);
}
