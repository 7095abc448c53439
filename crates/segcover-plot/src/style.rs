//! What the picture and the page share.

use serde::Serialize;

/// The colour of each layer. Layers also differ in shape, so that none relies on colour alone.
#[derive(Serialize)]
pub(crate) struct Palette {
    pub(crate) links: &'static str,
    pub(crate) squares: &'static str,
    pub(crate) ends: &'static str,
    pub(crate) sites: &'static str,
    pub(crate) chosen: &'static str,
    pub(crate) numbers: &'static str,
    pub(crate) existing: &'static str,
    pub(crate) uncovered: &'static str,
    pub(crate) weights: &'static str,
    pub(crate) avoid: &'static str,
    pub(crate) inside: &'static str,
    pub(crate) background: &'static str,
}

pub(crate) const PALETTE: Palette = Palette {
    links: "#555555",
    squares: "#0072b2",
    ends: "#000000",
    sites: "#cc79a7",
    chosen: "#f0e442",
    numbers: "#003f63",
    existing: "#009e73",
    uncovered: "#d55e00",
    weights: "#e69f00",
    avoid: "#882255",
    inside: "#117733",
    background: "#b0b0b0",
};

/// Text that is inert in XML and HTML, with the characters that XML forbids replaced.
pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\n' => escaped.push('\n'),
            '\u{fffe}' | '\u{ffff}' => escaped.push('\u{fffd}'),
            _ if character.is_control() => escaped.push('\u{fffd}'),
            _ => escaped.push(character),
        }
    }
    escaped
}
