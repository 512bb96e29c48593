//! What an element says to someone who reads the page.

use super::tree::Node;

/// More of one cell or paragraph is not read.
pub const LONGEST_TEXT: usize = 2_000;

pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

const UNSEEN: &str = "script style template noscript iframe noembed noframes svg select textarea \
                      del s strike";
const BLOCKS: &str = "address article aside blockquote br caption center dd div dl dt figcaption \
                      figure footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section \
                      table td th tr ul";

#[derive(Debug, Clone, Default)]
pub struct Content {
    /// Lines stay apart, so that two numbers never run into one. Raised digits are superscript
    /// characters, since only their setting tells a power from a footnote's mark.
    pub text: String,
    pub links: Vec<String>,
    /// Whether a footnote's mark was left out of the text.
    pub has_footnote: bool,
    pub is_cut: bool,
    pictures: String,
    is_of_prose: bool,
}

impl Content {
    pub fn of(nodes: &[Node], element: usize) -> Self {
        let is_of_prose = !matches!(nodes[element].name(), "td" | "th");
        let mut content = Self { is_of_prose, ..Self::default() };
        content.add_children(nodes, element);
        // Such as a tick.
        if content.text.trim().is_empty() {
            content.text = std::mem::take(&mut content.pictures);
        }
        let lines = content.text.lines().map(str::trim).filter(|line| !line.is_empty());
        content.text = lines.collect::<Vec<_>>().join("\n");
        content
    }

    pub fn line(&self) -> String {
        self.text.replace('\n', " ")
    }

    fn add_children(&mut self, nodes: &[Node], parent: usize) {
        for &child in &nodes[parent].children {
            if self.is_cut {
                return;
            }
            let node = &nodes[child];
            match node.name() {
                "" => self.push(&node.text),
                _ if is_unseen(node) || is_hidden(node) => {}
                "img" if self.pictures.is_empty() => {
                    let words = node.attribute("alt").unwrap_or_default();
                    self.pictures = words.chars().take(LONGEST_TEXT / 4).collect();
                }
                // With no doctype, a paragraph that is not closed takes in the table after it.
                "table" if self.is_of_prose => {}
                "sup" => self.add_raised(nodes, child),
                _ if is_block(node) => {
                    self.text.push('\n');
                    self.add_children(nodes, child);
                    self.text.push('\n');
                }
                _ => self.add_inline(nodes, child),
            }
        }
    }

    fn add_inline(&mut self, nodes: &[Node], element: usize) {
        let start = self.text.len();
        self.add_children(nodes, element);
        let Some(target) = nodes[element].attribute("href").map(str::trim) else { return };
        let words = self.text[start..].trim();
        if target.is_empty() || target.starts_with('#') {
            if !self.text[..start].trim().is_empty() && is_mark(words) {
                self.text.truncate(start);
                self.has_footnote = true;
            }
        } else if self.links.iter().map(String::len).sum::<usize>() + target.len() <= LONGEST_TEXT {
            self.links.push(target.to_owned());
        } else {
            self.is_cut = true;
        }
    }

    fn add_raised(&mut self, nodes: &[Node], element: usize) {
        let start = self.text.len();
        self.add_children(nodes, element);
        let words = self.text.split_off(start);
        let raise = |c: char| match c {
            '-' | '−' | '–' => Some('⁻'),
            _ => c.to_digit(10).map(|digit| RAISED_DIGITS[digit as usize]),
        };
        if let Some(raised) = words.trim().chars().map(raise).collect::<Option<String>>() {
            self.text.push_str(&raised);
        } else if is_mark(words.trim()) {
            self.has_footnote = true;
        } else {
            // Such as a tolerance, which must not pass for more digits.
            self.text.push('\n');
            self.text.push_str(&words);
        }
    }

    fn push(&mut self, text: &str) {
        for c in text.chars() {
            if self.text.len() >= LONGEST_TEXT {
                self.is_cut = true;
                return;
            }
            match c {
                _ if c.is_whitespace() && self.text.ends_with(' ') => {}
                _ if c.is_whitespace() => self.text.push(' '),
                '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => {}
                '\u{2010}' | '\u{2011}' => self.text.push('-'),
                _ if c.is_control() => {}
                _ => self.text.push(c),
            }
        }
    }
}

/// Such as `1)`, `[2]`, `a`, `1,3` or `**`.
fn is_mark(words: &str) -> bool {
    let is_one = |mark: &str| {
        let mark = mark.trim_matches(|c| " ()[]⁽⁾".contains(c));
        mark.chars().count() == 1 && mark.chars().all(char::is_alphabetic)
            || mark.chars().count() <= 2 && mark.chars().all(char::is_numeric)
            || mark.chars().all(|c| "*†‡§".contains(c))
    };
    !words.is_empty() && words.split(',').all(is_one)
}

pub fn is_block(node: &Node) -> bool {
    BLOCKS.split(' ').any(|name| name == node.name())
}

/// Struck text is among these: it is what a value used to be.
pub fn is_unseen(node: &Node) -> bool {
    UNSEEN.split(' ').any(|name| name == node.name())
}

fn is_hidden(node: &Node) -> bool {
    let style = node.attribute("style").unwrap_or_default().chars().take(LONGEST_TEXT);
    let style: String = style.filter(|c| !c.is_whitespace()).collect();
    node.attribute("hidden").is_some() || style.to_ascii_lowercase().contains("display:none")
}
