//! Reach along the network, from the planner's own files.

mod common;

use common::Folder;

/// A hairpin of 210: its ends are 10 apart, and 210 along it.
const HAIRPIN: &str = "id,x1,y1,x2,y2\nA,0,0,100,0\nB,100,0,100,10\nC,100,10,0,10\n";
/// Three pipes of 1000 ft in a row, on a drawing of another scale.
const MODEL: &str = "[JUNCTIONS]\nJ1 0\nJ2 0\nJ3 0\nJ4 0\n[PIPES]\nP1 J1 J2 1000 6 100\nP2 J2 J3 1000 6 100\n\
    P3 J3 J4 1000 6 100\n[OPTIONS]\nUnits GPM\n[COORDINATES]\nJ1 0 0\nJ2 1 0\nJ3 2 0\nJ4 3 0\n[END]\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("hairpin.csv", HAIRPIN);
    folder.write("model.inp", MODEL);
    folder
}

/// The devices of a plan that is proven the best, and that `verify` accepts.
fn fewest(folder: &Folder, input: &str, options: &str) -> u64 {
    let plan = folder.json(&format!("solve {input} {options} -o out.csv"));
    assert_eq!(plan["optimal"], true, "{input} {options}");
    assert_eq!(folder.json(&format!("verify {input} out.csv {options}"))["valid"], true);
    plan["squares"].as_u64().unwrap()
}

#[test]
fn a_device_does_not_reach_across() {
    let folder = folder();
    assert_eq!(folder.json("solve hairpin.csv --radius 55 --whole")["squares"], 1);
    assert_eq!(fewest(&folder, "hairpin.csv", "--along 55 --whole"), 2);
    assert_eq!(folder.read("out.csv").lines().next(), Some("id,x,y,link,offset,segments"));
    assert_eq!(fewest(&folder, "hairpin.csv", "--along 55 --whole --at-nodes"), 3);
    assert_eq!(fewest(&folder, "hairpin.csv", "--along 5"), 1);
    folder.says(
        "solve hairpin.csv --along 0.001 --whole",
        2,
        "check the distance, 0.001, and its unit",
    );
    let part = folder.json("solve hairpin.csv --along 20 --whole --budget 2");
    assert_eq!(part["covered_weight"], 80);
    assert!((80.0..80.1).contains(&part["upper_bound"].as_f64().unwrap()));
    assert_eq!(folder.json("solve hairpin.csv --along least --whole --budget 3")["size"], 35);
}

#[test]
fn sites_at_one_place_are_told_apart_without_ids() {
    let folder = folder();
    for (header, id) in [("", ""), ("id,", "pit,")] {
        let rows = format!("{id}100,0,1,1,0.5\n{id}100,0,2,3,200\n");
        folder.write("pits.csv", format!("{header}x,y,price,room,range\n{rows}"));
        for (rule, expected) in [("--reach range", 1), ("--capacity room", 1), ("--times 2", 2)] {
            let options = format!("--along 200 --sites pits.csv --cost price {rule}");
            assert_eq!(fewest(&folder, "hairpin.csv", &options), expected, "{options}");
        }
    }
    let verify = "verify hairpin.csv own.csv --along 200 --sites pits.csv --cost price --times 2";
    folder.write("own.csv", "x,y\n100,0\n100,0\n");
    assert_eq!(folder.json(verify)["cost"], 3);
    folder.write("own.csv", "x,y,site\n100,0,pit#1\n100,0,pit#1\n");
    folder.says(verify, 1, "device 2 stands at a site that has one already");
}

#[test]
fn a_curve_is_bounded_by_the_fullest_device() {
    let folder = folder();
    folder.json("curve hairpin.csv --along 20 --whole --time-limit 1 -o curve.csv");
    for (bound, most) in
        folder.column("curve.csv", "upper_bound").iter().zip([0.0, 40.0, 80.0, 120.0])
    {
        assert!((most..=1.001 * most).contains(&bound.parse().unwrap()), "{bound}");
    }
}

#[test]
fn verify_names_the_stretch_that_is_missed() {
    let folder = folder();
    folder.write("few.csv", "link,offset\nA,40\nC,60\n");
    folder.says("verify hairpin.csv few.csv --along 60 --whole", 1, "B");
    let verdict = folder.run("verify hairpin.csv few.csv --along 65 --whole");
    assert_eq!(verdict.status, Some(0), "{}", verdict.stderr);
    folder.write("off.csv", "link,offset\nB,11\n");
    folder.says("verify hairpin.csv off.csv --along 60", 1, "line 2: its offset is not on link B");
}

