//! Tables and formats as agencies, databases and modelling tools write them.

mod common;

use common::{
    Folder,
    files::{Line, Shapefile, geopackage, wkb, workbook, zipped},
};

const THREE_LINES: &[Line<'_>] =
    &[&[[1e3, 0.0], [2e3, 0.0]], &[[4e3, 0.0], [5e3, 0.0]], &[[7e3, 0.0], [8e3, 0.0]]];

fn ids(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.json(&format!("solve {arguments} --assignment which.csv"));
    folder.column("which.csv", "id")
}

#[test]
fn data_is_never_taken_for_a_header() {
    let folder = Folder::new();
    folder.write("nodes.csv", "id,x,y\n1,0,0\n2,9,0\n3,900,0\n4,909,0\nA,2000,0\nB,2009,0\n");
    for edges in
        ["1,2\n3,4\nA,B\n", "A,B\n3,4\n1,2\n", "from,to\n1,2\n3,4\nA,B\n", "A B\n1 2\n3 4\n"]
    {
        folder.write("edges.csv", edges);
        for columns in ["", "--columns 1,2"] {
            assert_eq!(
                folder.counts(&format!("solve edges.csv --nodes nodes.csv --side 50 {columns}")),
                [3, 3],
                "{edges}"
            );
        }
    }
    folder.write("pipes.csv", "pipe,lanes,high,low\n1,2,3,4\n2,1,A,B\n");
    folder.says("solve pipes.csv --nodes nodes.csv --side 50", 2, "--columns FROM,TO");
    assert_eq!(
        folder.counts("solve pipes.csv --nodes nodes.csv --side 50 --columns high,low"),
        [2, 2]
    );
    folder.write("empty.csv", "x1,y1,x2,y2\n");
    assert_eq!(folder.counts("solve empty.csv --side 50"), [0, 0]);
}

#[test]
fn sewer_model_has_five_kinds_of_link() {
    let folder = Folder::new();
    let places: String = (1..=6).map(|node| format!("N{node} {node}000 0\n")).collect();
    let links = "[CONDUITS]\nC n1 N2 900 0.01 0 0\n[PUMPS]\nP N2 N3 * ON\n[ORIFICES]\nR N3 N4 SIDE 0 0.6\n\
                 [WEIRS]\nW N4 N5 TRANSVERSE 0 3\n[OUTLETS]\nO N5 N6 0 TABULAR/DEPTH c\n";
    folder.write(
        "sewer.inp",
        format!(
            "{links}[MAP]\nUnits Meters\n[COORDINATES]\n{places}[END]\n[CONDUITS]\nOld N1 N6\n"
        ),
    );
    assert_eq!(folder.counts("solve sewer.inp --side 500m"), [5, 3]);
    assert_eq!(ids(&folder, "sewer.inp --side 500m"), ["C", "P", "R", "W", "O"]);
    folder.says(
        "solve sewer.inp --side 500m --budget 1 --weight length",
        0,
        "is 0 where length has no value: P, R, W, O",
    );
    folder.says("solve sewer.inp --side 500m --weight length", 0, "does not affect the cover");
    for list in ["node\nN2\nN4\n", "N2\nN4\n"] {
        folder.write("loggers.csv", list);
        assert_eq!(folder.counts("solve sewer.inp --side 500m --existing loggers.csv"), [5, 1]);
    }
    folder.write("loggers.csv", "N9\nN4\n");
    folder.says("solve sewer.inp --side 500m --existing loggers.csv", 2, "N9");
}

#[test]
fn stale_bends_matter_only_if_they_are_used() {
    let folder = Folder::new();
    folder.write("water.inp", "[PIPES]\nP A B\nQ C D\n[COORDINATES]\nA 7 47\nB 7.01 47\nC 7.1 47\nD 7.11 47\n[VERTICES]\nP 348000 5207000\n");
    let problem = "solve water.inp --side 500m --crs EPSG:4326";
    assert_eq!(folder.counts(problem), [2, 2]);
    folder.says(problem, 0, "bends are not in degrees");
    folder.says(&format!("{problem} --lines pieces"), 2, "beyond 90");
}

#[test]
fn geometries_in_cells_are_read_as_databases_write_them() {
    let folder = Folder::new();
    let hex: String = wkb(THREE_LINES[0]).iter().map(|byte| format!("{byte:02X}")).collect();
    let cells = [
        "SRID=32633;LINESTRING(1000 0 12,2000 0 14)",
        "SRID=0;LINESTRING(1000 0,2000 0)",
        "LINESTRINGM(1000 0 1,2000 0 2)",
        "MULTICURVE (COMPOUNDCURVE ((1000 0,1500 9),(1500 9,2000 0)))",
        r#"{""type"": ""LineString"", ""coordinates"": [[1000, 0], [2000, 0]]}"#,
        &hex,
    ];
    for cell in cells {
        folder.write(
            "table.csv",
            format!("id,label_point,shape\n1,POINT (1500 0),\"{cell}\"\n2,NULL,NULL\n"),
        );
        let summary = folder.json("solve table.csv --side 10 --at-nodes -o cover.csv");
        assert_eq!((&summary["segments"], &summary["skipped"]), (&1.into(), &1.into()), "{cell}");
        assert!(["1000", "2000"].contains(&&*folder.column("cover.csv", "x")[0]), "{cell}");
    }
    folder.write("table.csv", "x1,y1,x2,y2,middle\n0,0,10,0,POINT (5 0)\n");
    folder.says("solve table.csv --side 10", 2, "--columns x1,y1,x2,y2");
    folder.write("points.csv", "lat,lon\n47,7\n47,7.1\nNA,NA\n");
    assert_eq!(folder.json("solve points.csv --side 1km")["skipped"], 1);
}

#[test]
fn cost_is_found_or_asked_for() {
    let folder = Folder::new();
    folder.write("link.csv", "x1,y1,x2,y2\n0,0,10,0\n");
    let solve = "solve link.csv --side 50 --sites sites.csv";
    folder.write("sites.csv", "x,y,Install cost (EUR)\n0,0,70\n1,0,3\n");
    assert_eq!(folder.json(solve)["cost"], 3);
    for (header, flag, cost) in [("cost_a,cost_b", "cost_b", 5), ("capex,height", "capex", 3)] {
        folder.write("sites.csv", format!("x,y,{header}\n0,0,70,5\n1,0,3,8\n"));
        folder.says(solve, 0, "--cost COLUMN");
        assert!(folder.json(solve)["cost"].is_null());
        assert_eq!(folder.json(&format!("{solve} --cost {flag}"))["cost"], cost);
    }
    folder.write("sites.csv", "x;y;cost\n0;0;2.500\n1;0;800\n");
    folder.says(solve, 2, "--decimal");
    assert_eq!(folder.json(&format!("{solve} --decimal comma"))["cost"], 800);
    assert_eq!(folder.json(&format!("{solve} --decimal point"))["cost"], 2.5);
}

#[test]
fn ids_of_a_shapefile_survive_exactly() {
    let folder = Folder::new();
    let long: &[&[u8]] = &[b" 900719925474099301", b" 900719925474099302", b" 900719925474099303"];
    let whole: &[&[u8]] = &[b" 123456789.000000", b" 1.23456790e+08", b" 123456791.000000"];
    let dates: &[&[u8]] = &[b" 20240229", b" 00000000", b"*20200101"];
    let cases: [(_, _, &[&str]); 3] = [
        ((b'N', 0), long, &["900719925474099301", "900719925474099302", "900719925474099303"]),
        ((b'F', 6), whole, &["123456789", "123456790", "123456791"]),
        ((b'D', 0), dates, &["2024-02-29", "2"]),
    ];
    for (field, rows, expected) in cases {
        Shapefile { field, rows, ..Shapefile::new(THREE_LINES, "") }.write(&folder, "roads");
        assert_eq!(ids(&folder, "roads.shp --side 500 -o cover.csv"), expected);
    }
    folder.says("solve roads.shp --side 500", 0, "2 of 3 records (1 deleted)");
    assert!(folder.column("cover.csv", "x").iter().all(|x| x.parse::<f64>().unwrap() <= 5000.0));
}

#[test]
fn names_are_read_in_the_code_page_that_is_declared() {
    let folder = Folder::new();
    let cases: [(&str, u8, &[u8], &str); 7] = [
        ("936", 0, b" \xb1\xb1\xbe\xa9", "北京"),
        ("OEM 850", 0, b" Gro\xe1", "Groß"),
        ("ANSI 1251", 0, b" \xcc\xe8\xf0", "Мир"),
        ("88592", 0, b" \xa3\xf3d\xbc", "Łódź"),
        ("", 201, b" \xcc\xe8\xf0", "Мир"),
        ("", 19, b" \x95\x5c", "表"),
        ("", 87, " Köln".as_bytes(), "Köln"),
    ];
    for (label, language_driver, row, expected) in cases {
        Shapefile { rows: &[row], language_driver, ..Shapefile::new(&THREE_LINES[..1], "") }
            .write(&folder, "road");
        folder.write("road.cpg", label);
        assert_eq!(ids(&folder, "road.shp --side 500"), [expected]);
    }
}

#[test]
fn ids_in_one_output_are_distinct() {
    let folder = Folder::new();
    folder.write("links.csv", "id,ref,x,y\n0,u,0,0\n0,v,5,0\n0#1,w,10,0\n,x,15,0\n4,y,20,0\n");
    assert_eq!(ids(&folder, "links.csv --side 1"), ["0#1#1", "0#2", "0#1", "4#4", "4"]);
    assert_eq!(ids(&folder, "links.csv --side 1 --id ref"), ["u", "v", "w", "x", "y"]);
    let node = |id| {
        format!(
            r#"<node id="{id}"><data key="g"><y:ShapeNode><y:Geometry x="{id}00" y="0" width="30" height="30"/></y:ShapeNode></data></node>"#
        )
    };
    let edge = |id: u8| {
        format!(r#"<edge id="0" source="{id}" target="3"><data key="osmid">7{id}</data></edge>"#)
    };
    folder.write(
        "city.graphml",
        format!(
            "<graphml><graph>{}{}{}</graph></graphml>",
            [1, 2, 3].map(node).concat(),
            edge(1),
            edge(2)
        ),
    );
    assert_eq!(ids(&folder, "city.graphml --side 1 -o cover.csv"), ["71", "72"]);
    assert_eq!(folder.rows("cover.csv")[0][1..3], ["315", "15"]);
    folder.write("pairs.gml", "graph [ node [ id 0 pos 3 pos 4 ] node [ id 1 pos \"(3, 4)\" ] edge [ source 0 target 1 ] ]");
    folder.json("solve pairs.gml --side 1 -o cover.csv");
    assert_eq!(folder.rows("cover.csv")[0][1..3], ["3", "4"]);
}

#[test]
fn links_and_sites_may_share_a_file() {
    let folder = Folder::new();
    let (links, notes) =
        (("Pipes", "x1|y1|x2|y2\n1000|0|2000|0"), ("Read me", "Made in|spring\nAsk|the office"));
    folder.write("book.xlsx", workbook(&[notes, ("Sites", "x|y|cost\n2000|0|4"), links]));
    assert_eq!(folder.json("solve book.xlsx --side 5 --sites book.xlsx")["cost"], 4);
    folder.write("book.xlsx", workbook(&[links, ("Masts", "x|y|cost\n2000|0|6"), notes]));
    folder.says("solve book.xlsx --side 5", 2, "--layer: Pipes, Masts");
    for sites in ["--sites book.xlsx", "--sites-layer masts"] {
        assert_eq!(
            folder.json(&format!("solve book.xlsx --side 5 --layer pipes {sites}"))["cost"],
            6
        );
    }
    folder.write(
        "grid.xlsx",
        workbook(&[("nodes", "id|x|y\na|0|0\nb|500|0"), ("lines", "from|to\na|b")]),
    );
    folder.says("solve grid.xlsx --side 5", 2, "--nodes FILE");
    assert_eq!(folder.counts("solve grid.xlsx --side 5 --nodes grid.xlsx"), [1, 1]);
    // A multicurve of one compound curve of one straight line.
    let curve =
        [&[1, 11, 0, 0, 0, 1, 0, 0, 0, 1, 9, 0, 0, 0, 1, 0, 0, 0], &wkb(THREE_LINES[1])[..]]
            .concat();
    geopackage(
        &folder,
        "both.gpkg",
        32631,
        &[("Sites", &[wkb(&[[3e3, 0.0]])]), ("mains", &[wkb(THREE_LINES[0]), curve])],
    );
    assert_eq!(folder.counts("solve both.gpkg --side 2000 --sites both.gpkg"), [2, 1]);
}

#[test]
fn web_and_gps_formats_are_read() {
    let folder = Folder::new();
    let feature =
        |geometry: &str| format!(r#"{{"type":"Feature","properties":[],"geometry":{geometry}}}"#);
    let (line, empty) = (
        feature(r#"{"type":"LineString","coordinates":[[7,47],[7.1,47]]}"#),
        feature(r#"{"type":"Point","coordinates":[]}"#),
    );
    let mark = |x| {
        format!(
            "<Placemark><MultiGeometry><Point><coordinates>{x}.5,47</coordinates></Point><LineString><coordinates>{x}, 47, 0\n{x}.9,47,0</coordinates></LineString></MultiGeometry></Placemark>"
        )
    };
    let kml = format!(
        "<kml><Document><Folder><name>a</name>{}</Folder><Folder><name>b</name>{}</Folder></Document></kml>",
        mark(7),
        mark(9)
    );
    let track = r#"<gpx><wpt lat="40" lon="1"/><trk><trkseg><trkpt lat="47" lon="7"/><trkpt lat="47" lon="7.1"/></trkseg></trk></gpx>"#;
    let esri = r#"{"exceededTransferLimit":true,"spatialReference":{"wkid":102100},"features":[{"geometry":{"paths":[[[7e5,6e6],[8e5,6e6]]]}}]}"#;
    let files: [(&str, Vec<u8>, u64); 7] = [
        (
            "set.geojson",
            format!(r#"{{"type":"FeatureCollection","features":[{line},{empty}]}}"#).into(),
            1,
        ),
        ("set.geojsons", format!("\u{1e}{line}\n\u{1e}{line}\n").into(), 2),
        ("set.json", esri.into(), 1),
        ("walk.gpx", track.into(), 1),
        ("fibre.kml", kml.clone().into(), 2),
        ("fibre.kmz", zipped(&[("files/icon.png", "x"), ("doc.kml", &kml)]), 2),
        ("portal.zip", zipped(&[("about.txt", "x"), ("data/set.geojson", &line)]), 1),
    ];
    for (name, content, links) in files {
        folder.write(name, content);
        assert_eq!(folder.counts(&format!("solve {name} --side 500m"))[0], links, "{name}");
    }
    assert_eq!(folder.counts("solve fibre.kmz --side 500m --layer b"), [1, 1]);
    folder.says("solve set.json --side 500m", 0, "left features out");
    folder.says("solve walk.gpx --side 500m", 0, "without 1 waypoint");
    folder.write("bomb.kmz", zipped(&[("doc.kml", vec![b' '; 129 << 20])]));
    folder.says("solve bomb.kmz --side 500m", 2, "times its size");
}

#[test]
fn formats_that_are_not_read_are_named() {
    let folder = Folder::new();
    let files = [
        ("model.xml", "<network><nodes/></network>", "MATSim"),
        ("roads.parquet", "PAR1\0\0", "Parquet"),
    ];
    for (name, content, format) in files {
        folder.write(name, content);
        folder.says(&format!("solve {name} --side 1"), 2, format);
    }
}

#[test]
fn exported_model_needs_no_extension_and_names_the_inputs_coordinates() {
    let folder = Folder::new();
    folder.write("link.csv", "lon1,lat1,lon2,lat2\n7.25,47.5,7.26,47.5\n");
    folder.write("site.csv", "lon,lat\n7.25,47.5\n");
    let model = folder.run("export link.csv --side 500m --sites site.csv -o -").stdout;
    assert!(model.contains("x1 is centred at 7.25 47.5\n"), "{model}");
    folder.run("export link.csv --side 500m --budget 1 -o model.mps");
    let model = folder.read("model.mps");
    assert!(!model.contains("OBJSENSE") && model.contains("z1 covered -1\n"), "{model}");
}
