//! What Google Earth, GPS receivers, archivers and people with spreadsheets write.

mod common;

use common::{
    Folder,
    files::{Line, Shapefile, workbook, zipped},
};

fn kml(body: &str) -> String {
    format!(r#"<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>"#)
}

/// A line of 76 m that starts `east` hundredths of a degree from 8°E.
fn line(name: &str, east: u32) -> String {
    format!(
        "<Placemark><name>{name}</name><LineString><coordinates>8.{east:02},47 8.{east:02}1,47</coordinates></LineString></Placemark>"
    )
}

fn place(name: &str, more: &str, east: u32) -> String {
    format!(
        "<Placemark><name>{name}</name>{more}<Point><coordinates>8.{east:02},47</coordinates></Point></Placemark>"
    )
}

fn in_folder(name: &str, body: &str) -> String {
    format!("<Folder><name>{name}</name>{body}</Folder>")
}

fn track(name: &str, points: &[[f64; 2]]) -> String {
    let points: String =
        points.iter().map(|[lon, lat]| format!(r#"<trkpt lon="{lon}" lat="{lat}"/>"#)).collect();
    format!("<trk><name>{name}</name><trkseg>{points}</trkseg></trk>")
}

fn ids(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.json(&format!("solve {arguments} --side 100m --assignment ids.csv"));
    folder.column("ids.csv", "id")
}

/// Where the one square of a file of one point goes.
fn centre(folder: &Folder, file: &str) -> [String; 2] {
    folder.json(&format!("solve {file} --side 1m --at-nodes -o cover.csv"));
    ["longitude", "latitude"].map(|name| folder.column("cover.csv", name).concat())
}

#[test]
fn garmin_route_follows_its_path() {
    let folder = Folder::new();
    // The stops are 760 m apart, and the path between them goes 2.2 km north.
    let path = r#"<extensions><gpxx:RoutePointExtension><gpxx:rpt lon="8" lat="47.02"/>
        <gpxx:rpt lon="8.01" lat="47.02"/></gpxx:RoutePointExtension></extensions>"#;
    let route =
        format!(r#"<rte><rtept lon="8" lat="47">{path}</rtept><rtept lon="8.01" lat="47"/></rte>"#);
    folder.write("ride.gpx", format!("<gpx>{route}</gpx>"));
    assert_eq!(folder.counts("solve ride.gpx --whole --side 1km"), [1, 3]);
}

#[test]
fn route_that_a_track_follows_is_left_out() {
    let folder = Folder::new();
    let route = r#"<rte><rtept lon="8" lat="47"/><rtept lon="8.05" lat="47.05"/></rte>"#;
    let ride = track("ride", &[[8.0, 47.0], [8.0, 47.05], [8.05, 47.05]]);
    folder.write("planned.gpx", format!("<gpx>{route}{ride}</gpx>"));
    assert_eq!(ids(&folder, "planned.gpx"), ["ride"]);
    folder.says("solve planned.gpx --side 1km", 0, "without 1 route");
    let other = track("other", &[[9.0, 47.0], [9.0, 47.05]]);
    folder.write("two.gpx", format!("<gpx>{route}{other}</gpx>"));
    assert_eq!(folder.counts("solve two.gpx --side 1km"), [2, 2]);
}

#[test]
fn overlay_is_no_feature() {
    let folder = Folder::new();
    folder.write("scan.kml", kml("<GroundOverlay><Icon><href>a.png</href></Icon></GroundOverlay>"));
    folder.says("solve scan.kml --whole --side 1km", 2, "no feature, only 1 image overlay");
}

#[test]
fn folder_goes_by_its_exact_name_and_keeps_its_lines() {
    let folder = Folder::new();
    let folders = [("Ducts(old)", "a", 0), ("Ducts(new)", "b", 1), ("Existing", "c", 2)];
    let body = folders.map(|(name, id, east)| in_folder(name, &line(id, east))).concat();
    folder.write("ducts.kml", kml(&body));
    assert_eq!(ids(&folder, "ducts.kml"), ["a", "b", "c"]);
    assert_eq!(ids(&folder, "ducts.kml --layer Ducts(new)"), ["b"]);
    let sites =
        in_folder("Sites", &place("s", "", 1)) + &in_folder("Sites (later)", &place("t", "", 0));
    folder.write("sites.kml", kml(&sites));
    folder.says("solve ducts.kml --side 100m --sites sites.kml", 1, "reaches 2 links: a, c");
}

#[test]
fn links_to_files_in_a_kmz_are_followed() {
    let folder = Folder::new();
    let link = "<NetworkLink><Link><href>layers/more.kml</href></Link></NetworkLink>";
    for (own, expected) in [(String::new(), &["b"][..]), (line("a", 0), &["a", "b"])] {
        let members = [("doc.kml", kml(&(own + link))), ("layers/more.kml", kml(&line("b", 1)))];
        folder.write("net.kmz", zipped(&members));
        assert_eq!(ids(&folder, "net.kmz"), expected);
    }
}

#[test]
fn table_in_a_description_gives_attributes() {
    let folder = Folder::new();
    let described = |code: &str, homes: u32, east| {
        let rows =
            format!("<tr><td>CODE</td><td>{code}</td></tr><tr><td>HOMES</td><td>{homes}</td></tr>");
        place("", &format!("<description><![CDATA[<table>{rows}</table>]]></description>"), east)
    };
    folder.write("feeders.kml", kml(&(described("F1", 7, 0) + &described("F2", 30, 1))));
    assert_eq!(ids(&folder, "feeders.kml --id CODE"), ["F1", "F2"]);
    let best = folder.json("solve feeders.kml --side 100m --budget 1 --weight HOMES");
    assert_eq!(best["covered_weight"], 30);
}

#[test]
fn names_survive_an_encoding_and_a_bare_ampersand() {
    let folder = Folder::new();
    let text =
        format!(r#"<?xml version="1.0" encoding="windows-1251"?>{}"#, kml(&place("@", "", 0)));
    let (before, after) = text.split_once('@').unwrap();
    folder.write("old.kml", [before.as_bytes(), b"\xce\xec\xf1\xea", after.as_bytes()].concat());
    assert_eq!(ids(&folder, "old.kml"), ["Омск"]);
    folder.write("inn.kml", kml(&(place("B & B", "", 0) + &place("R&amp;D", "", 1))));
    assert_eq!(ids(&folder, "inn.kml"), ["B & B", "R&D"]);
}

#[test]
fn archives_hold_stages_workbooks_and_deflate64() {
    let folder = Folder::with(&["formats/points-deflate64.zip"]);
    assert_eq!(folder.counts("solve points-deflate64.zip --side 10"), [60, 3]);
    let stage =
        |name: &str, lon| format!("<gpx>{}</gpx>", track(name, &[[lon, 47.0], [lon, 47.1]]));
    folder.write("trip.zip", zipped(&[("1.gpx", stage("a", 8.0)), ("2.gpx", stage("b", 8.1))]));
    assert_eq!(ids(&folder, "trip.zip"), ["a", "b"]);
    folder.write("book.zip", zipped(&[("a.xlsx", workbook(&[("One", "id|lon|lat\np|8|47")]))]));
    assert_eq!(ids(&folder, "book.zip"), ["p"]);

    let mut dos = zipped(&[("Stra@en.csv", "id,lon,lat\np,8,47"), ("Wege.csv", "lon,lat\n9,47")]);
    let names: Vec<_> = (0..dos.len()).filter(|&at| dos[at..].starts_with(b"@en.csv")).collect();
    names.into_iter().for_each(|at| dos[at] = 0xe1);
    folder.write("dos.zip", dos);
    assert_eq!(ids(&folder, "dos.zip --layer Straßen"), ["p"]);
}

#[test]
fn angles_are_read_as_people_write_them() {
    let folder = Folder::new();
    for table in [
        "lat,lon\n33°52'12\"S,18°15'00\"E\n",
        "Latitude;Longitude\nS 33 52 12;E 18 15 00\n",
        "name,Location\nA,\"-33.87, 18.25\"\n",
        "name,Coordinates\nA,\"(-33.87,18.25)\"\n",
        "name,lon_lat\nA,\"18.25 -33.87\"\n",
    ] {
        folder.write("place.csv", table);
        assert_eq!(centre(&folder, "place.csv"), ["18.25", "-33.87"], "{table}");
    }
    folder.write("place.csv", "lat,lon\n33°52'12\"S,18°15'00\"E\n33°72'12\"S,18°15'00\"E\n");
    folder.says("solve place.csv --side 1m", 2, "line 3");
}

#[test]
fn rows_and_notes_around_a_header_are_no_data() {
    let folder = Folder::new();
    for tags in ["#loc,#geo+lon,#geo+lat", "local name,#geo+lon,#geo+lat", r##""#loc","#x","#y""##]
    {
        folder.write("hxl.csv", format!("Name,Lon,Lat\n{tags}\na,8,47\nb,9,47\n"));
        assert_eq!(ids(&folder, "hxl.csv"), ["a", "b"]);
    }
    for sheet in [
        "Name|Position||Homes\n|Longitude|Latitude|\na|8|47|1\nb|9|47|5",
        "Name|Lon|Lat|Homes\n|deg|deg|\na|8|47|1\nb|9|47|5",
        "Name|Lon|Lat|Homes\na|8|47|1||ask the surveyor\nb|9|47|5",
    ] {
        folder.write("book.xlsx", workbook(&[("One", sheet)]));
        assert_eq!(ids(&folder, "book.xlsx"), ["a", "b"], "{sheet}");
        let best = folder.json("solve book.xlsx --side 100m --budget 1 --weight Homes");
        assert_eq!(best["covered_weight"], 5);
    }
    folder.write("ends.xlsx", workbook(&[("One", "Start||End|\nX|Y|X|Y\n0|0|500|0\n500|0|900|0")]));
    assert_eq!(folder.counts("solve ends.xlsx --side 10"), [2, 1]);
}

#[test]
fn height_and_distance_are_no_second_end() {
    let folder = Folder::new();
    let rows = (0..5)
        .map(|step| format!("{},5200000,{},{}\n", 400_000 + 50 * step, 300 + step, 50 * step));
    folder.write("profile.csv", rows.collect::<String>());
    folder.says("solve profile.csv --side 10", 2, "--columns 1,2");
    assert_eq!(folder.counts("solve profile.csv --side 10 --columns 1,2"), [5, 5]);
}

#[test]
fn site_that_is_a_polygon_stands_inside_it() {
    let folder = Folder::new();
    folder.write("homes.csv", "x,y\n1015,1015\n");
    // The middle of this U lies outside it.
    let ring =
        "1000 1000,1030 1000,1030 1030,1028 1030,1028 1002,1002 1002,1002 1030,1000 1030,1000 1000";
    folder.write("parks.csv", format!("wkt\n\"POLYGON(({ring}))\"\n"));
    folder.says("solve homes.csv --side 100 --sites parks.csv -o cover.csv", 0, "polygon");
    let [x, y] = ["x", "y"].map(|axis| folder.column("cover.csv", axis)[0].parse::<f64>().unwrap());
    assert!(!(1002.0..=1028.0).contains(&x) || y < 1002.0, "{x} {y}");
}

#[test]
fn cost_is_the_only_such_column_of_numbers() {
    let folder = Folder::new();
    folder.write("homes.csv", "x,y\n0,0\n");
    folder.write("free.csv", "x,y,usage_cost\n0,0,Free\n1,0,30p per kWh\n");
    assert_eq!(folder.counts("solve homes.csv --side 9 --sites free.csv"), [1, 1]);
    folder.write("priced.csv", "x,y,usage_cost,install_cost\n0,0,Free,70\n1,0,Ask,40\n");
    assert_eq!(folder.json("solve homes.csv --side 9 --sites priced.csv")["cost"], 40);
}

#[test]
fn rare_corners_of_formats_are_read() {
    let folder = Folder::new();
    let point = r#""geometry": {"type": "Point", "coordinates": [8, 47]}"#;
    let feature =
        format!(r#"{{"type": "Feature", "properties": {{"id": "NaN", "h": NaN}}, {point}}}"#);
    folder.write("nan.geojson", feature);
    assert_eq!(centre(&folder, "nan.geojson"), ["8", "47"]);
    let fixes = "<gx:coord>8 47 0</gx:coord><gx:coord/><gx:coord>8 47.02 0</gx:coord>";
    folder
        .write("sparse.kml", kml(&format!("<Placemark><gx:Track>{fixes}</gx:Track></Placemark>")));
    assert_eq!(folder.counts("solve sparse.kml --whole --side 1km"), [1, 3]);
    // Half a circle of radius 100, which is 100 high where its chord is flat.
    let arc = r#"{"curvePaths": [[[1000, 1000], {"a": [[1200, 1000], [1100, 1000], 0, 1]}]]}"#;
    folder.write(
        "arc.json",
        format!(r#"{{"features": [{{"attributes": {{}}, "geometry": {arc}}}]}}"#),
    );
    assert_eq!(folder.counts("solve arc.json --whole --side 201x60"), [1, 2]);
}

#[test]
fn broken_files_are_blamed_for_what_is_broken() {
    let folder = Folder::new();
    let start =
        r#"{"geometryType": "esriGeometryPolyline", "features": [{"geometry": {"paths": [[[0, 0"#;
    folder.write("short.json", start);
    folder.says("solve short.json --side 1", 2, "ArcGIS JSON");
    let point = "0101000000000000000000F03F000000000000F03F";
    folder.write("short.csv", format!("id,geom\n1,{}\n2,{point}\n", &point[..36]));
    folder.says("solve short.csv --side 1 --crs none", 2, "WKB");
}

#[test]
fn strip_of_triangles_is_no_ring() {
    let folder = Folder::new();
    let strip: Line<'_> = &[[1000.0, 0.0], [1000.0, 20.0], [1040.0, 0.0], [1040.0, 20.0]];
    Shapefile::new(&[strip], "").write(&folder, "roof");
    // A multipatch is laid out as a polyline is, with the type of each part before the vertices.
    let [mut shapes, mut index] =
        ["roof.shp", "roof.shx"].map(|name| std::fs::read(folder.path(name)).unwrap());
    shapes[108] = 31;
    shapes.splice(156..156, [0; 4]);
    index[107] += 2;
    folder.write("roof.shp", shapes);
    folder.write("roof.shx", index);
    assert_eq!(folder.counts("solve roof.shp --whole --side 5 --crs none"), [1, 32]);
}

#[test]
fn kml_joins_a_link_to_its_devices_only_where_shapes_do_not_tell() {
    let folder = Folder::new();
    folder.write("homes.csv", "id,lon,lat\na,8,50\nb,8.001,50\nc,8.002,50\n");
    folder.write("masts.csv", "id,lon,lat\nm,8,50.001\nn,8.002,50.001\n");
    folder.write("pairs.csv", "demand,site\na,m\nb,m\nc,m\na,n\nb,n\nc,n\n");
    let lines = |options: &str| {
        folder.json(&format!("solve homes.csv --sites masts.csv {options} -o plan.kml"));
        folder.read("plan.kml").matches(" by ").count()
    };
    assert_eq!(lines("--radius 1km"), 0);
    assert_eq!(lines("--radius 1km --capacity 3"), 3);
    assert_eq!(lines("--table pairs.csv --times 2"), 6);
}
