//! Which records belong in a package, and those records in each view.
//!
//! The sites' answers also say where else the parts are used, who holds them, and what their
//! documents' other revisions were. None of that is for bidders.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use pdml_toolkit::access::files::{Figure, Offer};
use pdml_toolkit::access::structure::{Goods, Line, ListName, Range, Terms};
use pdml_toolkit::access::topics::{DataKind, Gist, Inspector, Subject, Topic};
use pdml_toolkit::identifier::{Key, KeyKind, natural_order};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::{Focus, Integration, StatementId, Text, View, Views};

use super::documents::Selection;
use super::sheets::Document;
use crate::authority::{Authority, Mastery};
use crate::structure::breakdown::Breakdown;

pub(super) struct Scope {
    /// For the views that would tell where a part is used or held.
    strict: Focus,
    /// For the rest, since a line of another list may be all that gives a part its stock number.
    lenient: Focus,
    /// With the lines of every list of the package's assemblies, whose figures show them.
    pictured: Focus,
    pub marking: Marking,
    pub sources: Vec<String>,
}

/// Tells a line from every other that is not its equal.
type LineKey<'a> = (
    &'a Text,
    &'a ListName,
    &'a [Goods],
    &'a Goods,
    Option<u64>,
    [&'a Range; 2],
    [Option<&'a Text>; 5],
    &'a Terms,
);

fn key(line: &Line) -> LineKey<'_> {
    let texts = [&line.find_number, &line.quantity, &line.revision, &line.removed, &line.usable_on]
        .map(Option::as_ref);
    let ranges = [&line.dates, &line.serials];
    (
        &line.source,
        &line.list,
        &line.holders,
        &line.held,
        line.sequence,
        ranges,
        texts,
        line.terms(),
    )
}

impl Scope {
    pub fn of(integration: &mut Integration, breakdown: &Breakdown, selection: &Selection) -> Self {
        let mut focus = Focus::default();
        focus.subjects.extend(selection.parts.iter().flat_map(|(things, _)| things));
        focus.documents.extend(selection.documents.iter().flat_map(|it| &it.things));
        let items: HashSet<String> =
            super::plan::stock_keys(breakdown).map(|it| it.value).collect();
        let stock = integration.inventory().stock.into_iter();
        focus.subjects.extend(stock.filter(|it| items.contains(it.key.as_str())).map(|it| it.id));

        let chosen: BTreeSet<LineKey> = breakdown.stated_lines().map(key).collect();
        let assemblies = breakdown.parts.iter().filter(|part| part.list.is_some());
        let assemblies: HashSet<_> =
            assemblies.map(|it| (it.number.as_ref(), it.cage.as_ref())).collect();
        let mut documents: HashMap<&str, Vec<&Document>> = HashMap::new();
        for document in &selection.documents {
            documents.entry(&document.number).or_default().push(document);
        }
        let (mut strict, mut lenient, mut pictured) = (focus.clone(), focus.clone(), focus.clone());
        let (mut marking, mut lines) = (Marking::PUBLIC, Vec::<StatementId>::new());
        for id in integration.statements_about(&focus) {
            // Even one that is left out may lend a name to one that is not.
            let gist = integration.gist(id);
            marking |= gist.marking;
            let line = integration.line_stated_in(id);
            if line.as_ref().is_some_and(|line| chosen.contains(&key(line))) {
                lines.push(id);
                continue;
            }
            let mut holders = line.iter().flat_map(|line| &line.holders);
            let is_assembly = |it: &Goods| {
                [it.cage.as_ref(), None]
                    .iter()
                    .any(|cage| assemblies.contains(&(it.number.as_ref(), *cage)))
            };
            if !holders.any(is_assembly) {
                pictured.excluded.insert(id);
            }
            if integration.is_occurrence(id) {
                strict.excluded.insert(id);
            } else if is_of_other_document(&gist, &documents) {
                strict.excluded.insert(id);
                lenient.excluded.insert(id);
            }
        }
        integration.close_gaps(lines);
        let sources =
            integration.sources_of(focus.subjects.iter().chain(&focus.documents).copied());
        Self {
            strict,
            lenient,
            pictured,
            marking,
            sources: sources.iter().map(Text::to_string).collect(),
        }
    }

