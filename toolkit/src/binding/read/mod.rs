//! Reads documents: here the root and the instances, in `values` their attributes.

mod copies;
mod links;
mod report;
mod values;

use std::borrow::Cow;

use super::Header;
use super::cursor::{Cursor, Node, Tag};
use super::layout::{Child, Named, Shape};
use super::scalar::quoted;
use super::xml::is_blank;
use super::{Binding, Content, Reading, Record, Strictness, Style, Value};
use crate::express::{EntityId, did_you_mean};
use crate::{Fault, Faults};
use links::Links;
use report::{Report, Skipped, Stop};

impl Binding {
    pub fn read(&self, xml: &str, strictness: Strictness) -> Result<Reading, Faults> {
        let mut reader = Reader {
            binding: self,
            strictness,
            cursor: Cursor::new(xml),
            report: Report::default(),
            links: Links::default(),
            seen: Vec::new(),
            parts: Vec::new(),
        };
        match reader.document() {
            Ok(content) if reader.report.is_clean() => {
                Ok(Reading { content, warnings: reader.report.into_warnings() })
            }
            _ => Err(reader.report.into_faults()),
        }
    }
}

struct Reader<'a> {
    binding: &'a Binding,
    strictness: Strictness,
    cursor: Cursor<'a>,
    report: Report<'a>,
    links: Links<'a>,
    /// For each open entity element, which of its attributes have been met.
    seen: Vec<bool>,
    /// For each open instance, its entity elements so far.
    parts: Vec<(EntityId, Tag<'a>)>,
}

impl<'a> Reader<'a> {
    fn document(&mut self) -> Result<Content, Stop> {
        let Binding { schema, layout, .. } = self.binding;
        let root = self.cursor.root().map_err(|fault| self.report.fatal(fault))?;
        if root.name != layout.root {
            let fault =
                self.cursor.fault(root, format!("the root element must be {}", layout.root));
            return Err(self.report.fatal(fault));
        }
        self.cursor.check_characters().map_err(|fault| self.report.fatal(fault))?;
        let mut content = Content::default();
        let Header { name, id, version, incomplete, access_level, marking } = &mut content.header;
        [*name, *id, *version, *incomplete, *access_level, *marking] =
            self.attributes(root, Header::ATTRIBUTES)?.map(|value| value.map(Cow::into_owned));

        while let Some(tag) = self.child(root)? {
            match layout.names.get(tag.name) {
                Some(&Named::Entity(id)) if schema.entity(id).supertypes.is_empty() => {
                    content.lines.push(self.cursor.line(tag.at));
                    content.records.push(self.instance(id, tag, true)?.0);
                }
                _ => self.unknown(
                    tag,
                    root,
                    self.binding.outermost().map(|id| schema.entity(id).name.as_str()),
                )?,
            }
        }
        self.cursor.finish().map_err(|fault| self.report.fatal(fault))?;
        self.check_references()?;
        if self.binding.style == Style::View {
            self.replace_references(&mut content)?;
        }
        self.check_distinct()?;
        Ok(content)
    }

    /// Reads the outermost element of an instance, and gives the instance's number with it.
    fn instance(
        &mut self,
        id: EntityId,
        tag: Tag<'a>,
        under_root: bool,
    ) -> Result<(Record, usize), Stop> {
        let number = self.links.open_instance();
        let first = self.parts.len();
        let record = self.entity(id, tag, number)?;
        self.links.close_instance(number, self.parts[first..].iter().map(|(id, _)| *id));
        self.check_instance(&record, number, first, under_root)?;
        self.parts.truncate(first);
        Ok((record, number))
    }

    fn entity(&mut self, id: EntityId, tag: Tag<'a>, instance: usize) -> Result<Record, Stop> {
        let Binding { schema, layout, .. } = self.binding;
        let (entity, plan) = (schema.entity(id), &layout.entities[id.0]);
        let count = entity.attributes.len();
        let mut record =
            Record { entity: id, id: None, values: Value::absent(count), subtypes: Vec::new() };
        if let [Some(name)] = self.attributes(tag, ["id"])? {
            record.id = Some(self.identify(name.trim(), tag, instance)?);
        }
        self.parts.push((id, tag));
        if plan.children.is_empty() {
            return self.nothing(tag).map(|()| record);
        }
        let seen = self.seen.len();
        self.seen.resize(seen + count, false);
        let mut previous = (0, "");
        loop {
            if let Some(leaf) = self.cursor.leaf()
                && let Some(&Child::Attribute(at)) = plan.children.get(leaf.tag.name)
                && let Shape::Text(scalar) = layout.holders[plan.attributes[at]].shape
                && at >= previous.0
                && !self.seen[seen + at]
            {
                self.cursor.pass(&leaf);
                let may_be_empty = self.may_be_empty(id, at);
                record.values[at] = self.scalar(scalar, leaf.text, leaf.tag, may_be_empty)?;
                (self.seen[seen + at], previous) = (true, (at, leaf.tag.name));
                continue;
            }
            let Some(child) = self.child(tag)? else { break };
            let place = match plan.children.get(child.name) {
                Some(&Child::Attribute(at)) => {
                    let is_repeated = std::mem::replace(&mut self.seen[seen + at], true);
                    self.attribute(&mut record, at, child, is_repeated)?;
                    if is_repeated {
                        continue;
                    }
                    at
                }
                Some(&Child::Nested { entity, group }) => {
                    record.subtypes.push(self.entity(entity, child, instance)?);
                    count + group
                }
                None => {
                    self.unknown(child, tag, plan.children.keys().map(String::as_str))?;
                    continue;
                }
            };
            if place < previous.0 && self.is_strict() {
                self.fault(
                    child,
                    format!("is out of order: in {} it comes before {}", tag.name, previous.1),
                )?;
            }
            previous = (place, child.name);
        }
        if self.is_strict() {
            for (at, attribute) in entity.attributes.iter().enumerate() {
                if !attribute.optional && !self.seen[seen + at] {
                    self.fault(
                        tag,
                        format!("lacks the element {}", self.binding.element_of(id, at)),
                    )?;
                }
            }
        }
        self.seen.truncate(seen);
        record.subtypes.sort_by_key(|nested| layout.group_of(id, nested.entity));
        Ok(record)
    }

