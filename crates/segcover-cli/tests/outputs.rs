//! Each written format is read back, and stored files of released versions still open.

mod common;

use common::Folder;

#[test]
fn every_format_verifies_even_when_squares_touch_their_ends() {
    let folder = Folder::new();
    // Pairs exactly one side apart, with more digits than a float has.
    folder.write("tight.csv", "x,y\n500000.1000000001,4000000.0000000003\n500000.8000000001,4000000.7000000003\n500010.1,4000000\n500010.8,4000000\n");
    for problem in [
        "--side 0.7",
        "--side 0.7m --crs EPSG:32633",
        "--side 0.9x1.1 --margin 0.1 --crs EPSG:3735",
    ] {
        for cover in
            ["cover.csv", "cover.csv.gz", "cover.geojson", "cover.gpkg", "cover.json", "cover.ron"]
        {
            assert_eq!(folder.json(&format!("solve tight.csv {problem} -o {cover}"))["squares"], 2);
            assert_eq!(
                folder.json(&format!("verify tight.csv {cover} {problem}"))["covered"],
                4,
                "{problem} {cover}"
            );
        }
    }
}

#[test]
fn certificate_verifies_under_each_name_that_solve_accepts() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y\n0,0\n5,0\n");
    for name in ["proof.csv", "PROOF.CSV.GZ", "proof.txt", "proof"] {
        folder.json(&format!("solve points.csv --side 1 -o cover.csv --certificate {name}"));
        let verdict = folder.json(&format!("verify points.csv cover.csv --certificate {name}"));
        assert_eq!(verdict["certified_bound"], 2, "{name}");
    }
}

#[test]
fn square_that_was_moved_in_one_place_only_is_not_trusted() {
    let folder = Folder::new();
    folder.write("point.csv", "x,y\n100,100\n");
    folder.json("solve point.csv --side 10 -o cover.geojson -o cover.csv");
    folder.write(
        "cover.geojson",
        folder.read("cover.geojson").replace("[95,", "[195,").replace("[105,", "[205,"),
    );
    folder.write("cover.csv", folder.read("cover.csv").replace("1,100,", "1,200,"));
    for cover in ["cover.geojson", "cover.csv"] {
        assert_eq!(
            folder.run(&format!("verify point.csv {cover} --side 10")).status,
            Some(1),
            "{cover}"
        );
    }
}

#[test]
fn options_combine_in_solve_and_verify() {
    let folder = Folder::with(&["town.csv", "town-sites.csv", "town-existing.csv"]);
    let problem = "--side 600x500 --margin 20 --sites town-sites.csv --existing town-existing.csv --weight customers --budget 30000";
    let solved = folder.json(&format!(
        "solve town.csv {problem} -o cover.csv --certificate proof.csv --assignment which.csv"
    ));
    let verified =
        folder.json(&format!("verify town.csv cover.csv {problem} --certificate proof.csv"));
    for field in ["squares", "cost", "covered", "covered_weight", "certified_bound"] {
        assert_eq!(solved[field], verified[field], "{field}");
    }
    let (rows, count) =
        (folder.rows("which.csv"), |field: &str| solved[field].as_u64().unwrap() as usize);
    assert_eq!(
        rows.iter().filter(|row| row[4] == "uncovered").count(),
        count("segments") - count("covered")
    );
    let loads: usize =
        folder.rows("cover.csv").iter().map(|row| row[7].parse::<usize>().unwrap()).sum();
    assert_eq!(rows.iter().filter(|row| row[4] == "covered").count(), loads);
}

#[test]
fn stored_solution_remembers_the_decimal_mark() {
    let folder = Folder::new();
    // One square holds both points if the comma is the decimal mark, and not if it groups digits.
    folder.write("points.tsv", "x\ty\n1,234\t1,000\n2,345\t1,000\n");
    assert_eq!(folder.run("solve points.tsv --side 10").status, Some(2));
    for (mark, squares) in [("comma", 1), ("point", 2)] {
        folder.json(&format!("solve points.tsv --side 10 --decimal {mark} -o solution.json"));
        assert_eq!(folder.json("verify points.tsv solution.json")["squares"], squares, "{mark}");
    }
}

#[test]
fn threads_do_not_change_a_byte() {
    let folder = Folder::with(&["town.csv"]);
    let files = ["cover.csv", "cover.json", "cover.gpkg", "cover.html"];
    let [one, two] = [1, 2].map(|threads| {
        folder.json(&format!(
            "solve town.csv --side 800 --threads {threads} -o {}",
            files.join(" -o ")
        ));
        files.map(|file| std::fs::read(folder.path(file)).unwrap())
    });
    assert!(one == two);
}

#[test]
fn users_text_stays_text() {
    let folder = Folder::new();
    folder.write("links.csv", "id,x,y,\"a\"\"); drop table links; --\"\n</script><b>,-1,-1,\na&b,-20,0,\n=1+1,40,0,\n'; drop table,60,0,\n-5,80,0,\n");
    folder.json("solve links.csv --side 2 -o plan.svg -o plan.html -o plan.gpkg -o plan.csv --assignment which.csv");
    assert!(
        folder.read("plan.svg").contains("&lt;/script&gt;&lt;b&gt;")
            && folder.read("plan.svg").contains("a&amp;b")
    );
    assert!(!folder.read("plan.html").contains("<b>"));
    let ids = |file| folder.rows(file).into_iter().map(|row| row[1].clone()).collect::<Vec<_>>();
    assert_eq!(ids("which.csv"), ["</script><b>", "a&b", "'=1+1", "\"'; drop table\"", "-5"]);
    assert_eq!(ids("plan.csv"), ["-20", "40", "60", "80", "-1"], "the centres' x");
    folder.json("solve plan.gpkg --layer links --side 2 --assignment again.csv");
    assert_eq!(ids("again.csv"), ids("which.csv"));
}

#[test]
fn files_of_version_1_open_whole() {
    let names = [
        "instance.ron",
        "links.csv",
        "cover.csv",
        "certificate.csv",
        "cover.geojson",
        "cover.gpkg",
        "solution.json",
        "solution.ron",
    ]
    .map(|name| format!("frozen/v1/{name}"));
    let folder = Folder::with(&names);
    // Only the dearer site reaches the link of weight 4, and the existing square covers one of weight 0.5.
    let stored = folder.json("solve instance.ron");
    assert_eq!((&stored["cost"], &stored["covered_weight"]), (&2.5.into(), &4.5.into()));
    for cover in ["cover.csv", "cover.geojson", "cover.gpkg"] {
        let verdict = folder
            .json(&format!("verify links.csv {cover} --side 2km --certificate certificate.csv"));
        assert_eq!(
            (&verdict["squares"], &verdict["certified_bound"]),
            (&2.into(), &2.into()),
            "{cover}"
        );
    }
    for solution in ["solution.json", "solution.ron"] {
        assert_eq!(
            folder.json(&format!("verify links.csv {solution}"))["optimal"],
            true,
            "{solution}"
        );
    }
    folder.write(
        "solution.json",
        folder.read("solution.json").replace("\"version\": 1", "\"version\": 99"),
    );
    assert!(
        folder.run("verify links.csv solution.json").stderr.contains("install a newer segcover")
    );
}
