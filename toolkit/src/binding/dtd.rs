//! The DTD of a binding.

use foldhash::HashSet;

use super::layout::{Member, Shape};
use super::scalar::Scalar;
use super::xml::is_xml_char;
use super::{Binding, Style};
use crate::express::EntityId;

impl Binding {
    pub fn dtd(&self) -> String {
        let mut dtd = Dtd { binding: self, declared: HashSet::default(), out: String::new() };
        dtd.root();
        for id in (0..self.schema.entities.len()).map(EntityId) {
            dtd.entity(id);
        }
        for (holder, defined) in self.schema.types.iter().enumerate() {
            dtd.out.push('\n');
            dtd.remark(&defined.name, &defined.remark);
            dtd.holder(holder);
        }
        dtd.out
    }
}

struct Dtd<'a> {
    binding: &'a Binding,
    /// A view's attributes share an element where they share a name.
    declared: HashSet<&'a str>,
    out: String,
}

impl Dtd<'_> {
    fn root(&mut self) {
        let Binding { schema, layout, .. } = self.binding;
        self.comment(&format!("Generated from the EXPRESS schema {}.", schema.name));
        self.out.push('\n');
        self.remark(&layout.root, &schema.remark);
        let records: Vec<&str> =
            self.binding.outermost().map(|id| schema.entity(id).name.as_str()).collect();
        self.element(&layout.root, &model(&records, " | ", "*"));
        let attributes = super::Header::ATTRIBUTES.map(|name| format!("{name} CDATA #IMPLIED"));
        self.attributes(&layout.root, &attributes.join(" "));
    }

    fn entity(&mut self, id: EntityId) {
        let Binding { schema, layout, .. } = self.binding;
        let (entity, plan) = (schema.entity(id), &layout.entities[id.0]);
        let attributes = || entity.attributes.iter().zip(plan.attributes.iter().copied());
        let mut children: Vec<String> = attributes()
            .map(|(attribute, at)| {
                format!("{}{}", layout.holders[at].name, if attribute.optional { "?" } else { "" })
            })
            .collect();
        children.extend(plan.groups.iter().map(|group| {
            let names: Vec<&str> =
                group.iter().map(|id| schema.entity(*id).name.as_str()).collect();
            if let [name] = names[..] { format!("{name}?") } else { model(&names, " | ", "?") }
        }));
        self.out.push('\n');
        self.remark(&entity.name, &entity.remark);
        self.element(&entity.name, &model(&children, ", ", ""));
        self.attributes(&entity.name, "id ID #IMPLIED");
        self.element(&plan.reference, "EMPTY");
        self.attributes(&plan.reference, "refid IDREF #REQUIRED");
        for (attribute, holder) in attributes() {
            self.remark(&layout.holders[holder].name, &attribute.remark);
            self.holder(holder);
        }
    }

    fn holder(&mut self, at: usize) {
        let Binding { schema, layout, style } = self.binding;
        let holder = &layout.holders[at];
        if let Shape::Text(scalar @ Scalar::Enumeration(_)) = holder.shape {
            let words: Vec<&str> = scalar.words(schema).collect();
            self.comment(&format!("{} is one of: {}", holder.name, words.join(", ")));
        }
        if !self.declared.insert(&holder.name) {
            return;
        }
        let mut names: Vec<&str> = Vec::new();
        for member in holder.shape.members() {
            match *member {
                Member::Holder(at) => names.push(&layout.holders[at].name),
                Member::Instance(id) => {
                    if *style == Style::View {
                        names.push(&schema.entity(id).name);
                    }
                    names.push(&layout.entities[id.0].reference);
                }
            }
        }
        let content = match holder.shape {
            Shape::Text(_) => "(#PCDATA)".to_owned(),
            Shape::One(_) | Shape::Select(_) => model(&names, " | ", ""),
            Shape::Many(many) => {
                let repeat = if many.fewest > 0 { "+" } else { "*" };
                if let [name] = names[..] {
                    format!("({name}{repeat})")
                } else {
                    model(&names, " | ", repeat)
                }
            }
        };
        self.element(&holder.name, &content);
        if let Some((attribute, value)) = holder.shape.fixed() {
            self.attributes(&holder.name, &format!("{attribute} CDATA #FIXED \"{value}\""));
        }
        if let [Member::Holder(item)] = *holder.shape.members()
            && item >= schema.types.len()
        {
            self.holder(item);
        }
    }

    fn element(&mut self, name: &str, content: &str) {
        self.out.extend(["<!ELEMENT ", name, " ", content, ">\n"]);
    }

    fn attributes(&mut self, name: &str, attributes: &str) {
        self.out.extend(["<!ATTLIST ", name, " ", attributes, ">\n"]);
    }

    fn remark(&mut self, name: &str, remark: &str) {
        if self.binding.style == Style::View && !remark.is_empty() {
            self.comment(&format!("{name}: {remark}"));
        }
    }

    fn comment(&mut self, text: &str) {
        self.out.push_str("<!-- ");
        for character in text.chars() {
            if character == '-' && self.out.ends_with('-') {
                self.out.push(' ');
            }
            self.out.push(if is_xml_char(character) {
                character
            } else {
                char::REPLACEMENT_CHARACTER
            });
        }
        self.out.push_str(" -->\n");
    }
}

fn model(particles: &[impl std::borrow::Borrow<str>], separator: &str, repeat: &str) -> String {
    if particles.is_empty() {
        "EMPTY".to_owned()
    } else {
        format!("({}){repeat}", particles.join(separator))
    }
}
