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
    /// What would part two digits, if an element begins or ends here.
    edge: Option<char>,
    /// The last place where digits met across such an edge.
    seam: Option<(usize, char)>,
}

impl Content {
    pub fn of(nodes: &[Node], element: usize) -> Self {
        let is_of_prose = !matches!(nodes[element].name(), "td" | "th");
        let mut content = Self { is_of_prose, ..Self::default() };
        let row = nodes[element].parent.filter(|_| !is_of_prose);
        if !row.into_iter().chain([element]).any(|it| is_struck(&nodes[it])) {
            content.add_children(nodes, element);
        }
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
                _ if is_unseen(node) || is_struck(node) || is_hidden(nodes, node) => {}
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
        let is_smaller = ["small", "sub"].contains(&nodes[element].name())
            || style(&nodes[element], "font-size").is_some();
        self.edge = if is_smaller { Some(' ') } else { self.edge.or(Some('\n')) };
        self.add_children(nodes, element);
        self.edge = Some('\n');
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

    /// `1<small>3/16</small>` is not 13/16. In the same type it may be either, and becomes two lines.
    fn keep_fraction_apart(&mut self, next: char) {
        let is_digit = |c: char| c.is_ascii_digit();
        if let Some(gap) =
            self.edge.take().filter(|_| is_digit(next) && self.text.ends_with(is_digit))
        {
            self.seam = Some((self.text.len(), gap));
        } else if let Some((at, gap)) = self.seam.take_if(|_| matches!(next, '/' | '⁄'))
            && self.text.get(at..).is_some_and(|it| !it.is_empty() && it.chars().all(is_digit))
        {
            self.text.insert(at, gap);
        }
    }

    fn push(&mut self, text: &str) {
        for c in text.chars() {
            if self.text.len() >= LONGEST_TEXT {
                self.is_cut = true;
                return;
            }
            self.keep_fraction_apart(c);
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

/// What the element's own `style` last says of a property, in lower case.
fn style(node: &Node, property: &str) -> Option<String> {
    let declarations = node.attribute("style")?.rsplit(';').filter_map(|it| it.split_once(':'));
    let mut own = declarations.filter(|it| it.0.trim().eq_ignore_ascii_case(property));
    Some(own.next()?.1.split('!').next()?.trim().to_ascii_lowercase())
}

fn is_struck(node: &Node) -> bool {
    let values = ["text-decoration", "text-decoration-line"].map(|it| style(node, it));
    values.iter().flatten().any(|it| it.contains("line-through"))
}

fn is_hidden(nodes: &[Node], node: &Node) -> bool {
    let is =
        |property, values: &[&str]| style(node, property).is_some_and(|it| values.contains(&&*it));
    let is_zero = |property| {
        style(node, property)
            .is_some_and(|it| it.starts_with('0') && !it.contains(|c| matches!(c, '1'..='9')))
    };
    // Pages set these two on a box, and undo them on what is in it.
    let is_plain = || node.children.iter().all(|it| nodes[*it].name().is_empty());
    node.attribute("hidden").is_some()
        || is("display", &["none"])
        || is("visibility", &["hidden", "collapse"])
        || is_zero("opacity")
        || (is_zero("font-size") || is("color", &["transparent"])) && is_plain()
}
