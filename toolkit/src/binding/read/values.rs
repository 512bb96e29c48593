//! Reads the elements that hold values.

use std::borrow::Cow;

use super::{Reader, Stop};
use crate::binding::cursor::{Node, Tag};
use crate::binding::layout::{Holder, Many, Member, Named, Shape};
use crate::binding::scalar::{Scalar, quoted};
use crate::binding::xml::is_blank;
use crate::binding::{Binding, Record, Style, Value};
use crate::express::EntityId;
use crate::wording::counted;

impl<'a> Reader<'a> {
    pub(super) fn attribute(
        &mut self,
        record: &mut Record,
        at: usize,
        tag: Tag<'a>,
        is_repeated: bool,
    ) -> Result<(), Stop> {
        let Binding { schema, layout, .. } = self.binding;
        let entity = schema.entity(record.entity);
        let holder = &layout.holders[layout.entities[record.entity.0].attributes[at]];
        let value = self.value(holder, tag, self.may_be_empty(record.entity, at))?;
        let slot = &mut record.values[at];
        if is_repeated && (self.is_strict() || !matches!(holder.shape, Shape::Many(_))) {
            return self.fault(tag, format!("is repeated: {} has only one", entity.name));
        }
        match (slot, value) {
            (Value::List(members), Value::List(more)) => members.extend(more),
            (_, Value::Absent) => {}
            (slot, value) => *slot = value,
        }
        Ok(())
    }

    /// A view's mandatory attributes are written empty where they are unknown.
    #[inline]
    pub(super) fn may_be_empty(&self, entity: EntityId, at: usize) -> bool {
        let Binding { schema, style, .. } = self.binding;
        *style == Style::View && !schema.entity(entity).attributes[at].optional
    }

    fn value(
        &mut self,
        holder: &'a Holder,
        tag: Tag<'a>,
        may_be_empty: bool,
    ) -> Result<Value, Stop> {
        if !tag.attributes.is_empty() {
            self.check_fixed(holder, tag)?;
        }
        if let Shape::Text(scalar) = holder.shape {
            return match self.text(tag)? {
                Some(text) => self.scalar(scalar, &text, tag, may_be_empty),
                None => Ok(Value::Absent),
            };
        }
        let mut members = self.members(holder, tag)?;
        if let Shape::Many(many) = holder.shape {
            if self.is_strict() {
                self.check_members(many, &members, tag)?;
            }
            if self.binding.style == Style::View {
                members.retain(|member| !member.is_absent());
            }
            return Ok(if members.is_empty() { Value::Absent } else { Value::List(members) });
        }
        if members.len() > 1 {
            self.fault(tag, format!("holds {} values, but takes only one", members.len()))?;
        } else if members.is_empty() && self.is_strict() && !holder.shape.members().is_empty() {
            self.fault(tag, format!("is empty, but needs {}", self.wanted(holder)))?;
        }
        Ok(members.pop().unwrap_or_default())
    }

    fn check_fixed(&mut self, holder: &Holder, tag: Tag<'a>) -> Result<(), Stop> {
        let Some((name, fixed)) = holder.shape.fixed() else {
            return self.attributes(tag, []).map(drop);
        };
        match self.attributes(tag, [name])? {
            [Some(value)] if value != fixed && self.is_strict() => self
                .fault(tag, format!("its {name} is fixed as \"{fixed}\", not {}", quoted(&value))),
            _ => Ok(()),
        }
    }

