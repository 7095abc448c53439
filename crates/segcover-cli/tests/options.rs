//! Every pair of options either works and passes `verify`, or is refused with a reason. The manual's
//! table is made from the snapshot.

mod common;

use std::collections::BTreeMap;

use common::Folder;

/// The name in the table, and the arguments.
type Choice = (&'static str, &'static str);

const OPTIONS: &[Choice] = &[
    ("`--side WxH`", "--side 12x10"),
    ("`--radius`", "--radius 6"),
    ("`--along`", "--along 6"),
    ("`--network`", "--network in.csv"),
    ("`--table`", "--table far.csv --within 6"),
    ("`--devices`", "--devices types.csv"),
    ("`--reach`", "--reach range"),
    ("`--times`", "--times 2"),
    ("`--capacity`", "--capacity 9"),
    ("`--paper`", "--paper 70x60 --scale 1:250 --crs m"),
    ("`--turn`", "--turn"),
    ("`least`", "least"),
    ("`--margin`", "--margin 0.5"),
    ("`--sites`", "--sites sites.csv"),
    ("`--cost`", "--cost price"),
    ("`--at-nodes`", "--at-nodes"),
    ("`--conflict-free`", "--conflict-free"),
    ("`--avoid`", "--avoid pond.csv"),
    ("`--inside`", "--inside county.csv"),
    ("`--existing`", "--existing old.csv"),
    ("`--whole`", "--whole"),
    ("`--unsplit`", "--unsplit"),
    ("`--budget`", "--budget 2"),
    ("`--target`", "--target 70%"),
    ("`--target reachable`", "--target reachable"),
    ("`--weight`", "--weight load"),
    ("`--lines`", "--lines pieces"),
    ("`--order`", "--order route"),
    ("`--background`", "--background pond.csv"),
];

/// Each goes with every option, but not with each other.
const WAYS: &[Choice] = &[
    ("`exact`", "solve --algorithm exact"),
    ("`--proof`", "solve --proof log.pbp"),
    ("The sweeps", "solve --algorithm arb-sweep"),
    ("`ptas`", "solve --algorithm ptas --epsilon 3"),
    ("`lp-rounding`", "solve --algorithm lp-rounding"),
    ("`lp-strips`", "solve --algorithm lp-strips"),
    ("`curve`", "curve"),
    ("`export`", "export"),
];

fn folder() -> Folder {
    let folder = Folder::new();
    let links = [
        [0, 0, 8, 0],
        [8, 0, 8, 8],
        [30, 0, 38, 0],
        [38, 0, 38, 8],
        [38, 8, 46, 8],
        [46, 8, 46, 16],
    ];
    let link = |[x1, y1, x2, y2]: [i32; 4]| format!("{x1},{y1},{x2},{y2},{}\n", 1 + x1 % 7);
    let sites = |[x1, y1, x2, y2]: [i32; 4]| {
        format!("{x1},{y1},1,9\n{x2},{y2},2,\n{},{},1,12\n", (x1 + x2) / 2, (y1 + y2) / 2)
    };
    folder.write("in.csv", format!("x1,y1,x2,y2,load\n{}", links.map(link).concat()));
    folder.write("sites.csv", format!("x,y,price,range\n{}", links.map(sites).concat()));
    folder.write("homes.csv", "x,y,load,range\n0,1,1,2\n8,7,2,3\n31,1,3,4\n38,8,4,5\n");
    folder.write("old.csv", "x,y,device\n0,0,small\n");
    folder.write("pond.csv", "wkt\n\"POLYGON((2 1,7 1,7 6,2 1))\"\n");
    folder.write("county.csv", "wkt\n\"POLYGON((-1 -1,47 -1,47 17,-1 9,-1 -1))\"\n");
    for (name, size) in [("types", "side"), ("trips", "within"), ("loggers", "along")] {
        folder.write(&format!("{name}.csv"), format!("name,cost,{size}\nsmall,1,10\nlarge,2,18\n"));
    }
    let pair = |index: i32| {
        format!("{},{},{}\n", index / 18 + 1, index % 18 + 1, (index / 18 * 3 - index % 18).abs())
    };
    folder.write(
        "far.csv",
        format!("demand,site,distance\n{}", (0..6 * 18).map(pair).collect::<String>()),
    );
    folder
}

