//! Devices that fill up, from the command line.

mod common;

use common::Folder;

const PROBLEM: &str = "--radius 10 --sites sites.csv --weight people";

/// Site b reaches all, and the others the two homes beside them.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("homes.csv", "id,x,y,people\nh1,0,0,4\nh2,2,0,3\nh3,16,0,3\nh4,18,0,2.5\n");
    folder.write("sites.csv", "id,x,y,beds\na,0,1,7\nb,9,1,10\nc,18,1,3\n");
    folder
}

#[test]
fn capacities_come_from_a_number_a_column_a_catalogue_or_a_table() {
    let folder = folder();
    folder.write("types.csv", "name,cost,radius,capacity\nsmall,2,10,7\nlarge,5,10,13\n");
    folder.write("far.csv", "demand,site,beds,people\np,a,3,2\nq,a,3,2\np,b,2,2\nq,b,2,2\n");
    let value = |arguments: &str, field: &str| {
        folder.json(&format!("solve {arguments} -o out.csv"))[field].clone()
    };
    assert_eq!(value(&format!("homes.csv {PROBLEM} --capacity 12.5"), "squares"), 1);
    assert_eq!(value(&format!("homes.csv {PROBLEM} --capacity 12.49"), "squares"), 2);
    assert_eq!(
        value(&format!("homes.csv {PROBLEM} --capacity beds --budget 1"), "covered_weight"),
        10
    );
    assert_eq!(
        [folder.column("out.csv", "load"), folder.column("out.csv", "capacity")],
        [["10"]; 2]
    );
    assert_eq!(value("homes.csv --devices types.csv --sites sites.csv --weight people", "cost"), 4);
    assert_eq!(value("--table far.csv --capacity beds --weight people", "squares"), 2);
    assert_eq!(value("homes.csv --radius 20 --at-nodes --capacity people", "squares"), 1);
}

#[test]
fn existing_devices_are_filled_first() {
    let folder = folder();
    let bought = |existing: &str, capacity: &str| {
        folder.write("old.csv", existing);
        folder.json(&format!("solve homes.csv {PROBLEM} --capacity {capacity} --existing old.csv"))
            ["squares"]
            .clone()
    };
    assert_eq!(bought("x,y,beds\n9,0,12.5\n", "beds"), 0);
    assert_eq!(bought("x,y,beds\n9,0,12\n", "beds"), 1);
    assert_eq!(bought("x,y\n9,0\n", "4"), 3);
    // On a site, one that states no capacity has that of the site.
    assert_eq!(bought("x,y\n9,1\n", "beds"), 1);
    folder.write("old.csv", "x,y\n9,0\n");
    folder.says(
        &format!("solve homes.csv {PROBLEM} --capacity beds --existing old.csv"),
        2,
        "old.csv, line 2: the capacity of",
    );
}

#[test]
fn no_plan_has_its_cause() {
    let folder = folder();
    folder.write("one.csv", "x,y\n9,0\n");
    folder.write("two.csv", "x,y\n9,0\n9,1\n");
    folder.write("gap.csv", "id,x,y,beds\na,0,1,7\nb,9,1,\n");
    for (options, status, message) in [
        (
            "--sites sites.csv --capacity 3",
            1,
            "no plan exists: 1 point is heavier than any device within reach can serve, with a load of up to 4: h1",
        ),
        (
            "--sites one.csv --capacity 9",
            1,
            "no plan exists: 4 points have a load of 12.5, and the 1 site within reach can serve 9",
        ),
        ("--sites one.csv --capacity 9 --target 90%", 1, "or give a lower --target"),
        ("--sites gap.csv --capacity beds", 2, "gap.csv, line 3: the capacity of b is missing"),
        ("--sites sites.csv --capacity 0", 2, "no room"),
        ("--capacity 9", 2, "add --sites FILE or --at-nodes"),
        ("--sites sites.csv --capacity 9 --times 2", 2, "goes to one device"),
        ("--sites sites.csv --capacity 3 --target reachable", 0, "1 point is heavier"),
    ] {
        folder.says(
            &format!("solve homes.csv --radius 10 --weight people {options}"),
            status,
            message,
        );
    }
    folder.write("three.csv", "x,y,people\n8,0,4\n9,0,4\n10,0,3\n");
    folder.says(
        "solve three.csv --radius 10 --weight people --sites two.csv --capacity 6",
        1,
        "no plan exists: there is room in all",
    );
}

