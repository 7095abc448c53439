//! Devices that differ, and backup.

mod common;

use common::Folder;
use serde_json::json;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("homes.csv", "id,x,y,need\na,0,0,1\nb,100,0,2\nc,200,0,1\nd,1000,0,1\n");
    folder.write("masts.csv", "name,x,y,range\nhill,100,10,120\nwest,0,10,\nmid,100,-10,20\neast,200,10,\nfar,1000,10,15\n");
    folder.write("types.csv", "name,cost,radius\nshort,10,30\nlong,25,120\n");
    folder
}

/// A column of a plan that `verify` accepts at the same cost, in order.
fn planned(folder: &Folder, input: &str, options: &str, column: &str) -> String {
    let plan = folder.json(&format!("solve {input} {options} -o out.csv --certificate proof.csv"));
    let verdict = folder.json(&format!("verify {input} out.csv {options} --certificate proof.csv"));
    assert_eq!(
        [&verdict["cost"], &verdict["devices"], &verdict["optimal"]],
        [&plan["cost"], &plan["devices"], &json!(true)],
        "{options}"
    );
    let mut cells = folder.column("out.csv", column);
    cells.sort();
    cells.join(" ")
}

#[test]
fn each_site_has_its_own_reach() {
    let (folder, sited) = (folder(), "--sites masts.csv --radius 50");
    assert_eq!(
        planned(&folder, "homes.csv", &format!("{sited} --reach range"), "radius"),
        "120 15"
    );
    assert_eq!(
        planned(
            &folder,
            "homes.csv",
            "--sites masts.csv --side 40 --reach range --target reachable",
            "side"
        ),
        "120 40 40"
    );
    folder.says(&format!("solve homes.csv {sited}"), 0, "--reach range gives each its own");
    folder.write("old.csv", "x,y,range\n100,0,100\n");
    assert_eq!(
        planned(&folder, "homes.csv", "--radius 5 --existing old.csv --reach range", "x"),
        "1000"
    );
    folder.json(&format!("solve homes.csv {sited} --reach range -o first.csv"));
    assert_eq!(
        folder.json("solve homes.csv --radius 5 --existing first.csv --reach radius")["squares"],
        0
    );
}

#[test]
fn a_catalogue_gives_a_bill_of_materials() {
    let folder = folder();
    assert_eq!(planned(&folder, "homes.csv", "--devices types.csv", "device"), "long short");
    assert_eq!(
        planned(&folder, "homes.csv", "--devices types.csv --sites masts.csv", "device_cost"),
        "10 25"
    );
    let bill = json!([{ "name": "short", "count": 1, "cost": 10 }, { "name": "long", "count": 1, "cost": 25 }]);
    assert_eq!(folder.json("solve homes.csv --devices types.csv")["devices"], bill);
    folder.write("few.csv", "x,y,device\n100,0,short\n1000,0,short\n");
    folder.says(
        "verify homes.csv few.csv --devices types.csv",
        1,
        "2 points are not covered: a, c",
    );
    assert_eq!(folder.json("solve homes.csv --devices types.csv --existing few.csv")["cost"], 20);
    folder.write("sums.csv", folder.read("types.csv") + "Total,35,150\n");
    folder.says(
        "solve homes.csv --devices sums.csv",
        0,
        "sums.csv: the last row is named \"Total\"",
    );
    folder.write("bare.csv", "x,y\n100,0\n");
    folder.says(
        "verify homes.csv bare.csv --devices types.csv",
        1,
        "line 2: it does not say of which type",
    );
    folder.says(
        "solve homes.csv --devices types.csv --existing bare.csv",
        2,
        "of which type each existing device is",
    );
}

#[test]
fn backup_comes_from_different_sites() {
    let (folder, sited) = (folder(), "--sites masts.csv --radius 50 --reach range");
    assert_eq!(
        planned(&folder, "homes.csv", &format!("{sited} --times need"), "site"),
        "far hill mid"
    );
    folder.says(&format!("solve homes.csv {sited}"), 0, "--times need would use it");
    folder.says(&format!("solve homes.csv {sited} --times 2"), 1, "d needs 2, and 1 site reaches it\n  add sites near them, or let devices reach farther; --target reachable");
    assert_eq!(
        planned(&folder, "homes.csv", &format!("{sited} --times 2 --target reachable"), "site"),
        "east hill mid west"
    );
    folder.json(&format!("solve homes.csv {sited} --times need --assignment which.csv"));
    assert_eq!(folder.column("which.csv", "id"), ["a", "b", "b", "c", "d"]);
    assert_eq!(
        folder.json(&format!("solve homes.csv {sited} --times need --budget 1"))["covered"],
        2
    );
    folder.write("twice.csv", "x,y\n100,10\n100,10\n1000,10\n");
    folder.says(
        &format!("verify homes.csv twice.csv {sited} --times need"),
        1,
        "disc 2 stands at a site that has one already",
    );
}