#[test]
fn a_model_states_its_lengths_and_names_its_nodes() {
    let folder = folder();
    // 1500 ft are 457.2 m.
    assert_eq!(fewest(&folder, "model.inp", "--along 457.2m --whole"), 1);
    assert_eq!(fewest(&folder, "model.inp", "--along 457m --whole"), 2);
    folder.write("hydrants.csv", "node,cost\nJ1,1\nJ2,5\nJ3,5\nJ4,1\n");
    assert_eq!(folder.json("solve model.inp --along 1500 --whole --sites hydrants.csv")["cost"], 2);
    assert_eq!(fewest(&folder, "model.inp", "--along 1000 --whole --existing J2"), 1);
    folder.write("typo.csv", "node\nJ1\nJ9\n");
    folder.says("solve model.inp --along 9 --sites typo.csv", 2, "line 3: \"J9\" is not a node");
}

#[test]
fn a_list_of_edges_needs_only_lengths() {
    let folder = folder();
    folder.write("edges.csv", "from,to,minutes\na,b,4\nb,c,4\nc,d,4\nc,b,4\nd,d,2\nd,e,0\n");
    assert_eq!(fewest(&folder, "edges.csv", "--along 6.5 --length minutes --whole"), 1);
    assert_eq!(fewest(&folder, "edges.csv", "--along 6.4 --length minutes --whole"), 2);
    folder.says("solve edges.csv --along 4", 2, "--length COLUMN");
    for (length, fault) in [("-1", "negative"), ("", "missing")] {
        folder.write("bad.csv", format!("id,from,to,minutes\nL1,a,b,4\nL2,b,c,{length}\n"));
        let cause = format!("link L2 in column minutes is {fault}");
        folder.says("solve bad.csv --along 4 --length minutes", 2, &cause);
    }
}

#[test]
fn lines_join_where_they_touch_and_not_where_they_cross() {
    let folder = folder();
    folder.write("cross.csv", "x1,y1,x2,y2\n-50,0,50,0\n0,-50,0,50\n");
    assert_eq!(fewest(&folder, "cross.csv", "--along 500 --whole"), 2);
    folder.write("short.csv", "x1,y1,x2,y2\n-50,0,50,0\n0,0.5,0,50\n");
    folder.says("solve short.csv --along 500 --whole", 0, "--snap 0.55 would join them");
    assert_eq!(fewest(&folder, "short.csv", "--along 500 --whole --snap 0.55"), 1);
}

#[test]
fn points_are_served_over_their_legs() {
    let folder = folder();
    folder.write("homes.csv", "id,x,y\nwest,20,-5\neast,60,-5\n");
    assert_eq!(fewest(&folder, "homes.csv", "--network hairpin.csv --along 25"), 1);
    assert_eq!(fewest(&folder, "homes.csv", "--network hairpin.csv --along 24"), 2);
    folder.says(
        "solve homes.csv --network hairpin.csv --along 4",
        1,
        "no place on the network reaches 2 points",
    );
}

#[test]
fn each_format_reads_back() {
    let folder = folder();
    folder.write("street.csv", "lon1,lat1,lon2,lat2\n8,50,8.01,50\n8.01,50,8.01,50.01\n");
    for name in ["csv", "geojson", "gpkg", "kml", "gpx", "json", "ron"] {
        assert_eq!(
            folder.counts(&format!("solve street.csv --along 500m --whole -o plan.{name}")),
            [2, 2]
        );
        let verdict = folder.json(&format!("verify street.csv plan.{name} --along 500m --whole"));
        assert_eq!(verdict["valid"], true, "{name}");
    }
}

#[test]
fn stored_plans_still_verify() {
    let names = ["along-links.csv", "along.json", "along.csv", "along-certificate.csv"];
    let folder = Folder::with(&names.map(|name| format!("frozen/v3/{name}")));
    for plan in ["along.json", "along.csv --along 30 --whole --certificate along-certificate.csv"] {
        assert_eq!(folder.json(&format!("verify along-links.csv {plan}"))["optimal"], true);
    }
}
