//! Walks through well-formed XML. It loads nothing, and expands no entity but XML's own.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::BufRead;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::escape::{EscapeError, resolve_xml_entity};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::scalar::quoted;
use super::xml::{is_blank, is_name, is_xml_char};
use crate::Fault;

/// How deeply elements may nest.
pub(super) const DEEPEST: usize = 128;
const MOST_ATTRIBUTES: usize = 256;

const IS_IN_PLAIN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-');
        byte += 1;
    }
    table
};

#[derive(Debug, Clone, Copy)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    /// The attributes as they are written.
    pub attributes: &'a str,
    /// The offset of the `<`.
    pub at: usize,
}

pub(super) enum Node<'a> {
    Start(Tag<'a>),
    /// A piece of text: references, comments and CDATA sections split it.
    Text(Cow<'a, str>),
    End,
}

/// An element with nothing but plain text, as nearly all of a view's are.
pub(super) struct Leaf<'a> {
    pub tag: Tag<'a>,
    pub text: &'a str,
    /// How many bytes it takes, with its tags.
    length: usize,
}

pub(super) struct Cursor<'a> {
    xml: &'a str,
    reader: Reader<&'a [u8]>,
    open: Vec<Tag<'a>>,
    /// The innermost open element was written `<so/>`.
    ends_at_once: bool,
    /// The reader has just given a start tag or an end tag, and has looked at nothing after it.
    is_after_tag: bool,
    /// The last offset whose line was asked for, and that line.
    counted: Cell<(usize, usize)>,
}

impl<'a> Cursor<'a> {
    pub fn new(xml: &'a str) -> Self {
        let xml = xml.trim_start_matches('\u{feff}');
        let mut reader = Reader::from_str(xml);
        reader.config_mut().check_comments = true;
        let (open, counted) = (Vec::new(), Cell::new((0, 1)));
        Self { xml, reader, open, ends_at_once: false, is_after_tag: false, counted }
    }

    /// Refuses the characters that XML does not allow anywhere, which quick-xml lets through.
    pub fn check_characters(&self) -> Result<(), Fault> {
        const BLOCK: usize = 256;
        let is_suspect = |byte: u8| {
            (byte < 0x20 && byte != b'\n' && byte != b'\r' && byte != b'\t') || byte == 0xEF
        };
        for (number, block) in self.xml.as_bytes().chunks(BLOCK).enumerate() {
            // With no early exit, this compiles to vector instructions.
            if !block.iter().fold(false, |found, byte| found | is_suspect(*byte)) {
                continue;
            }
            let suspects = (number * BLOCK..).zip(block).filter(|(_, byte)| is_suspect(**byte));
            for (at, _) in suspects {
                if let Some(character) = self.xml[at..].chars().next().filter(|c| !is_xml_char(*c))
                {
                    return Err(Fault::at(self.line(at), forbidden(character)));
                }
            }
        }
        Ok(())
    }

