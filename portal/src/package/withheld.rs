//! What the buyer may see and the bidders may not. It is for the buyer alone.

use std::collections::{HashMap, HashSet};

use pdml_toolkit::marking::{Clearance, Marking};
use serde::Serialize;

use super::findings::listed;
use super::plan::Plan;
use super::sheets::{Document, File};

#[derive(Serialize)]
pub(super) struct Withheld {
    /// A part or a document.
    pub subject: String,
    /// What of it the bidders do not get.
    pub what: String,
    pub reason: String,
    /// The rights that they lack for it, if its own marking is the reason.
    pub rights: Vec<&'static str>,
}

impl Withheld {
    fn new(subject: &str, what: String, marking: Marking, level: Clearance) -> Self {
        let barred = level.barred_by(marking);
        let is_lacking =
            |right: &&str| right.parse().is_ok_and(|it: Clearance| it.barred_by(barred) != barred);
        let rights: Vec<&str> = Clearance::rights().filter(is_lacking).collect();
        let reason = if barred.is_public() {
            "It is reached only through something that is withheld.".to_owned()
        } else if barred.is_unknown() {
            "Its marking is not understood, so no right passes it.".to_owned()
        } else {
            let noun = if rights.len() == 1 { "right" } else { "rights" };
            format!("{marking}. It takes the {noun} {}.", listed(&rights))
        };
        Self { subject: subject.to_owned(), what, reason, rights }
    }

    pub fn sentence(&self) -> String {
        format!("{}: {}. {}", self.subject, self.what, self.reason)
    }
}

/// `own` is the buyer's plan. `theirs` is `None` where the bidders would not even find the item.
pub(super) fn between(own: &Plan, theirs: Option<&Plan>, level: Clearance) -> Vec<Withheld> {
    let nothing = Plan::default();
    let (mut withheld, is_found, theirs) =
        (Vec::new(), theirs.is_some(), theirs.unwrap_or(&nothing));
    // A site may fail between the bidders' plan and the buyer's.
    for lack in own.incomplete.iter().filter(|_| theirs.incomplete.is_empty()) {
        let (subject, what) = (own.item.clone(), "Perhaps more than is listed here".to_owned());
        withheld.push(Withheld { subject, what, reason: lack.clone(), rights: Vec::new() });
    }
    if !is_found {
        withheld.push(Withheld::new(&own.item, "All of it".to_owned(), own.marking, level));
    }
    // A part's CAGE code may itself be known only from what is withheld.
    let names = theirs
        .parts
        .iter()
        .flat_map(|part| [Some(&part.label), part.number.as_ref().filter(|_| part.cage.is_none())]);
    let given: HashSet<&String> = names.flatten().collect();
    for part in &own.parts {
        let is_given = given.contains(&part.label)
            || part.number.as_ref().is_some_and(|it| given.contains(it));
        let barred: Vec<_> = part.used_in.iter().filter(|it| !level.admits(it.marking)).collect();
        if !is_given && !part.used_in.is_empty() {
            let marking = barred.iter().fold(Marking::PUBLIC, |all, it| all | it.marking);
            let what =
                part.name.as_ref().map_or("The part".to_owned(), |it| format!("The part ({it})"));
            withheld.push(Withheld::new(&part.label, what, marking, level));
        } else {
            withheld.extend(barred.iter().map(|used| {
                let what = format!("A line in the list of {}", used.assembly);
                Withheld::new(&part.label, what, used.marking, level)
            }));
        }
    }
    let mut documents: HashMap<&str, Vec<&Document>> = HashMap::new();
    for document in &theirs.documents {
        documents.entry(&document.number).or_default().push(document);
    }
    for document in &own.documents {
        let same = documents.get(document.number.as_str()).into_iter().flatten();
        let same = same.filter(|it| it.cage.is_none() || it.cage == document.cage);
        let given = same.min_by_key(|it| it.kind != document.kind).copied();
        withheld.extend(of_document(document, given, level));
    }
    withheld
}

fn of_document(own: &Document, given: Option<&Document>, level: Clearance) -> Vec<Withheld> {
    let withheld = |what: String, marking: Marking| Withheld::new(&own.label, what, marking, level);
    let Some(given) = given.filter(|it| it.is_held || !own.is_held) else {
        let what = format!("The {}", own.kind.as_deref().unwrap_or("document"));
        let marking = if level.admits(own.marking) { own.marking_of_links } else { own.marking };
        return vec![withheld(what, marking)];
    };
    if let Some(revision) = own.revision.as_ref().filter(|_| own.revision != given.revision) {
        let other = given
            .revision
            .as_ref()
            .map(|it| format!(". They would take revision {it} for current"));
        return vec![withheld(
            format!("Revision {revision}{}", other.unwrap_or_default()),
            own.marking,
        )];
    }
    let given: HashSet<_> = given.files.iter().map(File::key).collect();
    let files = own.files.iter().filter(|file| !given.contains(&file.key()));
    // A file that only failed to come is not withheld.
    let files = files.filter(|file| !level.admits(file.marking));
    files.map(|file| withheld(file.caption(), file.marking)).collect()
}
