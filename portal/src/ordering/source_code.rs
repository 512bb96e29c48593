//! The first two letters of an SMR code, which say how a part is to be had.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::access::PartRef;
use pdml_toolkit::access::supply::{Callout, Limits, Term};
use pdml_toolkit::{Text, codes};

use super::entry::Entry;
use super::step::{Step, Target, Via};
use super::testimony::{Claim, Note, Testimony, claims, has_master, united};
use crate::structure::effectivity;

type Lines<'a> = [Claim<&'a Callout>];

/// `is_active` says that a catalogue has its stock number in use, whatever the manuals say.
pub(super) fn read(entry: &mut Entry, said: &Testimony, lines: &Lines, is_active: bool) {
    let coded = lines.iter().flat_map(|line| {
        line.sites.iter().filter_map(|site| Some((line.value.smr_code.as_ref()?, site)))
    });
    let mut coded = claims(coded);
    if coded.iter().any(Claim::is_masters) {
        let is_copy = |it: &mut Claim<_>| it.sites.iter().all(|it| it.standing.master().is_some());
        for copy in coded.extract_if(.., is_copy) {
            let text = format!("A copy gives the SMR code {}. The master does not.", copy.value);
            entry.warnings.push(copy.note("copy_differs", text));
        }
    }
    let (mut is_stocked, mut routes) = (coded.is_empty() || is_active, Vec::new());
    for code in &coded {
        let source = source(code.value);
        // The other three letters are often left out, and do not bear on ordering.
        let meaning = codes::meaning("SMR code", &format!("{source}ZZZ"));
        let meaning = meaning.as_deref().and_then(|it| it.split(';').next());
        let text = format!("{} has the SMR code {}", entry.label.number, code.value);
        let text = format!("{text}: {}.", meaning.unwrap_or("meaning unknown").to_lowercase());
        entry.reasons.push(code.note("smr", text));
        match source.as_bytes() {
            _ if meaning.is_none() => is_stocked = true,
            b"PZ" | b"XC" => {}
            b"PR" => routes.push(Via::Replacement),
            b"XA" => routes.push(Via::NextHigherAssembly),
            [b'K', _] => routes.push(Via::Kit),
            [b'M', _] => routes.push(Via::RawMaterial),
            [b'A', _] => routes.push(Via::Component),
            _ => is_stocked = true,
        }
    }
    routes.dedup();
    for via in routes {
        let steps = match via {
            Via::NextHigherAssembly => Ok(assemblies(lines)),
            Via::Component => components(said),
            _ => Ok(entry.options.extract_if(.., |step| step.via == via).collect()),
        };
        match steps {
            Ok(steps) if !steps.is_empty() => entry.steps.extend(steps),
            _ => {
                entry.has_gap = true;
                entry.reasons.push(steps.err().unwrap_or_else(|| gap(via, lines)));
            }
        }
    }
    entry.is_orderable = is_stocked;
}

fn source(code: &str) -> String {
    code.trim().chars().take(2).collect::<String>().to_ascii_uppercase()
}

/// Those of the lines that have the code or, where these name none, those of any line.
fn assemblies(lines: &Lines) -> Vec<Step> {
    let has_code = |line: &&Claim<&Callout>| {
        line.value.smr_code.as_ref().is_some_and(|code| source(code) == "XA")
            && !line.value.assemblies.is_empty()
    };
    let any_has = lines.iter().any(|line| has_code(&line));
    let mut by_assembly: BTreeMap<_, Vec<&Claim<&Callout>>> = BTreeMap::new();
    for line in lines.iter().filter(|line| !any_has || has_code(line)) {
        for assembly in &line.value.assemblies {
            by_assembly.entry(assembly).or_default().push(line);
        }
    }
    let step = |(assembly, lines): (_, Vec<&Claim<&Callout>>)| {
        let sites = united(lines.iter().flat_map(|line| &line.sites));
        let step = Step::new(Via::NextHigherAssembly, Target::part(assembly), &sites);
        let lines: Vec<Callout> = lines.iter().map(|line| line.value.clone()).collect();
        let places: BTreeSet<String> = lines.iter().filter_map(place).collect();
        Step { lines, detail: places.into_iter().collect(), ..step }
    };
    by_assembly.into_iter().map(step).collect()
}

/// An assembly's list comes whole from one site. Lists that differ are never united.
fn components(said: &Testimony) -> Result<Vec<Step>, Note> {
    let lines = said.claims(|term| match term {
        Term::Component(part, quantity, _) => Some((&part.number, quantity)),
        _ => None,
    });
    let sites = united(lines.iter().flat_map(|line| &line.sites));
    let is_mastered = has_master(&sites);
    if !is_mastered && lines.iter().any(|line| line.sites != sites) {
        let text = "The sites' lists of its parts differ. Choose one under its structure.";
        return Err(Note { code: "lists_differ", text: text.to_owned(), sites });
    }
    let mut parts = said.claims(|term| match term {
        Term::Component(part, quantity, _) => Some((part, quantity)),
        _ => None,
    });
    parts.retain(|line| !is_mastered || line.is_masters());
    let limited = said.claims(|term| match term {
        Term::Component(part, quantity, limits) => Some((part, quantity, in_words(limits))),
        _ => None,
    });
    let mut limits: BTreeMap<_, Vec<&str>> = BTreeMap::new();
    for line in limited.iter().filter(|line| !is_mastered || line.is_masters()) {
        let (part, quantity, words) = &line.value;
        limits.entry((*part, *quantity)).or_default().push(words);
    }
    let step = |Claim { value: (part, quantity), sites }: Claim<(&PartRef, &Option<Text>)>| {
        // No one unit takes all the parts of a list whose lines are for different units.
        let own = limits.get(&(part, quantity)).filter(|all| !all.contains(&""));
        let only = own.map(|all| format!("only: {}", all.join(", or ")));
        let quantity = quantity.as_ref().map(|quantity| format!("quantity {quantity}"));
        Step::new(Via::Component, Target::part(part), &sites).with(quantity).with(only)
    };
    Ok(parts.into_iter().map(step).collect())
}

fn in_words(Limits { usable_on, dates, serials, variant, terms }: &Limits) -> String {
    let mut words: Vec<String> = variant.iter().map(|it| format!("variant {it}")).collect();
    words.extend(effectivity::limits(usable_on.as_ref(), serials, terms));
    words.extend(Some(effectivity::span(dates)).filter(|days| !days.is_empty()));
    words.extend(terms.condition.iter().map(|condition| format!("if {condition}")));
    words.join(" and ")
}

fn gap(via: Via, lines: &Lines) -> Note {
    let lacking = match via {
        Via::Kit => "Its kit is",
        Via::RawMaterial => "Its raw material is",
        Via::NextHigherAssembly => "Its next higher assembly is",
        Via::Component => "Its parts are",
        _ => "Its replacement is",
    };
    let places: BTreeSet<String> = lines.iter().filter_map(|line| place(line.value)).collect();
    let see = places.first().map(|place| format!(" See {place}.")).unwrap_or_default();
    Note::own("not_named", format!("{lacking} not named in what the sites gave.{see}"))
}

fn place(line: &Callout) -> Option<String> {
    let item = line.item.as_ref().map(|item| format!(" item {item}")).unwrap_or_default();
    let manual = line.manual.as_ref().map(|manual| format!(" of {manual}")).unwrap_or_default();
    Some(format!("figure {}{item}{manual}", line.figure.as_ref()?))
}