#[test]
fn tables_and_networks_take_the_same_rules() {
    let folder = folder();
    folder.write(
        "t.csv",
        "demand,site,distance,range,need\na,S,2,9,1\nb,S,8,9,2\nb,T,1,3,2\nc,T,6,3,1\nc,U,1,,1\n",
    );
    assert_eq!(
        planned(&folder, "--table t.csv", "--within 5 --reach range --times need", "reach"),
        "3 5 9"
    );
    folder.write("trips.csv", "name,cost,within\nbike,1,2\nvan,5,8\n");
    assert_eq!(
        planned(&folder, "--table t.csv", "--devices trips.csv --pairs 1,2,3", "device"),
        "bike bike bike"
    );
    folder.write("road.csv", "x1,y1,x2,y2\n0,0,100,0\n100,0,100,60\n");
    folder.write("loggers.csv", "name,cost,along\nplain,2,20\nkeen,4,60\n");
    assert_eq!(
        planned(&folder, "road.csv", "--devices loggers.csv --whole", "device"),
        "keen plain"
    );
    assert_eq!(
        planned(&folder, "road.csv", "--along 160 --whole --at-nodes --times 2", "segments"),
        "2 2"
    );
}

#[test]
fn each_format_reads_back_on_a_fitted_plane() {
    let folder = folder();
    folder.write("street.csv", "lon1,lat1,lon2,lat2\n8,50,8.012,50.001\n8.1,50,8.101,50\n");
    folder.write("poles.csv", "lon,lat,range\n8.006,50,1.1\n8.1,50,0.2\n8.2,50,\n");
    for size in ["radius", "side"] {
        folder.write("types.csv", format!("Name;Cost;{size} (m)\nshort;1,5;100\nlong;4;1000\n"));
        for options in [
            "--devices types.csv".to_owned(),
            format!("--{size} 0.05km --sites poles.csv --reach range"),
        ] {
            let plan = folder.json(&format!("solve street.csv {options} --whole -o p.csv -o p.geojson -o p.gpkg -o p.kml -o p.gpx -o p.json --time-limit 0.5"));
            for name in ["csv", "geojson", "gpkg", "kml", "gpx", "json"] {
                let verdict = folder.json(&format!("verify street.csv p.{name} {options} --whole"));
                assert_eq!(
                    [&verdict["squares"], &verdict["cost"]],
                    [&json!(2), &plan["cost"]],
                    "{options} {name}"
                );
            }
        }
        assert_eq!(folder.column("p.csv", size), ["1100", "200"]);
    }
}

#[test]
fn bad_values_name_the_row() {
    let folder = folder();
    let (reach, times) = (
        "homes.csv --radius 50 --sites bad.csv --reach r",
        "bad.csv --radius 50 --at-nodes --times n",
    );
    let devices = "homes.csv --devices bad.csv";
    for (options, text, cause) in [
        (reach, "x,y,r\n0,0,5\n1,1,0\n", "line 3: the reach 0 in column r is not above 0"),
        (reach, "x,y,r\n0,0,far\n", "line 2"),
        (reach, "x,y,r\n0,0,2km\n", "line 2: 2km cannot be put in the unit"),
        (reach, "x,y,q\n0,0,5\n", "there is no column \"r\""),
        (times, "x,y,n\n0,0,1\n1,1,1.5\n", "line 3: the need of 2 in column n is 1.5"),
        (times, "x,y,n\n0,0,\n", "line 2: the need of 1 in column n is missing"),
        (devices, "name,cost,radius\na,1,-5\n", "line 2: the reach -5"),
        (devices, "name,cost,radius\na,,5\n", "line 2: its cost is missing"),
        (devices, "name,cost,radius\na,1,5\na,2,6\n", "line 3: the type \"a\" is listed twice"),
        (devices, "name,cost,radius\na,1,5\nb,2,6km\n", "line 3: the unit of 6km"),
        (devices, "name,cost,radius\na,1,5m\n", "give bare numbers"),
        (devices, "name,cost,radius,side\na,1,5,5\n", "one of radius, side, along or within"),
        (devices, "name,cost,within\na,1,5\n", "--table FILE"),
        ("bad.csv --devices types.csv", "lon,lat\n8,50\n", "types.csv: a size of 120"),
        (
            "bad.csv --radius 500m --at-nodes --reach range_km",
            "lon,lat,range_km\n8,50,2\n",
            "give the size as 0.5km",
        ),
        ("homes.csv --radius 50 --times 2", "", "add --sites FILE or --at-nodes"),
        ("homes.csv --radius 50 --at-nodes --times 0", "", "--times 0 is no number of devices"),
    ] {
        folder.write("bad.csv", text);
        folder.says(&format!("solve {options}"), 2, cause);
    }
}

#[test]
fn stored_plans_still_verify() {
    let folder = Folder::with(&["frozen/v3/devices-points.csv", "frozen/v3/devices.json"]);
    let verdict = folder.json("verify devices-points.csv devices.json");
    assert_eq!([&verdict["cost"], &verdict["devices"][1]["count"]], [45, 1]);
}