/// Adds what an option cannot do without, unless the other one gives it.
fn completed(command: &str, options: &str) -> String {
    let mut text = options.replace("1:250 --crs m least", "least --crs m");
    if text.contains("--turn")
        && !["--side", "--radius", "--along", "--network", "--table", "--devices", "--paper"]
            .iter()
            .any(|flag| text.contains(flag))
    {
        text = text.replace("--turn", "--turn --side 12x10");
    }
    text = text.replace("--side 12x10 least", "--aspect 12x10 least");
    // A catalogue says by the name of its column which kind of reach it is for.
    for (flag, catalogue) in
        [("--within", "trips"), ("--along", "loggers"), ("--network", "loggers")]
    {
        if text.contains("--devices") && text.contains(flag) {
            text =
                text.replace("types", catalogue).replace("--within 6", "").replace("--along 6", "");
        }
    }
    let mut supply = |is_needed: &dyn Fn(&str) -> bool, given: &[&str], more: &str| {
        if is_needed(&text) && !given.iter().any(|flag| text.contains(flag)) {
            text += &format!(" {more}");
        }
    };
    supply(&|text| text.contains("least") && text.contains("--times"), &["--budget"], "--budget 5");
    supply(&|text| text.contains("least"), &["--budget"], "--budget 2");
    supply(&|text| text.contains("--cost"), &["--sites", "--at-nodes"], "--sites sites.csv");
    let needs_sites = |text: &str| {
        ["--conflict-free", "--table", "--reach", "--times", "--capacity"]
            .iter()
            .any(|flag| text.contains(flag))
            || command.contains("lp-rounding")
    };
    supply(&needs_sites, &["--sites", "--at-nodes"], "--sites sites.csv");
    supply(&|text| text.contains("--unsplit"), &["--whole"], "--whole");
    supply(
        &|text| text.contains("--network"),
        &["--side", "--radius", "--table", "--along", "--devices", "--paper"],
        "--along 6",
    );
    supply(
        &|_| true,
        &["--side", "--radius", "--table", "--along", "--devices", "--paper", "least"],
        "--side 10",
    );
    if text.contains("--scale least") {
        return text;
    }
    match text.contains(" 6") && text.contains("least") {
        true => text.replace("least", "").replace(" 6", " least"),
        false => text.replace("least", "--side least"),
    }
}

/// Why the pair is refused, if it is.
fn refusal(folder: &Folder, command: &str, options: &str) -> Option<String> {
    let options = completed(command, options);
    let (verb, solver) = command.split_once(' ').unwrap_or((command, ""));
    let files = match verb {
        "solve" => "-o out.csv --certificate proof.csv --time-limit 0.2",
        "curve" => "-o out.csv --time-limit 0.2",
        _ => "-o -",
    };
    let is_of_points =
        options.contains("--network") || options.contains("--reach range --at-nodes");
    let input = if is_of_points { "homes.csv" } else { "in.csv" };
    let outcome = folder.run(&format!("{verb} {input} {options} {solver} {files}"));
    if outcome.status != Some(0) {
        let reason =
            outcome.stderr.split_once("error: ").map(|(_, rest)| rest.lines().next().unwrap());
        // Only sites at the very ends of links leave no unsplit page possible.
        let is_infeasible = outcome.status == Some(1)
            && options.contains("--unsplit")
            && options.contains("--at-nodes");
        assert!(
            outcome.status == Some(2) || is_infeasible,
            "{command} {options}: {}",
            outcome.stderr
        );
        return Some(reason.unwrap().to_owned()).filter(|_| !is_infeasible);
    }
    match verb {
        "solve" => {
            let problem = options.replace("--order route", "")
                + if solver.contains("--proof") { " --proof log.pbp" } else { "" };
            let verdict =
                folder.json(&format!("verify {input} out.csv {problem} --certificate proof.csv"));
            assert_eq!(verdict["valid"], true, "{command} {options}");
        }
        "curve" => assert!(folder.rows("out.csv").len() > 1, "{options}"),
        _ => assert!(outcome.stdout.contains("Subject To"), "{options}"),
    }
    None
}

#[test]
fn each_pair_works_or_is_refused() {
    let (folder, mut refused, mut reasons) =
        (folder(), BTreeMap::<_, Vec<_>>::new(), String::new());
    for (place, &(name, own)) in OPTIONS.iter().chain(WAYS).enumerate() {
        for &(other, more) in OPTIONS.iter().take(place) {
            let is_way = place >= OPTIONS.len();
            let (command, options) =
                if is_way { (own, more.to_owned()) } else { ("solve", format!("{more} {own}")) };
            let is_same_flag = own.split(' ').next() == more.split(' ').next();
            if let Some(reason) = is_same_flag
                .then(|| "it is one flag".to_owned())
                .or_else(|| refusal(&folder, command, &options))
            {
                reasons += &format!("{name} with {other}: {reason}\n");
                refused.entry((place, name)).or_default().push(other);
            }
        }
    }
    let row = |((_, name), others): (&(usize, &str), &Vec<&str>)| {
        format!("| {name} | {} |\n", others.join(", "))
    };
    let table: String = refused.iter().map(row).collect();
    common::snapshot("options", &format!("{table}\n{reasons}"));
}

#[test]
fn no_flag_that_defines_a_problem_is_left_out() {
    let help = folder().run("solve --help").stdout;
    let section = &help
        [help.find("What a device reaches:").unwrap()..help.find("Reading the input:").unwrap()];
    let flags: Vec<_> = section
        .lines()
        .filter_map(|line| line.strip_prefix("      --")?.split(' ').next())
        .collect();
    let tried = OPTIONS.iter().map(|own| own.1).collect::<String>()
        + "--aspect --pairs --length --snap --border --overlap";
    assert!(
        flags.len() > 10 && flags.iter().all(|flag| tried.contains(&format!("--{flag}"))),
        "{flags:?}"
    );
}

#[test]
fn short_help_fits_a_screen_and_names_the_five_choices() {
    for command in ["solve", "verify", "curve", "export"] {
        let help = folder().run(&format!("{command} -h")).stdout;
        assert!(help.lines().count() <= 24 && help.lines().all(|own| own.len() <= 80), "{help}");
        for choice in [
            "device reaches: --side S",
            "be watched: --whole",
            "How well: --times",
            "may stand: --at-nodes",
            "goal: --budget N",
        ] {
            assert!(help.contains(choice), "{help}");
        }
    }
}
