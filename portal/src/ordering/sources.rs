//! Who may supply an item: its references, rated by their RNCC and RNVC and by their CAGE codes.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::supply::{Issuer, Term, ends_supply};
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::{Text, codes};
use serde::Serialize;

use super::testimony::{Claim, Note, Testimony, Witness, has_master, united};
use crate::Lookup;
use crate::authority::Standing;
use crate::lookup::Item;
use crate::web::links::Address;

/// The CAGE codes under which military, federal and industry standards are numbered. They make
/// nothing, so a reference to one is no source.
const STANDARDS: [&str; 9] =
    ["58536", "80204", "80205", "81343", "81346", "81348", "81349", "88044", "96906"];

/// The better come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rating {
    Approved,
    Specification,
    /// No site gives its codes.
    Listed,
    /// Only copies have it.
    Unconfirmed,
    ControlDrawing,
    Informative,
    Obsolete,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Source {
    pub rating: Rating,
    pub cage: Option<String>,
    pub part: String,
    pub url: String,
    pub company: Option<String>,
    /// Whether its CAGE code is cancelled, obsolete or debarred.
    pub dead_cage: bool,
    /// Its RNCC and RNVC, the part's status and that of the CAGE code.
    pub notes: Vec<Note>,
    pub sites: Vec<Witness>,
}

/// An item's sources, before what is known of their CAGE codes.
pub(super) struct References(Vec<Source>);

impl Rating {
    pub fn words(self) -> &'static str {
        match self {
            Self::Approved => "Approved",
            Self::Specification => "Specification",
            Self::Listed => "Listed",
            Self::Unconfirmed => "Not in the master",
            Self::ControlDrawing => "Control drawing",
            Self::Informative => "For information",
            Self::Obsolete => "Obsolete",
        }
    }

    fn of([category, variation]: &[Option<Text>; 2]) -> Option<Self> {
        let [category, variation] = [category, variation].map(|it| it.as_deref().unwrap_or(""));
        Some(match (category.to_ascii_uppercase().as_str(), variation) {
            ("", "") => return None,
            ("6" | "A" | "C" | "D", _) => Self::Informative,
            ("E", _) | (_, "8" | "9") => Self::Obsolete,
            ("2" | "4", _) => Self::Specification,
            ("1" | "7", _) => Self::ControlDrawing,
            ("3" | "5" | "8", _) | ("", "2" | "3") => Self::Approved,
            _ => Self::Listed,
        })
    }
}

impl References {
    pub fn of(said: &Testimony, lookup: &Lookup, item: &Item) -> Self {
        let stated = said.claims(|term| match term {
            Term::Reference(part, codes) => Some((part, codes)),
            _ => None,
        });
        let is_mastered = stated.iter().any(Claim::is_masters);
        let ends = said.claims(|term| match term {
            Term::Status(status, Some(part)) if ends_supply(status) => {
                Some((&part.number, &part.cage, format!("The part's status is “{status}”.")))
            }
            Term::PartReplacement { part, by } => {
                Some((&part.number, &part.cage, format!("The part is replaced by {}.", by.number)))
            }
            _ => None,
        });
        let parts = item.parts.iter().map(|part| &part.to);
        // A number without a CAGE code is no source beside the same number with one.
        let issued: BTreeSet<&Text> =
            parts.clone().filter(|part| part.cage.is_some()).map(|part| &part.number).collect();
        let mut sources = BTreeMap::new();
        for part in parts.filter(|part| part.cage.is_some() || !issued.contains(&part.number)) {
            let is_same = |number: &Text, cage: &Option<Text>| {
                *number == part.number && (cage.is_none() || *cage == part.cage)
            };
            let own: Vec<_> =
                stated.iter().filter(|it| is_same(&it.value.0.number, &it.value.0.cage)).collect();
            let mut sites = united(own.iter().flat_map(|it| &it.sites));
            if sites.is_empty() {
                let grant = lookup.mastery.over_part(DataKind::Parts, part);
                sites.extend(lookup.integration.sources_of([part.id]).iter().map(|name| Witness {
                    standing: Standing::of(name, grant),
                    name: name.to_string(),
                }));
            }
            let rated =
                own.iter().filter_map(|it| Some((it.is_masters(), Rating::of(it.value.1)?)));
            // The master's codes decide. Among equals, the worst must not be passed over.
            let rating = match rated.max() {
                _ if is_mastered && !has_master(&sites) => Rating::Unconfirmed,
                Some((_, rating)) => rating,
                None if part.cage.as_deref().is_some_and(|cage| STANDARDS.contains(&cage)) => {
                    Rating::Specification
                }
                None => Rating::Listed,
            };
            let ended: Vec<_> = ends.iter().filter(|it| is_same(it.value.0, it.value.1)).collect();
            let mut notes: Vec<Note> = own.iter().flat_map(|it| coded(it.value.1, it)).collect();
            notes.extend(ended.iter().map(|it| it.note("part_status", it.value.2.clone())));
            let source = Source {
                rating: if ended.is_empty() || item.stock.is_none() {
                    rating
                } else {
                    Rating::Obsolete
                },
                cage: part.cage.as_ref().map(Text::to_string),
                part: part.number.to_string(),
                url: Address::of_part(part).page(),
                company: None,
                dead_cage: false,
                notes,
                sites,
            };
            sources.entry((&part.cage, &part.number)).or_insert(source);
        }
        Self(sources.into_values().collect())
    }

