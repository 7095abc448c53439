//! Text for people that knows which options it mentions, so that each front end can word them.

use std::{cell::RefCell, fmt, ops::Range};

use crate::{Mention, Setting};

/// An error's text, a warning or a note. It prints with the command's flags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    text: String,
    mentions: Vec<(Range<usize>, Mention)>,
}

impl Message {
    /// The text, with the command's flags.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The options that it is about, in order.
    pub fn mentions(&self) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().map(|own| &own.1)
    }

    /// The text, with each option as `word` has it.
    pub fn worded(&self, word: impl Fn(&Mention) -> String) -> String {
        let mut text = self.text.clone();
        self.mentions.iter().rev().for_each(|(at, own)| text.replace_range(at.clone(), &word(own)));
        text
    }

    /// Several, with `separator` between them.
    #[doc(hidden)]
    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>, separator: &str) -> Self {
        let mut all = Self::default();
        for (number, part) in parts.into_iter().enumerate() {
            all.text.push_str(if number > 0 { separator } else { "" });
            all.push(&part.into());
        }
        all
    }

    fn push(&mut self, other: &Self) {
        let shift = self.text.len();
        let moved =
            |(at, own): &(Range<usize>, Mention)| (at.start + shift..at.end + shift, own.clone());
        self.mentions.extend(other.mentions.iter().map(moved));
        self.text.push_str(&other.text);
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl std::error::Error for Message {}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self { text, mentions: Vec::new() }
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Self> for Message {
    fn from(other: &Self) -> Self {
        other.clone()
    }
}

impl From<Mention> for Message {
    fn from(mention: Mention) -> Self {
        let text = mention.to_string();
        Self { mentions: vec![(0..text.len(), mention)], text }
    }
}

impl From<Setting> for Message {
    fn from(setting: Setting) -> Self {
        Mention::from(setting).into()
    }
}

/// As `format!`, for a [`Message`]. Each `{}` takes what can be turned into one, and keeps its mentions.
#[doc(hidden)]
#[macro_export]
macro_rules! message {
    ($text:literal $(, $part:expr)* $(,)?) => {{
        let draft = $crate::Draft::default();
        draft.write(format_args!($text $(, draft.part($part.into()))*))
    }};
}

/// A message that the text and its parts both write to.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Draft(RefCell<Message>);

impl Draft {
    pub fn part(&self, part: Message) -> impl fmt::Display {
        fmt::from_fn(move |_| {
            self.0.borrow_mut().push(&part);
            Ok(())
        })
    }

    pub fn write(mut self: &Self, text: fmt::Arguments<'_>) -> Message {
        _ = fmt::write(&mut self, text);
        self.0.take()
    }
}

impl fmt::Write for &Draft {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.borrow_mut().text.push_str(text);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_mentions_are_worded_anew() {
        let (column, remedy) = ("é --side", message!("give {}", Setting::SitesLayer.set("A")));
        let all = message!("{column} is {}; {} or {}", "odd", remedy, Setting::Whole);
        assert_eq!(all.as_str(), "é --side is odd; give --sites-layer A or --whole");
        let word =
            |own: &Mention| format!("{}={}", own.setting().name(), own.value().unwrap_or("1"));
        assert_eq!(all.worded(word), "é --side is odd; give sites_layer=A or whole=1");
    }
}
