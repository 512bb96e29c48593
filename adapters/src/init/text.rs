//! Writes comments. Nothing that a file or its name holds can end one.

pub use pdml_toolkit::wording::counted;

use std::fmt::{Display, Write};

const WIDTH: usize = 100;

#[derive(Default)]
pub struct Text(String);

impl Text {
    /// Words for the reader, behind `##`. They stay a comment when a whole block is uncommented.
    pub fn note(&mut self, words: impl Display) {
        self.wrapped("##", &words.to_string());
    }

    /// A note that belongs to the one before.
    pub fn detail(&mut self, words: impl Display) {
        self.wrapped("##  ", &words.to_string());
    }

    /// A line of TOML, behind `# `. Others' text in it must come from [`string`].
    pub fn setting(&mut self, line: impl Display) {
        let _ = writeln!(self.0, "# {line}");
    }

    /// A line for another file. Others' text in it must come from [`string`].
    pub fn verbatim(&mut self, line: impl Display) {
        let _ = writeln!(self.0, "## {line}");
    }

    pub fn gap(&mut self) {
        self.0.push('\n');
    }

    fn wrapped(&mut self, lead: &str, words: &str) {
        let mut line = lead.to_owned();
        for word in words.split(|c| c == ' ' || is_hidden(c)).filter(|word| !word.is_empty()) {
            if line.len() > lead.len() + 2 && line.len() + word.len() >= WIDTH {
                let _ = writeln!(self.0, "{line}");
                line = if lead == "##" { lead.to_owned() } else { format!("{lead}  ") };
            }
            let _ = write!(line, " {word}");
        }
        let _ = writeln!(self.0, "{line}");
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.0
    }
}

/// A TOML string, on one line.
pub fn string(text: &str) -> String {
    let mut string = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => string.extend(['\\', c]),
            _ if is_hidden(c) => drop(write!(string, "\\u{:04X}", u32::from(c))),
            _ => string.push(c),
        }
    }
    string + "\""
}

/// What TOML forbids in a comment, or an editor may take for the end of a line.
fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}
