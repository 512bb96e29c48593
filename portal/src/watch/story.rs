//! What a piece of news says.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::marking::Marking;
use serde::{Deserialize, Serialize};

use super::designs::Alteration;
use super::memory::Event;
use super::one_line;
use super::sighting::{Claim, Sighting};
use crate::authority::noun;
use crate::geometry::{PAGE, Place};
use crate::overview::capitalised;
use crate::web::links::url;

/// How many things a sentence on authority or on geometry names.
const MOST_NAMED: usize = 3;
/// Of one model, in one piece of news.
const MOST_ALTERATIONS: usize = 100;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Story {
    #[serde(flatten)]
    pub what: What,
    pub text: String,
    /// The page of the thing that it is about.
    pub url: String,
    /// Those whose records it rests on.
    pub sites: BTreeSet<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum What {
    Revision {
        number: String,
        cage: Option<String>,
        revision: String,
        approved: bool,
        master: Option<String>,
    },
    Replacement {
        subject: String,
        by: String,
        master: Option<String>,
    },
    Authority {
        subjects: Vec<String>,
        from: Option<String>,
        to: Option<String>,
    },
    Geometry {
        subject: String,
        site: String,
        model: String,
        changed: Vec<String>,
        broken: Vec<String>,
    },
}

/// A change, as the lowest access level that shows it has it.
pub(super) struct Finding {
    pub sighting: Sighting,
    pub event: Event,
    pub marking: Marking,
}

/// One for each claim. A transfer of authority is one for each marking, however much it covers.
pub(super) fn stories(findings: &[Finding]) -> Vec<(Story, Marking)> {
    let (mut all, mut transfers) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for Finding { sighting, event, marking } in findings {
        match event {
            Event::Claim { claim, master, is_new_document } => {
                let story = Story::of_claim(sighting, claim, master.clone(), *is_new_document);
                all.extend(story.map(|story| (story, *marking)));
            }
            Event::Authority { kind, from, to } => {
                transfers.entry((from, to, *marking)).or_default().push((sighting, *kind));
            }
        }
    }
    for ((from, to, marking), covered) in transfers {
        all.push((Story::of_transfer(from.clone(), to.clone(), &covered), marking));
    }
    all
}

impl Story {
    fn of_claim(
        sighting: &Sighting,
        claim: &Claim,
        master: Option<String>,
        is_new: bool,
    ) -> Option<Self> {
        let (Sighting { name, label, .. }, witnesses) = (sighting, sighting.claims.get(claim)?);
        let value = witnesses.value.clone();
        let approved = matches!(claim, Claim::Approved(_));
        let (text, what) = if let Claim::ReplacedBy(_) = claim {
            let text = format!("{} is replaced by {value}.", capitalised(label));
            (text, What::Replacement { subject: label.clone(), by: value, master })
        } else {
            let text = match (is_new, approved) {
                (false, true) => format!("Revision {value} of {label} is approved."),
                (true, true) => format!("The {label} is added, at the approved revision {value}."),
                (false, false) => format!(
                    "Revision {value} of {label} is the latest. Whether it is approved is not stated."
                ),
                (true, false) => format!(
                    "The {label} is added, at revision {value}. Whether that is approved is not \
                     stated."
                ),
            };
            let (number, cage) = (name.number.clone(), name.issuer.clone());
            (text, What::Revision { number, cage, revision: value, approved, master })
        };
        let (url, sites) = (sighting.url.clone(), witnesses.sites.clone());
        Some(Self { what, text: one_line(&text), url, sites })
    }

    fn of_transfer(
        from: Option<String>,
        to: Option<String>,
        covered: &[(&Sighting, DataKind)],
    ) -> Self {
        let mut subjects: Vec<String> = covered.iter().map(|(it, _)| it.label.clone()).collect();
        subjects.dedup();
        let mut named = subjects[..subjects.len().min(MOST_NAMED)].join(", ");
        if subjects.len() > MOST_NAMED {
            named = format!("{named} and {} more", subjects.len() - MOST_NAMED);
        }
        let kinds: BTreeSet<DataKind> = covered.iter().map(|(_, kind)| *kind).collect();
        let kinds = kinds.into_iter().map(noun).collect::<Vec<_>>().join(", ");
        let deed = match (&from, &to) {
            (Some(from), Some(to)) => format!("has passed from {from} to {to}"),
            (Some(from), None) => format!("is no longer with {from}, and no site has it"),
            (None, to) => format!("is granted to {}", to.as_deref().unwrap_or_default()),
        };
        Self {
            text: one_line(&format!("Authority over {kinds} {deed}: {named}.")),
            url: covered.first().map(|(it, _)| it.url.clone()).unwrap_or_default(),
            sites: covered.iter().flat_map(|(it, _)| it.sites.iter().cloned()).collect(),
            what: What::Authority { subjects, from, to },
        }
    }

    pub fn of_design(label: &str, Alteration { place, changes, .. }: &Alteration) -> Self {
        let sentences = |broke: bool| -> Vec<String> {
            let some = changes.iter().filter(|it| it.broke == broke);
            let sentence = |it: &pdml_geometry::Change| match it.link {
                Some(_) => format!("At {}, {}.", it.owner, it.words),
                None => format!("{}.", capitalised(&it.words)),
            };
            some.map(|it| one_line(&sentence(it))).collect()
        };
        let (mut changed, mut broken) = (sentences(false), sentences(true));
        let mut text = vec![format!("The geometry of {label} has changed.")];
        for some in [&mut changed, &mut broken] {
            text.extend(some.iter().take(MOST_NAMED).cloned());
            text.extend(
                (some.len() > MOST_NAMED).then(|| format!("And {} more.", some.len() - MOST_NAMED)),
            );
            some.truncate(MOST_ALTERATIONS);
        }
        let Place { site, model } = place.clone();
        Self {
            text: one_line(&text.join(" ")),
            url: url(PAGE, [("site", site.as_str()), ("model", &model)]),
            sites: changes.iter().map(|it| it.owner.clone()).chain([site.clone()]).collect(),
            what: What::Geometry { subject: label.to_owned(), site, model, changed, broken },
        }
    }

    pub fn kind(&self) -> &'static str {
        match self.what {
            What::Revision { .. } => "revision",
            What::Replacement { .. } => "replacement",
            What::Authority { .. } => "authority",
            What::Geometry { .. } => "geometry",
        }
    }

    /// Who says so.
    pub fn source(&self) -> String {
        let sites = self.sites.iter().map(String::as_str).collect::<Vec<_>>().join(", ");
        match &self.what {
            What::Authority { .. } => "By the operator's grants".to_owned(),
            What::Revision { master: Some(master), .. }
            | What::Replacement { master: Some(master), .. } => {
                format!("Stated by the master, {master}")
            }
            What::Geometry { .. } => format!("From the models at {sites}"),
            _ => format!("Stated by {sites}; no master is named"),
        }
    }
}