    /// The manuals' figures that break the package's assemblies down.
    pub fn figures(&self, integration: &Integration, authority: &Authority) -> Vec<Document> {
        let mut figures = integration.figures_of(&self.pictured);
        figures.sort_by(|one, other| {
            one.manual.cmp(&other.manual).then_with(|| natural_order(&one.number, &other.number))
        });
        let inventory = integration.inventory();
        let manuals = inventory.documents.iter().filter(|it| it.is_manual() && !figures.is_empty());
        let manuals = Focus { subjects: manuals.map(|it| it.id).collect(), ..Focus::default() };
        let mut markings: HashMap<Text, Marking> = HashMap::new();
        for Gist { marking, files, .. } in
            integration.statements_about(&manuals).into_iter().map(|id| integration.gist(id))
        {
            for name in files {
                *markings.entry(name).or_default() |= marking;
            }
        }
        let of_file = |offer: &Offer| markings.get(&offer.name).copied().unwrap_or(self.marking);
        let copies = figures
            .chunk_by(|one, other| (&one.manual, &one.number) == (&other.manual, &other.number));
        let figure = |copies: &[Figure]| {
            let master = copies[0].manual.as_ref().and_then(|manual| {
                master_of(authority, DataKind::Documents, KeyKind::Document, manual, None)
            });
            Document { master, ..Document::of_figure(copies, of_file) }
        };
        copies.map(figure).collect()
    }

    /// Those that say more than numbers or, if none does, those that say anything. `incomplete` is
    /// what they lack.
    pub fn extract(
        &mut self,
        integration: &Integration,
        views: &Views,
        authority: &Authority,
        incomplete: &[String],
    ) -> Vec<(Arc<View>, pdml_toolkit::Document)> {
        let lacks = Some(incomplete.join(" ")).filter(|lacks| !lacks.is_empty());
        let mastery = Mastery::new(authority, integration);
        let in_charge = |topics: &[Topic]| Some(mastery.over_all(topics)?.site.as_str());
        let extracts = views.iter().map(|view| {
            let focus =
                if integration.can_tell_occurrences(view) { &self.strict } else { &self.lenient };
            let extract = if mastery.is_empty() {
                integration.extract(view, &[focus], lacks.clone())
            } else {
                integration.extract_under(view, &[focus], lacks.clone(), Some(&in_charge))
            };
            (Arc::clone(view), extract)
        });
        let mut extracts: Vec<_> = extracts.filter(|(_, it)| it.record_count() > 0).collect();
        if extracts.iter().any(|(_, it)| it.is_substantial()) {
            extracts.retain(|(_, it)| it.is_substantial());
        }
        // A supporting record, such as a figure's title, names none of the package's parts.
        let inspector = Inspector::new(views);
        for (view, extract) in &extracts {
            for record in &extract.content().records {
                self.marking |= inspector.gist(view, record).marking;
            }
        }
        extracts
    }
}

/// Whether a record is of a document, or of a revision, that is not in the package.
fn is_of_other_document(gist: &Gist, documents: &HashMap<&str, Vec<&Document>>) -> bool {
    // A version in some language has a second topic, without that.
    gist.topics.iter().find(|topic| topic.kind == DataKind::Documents).is_some_and(|topic| {
        let whole = topic.whole_revision().unwrap_or_else(|| topic.clone());
        let revision = whole.path.get(1).filter(|it| whole.is_whole_revision() && !it.is_empty());
        let is_it = |document: &&Document| {
            let cages = topic.subject.cage.as_deref().zip(document.cage.as_deref());
            cages.is_none_or(|(one, other)| one == other)
                && revision.is_none_or(|it| {
                    document.revision.as_ref().is_some_and(|own| own.to_uppercase() == *it)
                        || document.version.revision.as_ref() == Some(it)
                })
        };
        !documents.get(topic.subject.number.as_str()).is_some_and(|all| all.iter().any(is_it))
    })
}

/// The site that has authority over one kind of data on a part or a document.
pub(super) fn master_of(
    authority: &Authority,
    kind: DataKind,
    key: KeyKind,
    number: &Text,
    cage: Option<&Text>,
) -> Option<String> {
    let (key, number, cage) = (Key::folded(key, number), number.clone(), cage.cloned());
    let topic =
        Topic { kind, subject: Subject { key, number, cage, class: None }, path: Vec::new() };
    authority.over(&topic).map(|grant| grant.site.clone())
}