#[test]
fn an_unused_capacity_gets_a_note() {
    let folder = folder();
    folder.write("sites.csv", "x,y,Max capacity\n9,0,2\n");
    folder.says(
        "solve homes.csv --radius 10 --sites sites.csv",
        0,
        "--capacity Max capacity would",
    );
}

#[test]
fn each_output_verifies_with_its_assignment() {
    let (folder, problem) = (folder(), format!("{PROBLEM} --capacity 7"));
    folder.json(&format!("solve homes.csv {problem} -o p.csv -o p.json -o p.ron -o p.gpkg -o p.geojson --assignment which.csv --certificate proof.csv"));
    for cover in ["p.csv", "p.csv --assignment which.csv", "p.json", "p.ron", "p.gpkg", "p.geojson"]
    {
        let verdict =
            folder.json(&format!("verify homes.csv {cover} {problem} --certificate proof.csv"));
        assert_eq!([&verdict["valid"], &verdict["optimal"]], [true; 2], "{cover}");
    }
    folder.says(
        "verify homes.csv p.json --sites sites.csv --capacity 6",
        1,
        "over its capacity of 6",
    );

    folder.write("cover.csv", "x,y\n0,1\n9,1\n");
    for (rows, status, message) in [
        ("h1,a\nh2,a\nh3,b\nh4,b", 0, ""),
        (
            "h1,a\nh2,b\nh3,b\nh4,b",
            1,
            "own.csv: device 2 has a load of 8.5, which is over its capacity of 7",
        ),
        ("h1,a\nh2,b\nh3,b\nh4,a", 1, "h4 is assigned to device 1, which does not reach it"),
        ("h1,a\nh2,a\nh3,b\nh4,", 1, "1 point is not served: h4"),
        ("h1,a\nh1,b", 1, "line 3: \"h1\" is assigned twice"),
        ("h1,c", 1, "\"c\" is no device of the cover"),
    ] {
        folder.write("own.csv", format!("id,site\n{rows}\n"));
        folder.says(
            &format!("verify homes.csv cover.csv {problem} --assignment own.csv"),
            status,
            message,
        );
    }
    folder.says(
        &format!("verify homes.csv cover.csv {PROBLEM} --capacity 6"),
        1,
        "no assignment fits",
    );
}

/// The loads are even but for one, and the capacity is odd. So only one device can be full, which no bound sees.
#[test]
fn what_is_neither_found_nor_refuted_says_so() {
    let (folder, mut loads) =
        (Folder::new(), Vec::from_iter((0..120).map(|at| 1000 + 2 * (at * at % 499))));
    let capacity = (loads.iter().sum::<i32>() / 4 + 1) | 1;
    loads.push(4 * capacity - loads.iter().sum::<i32>() - 1);
    folder.write(
        "homes.csv",
        format!(
            "x,y,people\n{}",
            loads.iter().map(|own| format!("0,0,{own}\n")).collect::<String>()
        ),
    );
    folder.write("sites.csv", "x,y\n1,0\n2,0\n3,0\n4,0\n");
    folder.says(
        &format!("solve homes.csv {PROBLEM} --capacity {capacity} --time-limit 0.2"),
        2,
        "no plan was found",
    );
    folder.says(
        &format!("verify homes.csv sites.csv {PROBLEM} --capacity {capacity}"),
        1,
        "not shown",
    );
}

#[test]
fn the_model_has_a_variable_for_each_pair() {
    let folder = folder();
    folder.write("old.csv", "x,y,beds\n-5,0,4\n");
    let model = |name: &str| {
        folder.says(
            &format!("export homes.csv {PROBLEM} --capacity beds --existing old.csv -o {name}"),
            0,
            "",
        );
        folder.read(name)
    };
    common::snapshot("capacity_model", &(model("m.lp") + &model("m.mps")));
}

#[test]
fn a_stored_plan_still_verifies() {
    let folder = Folder::with(&["frozen/v3/wards.csv", "frozen/v3/wards.json"]);
    let verdict = folder.json("verify wards.csv wards.json");
    assert_eq!([&verdict["squares"], &verdict["certified_bound"]], [3, 3]);
}
