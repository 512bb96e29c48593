//! From text to a tree. Nothing is loaded; a DOCTYPE counts only for its plain text entities.

use pdml_toolkit::{Fault, HashMap, Text};
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Element, Name, Node, USUAL_PREFIXES};
use crate::NAMESPACE;

const DEEPEST_PML_ELEMENT: usize = 64;
const MOST_PML_ATTRIBUTES: usize = 128;
/// In bytes, of all that a document's own entities expand to.
const LONGEST_PML_EXPANSION: usize = 4 << 20;

pub fn read(xml: &str) -> Result<Element, Fault> {
    Builder::default().run(xml, false)
}

/// The root element, without its content.
pub fn root_start(xml: &str) -> Result<Element, Fault> {
    Builder::default().run(xml, true)
}

#[derive(Default)]
struct Builder {
    /// Each with the prefixes that it declares.
    open: Vec<(Element, Vec<(Text, Text)>)>,
    root: Option<Element>,
    entities: HashMap<String, String>,
    expanded: usize,
}

impl Builder {
    fn run(mut self, xml: &str, stops_at_root: bool) -> Result<Element, Fault> {
        let mut reader = Reader::from_str(xml);
        let (mut counted, mut line) = (0, 1);
        loop {
            let at = usize::try_from(reader.buffer_position()).unwrap_or(xml.len());
            let passed = xml.as_bytes().get(counted..at).unwrap_or_default();
            line += passed.split(|byte| *byte == b'\n').count() - 1;
            counted = at;
            let step = match reader.read_event() {
                Ok(Event::Eof) => break,
                Ok(Event::Start(tag) | Event::Empty(tag)) if stops_at_root => {
                    self.start(&tag, line).map(|()| self.end())
                }
                Ok(Event::Start(tag)) => self.start(&tag, line),
                Ok(Event::Empty(tag)) => self.start(&tag, line).map(|()| self.end()),
                Ok(Event::End(_)) => {
                    self.end();
                    Ok(())
                }
                Ok(Event::Text(text)) => self.text(&text),
                Ok(Event::CData(text)) => self.text(&text.into_inner()),
                Ok(Event::GeneralRef(name)) => self.expand(&name).and_then(|it| self.text(&it)),
                Ok(Event::DocType(text)) => {
                    self.declare(&text);
                    Ok(())
                }
                Ok(Event::Comment(_) | Event::PI(_) | Event::Decl(_)) => Ok(()),
                Err(error) => Err(format!("this is not well-formed XML: {error}")),
            };
            step.map_err(|cause| at_line(line, cause))?;
            if stops_at_root && self.root.is_some() {
                break;
            }
        }
        if let Some((element, _)) = self.open.last() {
            let cause = format!("the file is cut short: <{}> is never closed", element.name.local);
            return Err(at_line(element.line, cause));
        }
        self.root.ok_or_else(|| Fault::new("the file is empty: it has no root element"))
    }

    fn start(&mut self, tag: &BytesStart, line: usize) -> Result<(), String> {
        if self.root.is_some() {
            return Err("a second document starts here; a file has one root element".to_owned());
        }
        if self.open.len() == DEEPEST_PML_ELEMENT {
            return Err(format!("elements nest more than {DEEPEST_PML_ELEMENT} deep"));
        }
        let (mut declared, mut written) = (Vec::new(), Vec::new());
        for (count, attribute) in tag.attributes().enumerate() {
            if count == MOST_PML_ATTRIBUTES {
                return Err(format!("an element has more than {MOST_PML_ATTRIBUTES} attributes"));
            }
            let malformed = |error: String| format!("an attribute is malformed: {error}");
            let attribute = attribute.map_err(|error| malformed(error.to_string()))?;
            let value = attribute.normalized_value_with(XmlVersion::Explicit1_0, 8, |name| {
                resolve_xml_entity(name)
                    .or_else(|| look_up(&self.entities, &mut self.expanded, name))
            });
            let value = Text::from(value.map_err(|error| malformed(error.to_string()))?);
            match attribute.key.into_inner() {
                "xmlns" => declared.push((Text::default(), settled(value))),
                key => match key.strip_prefix("xmlns:") {
                    Some(prefix) => declared.push((prefix.into(), settled(value))),
                    None => written.push((key, value)),
                },
            }
        }
        let mut attributes: Vec<(Name, Text)> = Vec::with_capacity(written.len());
        for (key, value) in written {
            let name = self.name(key, &declared, false)?;
            let is_same = |other: &Name| {
                other.local == name.local
                    && (other.namespace == name.namespace || other.is_pml() && name.is_pml())
            };
            match attributes.iter().find(|(other, _)| is_same(other)) {
                Some((_, first)) if *first == value => {}
                Some(_) => return Err(format!("the attribute {} has two values", name.local)),
                None => attributes.push((name, value)),
            }
        }
        let name = self.name(tag.name().into_inner(), &declared, true)?;
        self.open.push((Element { name, attributes, children: Vec::new(), line }, declared));
        Ok(())
    }