    /// The text of an element that holds nothing else; `None` after a fault.
    fn text(&mut self, tag: Tag<'a>) -> Result<Option<Cow<'a, str>>, Stop> {
        let mut text = Cow::Borrowed("");
        let (mut is_sound, mut is_wrapped) = (true, false);
        loop {
            match self.next()? {
                Node::End => return Ok(is_sound.then_some(text)),
                Node::Text(piece) if is_wrapped && !is_blank(&piece) => self.stray(tag, &piece)?,
                Node::Text(piece) if text.is_empty() => text = piece,
                Node::Text(piece) => text.to_mut().push_str(&piece),
                // A defined type's element around the value, as the qualified style has it.
                Node::Start(child)
                    if !self.is_strict()
                        && is_blank(&text)
                        && self.binding.layout.names.get(child.name) == Some(&Named::Type) =>
                {
                    self.attributes(child, ["datatype"])?;
                    text = self.text(child)?.unwrap_or_default();
                    is_wrapped = true;
                }
                // To skip it would leave a part of the value, which would pass for the whole.
                Node::Start(child) => {
                    self.skip(child)?;
                    self.fault(child, format!("stands in {}, which holds only text", tag.name))?;
                    is_sound = false;
                }
            }
        }
    }

    pub(super) fn scalar(
        &mut self,
        scalar: Scalar,
        text: &str,
        tag: Tag<'a>,
        may_be_empty: bool,
    ) -> Result<Value, Stop> {
        if scalar == Scalar::STRING && is_tidy(text) {
            return Ok(Value::Text(text.into()));
        }
        let text = unfold(text.trim());
        if text.is_empty() && (may_be_empty || scalar == Scalar::STRING || !self.is_strict()) {
            return Ok(Value::Absent);
        }
        match scalar.check(&text, &self.binding.schema, self.strictness) {
            Ok("") => Ok(Value::Absent),
            Ok(text) => Ok(Value::Text(text.into())),
            Err(cause) => self.fault(tag, cause).map(|()| Value::Absent),
        }
    }

    /// The values in an element that holds elements.
    fn members(&mut self, holder: &'a Holder, tag: Tag<'a>) -> Result<Vec<Value>, Stop> {
        let mut members = Vec::new();
        let mut text = String::new();
        loop {
            match self.next()? {
                Node::End => break,
                Node::Text(piece) if text.is_empty() && is_blank(&piece) => {}
                Node::Text(piece) => text.push_str(&piece),
                Node::Start(child) => members.extend(self.member(holder, child, tag)?),
            }
        }
        if text.is_empty() {
            return Ok(members);
        }
        if let Shape::One(Member::Holder(inner))
        | Shape::Many(Many { member: Member::Holder(inner), .. }) = holder.shape
            && let Shape::Text(scalar) = self.binding.layout.holders[inner].shape
            && members.is_empty()
            && !self.is_strict()
        {
            return Ok(vec![self.scalar(scalar, &text, tag, false)?]);
        }
        self.fault(
            tag,
            format!(
                "holds the text {} where {} must stand",
                quoted(text.trim()),
                self.wanted(holder)
            ),
        )?;
        // The text stands for a member, so that its absence is not a second fault.
        members.resize(members.len().max(1), Value::Absent);
        Ok(members)
    }

    fn member(
        &mut self,
        holder: &'a Holder,
        tag: Tag<'a>,
        parent: Tag<'a>,
    ) -> Result<Option<Value>, Stop> {
        let Binding { schema, layout, .. } = self.binding;
        let members = holder.shape.members();
        for member in members {
            if let Member::Holder(at) = *member
                && let inner = &layout.holders[at]
                && (inner.name == tag.name || inner.alias == tag.name)
            {
                let value = self.value(inner, tag, false)?;
                let is_chosen = matches!(holder.shape, Shape::Select(_));
                return Ok(Some(if is_chosen {
                    Value::List(vec![Value::text(&inner.name), value])
                } else {
                    value
                }));
            }
        }
        match layout.names.get(tag.name) {
            Some(&Named::Reference(id)) if members.contains(&Member::Instance(id)) => {
                self.reference(id, tag).map(Some)
            }
            Some(&Named::Entity(id)) if schema.entity(id).supertypes.is_empty() => {
                let (record, number) = self.instance(id, tag, false)?;
                let is_member = |id: &EntityId| members.contains(&Member::Instance(*id));
                if !self.links.entities(number).iter().any(is_member) {
                    self.misplaced(holder, tag, parent)?;
                }
                Ok(Some(Value::Record(Box::new(record))))
            }
            Some(_) => {
                self.skip(tag)?;
                self.misplaced(holder, tag, parent).map(|()| Some(Value::Absent))
            }
            None => self.unknown(tag, parent, self.spellings(holder)).map(|()| None),
        }
    }

    fn misplaced(&mut self, holder: &'a Holder, tag: Tag<'a>, parent: Tag<'a>) -> Result<(), Stop> {
        self.fault(
            tag,
            format!("is of the wrong type: {} takes {}", parent.name, self.wanted(holder)),
        )
    }

    fn reference(&mut self, entity: EntityId, tag: Tag<'a>) -> Result<Value, Stop> {
        let [id] = self.attributes(tag, ["refid"])?;
        self.nothing(tag)?;
        let Some(id) = id else {
            return self.fault(tag, "lacks the attribute refid").map(|()| Value::Absent);
        };
        Ok(Value::Reference(entity, self.links.refer(id.trim(), entity, tag)))
    }

    fn check_members(&mut self, many: Many, members: &[Value], tag: Tag<'a>) -> Result<(), Stop> {
        let count = members.len();
        if count < many.fewest {
            self.fault(
                tag,
                format!("needs at least {}, but has {count}", counted(many.fewest, "member")),
            )?;
        } else if let Some(most) = many.most.filter(|most| count > *most) {
            self.fault(tag, format!("takes at most {}, but has {count}", counted(most, "member")))?;
        }
        if many.distinct && count > 1 {
            self.links.sets.push((tag, members.to_vec()));
        }
        Ok(())
    }

    /// The names of the elements that a holder takes.
    fn spellings(&self, holder: &'a Holder) -> impl Iterator<Item = &'a str> + use<'a> {
        let Binding { schema, layout, style } = self.binding;
        let names = holder.shape.members().iter().flat_map(move |member| match *member {
            Member::Holder(at) => [Some(&layout.holders[at].name), None],
            Member::Instance(id) => [
                (*style == Style::View).then(|| &schema.entity(id).name),
                Some(&layout.entities[id.0].reference),
            ],
        });
        names.flatten().map(String::as_str)
    }

    fn wanted(&self, holder: &'a Holder) -> String {
        const SHOWN: usize = 8;
        let mut names: Vec<&str> = self.spellings(holder).take(SHOWN + 1).collect();
        if let Some(more) = names.get_mut(SHOWN) {
            *more = "another of its choices";
        }
        if names.is_empty() { "nothing".to_owned() } else { names.join(" or ") }
    }
}

/// Whether there is text, with nothing to trim or unfold.
fn is_tidy(text: &str) -> bool {
    let bytes = text.as_bytes();
    [bytes.first(), bytes.last()].into_iter().all(|end| end.is_some_and(u8::is_ascii_graphic))
        && bytes.iter().all(|byte| *byte >= b' ')
}

/// Makes one space of each run of white space that has a line break in it.
fn unfold(text: &str) -> Cow<'_, str> {
    if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none() {
        return Cow::Borrowed(text);
    }
    let lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
    Cow::Owned(lines.collect::<Vec<_>>().join(" "))
}
