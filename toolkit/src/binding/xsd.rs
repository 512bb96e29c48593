//! The XML Schema of a binding: one global element, and a named type for each entity.
//!
//! The names that we add have a hyphen, which no EXPRESS name has.

use super::layout::{Member, Shape};
use super::scalar::Scalar;
use super::xml::escape_into;
use super::{Binding, Style};
use crate::express::{EntityId, Simple};

/// Validators unroll a counted particle, so greater bounds are left to `pdml validate`.
const GREATEST_BOUND: usize = 100;

impl Binding {
    pub fn xsd(&self) -> String {
        let out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        let mut xsd = Xsd { binding: self, scalars: Vec::new(), depth: 0, out };
        xsd.within("schema", r#" xmlns:xs="http://www.w3.org/2001/XMLSchema""#, |xsd| {
            xsd.root();
            for id in (0..self.schema.entities.len()).map(EntityId) {
                xsd.entity(id);
            }
            if self.style == Style::Qualified {
                for (at, defined) in self.schema.types.iter().enumerate() {
                    xsd.holder_type(
                        &named(&defined.name),
                        &defined.remark,
                        &self.layout.holders[at].shape,
                    );
                }
            }
            xsd.within("complexType", &named("instance-reference"), |xsd| {
                xsd.leaf("attribute", r#" name="refid" type="xs:IDREF" use="required""#);
            });
            xsd.scalar_types();
        });
        xsd.out
    }
}

struct Xsd<'a> {
    binding: &'a Binding,
    /// The kinds of text in use, each with whether it may be empty as well.
    scalars: Vec<(Scalar, bool)>,
    depth: usize,
    out: String,
}