    fn name(&self, written: &str, own: &[(Text, Text)], is_element: bool) -> Result<Name, String> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        if !is_name(local) || !(prefix.is_empty() || is_name(prefix)) {
            return Err(format!("{written:?} is no XML name; in text, write &lt; for <"));
        }
        let mut scope = own.iter().chain(self.open.iter().rev().flat_map(|(_, it)| it));
        let namespace = match scope.find(|(declared, _)| declared == prefix) {
            _ if prefix.is_empty() && !is_element => Text::default(),
            Some((_, namespace)) => namespace.clone(),
            None if prefix.is_empty() => Text::default(),
            // A DTD that we do not load may be what declares it.
            None => (USUAL_PREFIXES.iter().find(|(usual, _)| *usual == prefix))
                .map(|(_, namespace)| Text::new_static(namespace))
                .ok_or_else(|| {
                    format!("the prefix of {written} is not declared; add xmlns:{prefix}")
                })?,
        };
        Ok(Name { namespace, prefix: prefix.into(), local: local.into() })
    }

    fn end(&mut self) {
        let Some((mut element, _)) = self.open.pop() else { return };
        let is_blank = |node: &Node| matches!(node, Node::Text(text) if text.trim().is_empty());
        if element.children.iter().all(|node| is_blank(node) || matches!(node, Node::Element(_))) {
            element.children.retain(|node| !is_blank(node));
        }
        match self.open.last_mut() {
            Some((parent, _)) => parent.children.push(Node::Element(element)),
            None => self.root = Some(element),
        }
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        match self.open.last_mut().map(|(element, _)| &mut element.children) {
            Some(children) => match children.last_mut() {
                Some(Node::Text(before)) => before.push_str(text),
                _ => children.push(Node::Text(text.to_owned())),
            },
            None if text.trim_matches(|c: char| c.is_whitespace() || c == '\x1a').is_empty() => {}
            None => return Err("this is not XML: text stands outside the root element".to_owned()),
        }
        Ok(())
    }

    fn expand(&mut self, reference: &BytesRef) -> Result<String, String> {
        let name: &str = reference;
        let text = match reference.resolve_char_ref() {
            Ok(Some(character)) => return Ok(character.to_string()),
            Ok(None) => resolve_xml_entity(name).or_else(|| {
                look_up(&self.entities, &mut self.expanded, name).filter(|it| !it.contains('&'))
            }),
            Err(_) => None,
        };
        text.map(str::to_owned)
            .ok_or_else(|| format!("the entity &{name}; is not expanded; write the text itself"))
    }

    fn declare(&mut self, doctype: &str) {
        for declaration in doctype.split("<!ENTITY").skip(1) {
            let entity = declaration.trim_start().split_once(char::is_whitespace);
            let Some((name, rest)) = entity else { continue };
            let value = ['"', '\''].into_iter().find_map(|quote| {
                Some(rest.trim_start().strip_prefix(quote)?.split_once(quote)?.0)
            });
            if let Some(value) = value.filter(|value| !value.contains('<')) {
                self.entities.entry(name.to_owned()).or_insert_with(|| value.to_owned());
            }
        }
    }
}

fn look_up<'a>(all: &'a HashMap<String, String>, spent: &mut usize, name: &str) -> Option<&'a str> {
    let text = all.get(name)?;
    *spent += text.len() + 1;
    (*spent <= LONGEST_PML_EXPANSION).then_some(text.as_str())
}

/// People add a slash to PML's namespace, or an `s` to its scheme.
fn settled(namespace: Text) -> Text {
    let is_pml = namespace.trim().trim_end_matches('/').replacen("https:", "http:", 1) == NAMESPACE;
    if is_pml { Text::new_static(NAMESPACE) } else { namespace }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}

fn at_line(line: usize, cause: String) -> Fault {
    let mut fault = Fault::new(cause);
    fault.line = Some(line);
    fault
}
