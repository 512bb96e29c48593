//! Parts that an assembly moves. The move is not applied, so nothing is measured across it.

use pdml_toolkit::{HashMap, HashSet};

use super::{Fit, Shapes, Unfit};
use crate::Design;
use crate::design::{Found, Lack};
use crate::kind::Kind;

const SIGNS: [&str; 6] = ["transform", "matrix", "placement", "translat", "rotat", "offset"];

/// The placements, by number, that move each entity. Most entities have none.
pub struct Placements(HashMap<usize, Vec<usize>>);

/// A whole document, or a PART within one, as `Design::flattened` writes it.
fn is_part(end: &Result<Found, Lack>) -> bool {
    match end {
        Ok(found) => found.entity.class == Kind::Part,
        Err(lack) => matches!(lack, Lack::Whole(_)),
    }
}

impl Design {
    /// Whether an entity links to a part, and seems to say where that stands.
    pub(crate) fn has_placement(&self, found: Found) -> bool {
        let is_sign = |name: &str| {
            let name = name.to_lowercase();
            ["x", "y", "z"].contains(&&*name) || SIGNS.iter().any(|it| name.contains(it))
        };
        found.entity.class != Kind::Constraint
            && self.ends(found).any(|it| is_part(&it))
            && (found.entity.element.walk()).any(|it| {
                is_sign(&it.name.local) || it.attributes.iter().any(|it| is_sign(&it.0.local))
            })
    }
}

impl Placements {
    /// It stops short once the design's steps are spent, and then nothing more is measured.
    fn of(shapes: &Shapes) -> Self {
        let (design, mut moved) = (shapes.design, HashMap::<usize, Vec<usize>>::default());
        let placers = design.everything().filter(|it| design.has_placement(*it));
        let parts = placers.flat_map(|by| design.ends(by).filter(is_part).map(move |it| (by, it)));
        for (number, (by, part)) in parts.enumerate() {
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
                            let holds_them = found.entity.class == Kind::Part;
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
