//! An answer says what it means, and claims no more.

mod common;

use common::Folder;

const MAIN: &str = "id,wkt,homes\nmain,\"LINESTRING(1000 1000,1100 1000,1400 1000)\",80\n";

#[test]
fn summary_states_the_rule_and_the_ratio() {
    let folder = Folder::new();
    folder.write("main.csv", MAIN);
    let plain = folder.run("solve main.csv --side 50");
    assert!(plain.stdout.contains("an end of each link"), "{}", plain.stdout);
    assert!(plain.stderr.contains("length lies outside the squares; --whole"), "{}", plain.stderr);
    assert!(!folder.run("solve main.csv --side 500").stderr.contains("--whole"));
    assert!(folder.run("solve main.csv --side 50 --whole").stdout.contains("all of each feature"));
    let sweep = folder.run("solve main.csv --side 50 --algorithm arb-sweep").stdout;
    assert!(sweep.contains("arb-sweep, ratio 6"), "{sweep}");
}

#[test]
fn pieces_share_the_weight_of_their_line() {
    let folder = Folder::new();
    folder.write("main.csv", MAIN);
    folder.write("end.csv", "x,y\n1400,1000\n");
    let solve = "solve main.csv --side 10 --lines pieces --weight homes --budget 1";
    assert_eq!(folder.json(solve)["covered_weight"], 80);
    assert_eq!(folder.json(&format!("{solve} --sites end.csv"))["covered_weight"], 60);
    folder.says(solve, 0, "share its homes by length");
}

#[test]
fn failed_cover_gets_no_claim() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y\n0,0\n100,0\n");
    folder.json("solve points.csv --side 10 --certificate proof.csv");
    folder.write("cover.csv", "x,y\n0,0\n50,0\n");
    let verify = "verify points.csv cover.csv --side 10 --certificate proof.csv";
    let verdict = folder.run(verify);
    assert!(verdict.status == Some(1) && !verdict.stdout.contains("fewest"), "{}", verdict.stdout);
    assert!(folder.run(&format!("{verify} --json")).stdout.contains(r#""optimal":false"#));
}

#[test]
fn stated_radius_is_never_ignored() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y\n0,0\n100,0\n");
    folder.write("mixed.csv", "x,y,radius\n0,0,10\n100,0,3\n");
    folder.says("verify points.csv mixed.csv --radius 10", 1, "line 3: its radius is 3");
    folder.says("solve points.csv --radius 10 --sites mixed.csv", 0, "column radius is not used");
    folder.write("other.csv", "x,y,radius\n0,0,3\n100,0,3\n");
    folder.says("verify points.csv other.csv --radius 10", 0, "state a radius of 3");
    assert!(!folder.run("verify points.csv other.csv --radius 3").stderr.contains("warning"));
}

#[test]
fn present_plan_of_a_geopackage_is_the_one_that_is_checked() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y\n1000,0\n1100,0\n");
    folder.json("solve points.csv --side 500 -o plan.gpkg");
    let rename = ["gpkg_contents", "gpkg_geometry_columns"].map(|table| {
        format!("UPDATE {table} SET table_name = 'old_squares' WHERE table_name = 'squares';")
    });
    let rename = format!(
        "PRAGMA foreign_keys = OFF; ALTER TABLE squares RENAME TO old_squares; {}
        UPDATE gpkg_contents SET identifier = table_name;",
        rename.concat()
    );
    rusqlite::Connection::open(folder.path("plan.gpkg")).unwrap().execute_batch(&rename).unwrap();
    folder.json("solve points.csv --side 10 -o plan.gpkg");
    assert_eq!(folder.counts("verify points.csv plan.gpkg"), [2, 2]);
    assert_eq!(folder.counts("verify points.csv plan.gpkg --cover-layer old_squares"), [2, 1]);
}

#[test]
fn rims_that_meet_in_a_point_leave_no_gap() {
    let folder = Folder::new();
    // Each disc is drawn around a quarter of the box, whose sides are 10 and 24.
    folder.write("box.csv", "wkt\n\"POLYGON((500 500,520 500,520 548,500 548,500 500))\"\n");
    folder.write("sites.csv", "x,y\n505,512\n515,512\n505,536\n515,536\n");
    assert_eq!(folder.counts("solve box.csv --whole --radius 13 --sites sites.csv"), [1, 4]);
    folder.write("moved.csv", "x,y\n505,512\n515,512\n505,536\n515,536.001\n");
    folder.says("verify box.csv moved.csv --whole --radius 13", 1, "gap");
}

#[test]
fn crew_gets_degrees_and_distinct_columns() {
    let folder = Folder::new();
    folder.write("point.csv", "x,y\n500000,0\n");
    folder.write("sites.csv", "x,y,status,site_status\n500000,0,new,owned\n");
    let solve = "solve point.csv --side 10 --sites sites.csv -o cover.csv --assignment which.csv";
    folder.json(&format!("{solve} --crs EPSG:32632"));
    let degrees = ["longitude", "latitude"].map(|name| folder.column("cover.csv", name).concat());
    assert_eq!(degrees, ["9", "0"]);
    let table = folder.read("which.csv");
    let names: Vec<_> = table.lines().next().unwrap().split(',').collect();
    assert_eq!(names.iter().collect::<std::collections::HashSet<_>>().len(), names.len());
    assert!(table.contains("new,owned"), "{table}");
    folder.json(solve);
    assert!(!folder.read("cover.csv").contains("longitude"));
}

#[test]
fn export_names_each_site() {
    let folder = Folder::new();
    folder.write("point.csv", "x,y\n0,0\n");
    folder.write("sites.csv", "name,x,y\nmast,0,0\nroof,1,0\ntwin,1,0\n");
    let export = folder.run("export point.csv --side 10 --sites sites.csv -o -");
    assert!(["mast", "roof"].iter().all(|name| export.stdout.contains(name)), "{}", export.stdout);
    assert!(export.stderr.contains("twin"), "{}", export.stderr);
}

#[cfg(unix)]
#[test]
fn termination_leaves_no_half_written_file() {
    let folder = Folder::new();
    folder.write("point.csv", "x,y\n0,0\n");
    // The second output blocks until someone reads it, so the first one is still hidden.
    let script = "mkfifo pipe.csv; $segcover solve point.csv --side 1 -o plan.json -o pipe.csv &
        for try in $(seq 600); do ls -A | grep -q '^.segcover' && break; sleep 0.05; done
        ls -A; kill -TERM $!; wait $!";
    let outcome = folder.shell(script);
    assert!(outcome.status == Some(143) && outcome.stdout.contains(".segcover-"));
    assert_eq!(folder.names(), ["pipe.csv", "point.csv"]);
}

#[test]
fn trace_leads_from_the_first_cover_to_the_summary() {
    let folder = Folder::with(&["town.csv"]);
    let summary = folder.json("solve town.csv --side 300 --trace trace.csv");
    let numbers = |name| -> Vec<f64> {
        folder.column("trace.csv", name).iter().map(|cell| cell.parse().unwrap()).collect()
    };
    let [seconds, work, cover, bound] = ["seconds", "work", "cover", "bound"].map(numbers);
    assert!(
        seconds.is_sorted()
            && work.is_sorted()
            && bound.is_sorted()
            && cover.iter().rev().is_sorted()
    );
    assert_eq!(
        [cover.last(), bound.last()].map(|own| own.copied()),
        ["squares", "lower_bound"].map(|name| summary[name].as_f64())
    );
    let steps = folder.column("trace.csv", "step");
    assert!(steps[0] == "start" && steps.contains(&"lp".to_owned()), "{steps:?}");
}
