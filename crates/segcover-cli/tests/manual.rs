//! Each command of the manual runs, those of one page in turn and in one folder.

#![cfg(unix)]

mod common;

use std::{fs, path::Path};

use common::Folder;

#[test]
fn each_command_of_the_manual_succeeds() {
    // A package of this crate has no manual.
    let Ok(pages) = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").read_dir() else {
        return;
    };
    let run = |page: &Path| {
        let (text, folder) = (fs::read_to_string(page).unwrap(), Folder::new());
        std::os::unix::fs::symlink(common::fixtures(), folder.path("fixtures")).unwrap();
        let commands =
            Vec::from_iter(text.lines().filter_map(|own| own.strip_prefix("$ segcover ")));
        assert!(
            !text.contains("    segcover "),
            "{}: a command without a prompt is not run",
            page.display()
        );
        for &command in &commands {
            // A full search takes long in a debug build.
            let is_open_ended = command.starts_with(['s', 'c'])
                && !command.contains("--time-limit")
                && !command.contains("--algorithm");
            let outcome = folder
                .run(&format!("{command} {}", if is_open_ended { "--time-limit 1" } else { "" }));
            assert_eq!(outcome.status, Some(0), "{command}: {}", outcome.stderr);
        }
        commands.len()
    };
    let pages =
        pages.map(|own| own.unwrap().path()).filter(|own| own.extension() == Some("md".as_ref()));
    assert!(pages.map(|own| run(&own)).sum::<usize>() > 30);
}
