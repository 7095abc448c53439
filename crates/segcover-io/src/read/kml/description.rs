//! The attributes that ArcGIS, GeoServer and others write into a description, as HTML or as lines.

use crate::read::{features::Features, numbers::is_missing, xml::unescaped};

/// A longer text before a colon is a sentence, and no name.
const MOST_WORDS_IN_NAME: usize = 4;

/// Adds a column for each name in the descriptions. The placemarks' own fields win.
pub(super) fn add_attributes(features: &mut Features) {
    let (records, attributes) = (0..features.record_count(), &mut features.attributes);
    let own = attributes.names().len();
    attributes.own_columns = own;
    let Some(descriptions) = attributes.names().position(|name| name == "description") else {
        return;
    };
    for record in records {
        for (name, value) in pairs(&rows(attributes.get(descriptions, record))) {
            // Past the limit of columns, the description itself still has it all.
            if let Ok(column) = attributes.column(name)
                && !is_missing(value)
            {
                attributes.set(column, record, value);
            }
        }
    }
}

/// The text of each row of a table, cell by cell. Outside tables, each line is a row of one cell.
fn rows(html: &str) -> Vec<Row> {
    let (mut rows, mut in_cell) = (vec![Row::default()], false);
    for (index, piece) in html.split('<').enumerate() {
        let (tag, text) = match piece.split_once('>') {
            Some((tag, text)) if index > 0 && !tag.starts_with(' ') => (tag, text.to_owned()),
            _ => ("", format!("{}{piece}", if index > 0 { "<" } else { "" })),
        };
        let mut name = tag.split_whitespace().next().unwrap_or_default().to_ascii_lowercase();
        name.truncate(name.trim_end_matches('/').len());
        match name.as_str() {
            "script" | "style" => continue,
            "td" | "th" if let Some(row) = rows.last_mut() => {
                row.cells.retain(|_| row.is_of_table);
                row.cells.push(String::new());
                row.has_values |= name == "td";
                (row.is_of_table, in_cell) = (true, true);
            }
            "/td" | "/th" => in_cell = false,
            "br" | "p" | "/p" | "div" | "/div" if in_cell => append(&mut rows, " "),
            "tr" | "/tr" | "br" | "p" | "/p" | "li" | "/li" | "div" | "/div" => {
                rows.push(Row::default());
                in_cell = false;
            }
            _ => {}
        }
        for (number, line) in unescaped(&text).split('\n').enumerate() {
            let is_of_table = rows.last().is_some_and(|row| row.is_of_table);
            match number {
                0 => {}
                _ if is_of_table => append(&mut rows, " "),
                _ => rows.push(Row::default()),
            }
            append(&mut rows, line);
        }
    }
    rows.retain(|row| row.cells.iter().any(|cell| !cell.trim().is_empty()));
    rows
}

#[derive(Default)]
struct Row {
    cells: Vec<String>,
    is_of_table: bool,
    /// Whether it has other cells than headings.
    has_values: bool,
}

fn append(rows: &mut [Row], text: &str) {
    let Some(row) = rows.last_mut() else { return };
    match row.cells.last_mut() {
        Some(cell) => cell.push_str(text),
        None => row.cells.push(text.to_owned()),
    }
}

/// Names with their values: from a row of names above one of values, from rows of two cells, or
/// from lines such as `depth: 2`.
fn pairs(rows: &[Row]) -> Vec<(&str, &str)> {
    let table: Vec<_> = rows.iter().filter(|row| row.cells.len() > 1).collect();
    let pairs: Vec<_> = match table[..] {
        [names, values]
            if names.cells.len() == values.cells.len()
                && (names.cells.len() > 2 || !names.has_values && is_across(names)) =>
        {
            names.cells.iter().zip(&values.cells).map(|(name, value)| (&**name, &**value)).collect()
        }
        _ => rows.iter().filter_map(pair).collect(),
    };
    let trimmed =
        pairs.into_iter().map(|(name, value)| (name.trim().trim_end_matches(':'), value.trim()));
    trimmed.filter(|(name, _)| name.contains(char::is_alphabetic)).collect()
}

/// Two headings may also stand over a column of names and one of values.
fn is_across(headings: &Row) -> bool {
    !headings.cells[1].to_lowercase().contains("value")
}

fn pair(row: &Row) -> Option<(&str, &str)> {
    match &row.cells[..] {
        [name, value] if row.has_values => Some((name, value)),
        [line] => line.split_once([':', '=']).filter(|(name, value)| {
            name.split_whitespace().count() <= MOST_WORDS_IN_NAME && !value.starts_with("//")
        }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_of_listing_attributes_gives_the_same() {
        for description in [
            "<table><tr><td>Title</td></tr><tr><td><table>\n<tr>\n<td>ID</td>\n<td>A&amp;B</td>\n</tr><tr \
             bgcolor=\"#eee\"><td>Load</td><td>12</td></tr></table></td></tr></table><script>a = 1</script>",
            "<TABLE><TR><TH>Field</TH><TH>Value</TH></TR><TR><TH>ID</TH><TD>A&B</TD><TR><TH>Load<TD>12</TABLE>",
            "<table><tr><th>ID</th><th>Load</th></tr><tr><td>A&amp;B</td><td>12</td></tr></table>",
            "<h4>mains</h4><ul><li><b><span>ID</span>:</b> <span>A&amp;B</span></li><li><b>Load:</b> 12</li></ul>",
            "<b>ID</b> = A&amp;B<br/>Load = 12<br>https://example.org",
            "ID: A&B\nLoad: 12\nIf the gate is locked, ring this number: 555",
        ] {
            assert_eq!(pairs(&rows(description)), [("ID", "A&B"), ("Load", "12")], "{description}");
        }
    }
}
