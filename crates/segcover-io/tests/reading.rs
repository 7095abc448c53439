//! Each format, and each way of saving a table, gives the same three links.

mod common;

use std::{io::Write, path::PathBuf};

use flate2::{Compression, write::GzEncoder};
use segcover_io::{Error, Geometry, Lines, Network, Problem, Records, Sources, Value};

const LINKS: [&str; 3] = ["A 0 0 12.5 0", "B 12.5 0 12.5 40.25", "C 12.5 40.25 -30 60"];
const CLEAN: &str = "id,x1,y1,x2,y2\nA,0,0,12.5,0\nB,12.5,0,12.5,40.25\nC,12.5,40.25,-30,60\n";

fn fixture(name: &str) -> PathBuf {
    common::fixtures().join("formats").join(name)
}

fn problem(adjust: impl FnOnce(&mut Problem)) -> Problem {
    let mut problem = Problem::default();
    problem.side = "10".parse().ok();
    problem.crs = "none".parse().ok();
    adjust(&mut problem);
    problem
}

fn load(name: &str, bytes: impl AsRef<[u8]>, problem: &Problem) -> Result<Network, Error> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    Network::load(&folder.path().join(name), problem)
}

fn links(network: &Network) -> Vec<String> {
    let line = |(id, segment): (_, segcover_core::Segment)| {
        let [[x1, y1], [x2, y2]] = segment.ends().map(|end| network.position(end));
        format!("{} {x1} {y1} {x2} {y2}", network.label(id))
    };
    network.instance().iter().map(line).collect()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn every_format_gives_the_same_links() {
    let optional = [
        cfg!(feature = "geopackage").then_some("links.gpkg"),
        cfg!(feature = "xlsx").then_some("links.xlsx"),
    ];
    let names = [
        "links.csv",
        "links-wkt.csv",
        "links.geojson",
        "links.gml",
        "links.graphml",
        "links.inp",
        "links_net.tntp",
        "links.shp",
        "links.kml",
        "links.gpx",
        "links.geojsonl",
        "links-esri.json",
        "links-wkb.csv",
        "links.zip",
    ];
    for name in names.into_iter().chain(optional.into_iter().flatten()) {
        let has_loads = name != "links.inp";
        let network = Network::load(
            &fixture(name),
            &problem(|problem| problem.weight = has_loads.then(|| "load".to_owned())),
        )
        .unwrap();
        assert_eq!(links(&network), LINKS, "{name}");
        assert_eq!(network.instance().total_weight(), if has_loads { 65 } else { 3 }, "{name}");
    }
    for nodes in ["nodes.csv", "links_node.tntp"] {
        let network = Network::load(
            &fixture("links-by-node.csv"),
            &problem(|problem| problem.nodes = Some(fixture(nodes))),
        );
        assert_eq!(links(&network.unwrap()), LINKS, "{nodes}");
    }
    let packed = gzipped(&std::fs::read(fixture("links.gml")).unwrap());
    assert_eq!(links(&load("links.GML.gz", packed, &problem(|_| ())).unwrap()), LINKS);
}

#[test]
fn bytes_and_records_in_memory_give_the_same_links() {
    let with_file =
        |sources: Sources, name| sources.with_bytes(name, std::fs::read(fixture(name)).unwrap());
    let mut records = Records::new();
    let wkb = [
        &[0, 0, 0, 0, 2, 0, 0, 0, 2][..],
        [12.5, 40.25, -30.0, 60.0].map(f64::to_be_bytes).as_flattened(),
    ]
    .concat();
    let shapes = [
        Geometry::Line(&[[0.0, 0.0], [12.5, 0.0]]),
        Geometry::Wkt("LINESTRING(12.5 0,12.5 40.25)"),
        Geometry::Wkb(&wkb),
    ];
    for (geometry, id) in shapes.into_iter().zip(["A", "B", "C"]) {
        records.push(geometry, &[("id", Value::Text(id))]).unwrap();
    }
    assert!(records.push(Geometry::Line(&[[1.0, 1.0], [f64::NAN, 0.0]]), &[]).is_err());
    let sources = ["links.shp", "links.shx", "links.dbf", "links.kml"]
        .into_iter()
        .fold(Sources::new(), with_file);
    let sources = sources.with_records("frame", records);
    for name in ["links.shp", "links.kml", "frame"] {
        assert_eq!(
            links(&Network::load_from(&sources, name.as_ref(), &problem(|_| ())).unwrap()),
            LINKS,
            "{name}"
        );
    }
}

#[test]
fn arcs_keep_their_ends_and_their_radius() {
    let text = "wkt\n\"COMPOUNDCURVE((-9 0,-5 0),CIRCULARSTRING(-5 0,3 4,5 0))\"\n";
    assert_eq!(links(&load("t.csv", text, &problem(|_| ())).unwrap()), ["1 -9 0 5 0"]);
    let network =
        load("t.csv", text, &problem(|problem| problem.lines = Some(Lines::Vertices))).unwrap();
    let on_arc = network.instance().segments()[1..]
        .iter()
        .map(|point| network.position(point.left()).map(|value| value.to_f64()));
    assert!(
        on_arc.len() > 40
            && on_arc.into_iter().all(|[x, y]| y >= 0.0 && (x.hypot(y) - 5.0).abs() < 1e-6)
    );
}

#[test]
fn tables_are_read_as_people_save_them() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let quoted = |quote: &str| {
        CLEAN
            .lines()
            .map(|line| {
                format!("{quote}{}{quote}\n", line.replace(',', &format!("{quote},{quote}")))
            })
            .collect::<String>()
    };
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let variants: Vec<Vec<u8>> = vec![
        format!("\u{feff}{CLEAN}").into(),
        utf16(&format!("\u{feff}{CLEAN}"), u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        [b"Stra\xdfen 2024\n\n", CLEAN.as_bytes()].concat(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace('\n', "\n,,,,\n \n").into(),
        CLEAN.replace('\n', ",\n").into(),
        CLEAN.replace(',', "\t").into(),
        CLEAN.replace(',', " , ").into(),
        CLEAN.replace(',', "  ").into(),
        CLEAN.trim_end().to_uppercase().into(),
        CLEAN.replace("x1,y1,x2,y2", "Start X (m),Start Y (m),End X (m),End Y (m)").into(),
        CLEAN.replace("x1,y1,x2,y2", "from_lon,from_lat,to_lon,to_lat").into(),
        format!("sep=;\n{german}").into(),
        german.into(),
        quoted("\"").into(),
        quoted("'").into(),
        gzipped(CLEAN.as_bytes()),
    ];
    for (number, bytes) in variants.into_iter().enumerate() {
        assert_eq!(
            links(
                &load("t.csv", bytes, &problem(|_| ()))
                    .unwrap_or_else(|error| panic!("variant {number}: {error}"))
            ),
            LINKS,
            "variant {number}"
        );
    }
}

#[test]
fn tables_without_known_names_are_read_by_position_or_by_choice() {
    assert_eq!(
        links(&load("t.csv", "1,5;2\n3;4,5\n", &problem(|_| ())).unwrap()),
        ["1 1.5 2 1.5 2", "2 3 4.5 3 4.5"]
    );
    let choose = |columns: [&str; 2]| {
        problem(|problem| problem.columns = columns.map(str::to_owned).to_vec())
    };
    assert_eq!(
        links(&load("t.csv", "Title\nq,p,name\n1,2,n\n", &choose(["p", "Q"])).unwrap()),
        ["n 2 1 2 1"]
    );
    assert_eq!(links(&load("t.csv", "7,1,2\n", &choose(["2", "3"])).unwrap()), ["1 1 2 1 2"]);
}

#[test]
fn stray_quotes_and_separators_inside_cells_lose_no_row() {
    let read = |text: &str| links(&load("t.csv", text, &problem(|_| ())).unwrap());
    assert_eq!(read("x,y,name\n1,2,\"open\n3,4,b\n").len(), 2);
    assert_eq!(read("x,y,name\n1,2,'s-Hertogenbosch\n3,4,b\n").len(), 2);
    assert_eq!(read("x,y,volts,place\n1,2,220;110,SRID=4326;a\n3,4,220,SRID=4326;b\n").len(), 2);
}

#[test]
fn row_of_totals_is_warned_of() {
    let network =
        load("t.csv", format!("{CLEAN}Total,25,40.25,-5,100.25\n"), &problem(|_| ())).unwrap();
    assert!(network.warnings()[0].starts_with("the last row is named \"Total\""));
}

#[test]
fn polylines_are_ends_pieces_or_vertices() {
    let read = |lines| {
        links(
            &Network::load(&fixture("links.inp"), &problem(|problem| problem.lines = Some(lines)))
                .unwrap(),
        )
    };
    assert_eq!(read(Lines::Pieces)[..3], ["A#1 0 0 6 1", "A#2 6 1 12.5 0", LINKS[1]]);
    assert_eq!(
        (read(Lines::Vertices).len(), &read(Lines::Vertices)[1]),
        (7, &"A#2 6 1 6 1".to_owned())
    );
}

#[test]
fn tsplib_geo_is_latitude_first_in_degrees_and_minutes() {
    let network = Network::load(&fixture("points.tsp"), &problem(|_| ())).unwrap();
    assert_eq!(
        links(&network),
        ["1 13.4 52.5 13.4 52.5", "2 151.2 -33.75 151.2 -33.75", "3 -0.5 0 -0.5 0"]
    );
}

#[test]
fn link_without_coordinates_is_skipped_aloud_and_keeps_its_place() {
    let network =
        load("t.csv", "id,x1,y1,x2,y2\nlost,,,,\nhalf,,,3,4\n", &problem(|_| ())).unwrap();
    assert_eq!((links(&network), network.skipped()), (vec!["half 3 4 3 4".to_owned()], 1));
    assert_eq!(network.warnings(), ["skipped 1 link for having no coordinates: lost"]);
    assert_eq!(network.number(segcover_core::SegmentId::new(0)), 2);
}

#[test]
fn bad_input_names_its_place_and_cause() {
    let deep = |open: &str| open.repeat(100_000);
    let feature = |geometry: &str| {
        format!(
            r#"{{"type":"FeatureCollection","features":[{{"type":"Feature","geometry":{geometry}}}]}}"#
        )
    };
    let cases = [
        (
            "t.csv",
            "x,y\r\n\r\n1,2\r\n3,abc\r\n".to_owned(),
            r#"line 4: "abc" in column y is not a number"#,
        ),
        ("t.csv", "1,2,oops,4\n5,6,7,8\n".to_owned(), r#"line 1: "oops" in column x2"#),
        ("t.csv", "1,oops\n5,6\n".to_owned(), "line 1"),
        ("t.csv", "x,y\n1,\n".to_owned(), "line 2: column y is empty"),
        ("t.csv", "x,y\n1,5,2,5\n".to_owned(), "line 2: the row has 4 values"),
        (
            "t.csv",
            format!("x,y,name\n{}1,2,\"open\n3,4,lost\n", "0,0,a\n".repeat(300)),
            "line 302: a quote is opened and never closed",
        ),
        ("t.csv", "x\ty\n1,234\t2\n".to_owned(), "--decimal"),
        ("t.csv", "x,y,x\n1,2,3\n".to_owned(), "two columns are named x"),
        (
            "t.csv",
            "x,y,easting,northing\n1,2,3,4\n".to_owned(),
            "--columns x,y or --columns easting,northing",
        ),
        ("t.csv", "from,to\n1,2\n".to_owned(), "--nodes"),
        (
            "t.csv",
            format!("wkt\nPOINT(1 2)\n{}POINT(1 2))\n", deep("GEOMETRYCOLLECTION(")),
            "line 3: it is nested",
        ),
        ("t.csv", "wkt\n\"POLYGON((0 0,1 0,1 1,0 0))\"\n".to_owned(), "only polygons"),
        (
            "t.geojson",
            feature(r#"{"type":"LineString","coordinates":[[1],[2,3]]}"#),
            "feature 1: the geometry",
        ),
        ("t.geojson", feature(&format!("{}{}", deep("["), deep("]"))), "feature 1"),
        (
            "t.gml",
            "graph [\nnode [ id 1 x 0 y 0 ]\nedge [ source 1 target 9 ] ]".to_owned(),
            r#"line 3: the row names node "9""#,
        ),
        ("t.gml", deep("a [ "), "nested"),
        ("t.kml", format!("<kml>{}", deep("<Folder>")), "nested"),
        ("t.gpx", format!("<gpx>{}", deep("<trk>")), "nested"),
        (
            "t.csv",
            format!("wkb\n0101000000{0}{0}\n{1}\n", "0".repeat(16), deep("010700000001000000")),
            "line 3: it is nested",
        ),
        (
            "t.kml",
            "<kml><Placemark><Point><coordinates>8,5,50,2</coordinates></Point></Placemark></kml>"
                .to_owned(),
            "decimals with a point",
        ),
        (
            "t.csv",
            "id,x,y\na,,\nb,NA,NA\n".to_owned(),
            "2 records, but none with coordinates; they were looked for in columns x,y",
        ),
        (
            "t.inp",
            "[JUNCTIONS]\nA 0\n[COORDINATES]\nA 0 0\n".to_owned(),
            "no link in any of the sections [PIPES]",
        ),
        ("t.gml", "graph [ node [ id 1 x 0 y 0 ] ]".to_owned(), "no edge"),
        ("t.csv", "0,1,2,3\n10.5,20.5,30.5,40.5\n".to_owned(), "numbers of the columns"),
        (
            "t.csv",
            "up_x,up_y,down_x,down_y\n1,2,3,4\n".to_owned(),
            "--columns up_x,up_y,down_x,down_y",
        ),
        ("t.json", r#"{"error":{"message":"Token required"}}"#.to_owned(), "Token required"),
        ("t.ron", format!("(a: {}", deep("[")), "line 1: it is nested too deeply"),
        (
            "t.csv",
            format!("x,y{}\n1,2\n", (0..1900).map(|n| format!(",c{n}")).collect::<String>()),
            "more than 1900 columns",
        ),
        ("t.tntp", String::new(), "it is empty"),
        ("t.tntp", "1 2 9000 ;\n".to_owned(), "--nodes"),
        (
            "t.inp",
            "[PIPES]\nP 1 2\n[COORDINATES]\n1 0 0\n".to_owned(),
            r#"line 2: the row names node "2""#,
        ),
        (
            "t.tsp",
            "DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\n".to_owned(),
            "promises 2 points, but has 1",
        ),
        (
            "t.ron",
            r#"(format: "segcover-instance", version: 99, shapes: [])"#.to_owned(),
            "install a newer segcover",
        ),
    ];
    for (name, text, expected) in cases {
        let message = load(name, text, &problem(|_| ()))
            .map(|network| links(&network))
            .unwrap_err()
            .to_string();
        assert!(message.contains(name) && message.contains(expected), "{message}");
    }
}

#[test]
fn gzip_bomb_and_cut_off_gzip_are_refused() {
    let bomb = gzipped(&vec![b'\n'; 1 << 24]).repeat(600);
    assert!(
        load("t.csv.gz", bomb, &problem(|_| ()))
            .unwrap_err()
            .to_string()
            .contains("times its size")
    );
    let whole = gzipped(CLEAN.as_bytes());
    assert!(
        load("t.csv.gz", &whole[..whole.len() - 6], &problem(|_| ()))
            .unwrap_err()
            .to_string()
            .contains("cannot unpack")
    );
}
