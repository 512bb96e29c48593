//! Parts that an assembly moves. The move is not applied, so nothing is measured across it.

use pdml_toolkit::{HashMap, HashSet};

use super::{Fit, Shapes, Unfit};
use crate::Design;
use crate::design::{Found, Lack};
use crate::kind::Kind;
use crate::remarks::{describes, is_among, is_prose, is_remark};
use crate::xml::Element;

/// What a parts list says of a part. A placement has too many spellings to list those instead.
const LISTING: &str = "type kind quantity qty count part partnumber partno pn cage nsn item \
    itemnumber findnumber serial serialnumber material finish mass weight supplier manufacturer \
    status source";

/// The placements, by number, that move each entity. Most entities have none.
pub struct Placements(HashMap<usize, Vec<usize>>);

/// A whole document, or a PART within one, as `Design::flattened` writes it.
fn is_part(end: &Result<Found, Lack>) -> bool {
    match end {
        Ok(found) => found.entity.class == Kind::Part,
        Err(lack) => matches!(lack, Lack::Whole(_)),
    }
}

/// The first thing about an element that may say where a part stands.
fn sign_in(element: &Element) -> Option<String> {
    let mut names = element.attributes.iter().map(|(name, _)| name);
    if let Some(name) = names.find(|it| !describes(it) && !is_among(&it.local, LISTING)) {
        return Some(format!("the attribute {}", name.local));
    }
    if element.has_text() {
        return Some(format!("the text in {}", element.name.local));
    }
    element.elements().filter(|it| !is_remark(it)).find_map(|child| {
        let name = &child.name.local;
        let is_member = matches!(Kind::of_role(name), Kind::Part | Kind::Body)
            || name == "refENTITY"
            || ["LOC", "ARC"].iter().any(|it| name.starts_with(it) && name.len() <= 4);
        if is_member {
            sign_in(child)
        } else {
            (!is_among(name, LISTING)).then(|| format!("the element {name}"))
        }
    })
}

impl Design {
    /// The parts that an entity links to, or the body that it stands for.
    fn members<'a>(&'a self, of: Found<'a>) -> impl Iterator<Item = Result<Found<'a>, Lack<'a>>> {
        let Found { at, entity } = of;
        let is_body = entity.class == Kind::Body || Kind::of_role(entity.kind()) == Kind::Body;
        let ends = entity.references.iter().zip(self.ends(of));
        ends.filter_map(move |(link, end)| {
            let is_member = match end {
                // Such as a material's link to the part that it is in.
                Err(Lack::Whole(whole)) if whole == at => link.asks_for == Kind::Part,
                Ok(to) if to.entity.class == Kind::Body => is_body,
                _ => is_part(&end),
            };
            is_member.then_some(end)
        })
    }

    /// Where an entity links to a part: what seems to say where that stands.
    pub(crate) fn placement(&self, found: Found) -> Option<String> {
        let entity = found.entity;
        if entity.class == Kind::Constraint
            || self.members(found).next().is_none()
            || is_prose(&entity.element)
        {
            return None;
        }
        sign_in(&entity.element).or_else(|| entity.sections.iter().find_map(|it| sign_in(it)))
    }
}

impl Placements {
    /// It stops short once the design's steps are spent, and then nothing more is measured.
    fn of(shapes: &Shapes) -> Self {
        let (design, mut moved) = (shapes.design, HashMap::<usize, Vec<usize>>::default());
        let placers = design.everything().filter(|it| design.placement(*it).is_some());
        let parts = placers.flat_map(|by| design.members(by).map(move |it| (by, it)));
        for (number, (by, part)) in parts.enumerate() {
            let is_body = !is_part(&part);
            let (mut open, mut documents) = (vec![part], vec![by.at]);
            while let Some(end) = open.pop() {
                if shapes.spend(8).is_err() {
                    return Self(moved);
                }
                match end {
                    Err(Lack::Whole(at)) if !documents.contains(&at) => {
                        documents.push(at);
                        open.extend(design.all_at(at).map(Ok));
                    }
                    Ok(found) => {
                        let numbers = moved.entry(found.key()).or_default();
                        if numbers.last() != Some(&number) {
                            numbers.push(number);
                            let holds_them = is_body || found.entity.class == Kind::Part;
                            open.extend(design.ends(found).filter(|it| holds_them || is_part(it)));
                        }
                    }
                    Err(_) => {}
                }
            }
        }
        Self(moved)
    }
}

impl<'a> Shapes<'a> {
    /// Whether all that an entity rests on moves as it does. What is measured against the axes,
    /// `is_absolute`, must not move at all.
    pub fn moves_as_one(&self, start: Found<'a>, is_absolute: bool) -> Fit<'a, ()> {
        let Placements(moved) = self.placements.get_or_init(|| Placements::of(self));
        if moved.is_empty() {
            return Ok(());
        }
        let own = moved.get(&start.key()).filter(|_| !is_absolute);
        let (mut open, mut seen) = (vec![start], HashSet::default());
        while let Some(found) = open.pop() {
            self.spend(1)?;
            if moved.get(&found.key()) != own {
                let placed = if moved.contains_key(&found.key()) { found } else { start };
                let title = self.design.title(placed);
                return Err(Unfit::beyond(format!(
                    "{title} is in a part whose placement is not applied"
                )));
            }
            open.extend(self.design.ends(found).flatten().filter(|it| seen.insert(it.key())));
        }
        Ok(())
    }
}