    /// Reads up to the root's start tag.
    pub fn root(&mut self) -> Result<Tag<'a>, Fault> {
        loop {
            let at = self.offset();
            match self.event()? {
                Event::Start(start) => return self.enter(&start, at, false),
                Event::Empty(start) => return self.enter(&start, at, true),
                Event::Decl(_) if at == 0 => {}
                Event::Decl(_) => {
                    return Err(self.fault_at(at, "nothing may stand before the XML declaration"));
                }
                Event::Comment(_) | Event::PI(_) | Event::DocType(_) => {}
                Event::Text(text) if is_blank(&text) => {}
                Event::Eof => {
                    return Err(self.fault_at(at, "the document is empty: it has no root element"));
                }
                _ => {
                    return Err(
                        self.fault_at(at, "this is not XML: text stands before the root element")
                    );
                }
            }
        }
    }

    /// The next thing in the innermost open element.
    pub fn next(&mut self) -> Result<Node<'a>, Fault> {
        if std::mem::take(&mut self.ends_at_once) {
            self.open.pop();
            return Ok(Node::End);
        }
        loop {
            let at = self.offset();
            return match self.event()? {
                Event::Start(start) => self.enter(&start, at, false).map(Node::Start),
                Event::Empty(start) => self.enter(&start, at, true).map(Node::Start),
                Event::End(_) => {
                    self.open.pop();
                    Ok(Node::End)
                }
                Event::Text(text) if text.contains('>') && text.contains("]]>") => {
                    Err(self.fault_at(at, "text cannot hold ]]>; write ]]&gt;"))
                }
                Event::Text(text) => Ok(Node::Text(text.into_inner())),
                Event::CData(text) => Ok(Node::Text(text.into_inner())),
                Event::GeneralRef(name) => {
                    expand(&name).map(Node::Text).map_err(|cause| self.fault_at(at, cause))
                }
                Event::Comment(_) | Event::PI(_) => continue,
                Event::Decl(_) | Event::DocType(_) => {
                    Err(self.fault_at(at, "a declaration may stand only before the root element"))
                }
                Event::Eof => Err(self
                    .fault_at(at, "the document is cut short: it ends before this element does")),
            };
        }
    }

    /// The next child, if it is a leaf, without the cost of its four events. It is not read
    /// until it is given to [`Self::pass`], but the white space before any tag is.
    #[inline]
    pub fn leaf(&mut self) -> Option<Leaf<'a>> {
        if !self.is_after_tag || self.ends_at_once || self.open.len() == DEEPEST {
            return None;
        }
        let rest = self.xml.get(self.offset()..)?;
        let blank = rest.bytes().position(|byte| !matches!(byte, b' ' | b'\n' | b'\t' | b'\r'))?;
        let element = rest[blank..].strip_prefix('<')?;
        self.reader.stream().consume(blank);
        if !element.as_bytes().first()?.is_ascii_alphabetic() {
            return None;
        }
        let end = element.bytes().position(|byte| !IS_IN_PLAIN_NAME[usize::from(byte)])?;
        let (name, rest) = element.split_at(end);
        let (text, rest) = if let Some(rest) = rest.strip_prefix('>') {
            let end = rest.bytes().position(|byte| matches!(byte, b'<' | b'>' | b'&'))?;
            let (text, rest) = rest.split_at(end);
            (text, rest.strip_prefix("</")?.strip_prefix(name)?.strip_prefix('>')?)
        } else {
            ("", rest.strip_prefix("/>")?)
        };
        let tag = Tag { name, attributes: "", at: self.offset() };
        Some(Leaf { tag, text, length: 1 + element.len() - rest.len() })
    }

    #[inline]
    pub fn pass(&mut self, leaf: &Leaf) {
        self.reader.stream().consume(leaf.length);
    }

    /// Passes over the element that has just started, and gives its whole text.
    pub fn skip(&mut self, element: Tag<'a>) -> Result<&'a str, Fault> {
        let depth = self.open.len();
        self.check_tag(element)?;
        while self.open.len() >= depth {
            if let Some(leaf) = self.leaf() {
                self.pass(&leaf);
            } else if let Node::Start(tag) = self.next()? {
                self.check_tag(tag)?;
            }
        }
        Ok(&self.xml[element.at..self.offset()])
    }

    fn check_tag(&self, tag: Tag<'a>) -> Result<(), Fault> {
        if !is_name(tag.name) {
            return Err(Fault::at(
                self.line(tag.at),
                "this < starts no element; in text, write &lt;",
            ));
        }
        self.attributes(tag).map(drop)
    }

    /// Reads what follows the root's end tag.
    pub fn finish(&mut self) -> Result<(), Fault> {
        loop {
            let at = self.offset();
            match self.event()? {
                Event::Eof => return Ok(()),
                Event::Comment(_) | Event::PI(_) => {}
                Event::Text(text) if is_blank(&text) => {}
                Event::Start(_) | Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => {
                    return Err(self.fault_at(
                        at,
                        "a second document starts here; a document has one root element",
                    ));
                }
                _ => return Err(self.fault_at(at, "text stands after the root element")),
            }
        }
    }

    /// The attributes' names and values.
    pub fn attributes(&self, tag: Tag<'a>) -> Result<Vec<(&'a str, Cow<'a, str>)>, Fault> {
        let mut attributes = Vec::new();
        if tag.attributes.is_empty() {
            return Ok(attributes);
        }
        for attribute in Attributes::new(tag.attributes, 0).with_checks(false) {
            let malformed = || {
                self.fault(tag, "an attribute is malformed; write name=\"value\", with &lt; for <")
            };
            let attribute = attribute.map_err(|_| malformed())?;
            let name = attribute.key.into_inner();
            if !is_name(name) || attribute.value.contains('<') {
                return Err(malformed());
            }
            if attributes.iter().any(|(earlier, _)| *earlier == name) {
                return Err(self.fault(tag, format!("has the attribute {name} twice")));
            }
            if attributes.len() == MOST_ATTRIBUTES {
                return Err(self.fault(tag, format!("has more than {MOST_ATTRIBUTES} attributes")));
            }
            let value = (attribute.normalized_value(XmlVersion::Explicit1_0))
                .map_err(|error| self.fault(tag, explain(&error)))?;
            if let Some(character) = value.chars().find(|c| !is_xml_char(*c)) {
                return Err(self.fault(tag, forbidden(character)));
            }
            attributes.push((name, value));
        }
        Ok(attributes)
    }

    /// The line of an offset. Cheap when it is near the one last asked for.
    pub fn line(&self, at: usize) -> usize {
        let at = at.min(self.xml.len());
        let (from, line) = self.counted.get();
        let breaks =
            memchr::memchr_iter(b'\n', &self.xml.as_bytes()[from.min(at)..from.max(at)]).count();
        let line = if at < from { line - breaks } else { line + breaks };
        self.counted.set((at, line));
        line
    }

    /// The line on which the text that was just read has its first word.
    pub fn line_of_text(&self, text: &str) -> usize {
        self.line(self.offset().saturating_sub(text.trim_ascii_start().len()))
    }

    pub fn fault(&self, tag: Tag, cause: impl Into<String>) -> Fault {
        Fault { element: Some(tag.name.to_owned()), ..Fault::at(self.line(tag.at), cause) }
    }

    /// A fault at the first thing from `at` on that is not white space.
    fn fault_at(&self, at: usize, cause: impl Into<String>) -> Fault {
        let rest = self.xml.as_bytes().get(at..).unwrap_or_default();
        let line = self.line(at + rest.len() - rest.trim_ascii_start().len());
        Fault { element: self.open.last().map(|tag| tag.name.to_owned()), ..Fault::at(line, cause) }
    }

    fn enter(&mut self, start: &BytesStart, at: usize, is_empty: bool) -> Result<Tag<'a>, Fault> {
        if self.open.len() == DEEPEST {
            return Err(self.fault_at(at, format!("elements nest more than {DEEPEST} deep")));
        }
        let (name, attributes) =
            self.xml[at + 1..][..start.len()].split_at(start.name().into_inner().len());
        let tag = Tag { name, attributes, at };
        self.open.push(tag);
        self.ends_at_once = is_empty;
        Ok(tag)
    }

    fn event(&mut self) -> Result<Event<'a>, Fault> {
        let event = self.reader.read_event();
        self.is_after_tag = matches!(event, Ok(Event::Start(_) | Event::Empty(_) | Event::End(_)));
        event.map_err(|error| {
            let at = usize::try_from(self.reader.error_position()).unwrap_or(self.xml.len());
            self.fault_at(at, explain(&error))
        })
    }

    pub fn offset(&self) -> usize {
        usize::try_from(self.reader.buffer_position()).unwrap_or(self.xml.len())
    }
}

