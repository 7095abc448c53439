//! The groups of options in the help, and the one screen that `-h` shows of them.

use clap::{Arg, Command};

/// The five choices that make a problem.
pub(super) const REACH: &str = "What a device reaches";
pub(super) const WATCHED: &str = "What must be watched";
pub(super) const HOW_WELL: &str = "How well";
pub(super) const WHERE: &str = "Where a device may stand";
pub(super) const GOAL: &str = "The goal";

pub(super) const BOOKS: &str = "Map books";
pub(super) const READING: &str = "Reading the input";

const WIDTH: usize = 80;
/// Each further file has such a flag, and `-h` shows only the input's.
const TWINS: [&str; 2] = ["-layer", "-where"];

/// Makes `-h` only name the options of a command that poses a problem.
pub(crate) fn with_short_help(command: Command) -> Command {
    if command.get_arguments().all(|own| own.get_help_heading() != Some(REACH)) {
        return command;
    }
    let mut groups: Vec<(&str, Vec<String>)> = Vec::new();
    for own in command.get_arguments() {
        let (Some(flag), heading) = (usage(own), own.get_help_heading().unwrap_or("Options"))
        else {
            continue;
        };
        match groups.iter_mut().find(|group| group.0 == heading) {
            Some(group) => group.1.push(flag),
            None => groups.push((heading, vec![flag])),
        }
    }
    let mut lines = Vec::new();
    for (heading, flags) in groups {
        let mut line = format!("{heading}:");
        for flag in flags {
            if line.len() + flag.len() >= WIDTH {
                lines.push(std::mem::replace(&mut line, " ".to_owned()));
            }
            line = format!("{line} {flag}");
        }
        lines.push(line);
    }
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let short = format!("{}\n\n--help explains each option, and has examples.", lines.join("\n"));
    let help =
        Arg::new("help").short('h').long("help").help("Print help").action(clap::ArgAction::Help);
    let version = Arg::new("version")
        .short('V')
        .long("version")
        .help("Print version")
        .action(clap::ArgAction::Version);
    let own = command
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args([help, version].map(|own| own.help_heading("Other")));
    own.mut_args(|own| own.hide_short_help(true)).after_help(short).after_long_help(examples)
}

fn usage(option: &Arg) -> Option<String> {
    let name = option.get_long().filter(|own| !TWINS.iter().any(|end| own.ends_with(end)))?;
    let flag = option.get_short().map_or(format!("--{name}"), |own| format!("-{own}"));
    let value = option
        .get_value_names()
        .and_then(<[_]>::first)
        .filter(|_| option.get_action().takes_values());
    Some(
        value
            .map_or(flag.clone(), |own| format!("{flag} {}", own.split('[').next().unwrap_or(own))),
    )
}
