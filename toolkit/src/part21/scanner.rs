//! Splits a file into statements, one at a time.

use std::io::{BufRead, Read};

use super::{END, Fault, skip};

/// A tessellated solid is one statement.
const LONGEST_STATEMENT: usize = 512 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Syntax,
    String,
    Comment,
}

pub struct Scanner<R> {
    input: R,
    line: usize,
    /// The bytes up to the next `;`, which may be in a string or a comment.
    chunk: Vec<u8>,
    statement: Vec<u8>,
}

impl<R: BufRead> Scanner<R> {
    pub fn new(input: R) -> Self {
        Self { input, line: 1, chunk: Vec::new(), statement: Vec::new() }
    }

    /// The next statement and its line. It has no `;`, comments or line breaks, its keywords are
    /// in upper case, and each apostrophe in its strings is doubled.
    pub fn next(&mut self) -> Result<(usize, &[u8]), Fault> {
        self.statement.clear();
        let (mut within, mut first_line) = (Within::Syntax, None);
        loop {
            let line = self.read_chunk()?;
            let line = *first_line.get_or_insert(line);
            let fault = |cause: &str| Fault { line, cause: cause.to_owned() };
            let Some(after) = self.take_chunk(within) else {
                return Err(fault("a string is not closed"));
            };
            within = after;
            if self.chunk.last() != Some(&b';') {
                // Some programs leave out the very last semicolon.
                if self.statement.trim_ascii() == END {
                    return Ok((line, END));
                }
                return Err(fault("it is cut short: it ends before END-ISO-10303-21"));
            }
            if within == Within::Syntax {
                self.statement.pop();
                return Ok((line, self.statement.trim_ascii()));
            }
        }
    }

    /// Passes what it can, of the instances that come next and are of no `wanted` entity.
    pub fn skip_unwanted(&mut self, wanted: impl Fn(&[u8]) -> bool) {
        // An error is met again by the next reading.
        let Ok(buffer) = self.input.fill_buf() else { return };
        let mut rest = buffer;
        while let Some(after) = skip::unwanted(rest, &wanted) {
            rest = after;
        }
        let length = buffer.len() - rest.len();
        self.line += memchr::memchr_iter(b'\n', &buffer[..length]).count();
        self.input.consume(length);
    }

    /// Gives the line on which the chunk's words begin.
    fn read_chunk(&mut self) -> Result<usize, Fault> {
        self.chunk.clear();
        let room = LONGEST_STATEMENT.saturating_sub(self.statement.len());
        let read = self.input.by_ref().take(room as u64).read_until(b';', &mut self.chunk);
        if read.map_err(|error| Fault { line: self.line, cause: error.to_string() })? == room {
            let cause = format!("a statement is longer than {} MiB", LONGEST_STATEMENT >> 20);
            return Err(Fault { line: self.line, cause });
        }
        let mut first_line = None;
        // A line may break anywhere, even within a keyword or a doubled apostrophe.
        self.chunk.retain(|&byte| {
            if byte == b'\n' {
                self.line += 1;
            } else if byte > b' ' && first_line.is_none() {
                first_line = Some(self.line);
            }
            byte != b'\n' && byte != b'\r'
        });
        Ok(first_line.unwrap_or(self.line))
    }

    /// Adds the chunk to the statement. `None` if a string has run on into another statement.
    fn take_chunk(&mut self, mut within: Within) -> Option<Within> {
        let statement = &mut self.statement;
        let mut has_semicolon = within == Within::String;
        let mut rest = self.chunk.as_slice();
        while let [byte, after @ ..] = rest {
            rest = after;
            match (within, byte, after) {
                (Within::Syntax, b'/', [b'*', after @ ..]) => {
                    (within, rest) = (Within::Comment, after);
                }
                (Within::Comment, b'*', [b'/', after @ ..]) => {
                    (within, rest) = (Within::Syntax, after);
                }
                (Within::Comment, ..) => {}
                (Within::Syntax, b'\'', _) => {
                    statement.push(b'\'');
                    (within, has_semicolon) = (Within::String, false);
                }
                (Within::Syntax, ..) => statement.push(byte.to_ascii_uppercase()),
                // After `\S\` the standard does not double an apostrophe.
                (Within::String, b'\'', [b'\'', after @ ..])
                    if !(statement.ends_with(b"\\S\\") && ends_value(after)) =>
                {
                    statement.extend(b"''");
                    rest = after;
                }
                (Within::String, b'\'', _) if ends_value(after) => {
                    statement.push(b'\'');
                    within = Within::Syntax;
                }
                (Within::String, b'\'', _) if has_semicolon => return None,
                // Some programs write `'Bob's part'`.
                (Within::String, b'\'', _) => statement.extend(b"''"),
                (Within::String, ..) => statement.push(*byte),
            }
        }
        Some(within)
    }
}

fn ends_value(after: &[u8]) -> bool {
    matches!(after.trim_ascii_start(), [] | [b',' | b')' | b';', ..] | [b'/', b'*', ..])
}