fn expand(reference: &BytesRef) -> Result<Cow<'static, str>, String> {
    match reference.resolve_char_ref() {
        Ok(None) => resolve_xml_entity(reference)
            .map(Cow::Borrowed)
            .ok_or_else(|| unknown_entity(reference)),
        Ok(Some(character)) if is_xml_char(character) => Ok(character.to_string().into()),
        Ok(Some(character)) => Err(forbidden(character)),
        Err(_) => Err(format!("{} names no character", quoted(&format!("&{};", &**reference)))),
    }
}

fn explain(error: &Error) -> String {
    match error {
        Error::Escape(EscapeError::UnrecognizedEntity(_, name)) => unknown_entity(name),
        Error::Escape(EscapeError::UnterminatedEntity(_))
        | Error::IllFormed(IllFormedError::UnclosedReference) => {
            "this & starts no reference; in text, write &amp;".to_owned()
        }
        Error::Syntax(error) => format!("the document is cut short or malformed: {error}"),
        Error::IllFormed(error) => format!("the document is not well-formed: {error}"),
        error => format!("the document is not well-formed: {error}"),
    }
}

fn unknown_entity(name: &str) -> String {
    format!(
        "the entity {} is not expanded: only &lt; &gt; &amp; &apos; &quot; and character references are; \
         write the text itself",
        quoted(&format!("&{name};"))
    )
}

fn forbidden(character: char) -> String {
    format!("XML cannot hold the character U+{:04X}; remove it", u32::from(character))
}
