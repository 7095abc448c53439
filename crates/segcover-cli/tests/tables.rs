//! The user's own table of which site reaches which demand.

mod common;

use common::Folder;

/// Within 5, it takes S1 and S3. Within 9, S2 does alone.
const LONG: &str =
    "demand,site,distance\na,S1,2\na,S2,9\nb,S1,5\nb,S2,4.5\nc,S2,7\nc,S3,1\nc,S1,NA\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("long.csv", LONG);
    folder.write("towns.csv", "id,lon,lat,people\na,8,50,10\nb,8.1,50,20\nc,8.2,50.1,40\n");
    folder.write("sites.csv", "name,lon,lat\nS1,8.05,50\nS2,8.1,50.05\nS3,8.2,50.11\n");
    folder
}

fn chosen(folder: &Folder, arguments: &str) -> String {
    folder.json(&format!("solve {arguments} -o out.csv"));
    let mut sites = folder.column("out.csv", "site");
    sites.sort();
    sites.join(" ")
}

#[test]
fn each_form_gives_the_same_plan() {
    let folder = folder();
    let flipped =
        |header: &str| header.to_owned() + "\nS1,a,2\nS2,a,9\nS1,b,5\nS2,b,4.5\nS2,c,7\nS3,c,1\n";
    for (table, options) in [
        (LONG.to_owned(), "--within 5"),
        (LONG.replace(',', ";").replace('.', ",").replace('\n', "\r\n"), "--within 5"),
        (format!("Drive times\n\n{LONG}a,S1,2\n"), "--within 5"),
        (",S1,S2,S3\na,2,9,inf\nb,5,4.5,\nc,NA,7,1\n".to_owned(), "--within 5"),
        ("S1 S2 S3\na 2 9 Inf\nb 5 4.5 NA\nc NA 7 1\n".to_owned(), "--within 5"),
        ("ID,a,b,c\nS1,2,5,\nS2,9,4.5,7\nS3,,,1\n".to_owned(), "--within 5 towns.csv"),
        ("town,S1,S2,S3\na,1,0,0\nb,1,1,0\nc,0,0,1\n".to_owned(), ""),
        ("site,demand\nS1,a\nS1,b\nS2,b\nS3,c\n".to_owned(), ""),
        ("site,demand,visible\nS1,a,1\nS1,b,1\nS2,a,0\nS1,c,0\nS3,c,1\n".to_owned(), ""),
        (flipped("InputID,TargetID,Distance"), "--within 5 towns.csv"),
        (flipped("OriginID,DestinationID,Total_Minutes"), "--within 5 --sites sites.csv"),
        (flipped("from_id,to_id,travel_time"), "--within 5 --pairs to_id,from_id,travel_time"),
        (flipped("FacilityID,IncidentID,Total_Length"), "--within 5"),
        (flipped("mast,village,loss"), "--within 5 towns.csv --sites sites.csv"),
        (flipped(""), "--within 5 --pairs 2,1,3"),
    ] {
        folder.write("t.txt", &table);
        assert_eq!(chosen(&folder, &format!("--table t.txt {options}")), "S1 S3", "{table}");
    }
    assert_eq!(folder.read("out.csv").lines().next(), Some("id,segments,site,cost"));
    let piped = folder.shell("gzip < long.csv | $segcover solve --table - --within 9 -o -");
    assert_eq!(piped.stdout, "id,segments,site,cost\n1,3,S2,1\n");
}

