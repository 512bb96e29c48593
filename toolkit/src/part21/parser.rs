//! Reads one statement, as the scanner gives it.

use super::{Value, text};

const DEEPEST_LIST: usize = 64;

/// The number and the rest of `#12 = ...`.
pub fn named(statement: &[u8]) -> Result<(u64, &[u8]), String> {
    let parts = statement.iter().position(|&byte| byte == b'=').and_then(|at| {
        let id = str::from_utf8(statement.get(1..at)?).ok()?.trim().parse().ok()?;
        Some((id, statement[at + 1..].trim_ascii()))
    });
    parts.ok_or_else(|| "an instance should begin with its number, such as #12=".to_owned())
}

/// The entity of a simple instance. For a complex one, every word before a bracket: its entities,
/// and perhaps more.
pub fn keywords(body: &[u8]) -> impl Iterator<Item = &[u8]> {
    // Any kind of space may stand before a bracket, and the encoding is not yet known.
    let words = body.split_inclusive(|&byte| byte == b'(').map(|piece| {
        let mut words = piece.strip_suffix(b"(")?.rsplit(|&byte| !is_in_keyword(byte.into()));
        words.find(|word| !word.is_empty())
    });
    let is_simple = words.clone().next().flatten().is_some();
    words.take(if is_simple { 1 } else { usize::MAX }).flatten()
}

/// `A(...)`, or `(A(...) B(...))`.
pub fn records(body: &str) -> Result<Vec<(String, Vec<Value>)>, String> {
    let mut parser = Parser(body);
    let mut records = Vec::new();
    let is_complex = parser.take('(');
    loop {
        records.push((parser.keyword()?, parser.list(0)?));
        if !is_complex || parser.take(')') {
            break;
        }
    }
    if parser.0.trim().is_empty() { Ok(records) } else { Err(parser.lacks("a semicolon")) }
}

fn is_in_keyword(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '!'
}

/// What is left to read.
struct Parser<'a>(&'a str);

impl<'a> Parser<'a> {
    fn take(&mut self, mark: char) -> bool {
        self.0 = self.0.trim_start();
        self.0.strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let text = self.0.trim_start();
        let (run, rest) = text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()));
        self.0 = rest;
        run
    }

    fn lacks(&self, what: &str) -> String {
        match self.0.trim().chars().take(20).collect::<String>() {
            rest if rest.is_empty() => format!("lacks {what} at its end"),
            rest => format!("lacks {what} before {rest:?}"),
        }
    }

    fn close(&mut self, mark: char, value: Value) -> Result<Value, String> {
        if self.take(mark) { Ok(value) } else { Err(self.lacks(&format!("`{mark}`"))) }
    }

    fn keyword(&mut self) -> Result<String, String> {
        match self.run(is_in_keyword) {
            "" => Err(self.lacks("a name or a value")),
            keyword => Ok(keyword.to_owned()),
        }
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Value>, String> {
        if depth > DEEPEST_LIST {
            return Err(format!("has lists more than {DEEPEST_LIST} deep"));
        }
        if !self.take('(') {
            return Err(self.lacks("`(`"));
        }
        let mut values = Vec::new();
        while !self.take(')') {
            if !values.is_empty() && !self.take(',') {
                return Err(self.lacks("`,` or `)`"));
            }
            values.push(self.value(depth + 1)?);
        }
        Ok(values)
    }

    fn value(&mut self, depth: usize) -> Result<Value, String> {
        if self.take('$') || self.take('*') || self.0.starts_with([',', ')']) {
            Ok(Value::Absent)
        } else if self.take('\'') {
            self.string()
        } else if self.take('#') {
            let id = self.run(|c| c.is_ascii_digit()).parse();
            id.map(Value::Reference).map_err(|_| self.lacks("an instance's number"))
        } else if self.take('"') {
            let digits = self.run(|c| c.is_ascii_hexdigit()).to_owned();
            self.close('"', Value::Binary(digits))
        } else if self.0.starts_with('(') {
            self.list(depth).map(Value::List)
        } else if self.0.trim_start_matches(['+', '-', '.']).starts_with(char::is_numeric) {
            Ok(Value::Number(self.run(|c| c.is_ascii_digit() || "+-.E".contains(c)).to_owned()))
        } else if self.take('.') {
            let item = self.keyword()?;
            self.close('.', Value::Enumeration(item))
        } else {
            let (name, values) = (self.keyword()?, self.list(depth)?);
            Ok(Value::Typed(name, Box::new(values.into_iter().next().unwrap_or(Value::Absent))))
        }
    }

    fn string(&mut self) -> Result<Value, String> {
        let mut written = String::new();
        loop {
            let (piece, rest) = self.0.split_once('\'').ok_or("has a string that is not closed")?;
            written.push_str(piece);
            self.0 = rest.strip_prefix('\'').unwrap_or(rest);
            if !rest.starts_with('\'') {
                return Ok(Value::Text(text::unescape(&written)));
            }
            written.push('\'');
        }
    }
}