impl Xsd<'_> {
    fn root(&mut self) {
        let binding = self.binding;
        self.within("element", &named(binding.root()), |xsd| {
            xsd.documentation(&binding.schema.remark);
            xsd.within("complexType", "", |xsd| {
                xsd.within("choice", &occurs(0, None), |xsd| {
                    binding.outermost().for_each(|id| xsd.instance(id, ""));
                });
                for name in super::Header::ATTRIBUTES {
                    xsd.leaf("attribute", &typed(name, "xs:string"));
                }
            });
        });
    }

    fn entity(&mut self, id: EntityId) {
        let Binding { schema, layout, style } = self.binding;
        let (entity, plan) = (schema.entity(id), &layout.entities[id.0]);
        self.within("complexType", &named(&entity.name), |xsd| {
            xsd.documentation(&entity.remark);
            xsd.within("sequence", "", |xsd| {
                for (attribute, &holder) in entity.attributes.iter().zip(&plan.attributes) {
                    let occurs = occurs(usize::from(!attribute.optional), Some(1));
                    xsd.holder(
                        holder,
                        &occurs,
                        &attribute.remark,
                        *style == Style::View && !attribute.optional,
                    );
                }
                let optional = occurs(0, Some(1));
                for group in &plan.groups {
                    match group[..] {
                        [id] => xsd.instance(id, &optional),
                        _ => xsd.within("choice", &optional, |xsd| {
                            for id in group {
                                xsd.instance(*id, "");
                            }
                        }),
                    }
                }
            });
            xsd.leaf("attribute", &typed("id", "xs:ID"));
        });
    }

    fn instance(&mut self, id: EntityId, occurs: &str) {
        let name = &self.binding.schema.entity(id).name;
        self.leaf("element", &(typed(name, name) + occurs));
    }

    fn holder(&mut self, at: usize, occurs: &str, remark: &str, may_be_empty: bool) {
        let holder = &self.binding.layout.holders[at];
        let type_name = match holder.shape {
            _ if at < self.binding.schema.types.len() => Some(holder.name.clone()),
            Shape::Text(scalar) => Some(self.element_type(scalar, may_be_empty)),
            _ => None,
        };
        let head = type_name
            .as_ref()
            .map_or_else(|| named(&holder.name), |name| typed(&holder.name, name));
        self.within("element", &(head + occurs), |xsd| {
            xsd.documentation(remark);
            if type_name.is_none() {
                xsd.holder_type("", "", &holder.shape);
            }
        });
    }

    fn holder_type(&mut self, head: &str, remark: &str, shape: &Shape) {
        self.within("complexType", head, |xsd| {
            xsd.documentation(remark);
            match shape {
                Shape::Text(scalar) => {
                    let base = xsd.element_type(*scalar, false);
                    return xsd
                        .within("simpleContent", "", |xsd| xsd.leaf("extension", &based(&base)));
                }
                Shape::One(member) => xsd.within("sequence", "", |xsd| xsd.member(*member, "")),
                Shape::Many(many) => {
                    let fewest = if many.fewest > GREATEST_BOUND { 1 } else { many.fewest };
                    let occurs = occurs(fewest, many.most.filter(|most| *most <= GREATEST_BOUND));
                    xsd.within("sequence", "", |xsd| xsd.member(many.member, &occurs));
                }
                Shape::Select(members) if members.is_empty() => {}
                Shape::Select(members) => {
                    xsd.within("choice", "", |xsd| {
                        for member in members {
                            xsd.member(*member, "");
                        }
                    });
                }
            }
            xsd.fixed(shape);
        });
    }

    fn member(&mut self, member: Member, occurs: &str) {
        match member {
            Member::Holder(at) => self.holder(at, occurs, "", false),
            Member::Instance(id) => {
                let reference =
                    typed(&self.binding.layout.entities[id.0].reference, "instance-reference");
                match self.binding.style {
                    Style::Qualified => self.leaf("element", &(reference + occurs)),
                    Style::View => self.within("choice", occurs, |xsd| {
                        xsd.instance(id, "");
                        xsd.leaf("element", &reference);
                    }),
                }
            }
        }
    }

    fn fixed(&mut self, shape: &Shape) {
        if let Some((name, value)) = shape.fixed() {
            self.leaf("attribute", &format!("{} fixed=\"{value}\"", typed(name, "xs:string")));
        }
    }

    /// The name of the type of an element that holds such text, which is declared at the end.
    fn element_type(&mut self, scalar: Scalar, may_be_empty: bool) -> String {
        let may_be_empty =
            may_be_empty && !matches!(scalar, Scalar::Simple(Simple::String | Simple::Binary));
        if !self.scalars.contains(&(scalar, may_be_empty)) {
            self.scalars.push((scalar, may_be_empty));
        }
        format!("{}-{}", self.stem(scalar), if may_be_empty { "or-empty" } else { "element" })
    }

    fn stem(&self, scalar: Scalar) -> &str {
        match scalar {
            Scalar::Simple(simple) => simple.keyword(),
            Scalar::Enumeration(id) => &self.binding.schema.defined(id).name,
        }
    }

    fn scalar_types(&mut self) {
        let mut declared = Vec::new();
        for (scalar, may_be_empty) in self.scalars.clone() {
            let mut text = match scalar {
                Scalar::Simple(Simple::String) => "xs:string".to_owned(),
                Scalar::Simple(Simple::Integer) => "xs:integer".to_owned(),
                Scalar::Simple(Simple::Real | Simple::Number) => "xs:double".to_owned(),
                Scalar::Simple(Simple::Boolean) => "xs:boolean".to_owned(),
                _ => format!("{}-text", self.stem(scalar)),
            };
            if !text.starts_with("xs:") && !declared.contains(&scalar) {
                declared.push(scalar);
                self.within("simpleType", &named(&text), |xsd| xsd.words(scalar));
            }
            if may_be_empty {
                let members = format!(" memberTypes=\"{text}\"");
                text = format!("{}-text-or-empty", self.stem(scalar));
                self.within("simpleType", &named(&text), |xsd| {
                    xsd.within("union", &members, |xsd| {
                        xsd.within("simpleType", "", |xsd| {
                            xsd.within("restriction", &based("xs:token"), |xsd| {
                                xsd.leaf("length", r#" value="0""#);
                            });
                        });
                    });
                });
            }
            let name = self.element_type(scalar, may_be_empty);
            self.within("complexType", &named(&name), |xsd| {
                xsd.within("simpleContent", "", |xsd| {
                    xsd.within("extension", &based(&text), |xsd| xsd.fixed(&Shape::Text(scalar)));
                });
            });
        }
    }

    fn words(&mut self, scalar: Scalar) {
        let schema = &self.binding.schema;
        if let Scalar::Enumeration(id) = scalar {
            self.documentation(&schema.defined(id).remark);
        }
        self.within("restriction", &based("xs:token"), |xsd| {
            if scalar == Scalar::Simple(Simple::Binary) {
                xsd.leaf("pattern", r#" value="[01]*""#);
            }
            for word in scalar.words(schema) {
                xsd.leaf("enumeration", &format!(" value=\"{word}\""));
            }
        });
    }

    fn documentation(&mut self, remark: &str) {
        if !remark.is_empty() {
            self.within("annotation", "", |xsd| {
                xsd.indent();
                xsd.out.push_str("<xs:documentation>");
                escape_into(remark, &mut xsd.out);
                xsd.out.push_str("</xs:documentation>\n");
            });
        }
    }

    fn leaf(&mut self, name: &str, attributes: &str) {
        self.within(name, attributes, |_| {});
    }

    fn within(&mut self, name: &str, attributes: &str, content: impl FnOnce(&mut Self)) {
        self.indent();
        self.out.extend(["<xs:", name, attributes, ">\n"]);
        let start = self.out.len();
        self.depth += 1;
        content(self);
        self.depth -= 1;
        if self.out.len() == start {
            self.out.truncate(start - 2);
            self.out.push_str("/>\n");
        } else {
            self.indent();
            self.out.extend(["</xs:", name, ">\n"]);
        }
    }

    fn indent(&mut self) {
        self.out.extend(std::iter::repeat_n("  ", self.depth));
    }
}

fn named(name: &str) -> String {
    format!(" name=\"{name}\"")
}

fn typed(name: &str, type_name: &str) -> String {
    format!(" name=\"{name}\" type=\"{type_name}\"")
}

fn based(base: &str) -> String {
    format!(" base=\"{base}\"")
}

fn occurs(fewest: usize, most: Option<usize>) -> String {
    let fewest = if fewest == 1 { String::new() } else { format!(" minOccurs=\"{fewest}\"") };
    match most {
        Some(1) => fewest,
        Some(most) => format!("{fewest} maxOccurs=\"{most}\""),
        None => fewest + " maxOccurs=\"unbounded\"",
    }
}