#[test]
fn benchmarks_are_read_with_their_costs() {
    let folder = Folder::new();
    folder.write("scp.txt", " 3 4\n 2 2 5\n 1\n 2 1 3\n 2 2\n 3\n 2 3 4\n");
    folder.write("rail", "3 4\n2 1 1\n2 1 2\n5 3 1 2 3\n3 1 3\n");
    folder.write("sets.hgr", "c three sets\np hs 4 3\n1 3\n2 3\n3 4\n");
    for table in ["scp.txt", "rail"] {
        assert_eq!(folder.json(&format!("solve --table {table}"))["cost"], 5);
    }
    assert_eq!(chosen(&folder, "--table sets.hgr"), "3");
    for (name, text, cause) in [
        ("short.txt", "3 4\n1 1 1 1\n2 1 3\n", "line 3: it ends before the end of row 2 of 3"),
        ("huge.txt", "3 4000000000\n1 1\n", "more than it holds"),
        ("short.hgr", "p hs 4 3\n1 3\n", "ends after 1 set, but its header promises 3"),
        ("far.hgr", "p hs 4 1\n5\n", "line 2: 5 is not among the 4"),
    ] {
        folder.write(name, text);
        folder.says(&format!("solve --table {name}"), 2, cause);
    }
}

#[test]
fn bad_tables_name_the_place() {
    let folder = folder();
    folder.write("codes.csv", "fid,id\n7,001\n1,007\n");
    for (table, options, cause) in [
        (
            "demand,site,distance\na,S1,-1\n",
            "--within 5",
            "line 2: the distance \"-1\" in column \"distance\" is negative",
        ),
        (
            "demand,site,distance\na,S1,3\na,S1,7\n",
            "--within 5",
            "line 3: the pair of \"a\" and \"S1\" is given twice",
        ),
        ("demand,site,distance\na,S1,NA\na,S1,3\n", "--within 5", "line 2: the pair"),
        (",S1,S2\na,1,2\nb,1\nc,1,2\n", "--within 5", "line 3: the row has 2 values"),
        (",S1,S1\na,1,2\n", "--within 5", "\"S1\" is given twice"),
        (",S1,S2\na,1,2\n", "", "line 2: \"2\" in column \"S2\" may be a distance"),
        (LONG, "", "may be a distance"),
        ("demand,site\na,S1\n", "--within 5", "it has no distances"),
        (
            "demand,site\na,S1\nd,S1\n",
            "towns.csv",
            "line 3: \"d\" is not among the ids of towns.csv",
        ),
        ("demand,site\n7,S1\n", "codes.csv", "dropped its leading zero"),
        (
            "from,to\n1,2\n2,1\n",
            "",
            "--pairs from,to if the demand is in from, or else --pairs to,from",
        ),
        (
            "demand,site,duration,distance\na,S1,1,2\n",
            "--within 5",
            "could be in duration, distance",
        ),
        (
            "demand,site,people\na,S1,1\na,S2,2\n",
            "--weight people --budget 1",
            "line 3: the people of \"a\" is \"2\"",
        ),
        (LONG, "--within 5 -o plan.png", "needs coordinates"),
        (LONG, "--within 5 --existing S9", "list ids of sites"),
    ] {
        folder.write("t.csv", table);
        folder.says(&format!("solve --table t.csv {options}"), 2, cause);
    }
}

#[test]
fn pair_beyond_the_limit_is_still_compared_in_a_large_table() {
    let (folder, rows) = (Folder::new(), 0..70_000);
    let pairs: String = rows.map(|row| format!("d{},s{},1\r\n", row % 700, row / 700)).collect();
    folder.write("t.csv", format!("demand,site,km\r\n{pairs}far,s0,8\r\n"));
    folder.says("solve --table t.csv --within 5", 1, "--within 8 would reach them all");
    folder.write("t.csv", format!("demand,site,km\r\n{pairs}d0,s0,8\r\n"));
    folder.says("solve --table t.csv --within 5", 2, "line 70002: the pair");
}

#[test]
fn amounts_and_existing_sites_come_from_either_file() {
    let folder = folder();
    folder.write("t.csv", "demand,site,n,rent\na,S1,9,1\nb,S2,1,5\nc,S2,2,5\nb,S3,1,1\nc,S4,2,1\n");
    assert_eq!(chosen(&folder, "--table t.csv --pairs demand,site --cost rent"), "S1 S3 S4");
    assert_eq!(chosen(&folder, "--table t.csv --pairs demand,site --weight n --budget 1"), "S1");
    assert_eq!(
        chosen(&folder, "towns.csv --table long.csv --within 5 --weight people --budget 1"),
        "S3"
    );
    for list in ["S1\n", "site\nS1\n", "name,note\nS1,old\n"] {
        folder.write("old.txt", list);
        assert_eq!(chosen(&folder, "--table long.csv --within 5 --existing old.txt"), "S3");
    }
    assert_eq!(chosen(&folder, "--table long.csv --within 5 --existing S3,S2"), "S1");
}

