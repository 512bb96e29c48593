//! Writes documents.

use super::layout::{Holder, Member, Shape};
use super::xml::escape_into;
use super::{Binding, Content, Header, Record, Value};

impl Binding {
    /// The whole document, in UTF-8 and without a DOCTYPE.
    pub fn write(&self, content: &Content) -> String {
        self.write_around(&content.header, content.records.len(), |out| {
            for record in &content.records {
                self.write_record(record, out);
            }
        })
    }

    /// A document of about `count` records, which `write` writes.
    pub(crate) fn write_around(
        &self,
        header: &Header,
        count: usize,
        write: impl FnOnce(&mut String),
    ) -> String {
        let mut out = String::with_capacity(512 * (count + 1));
        out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        open(self.root(), 0, &mut out);
        let Header { name, id, version, incomplete, access_level, marking } = header;
        let values = [name, id, version, incomplete, access_level, marking];
        for (key, value) in Header::ATTRIBUTES.into_iter().zip(values) {
            if let Some(value) = value {
                attribute(key, value, &mut out);
            }
        }
        children(self.root(), 0, &mut out, write);
        out
    }

    /// One record as it would stand under the root: indented, and with a line break at its end.
    pub fn write_record(&self, record: &Record, out: &mut String) {
        self.write_instance(record, 1, out);
    }

    fn write_instance(&self, record: &Record, depth: usize, out: &mut String) {
        let (entity, plan) =
            (self.schema.entity(record.entity), &self.layout.entities[record.entity.0]);
        open(&entity.name, depth, out);
        if let Some(id) = &record.id {
            attribute("id", id, out);
        }
        children(&entity.name, depth, out, |out| {
            for (at, (attribute, holder)) in
                entity.attributes.iter().zip(&plan.attributes).enumerate()
            {
                let value = record.values.get(at).unwrap_or(&Value::Absent);
                if !(attribute.optional && value.is_absent()) {
                    self.write_holder(&self.layout.holders[*holder], value, depth + 1, out);
                }
            }
            let group = |nested: &Record| self.layout.group_of(record.entity, nested.entity);
            if record.subtypes.len() < 2 || record.subtypes.is_sorted_by_key(group) {
                record
                    .subtypes
                    .iter()
                    .for_each(|nested| self.write_instance(nested, depth + 1, out));
            } else {
                let mut sorted: Vec<&Record> = record.subtypes.iter().collect();
                sorted.sort_by_key(|nested| group(nested));
                for nested in &sorted {
                    self.write_instance(nested, depth + 1, out);
                }
            }
        });
    }

    /// A value that does not fit its attribute is written all the same, for validation to find.
    fn write_holder(&self, holder: &Holder, value: &Value, depth: usize, out: &mut String) {
        let name = &holder.name;
        if let (Shape::Text(_), Value::List(values)) = (&holder.shape, value) {
            return values.iter().for_each(|value| self.write_holder(holder, value, depth, out));
        }
        open(name, depth, out);
        if let (Shape::Text(_), Value::Text(text)) = (&holder.shape, value) {
            out.push('>');
            escape_into(text, out);
            return close(name, out);
        }
        children(name, depth, out, |out| {
            let mut write = |member, value| self.write_member(member, value, depth + 1, out);
            match (&holder.shape, value) {
                (Shape::One(member @ Member::Holder(_)), _) => write(Some(*member), value),
                (_, Value::Absent) => {}
                (Shape::Many(many), Value::List(values)) => {
                    for value in values {
                        write(Some(many.member), value);
                    }
                }
                (Shape::Select(members), _) => {
                    let (member, value) = self.choose(members, value);
                    write(member, value);
                }
                (shape, _) => write(shape.members().first().copied(), value),
            }
        });
    }

    /// The member of a select that a value is of, and the value without its type's name.
    fn choose<'a>(&self, members: &[Member], value: &'a Value) -> (Option<Member>, &'a Value) {
        match value {
            Value::Reference(entity, _) if !members.contains(&Member::Instance(*entity)) => {
                let mut lineage = self.schema.lineage(*entity).into_iter().map(Member::Instance);
                (lineage.find(|member| members.contains(member)), value)
            }
            Value::List(pair) if let [Value::Text(name), inner] = &pair[..] => {
                let is_named = |member: &Member| matches!(member, Member::Holder(at) if self.layout.holders[*at].name == *name);
                members
                    .iter()
                    .copied()
                    .find(is_named)
                    .map_or((None, value), |member| (Some(member), inner))
            }
            _ => (None, value),
        }
    }

    fn write_member(&self, member: Option<Member>, value: &Value, depth: usize, out: &mut String) {
        match (member, value) {
            (Some(Member::Holder(at)), _) => {
                self.write_holder(&self.layout.holders[at], value, depth, out);
            }
            (_, Value::Reference(named, id)) => {
                // The element is that of the declared entity, though a subtype was named.
                let entity =
                    if let Some(Member::Instance(declared)) = member { declared } else { *named };
                open(&self.layout.entities[entity.0].reference, depth, out);
                attribute("refid", id, out);
                out.push_str("/>\n");
            }
            (_, Value::Record(record)) => self.write_instance(record, depth, out),
            (_, Value::List(values)) => {
                for value in values {
                    self.write_member(member, value, depth, out);
                }
            }
            (_, Value::Text(text)) => {
                escape_into(text, out);
                out.push('\n');
            }
            (_, Value::Absent) => {}
        }
    }
}

fn indent(depth: usize, out: &mut String) {
    for _ in 0..depth {
        out.push_str("  ");
    }
}

/// A start tag, up to where its attributes go.
fn open(name: &str, depth: usize, out: &mut String) {
    indent(depth, out);
    out.push('<');
    out.push_str(name);
}

fn attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    escape_into(value, out);
    out.push('"');
}

/// The rest of an opened element, which is an empty one if `write` writes nothing.
fn children(name: &str, depth: usize, out: &mut String, write: impl FnOnce(&mut String)) {
    out.push_str(">\n");
    let start = out.len();
    write(out);
    if out.len() == start {
        out.truncate(start - 2);
        out.push_str("/>\n");
    } else {
        indent(depth, out);
        close(name, out);
    }
}

fn close(name: &str, out: &mut String) {
    out.push_str("</");
    out.push_str(name);
    out.push_str(">\n");
}