    /// The next child of an element that holds no text.
    fn child(&mut self, parent: Tag<'a>) -> Result<Option<Tag<'a>>, Stop> {
        let mut is_reported = false;
        loop {
            match self.next()? {
                Node::Start(tag) => return Ok(Some(tag)),
                Node::End => return Ok(None),
                Node::Text(text) if is_reported || is_blank(&text) => {}
                Node::Text(text) => {
                    is_reported = true;
                    self.stray(parent, &text)?;
                }
            }
        }
    }

    /// Reads the content of an element that is declared EMPTY.
    fn nothing(&mut self, tag: Tag<'a>) -> Result<(), Stop> {
        let mut is_reported = false;
        loop {
            match self.next()? {
                Node::End => return Ok(()),
                Node::Start(child) => self.unknown(child, tag, [])?,
                Node::Text(text) if is_reported || (is_blank(&text) && !self.is_strict()) => {}
                Node::Text(_) => {
                    is_reported = true;
                    self.fault(
                        tag,
                        format!("must be empty, even of white space: write <{} .../>", tag.name),
                    )?;
                }
            }
        }
    }

    fn stray(&mut self, parent: Tag<'a>, text: &str) -> Result<(), Stop> {
        let cause =
            format!("holds the text {} where only elements may stand", quoted(text.trim_ascii()));
        let fault = Fault {
            line: Some(self.cursor.line_of_text(text)),
            ..self.cursor.fault(parent, cause)
        };
        self.report.fault(fault)
    }

    /// Passes over an element that has no place in `parent`.
    fn unknown(
        &mut self,
        tag: Tag<'a>,
        parent: Tag<'a>,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), Stop> {
        self.skip(tag)?;
        let Binding { schema, layout, .. } = self.binding;
        self.unwanted(Skipped::Element, tag.name, tag, || {
            let hint = match layout.names.get(tag.name) {
                Some(Named::Entity(id))
                    if let Some(supertype) = schema.entity(*id).supertypes.first() =>
                {
                    format!("; it stands inside its supertype {}", schema.entity(*supertype).name)
                }
                _ => did_you_mean(tag.name, known),
            };
            format!("{} has no such child{hint}", parent.name)
        })
    }

    /// The values of the attributes that an element may have.
    fn attributes<const N: usize>(
        &mut self,
        tag: Tag<'a>,
        known: [&str; N],
    ) -> Result<[Option<Cow<'a, str>>; N], Stop> {
        let mut values = [const { None }; N];
        if tag.attributes.is_empty() {
            return Ok(values);
        }
        for (name, value) in
            self.cursor.attributes(tag).map_err(|fault| self.report.fatal(fault))?
        {
            if let Some(at) = known.iter().position(|known| *known == name) {
                values[at] = Some(value);
            } else if !(name == "xmlns" || name.starts_with("xmlns:") || name.starts_with("xsi:")) {
                self.unwanted(Skipped::Attribute, name, tag, || {
                    format!("the attribute {name} is unknown{}", did_you_mean(name, known))
                })?;
            }
        }
        Ok(values)
    }

    /// A fault to a strict reader, and a warning to a lenient one.
    fn unwanted(
        &mut self,
        kind: Skipped,
        name: &'a str,
        tag: Tag<'a>,
        cause: impl FnOnce() -> String,
    ) -> Result<(), Stop> {
        if self.is_strict() {
            return self.fault(tag, cause());
        }
        self.report.warn(kind, name, || self.cursor.fault(tag, cause()));
        Ok(())
    }

    fn next(&mut self) -> Result<Node<'a>, Stop> {
        self.cursor.next().map_err(|fault| self.report.fatal(fault))
    }

    fn skip(&mut self, tag: Tag<'a>) -> Result<(), Stop> {
        self.cursor.skip(tag).map(drop).map_err(|fault| self.report.fatal(fault))
    }

    fn fault(&mut self, tag: Tag, cause: impl Into<String>) -> Result<(), Stop> {
        self.report.fault(self.cursor.fault(tag, cause))
    }

    fn is_strict(&self) -> bool {
        self.strictness == Strictness::Strict
    }
}