#[test]
fn demand_that_the_table_lacks_is_out_of_reach() {
    let folder = folder();
    folder.write("towns.csv", "id,people\na,1\nb,1\nc,1\nd,1\n");
    let problem = "towns.csv --table long.csv --within 5";
    folder.says(&format!("solve {problem}"), 1, "no site reaches 1 point: d");
    let summary =
        folder.json(&format!("solve {problem} --target reachable --assignment which.csv"));
    assert_eq!(["covered", "unreachable", "squares"].map(|field| &summary[field]), [3, 1, 2]);
    assert_eq!(folder.column("which.csv", "distance"), ["2", "5", "1", ""]);
    folder.write("few.csv", "site\nS1\n");
    folder.says(
        &format!("verify {problem} few.csv --target reachable"),
        1,
        "misses some that a site reaches",
    );
}

#[test]
fn what_sites_cannot_reach_may_be_left_out_of_any_plan() {
    let folder = Folder::new();
    folder.write("links.csv", "x1,y1,x2,y2\n0,0,1,0\n2,0,40,0\n90,0,91,0\n");
    folder.write("sites.csv", "x,y\n0,0\n3,0\n");
    for (rule, covered) in [("", 2), ("--whole", 1)] {
        let summary = folder.json(&format!(
            "solve links.csv --sites sites.csv --side 5 {rule} --target reachable -o plan.json"
        ));
        assert_eq!(
            ["covered", "unreachable", "squares"].map(|field| &summary[field]),
            [covered, 3 - covered, 1]
        );
        assert_eq!(folder.json("verify links.csv plan.json --sites sites.csv")["optimal"], true);
    }
}

#[test]
fn each_output_verifies_and_shows_who_serves_whom() {
    let folder = folder();
    let problem = "towns.csv --sites sites.csv --table long.csv";
    for format in ["csv", "json", "ron", "geojson", "gpkg", "kml", "gpx"] {
        folder.json(&format!("solve {problem} --within 5 -o plan.{format} -o plan.svg"));
        let within = if format == "csv" { "--within 5" } else { "" };
        assert_eq!(folder.counts(&format!("verify {problem} plan.{format} {within}")), [3, 2]);
    }
    assert!(folder.read("plan.kml").contains("<name>b by S1</name>"));
    assert!(
        folder.read("plan.svg").contains("served-by")
            && !folder.read("plan.svg").contains("<rect x")
    );
    folder.says("verify towns.csv plan.json", 2, "made on the table \"long.csv\"");
    folder.says(&format!("verify {problem} plan.csv --within 4"), 1, "not covered: b");
    assert!(folder.run("export --table long.csv --within 5 -o -").stdout.contains("x3 is site S3"));
}

#[test]
fn least_distance_is_one_of_the_table_and_is_confirmed() {
    let folder = folder();
    let summary = folder.json("solve --table long.csv --within least --budget 2 -o plan.json");
    let verdict = folder.json("verify plan.json --table long.csv");
    for figures in [summary, verdict] {
        assert_eq!(["size", "certified_size_bound"].map(|field| &figures[field]), [5, 5]);
    }
}

#[test]
fn stored_plans_still_verify() {
    let folder = Folder::with(&["frozen/v3/table.json", "frozen/v3/table.csv"]);
    assert_eq!(folder.json("verify table.json --table table.csv")["optimal"], true);
}

#[test]
fn layer_without_attributes_is_no_table() {
    let folder = Folder::new();
    folder.write("bare.geojson", r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#);
    folder.says(
        "solve --table bare.geojson --within 5",
        2,
        "bare.geojson: its records have no attributes",
    );
}
