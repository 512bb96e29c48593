//! One parts manual, as all sites together hold it.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use pdml_toolkit::Text;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::files::Offer;
use pdml_toolkit::access::manuals::{Contents, FigureLine, Hotspot, Illustration};
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::identifier::natural_order;
use sha2::{Digest, Sha256};

use super::models::Models;
use crate::authority::Grant;
use crate::{Lookup, Problem, Question, Visit};

pub(super) struct Manual {
    pub lookup: Arc<Lookup>,
    pub document: DocumentRef,
    /// By site and figure, each list in its own order.
    pub lines: Vec<Entry>,
    pub illustrations: Vec<Illustration>,
    pub hotspots: Vec<Hotspot>,
    pub models: Models,
    /// In natural order.
    pub figures: Vec<Heading>,
}

pub(super) struct Entry {
    /// Made of what the line says, so that a pick list never comes to mean another line.
    pub id: String,
    pub line: FigureLine,
}

#[derive(Default)]
pub(super) struct Heading {
    pub number: Text,
    pub title: Option<Text>,
    pub picture: Option<Offer>,
}

/// The manual that a look-up found, if it found one.
pub(super) fn matched(lookup: &Lookup) -> Option<&DocumentRef> {
    let exact = lookup.matches.documents.iter().filter(|(matched, _)| matched.is_exact());
    exact.map(|(_, it)| it).find(|it| it.is_manual() && it.local_to.is_none() && it.cage.is_none())
}

impl Manual {
    pub async fn open(visit: &Visit, number: &str) -> Result<Arc<Self>, Problem> {
        let question = Question::from_parameters(|name| (name == "number").then_some(number))?;
        Self::of(visit, visit.look_up(&question).await).await
    }

    pub async fn of(visit: &Visit, lookup: Arc<Lookup>) -> Result<Arc<Self>, Problem> {
        let document = matched(&lookup).cloned().ok_or_else(|| {
            lookup.lacking(format!("no site holds a parts manual {:?}", lookup.question.text))
        })?;
        visit.work(move || Ok(Arc::new(Self::new(lookup, document)))).await
    }

    fn new(lookup: Arc<Lookup>, document: DocumentRef) -> Self {
        let Contents { mut lines, illustrations, hotspots, codes } =
            lookup.integration.contents_of(document.id);
        lines.sort_by(|one, other| {
            let by_list =
                one.site.cmp(&other.site).then_with(|| natural_order(&one.figure, &other.figure));
            by_list.then(one.sequence.cmp(&other.sequence))
        });
        let (lines, models) = (identified(lines), Models::new(codes));
        let figures = Vec::new();
        let mut manual = Self { lookup, document, lines, illustrations, hotspots, models, figures };
        manual.figures = manual.headings();
        manual
    }

    pub fn number(&self) -> &Text {
        &self.document.number
    }

    /// Over its lists, or over its pictures and titles.
    pub fn grant(&self, kind: DataKind) -> Option<&Grant> {
        let over = |kind| self.lookup.mastery.over_subject(kind, self.document.topic().subject);
        over(kind).or_else(|| over(DataKind::Documents))
    }

    pub fn is_master(&self, kind: DataKind, site: &str) -> bool {
        self.grant(kind).is_some_and(|grant| grant.site == site)
    }

    fn headings(&self) -> Vec<Heading> {
        let mut headings: BTreeMap<&Text, Heading> = BTreeMap::new();
        for Entry { line, .. } in &self.lines {
            headings.entry(&line.figure).or_default();
        }
        let mut illustrations: Vec<&Illustration> = self.illustrations.iter().collect();
        illustrations.sort_by_key(|it| (!self.is_master(DataKind::Documents, &it.site), &it.site));
        for Illustration { figure, title, sheets, .. } in illustrations {
            let heading = headings.entry(figure).or_default();
            heading.title = heading.title.take().or(title.clone());
            heading.picture = heading.picture.take().or(sheets.first().cloned());
        }
        let numbered =
            headings.into_iter().map(|(number, it)| Heading { number: number.clone(), ..it });
        let mut headings: Vec<Heading> = numbered.collect();
        headings.sort_by(|one, other| natural_order(&one.number, &other.number));
        headings
    }

    /// Its name in the list, or else the one that its part goes by.
    pub fn description(&self, line: &FigureLine) -> String {
        if let Some(description) = &line.description {
            return without_codes(description, &line.usable_on).to_owned();
        }
        let things = line.part.iter().map(|it| it.id).chain(line.stock.iter().map(|it| it.0.id));
        let names = self.lookup.integration.names(things);
        let name = names.iter().min_by_key(|name| !name.sources.contains(&line.site));
        name.map(|name| name.value.to_string()).unwrap_or_default()
    }
}

/// A description may end in the usable-on codes, which are shown apart.
fn without_codes<'a>(description: &'a str, codes: &[Text]) -> &'a str {
    let is_code = |word: &str| word.is_empty() || codes.iter().any(|code| code == word);
    match description.rsplit_once("UOC:") {
        Some((words, rest)) if rest.split([',', ' ']).all(is_code) => words.trim_end(),
        _ => description,
    }
}

fn identified(lines: Vec<FigureLine>) -> Vec<Entry> {
    let mut repeats: HashMap<[u8; 5], usize> = HashMap::new();
    let entry = |line: FigureLine| {
        let part = line.part.as_ref();
        let said = [
            Some(&line.site),
            Some(&line.figure),
            line.callout.as_ref(),
            part.and_then(|part| part.cage.as_ref()),
            part.map(|part| &part.number).or(line.stock.as_ref().map(|stock| &stock.1)),
            line.quantity.as_ref(),
        ];
        let mut hasher = Sha256::new();
        for text in said.into_iter().chain(line.usable_on.iter().map(Some)) {
            hasher.update(text.map_or("", Text::as_str));
            hasher.update([0]);
        }
        let digest = hasher.finalize().first_chunk().copied().unwrap_or_default();
        let repeat = *repeats.entry(digest).and_modify(|count| *count += 1).or_insert(1);
        let id = digest.map(|byte| format!("{byte:02x}")).concat();
        Entry { id: if repeat > 1 { format!("{id}-{repeat}") } else { id }, line }
    };
    lines.into_iter().map(entry).collect()
}
