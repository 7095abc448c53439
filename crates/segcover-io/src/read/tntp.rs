//! The link and node files of the Transportation Networks collection.

use std::path::{Path, PathBuf};

use segcover_core::{Setting, message};

use super::{
    features::Features,
    numbers::{is_number, plain},
    reading::{Reading, Role},
    source::filled_lines,
};
use crate::error::{Error, Result};

pub(super) fn read(text: &str, reading: Reading<'_>) -> Result<Features> {
    let Some((_, first)) = filled_lines(text).next() else { return Err(Error::new("it is empty")) };
    // A node file alone is points to cover.
    let is_node_file = first.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("node"));
    if reading.role == Role::Links && !is_node_file {
        read_links(text, reading)
    } else {
        read_nodes(text)
    }
}

fn read_links(text: &str, reading: Reading<'_>) -> Result<Features> {
    let mut features = Features::new("TNTP");
    let nodes = reading.nodes.ok_or_else(|| {
        Error::new("its links name nodes")
            .with_remedy(message!("give the node file with {}", Setting::Nodes.set("FILE")))
    })?;
    features.origin.joins_nodes = true;

    let (mut names, mut promised) = (Vec::new(), None);
    for (place, line) in filled_lines(text) {
        if let Some(count) = line.strip_prefix("<NUMBER OF LINKS>") {
            promised = count.trim().parse::<u32>().ok().map(|count| (place, count));
        } else if let Some(header) = line.strip_prefix('~').filter(|_| features.record_count() == 0)
        {
            // Names hold spaces in files that have tabs.
            let is_gap =
                |c: char| c == ';' || c == '\t' || (c == ' ' && !header.trim().contains('\t'));
            names = header.split(is_gap).map(str::trim).filter(|name| !name.is_empty()).collect();
        } else if !line.starts_with(['<', '~']) {
            let mut add = || {
                let values = values(line);
                let [from, to, ..] = values[..] else {
                    return Err(Error::new("a link needs two nodes"));
                };
                features.begin(place)?;
                names
                    .iter()
                    .zip(&values)
                    .try_for_each(|(name, value)| features.set(name, value))?;
                features.push_link(nodes.get(from)?, &[], nodes.get(to)?);
                Ok(())
            };
            add().map_err(|error| error.at(place))?;
        }
    }
    match promised.filter(|&(_, count)| count != features.record_count()) {
        Some((place, count)) => {
            let cause = format!("it promises {count} links, but has {}", features.record_count());
            Err(Error::new(cause)
                .at(place)
                .with_remedy("check that the file is whole, or correct the number"))
        }
        None => Ok(features),
    }
}

/// `Name_node.tntp` beside `Name_net.tntp`.
pub(super) fn node_file(path: &Path) -> Option<PathBuf> {
    let (stem, ending) = path.file_name()?.to_str()?.rsplit_once("_net.")?;
    ending
        .to_lowercase()
        .starts_with("tntp")
        .then(|| path.with_file_name(format!("{stem}_node.{ending}")))
}

fn read_nodes(text: &str) -> Result<Features> {
    let mut features = Features::new("TNTP");
    for (index, (place, line)) in
        filled_lines(text).filter(|(_, line)| !line.starts_with(['<', '~'])).enumerate()
    {
        let mut add = || match values(line)[..] {
            ref names if index == 0 && !names.iter().any(|name| is_number(name)) => Ok(()),
            [id, x, y, ..] => {
                features.begin(place)?;
                features.set("id", id)?;
                features.push_link(
                    Some([plain(x, "x coordinate")?, plain(y, "y coordinate")?]),
                    &[],
                    None,
                );
                Ok(())
            }
            _ => Err(Error::new("a node needs an id, an x and a y")),
        };
        add().map_err(|error| error.at(place))?;
    }
    Ok(features)
}

fn values(line: &str) -> Vec<&str> {
    line.trim_end_matches(';').split_whitespace().collect()
}