    pub fn cages(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|source| source.cage.as_deref())
    }

    /// The sources, the best first, and what a buyer should know of them.
    pub fn rated(
        &self,
        issuers: &BTreeSet<&Issuer>,
        is_complete: bool,
    ) -> (Vec<Source>, Vec<Note>) {
        let (mut sources, mut warnings) = (self.0.clone(), Vec::new());
        for source in &mut sources {
            let own = issuers.iter().filter(|it| Some(it.cage.as_str()) == source.cage.as_deref());
            source.company = own.clone().find_map(|it| Some(it.name.as_ref()?.to_string()));
            for Issuer { cage, status, source: site, .. } in own {
                let Some(status) = status.as_ref().filter(|it| is_dead(it)) else { continue };
                let meaning = codes::meaning("cage status", status);
                let meaning = meaning.map(|it| format!(": {it}")).unwrap_or_default();
                let note = Note {
                    code: "dead_cage",
                    text: format!("CAGE {cage} has the status “{status}”{meaning}."),
                    sites: vec![Witness { standing: Standing::default(), name: site.to_string() }],
                };
                source.dead_cage = true;
                if !source.notes.contains(&note) {
                    source.notes.push(note.clone());
                }
                // That of a number which nobody would order by is no news.
                if source.rating <= Rating::Unconfirmed && !warnings.contains(&note) {
                    warnings.push(note);
                }
            }
        }
        sources.sort_by_key(|source| (source.dead_cage, source.rating));
        let obsolete: Vec<_> = sources.iter().filter(|it| it.rating == Rating::Obsolete).collect();
        if !obsolete.is_empty() {
            let numbers: Vec<&str> = obsolete.iter().map(|it| it.part.as_str()).collect();
            let noun = if numbers.len() == 1 { "reference" } else { "references" };
            let notes = obsolete.iter().flat_map(|source| &source.notes);
            warnings.push(Note {
                code: "obsolete_reference",
                text: format!("Do not order by the obsolete {noun} {}.", numbers.join(", ")),
                sites: united(notes.flat_map(|note| &note.sites)),
            });
        }
        warnings.extend(scarcity(&sources, is_complete));
        (sources, warnings)
    }
}

fn coded<T>(pair: &[Option<Text>; 2], claim: &Claim<T>) -> Vec<Note> {
    let note = |(list, code): (&'static str, &Option<Text>)| {
        let code = code.as_ref()?;
        let meaning = codes::meaning(list, code).map(|it| format!(": {it}")).unwrap_or_default();
        Some(claim.note(list, format!("{} {code}{meaning}.", list.to_uppercase())))
    };
    ["rncc", "rnvc"].into_iter().zip(pair).filter_map(note).collect()
}

fn is_dead(status: &str) -> bool {
    let words = status.trim().to_lowercase();
    matches!(words.as_str(), "e" | "f" | "h" | "n" | "p" | "r")
        || ends_supply(&words)
        || ["debarred", "suspended"].iter().any(|word| words.contains(word))
}

/// Any qualified maker may supply to a specification. A site that failed may know of more sources.
fn scarcity(sources: &[Source], is_complete: bool) -> Option<Note> {
    if sources.iter().any(|source| source.rating == Rating::Specification) {
        return None;
    }
    let is_live = |it: &&Source| it.rating <= Rating::Listed && !it.dead_cage;
    let live: Vec<&Source> = sources.iter().filter(is_live).collect();
    let makers: BTreeSet<_> = live.iter().filter_map(|source| source.cage.as_deref()).collect();
    let (code, text) = match (makers.first(), makers.len()) {
        (_, 2..) => return None,
        _ if !is_complete => {
            ("sources_unknown", "Its sources are not all known, because a site failed.".to_owned())
        }
        (Some(cage), _) => {
            let company = live.iter().find_map(|source| source.company.as_ref());
            let company = company.map(|name| format!(", {name}")).unwrap_or_default();
            ("one_source", format!("Only one source is known: CAGE {cage}{company}."))
        }
        (None, _) => ("no_source", "No current source with a CAGE code is known.".to_owned()),
    };
    let sites = united(live.iter().filter(|_| code == "one_source").flat_map(|it| &it.sites));
    Some(Note { code, text, sites })
}
