//! What a package holds and lacks, worked out before any file is fetched.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use pdml_toolkit::Text;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::protocol::{Intent, Wanted};
use serde::Serialize;

use super::Order;
use super::documents::{self, MOST_HOPS, Selection, basic_number};
use super::findings::{self, Finding, Kind, listed};
use super::gathering::Gathering;
use super::names::{Names, extension};
use super::sheets::{self, Document, FIGURE, in_words};
use super::views::{Scope, master_of};
use crate::authority::Standing;
use crate::drawings::Languages;
use crate::federation::{Release, SiteReport};
use crate::overview::with_thousands;
use crate::registry::Registry;
use crate::structure::breakdown::{self, Breakdown};
use crate::structure::{Form, Refusal};
use crate::{Problem, Visit};

const MOST_PARTS: usize = 100_000;
const MOST_DOCUMENTS: usize = 100_000;
const MOST_FILES: usize = 200_000;

#[derive(Default, Serialize)]
pub(super) struct Plan {
    /// The numbers of what it is a package of.
    pub item: String,
    pub name: Option<String>,
    pub nsns: BTreeSet<String>,
    /// For which day, unit, variant and order it is, where that can make a difference.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub effectivity: Option<String>,
    pub access_level: String,
    #[serde(serialize_with = "in_words")]
    pub marking: Marking,
    /// Whether every site was heard in full, no assembly holds itself, and every line is resolved.
    pub complete: bool,
    /// A sentence for each site whose data is missing.
    pub incomplete: Vec<String>,
    /// The sites whose data is in it.
    pub sources: Vec<String>,
    pub findings: Vec<Finding>,
    pub parts: Vec<Part>,
    pub documents: Vec<Document>,
    /// The files that the portal writes, apart from the index and the manifests.
    pub data: Vec<Data>,
    #[serde(skip)]
    pub cycles: Vec<String>,
    #[serde(skip)]
    pub unresolved: Vec<String>,
    #[serde(skip)]
    pub form: Form,
    #[serde(skip)]
    pub choices: Vec<Choice>,
    #[serde(skip)]
    pub sites: Vec<SiteReport>,
    #[serde(skip)]
    pub names: Names,
}

#[derive(Serialize)]
pub(super) struct Part {
    pub label: String,
    pub number: Option<String>,
    pub cage: Option<String>,
    pub name: Option<String>,
    pub nsns: BTreeSet<String>,
    pub used_in: Vec<Use>,
    /// Whose list of its own parts was taken.
    pub list: Option<List>,
    /// Places in the package's documents.
    pub documents: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct Use {
    pub assembly: String,
    pub quantity: String,
    pub unit: Option<String>,
    pub find_number: Option<String>,
    /// The part's, if the line calls for one.
    pub revision: Option<String>,
    pub alternative: bool,
    /// For which units and orders the line holds, unless for all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only_for: Option<String>,
    #[serde(serialize_with = "in_words")]
    pub marking: Marking,
}

#[derive(Serialize)]
pub(super) struct List {
    pub source: String,
    #[serde(flatten)]
    pub standing: Standing,
    pub revision: Option<String>,
}

#[derive(Serialize)]
pub(super) struct Data {
    pub path: String,
    pub title: String,
    /// The path of the DTD that it is valid against.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dtd: Option<String>,
    #[serde(skip)]
    pub content: Vec<u8>,
    #[serde(skip)]
    pub grammar: String,
}

/// What the buyer has yet to choose for one part: each option's label and its preference.
pub(super) struct Choice {
    pub part: String,
    pub options: Vec<(String, String)>,
}

/// All that is known, on its way between the threads that ask and those that reckon.
struct Draft {
    breakdown: Breakdown,
    named: Option<DocumentRef>,
    gathering: Gathering,
    selection: Selection,
    registry: Arc<Registry>,
}

impl Plan {
    /// With the visit's rights. The bill and the views are written only `with_data`.
    pub async fn of(visit: &Visit, order: &Order, with_data: bool) -> Result<Self, Refusal> {
        let (breakdown, named) = super::subject::of(visit, order).await?;
        check(breakdown.parts.len(), MOST_PARTS, "parts")?;
        let mut draft = Draft::gather(visit, order, breakdown, named).await?;
        let mut scope;
        (draft, scope) = visit
            .work(move || {
                let Draft { breakdown, gathering, selection, registry, .. } = &mut draft;
                let scope = Scope::of(&mut gathering.integration, breakdown, selection);
                selection
                    .documents
                    .extend(scope.figures(&gathering.integration, &registry.authority));
                Ok((draft, scope))
            })
            .await?;
        let (documents, sites) = (&draft.selection.documents, &mut draft.gathering.sites);
        check(documents.iter().map(|it| it.files.len()).sum(), MOST_FILES, "files")?;
        let probes = sheets::probe(visit.federation(), documents, sites).await;

        let (views, level, order) =
            (visit.views.clone(), visit.federation().clearance(), order.clone());
        let finish = move || {
            let mut plan = Self { access_level: level.to_string(), ..draft.plan(&order, &probes) };
            let (integration, authority) =
                (&draft.gathering.integration, &draft.registry.authority);
            let extracts =
                with_data.then(|| scope.extract(integration, &views, authority, &plan.incomplete));
            plan.marking |= scope.marking;
            let filed = plan.documents.iter().flat_map(|it| &it.files).map(|it| it.source.clone());
            plan.sources = Vec::from_iter(filed.chain(scope.sources).collect::<BTreeSet<_>>());
            if with_data {
                plan.add_bills(&draft.breakdown, Release { level, marking: plan.marking })?;
            }
            for (view, extract) in extracts.into_iter().flatten() {
                let extract = extract.released(level.to_string(), plan.marking.to_string());
                plan.data.push(Data {
                    path: plan.names.give("views", view.name(), "xml"),
                    title: view.title().to_owned(),
                    dtd: Some(plan.names.give("views", view.name(), "dtd")),
                    content: extract.to_xml().into_bytes(),
                    grammar: view.dtd(),
                });
            }
            findings::sort(&mut plan.findings);
            Ok(plan)
        };
        Ok(visit.work(finish).await?)
    }

    fn add_bills(&mut self, breakdown: &Breakdown, release: Release) -> Result<(), Problem> {
        let faults = [self.incomplete.as_slice(), &self.cycles, &self.unresolved].concat();
        let bills =
            [("bom.csv", "Bill of materials", false), ("totals.csv", "Totals per assembly", true)];
        for (path, title, is_totals) in bills {
            if !breakdown.lines.is_empty() && (!is_totals || self.choices.is_empty()) {
                let content = breakdown.to_csv(is_totals, &faults, release)?;
                let (path, title) = (path.to_owned(), title.to_owned());
                self.data.push(Data { path, title, dtd: None, content, grammar: String::new() });
            }
        }
        Ok(())
    }

    /// A file that holds several sheets or documents goes in once.
    fn give_paths(&mut self) {
        let mut paths = HashMap::new();
        for Document { number, kind, revision, files, .. } in &mut self.documents {
            let folder = if kind.as_deref() == Some(FIGURE) { "figures" } else { "documents" };
            for file in files {
                let path = paths.entry(file.key()).or_insert_with(|| {
                    let steps = [
                        (
                            "rev",
                            revision.as_deref().filter(|it| it.contains(char::is_alphanumeric)),
                        ),
                        ("sheet", file.sheet.as_deref()),
                        ("frame", file.later_frame()),
                    ];
                    let steps =
                        steps.iter().filter_map(|(step, it)| Some(format!("{step}-{}", (*it)?)));
                    // A model goes by its file's name, and its fellows refer to it by that.
                    let extension = extension(&file.source_name);
                    let own = number.strip_suffix(&format!(".{extension}")).unwrap_or(number);
                    let stem = steps.fold(own.to_owned(), |stem, step| format!("{stem} {step}"));
                    self.names.give(folder, &stem, extension)
                });
                file.path.clone_from(path);
            }
        }
    }

    /// All that its documents come in.
    pub fn languages(&self) -> BTreeSet<&str> {
        self.documents.iter().flat_map(|it| &it.languages).map(String::as_str).collect()
    }

    pub fn document(&self, at: usize) -> Option<&Document> {
        self.documents.get(at)
    }

    /// How many of the sites' files it holds, and their bytes as far as those are known.
    pub fn size(&self) -> (usize, u64) {
        let files = self.documents.iter().flat_map(|document| &document.files);
        let sizes: HashMap<&str, u64> =
            files.map(|it| (it.path.as_str(), it.bytes.unwrap_or(0))).collect();
        (sizes.len(), sizes.values().fold(0, |sum, size| sum.saturating_add(*size)))
    }
}

impl Draft {
    async fn gather(
        visit: &Visit,
        order: &Order,
        breakdown: Breakdown,
        named: Option<DocumentRef>,
    ) -> Result<Self, Problem> {
        let mut wanted = first_keys(&breakdown);
        wanted.extend(named.iter().map(|document| identify(document.key())));
        let (registry, gathering) = (
            Arc::clone(&visit.federation().registry),
            Gathering::new(visit, breakdown.sites.clone()),
        );
        let mut draft =
            Self { breakdown, named, gathering, selection: Selection::default(), registry };
        // A document's answer may change what one nearer to the parts calls for.
        for _ in 0..MOST_HOPS * 3 {
            draft.gathering = draft.gathering.ask(visit, wanted).await?;
            let languages = Languages::read(order.language.as_deref().unwrap_or_default());
            let select = move || {
                let Self { breakdown, named, gathering, registry, .. } = &draft;
                let selection = documents::select(
                    gathering,
                    breakdown,
                    named.as_ref(),
                    &registry.authority,
                    &languages,
                );
                Ok(Self { selection, ..draft })
            };
            draft = visit.work(select).await?;
            let documents = &draft.selection.documents;
            check(documents.len(), MOST_DOCUMENTS, "documents")?;
            let keys =
                documents.iter().map(|it| identify(Key::folded(KeyKind::Document, &it.number)));
            wanted = keys.filter(|it| draft.gathering.is_new(it)).collect();
            if wanted.is_empty() {
                return Ok(draft);
            }
        }
        Err(Problem::TooLarge("the sites name more documents with every answer".to_owned()))
    }

    fn plan(&mut self, order: &Order, probes: &sheets::Probes) -> Plan {
        let sites = self.gathering.sites.clone();
        let incomplete: Vec<String> = sites.iter().filter_map(SiteReport::lack).collect();
        let nobody = if incomplete.is_empty() { "No site" } else { "No site that answered" };
        let Selection { mut documents, parts, mut findings } = std::mem::take(&mut self.selection);
        for document in &mut documents {
            findings.extend(document.settle(probes, &order.preferences, nobody));
        }
        let Breakdown { cycles, unresolved, terms, form, warnings, undecided, tops, .. } =
            &self.breakdown;
        findings.extend(incomplete.iter().map(|it| Kind::SiteFailed.of("", it)));
        findings.extend(cycles.iter().map(|it| Kind::Cycle.of("", it)));
        findings.extend(unresolved.iter().map(|it| Kind::Unresolved.of("", it)));
        findings.extend(warnings.iter().map(|it| Kind::Remark.of("", it)));
        if let Some(day) = order.as_of.filter(|_| !documents.is_empty()) {
            let detail = format!("The documents are at today's revisions, not those of {day}.");
            findings.push(Kind::Remark.of("", detail));
        }
        for SiteReport { name, warnings, .. } in &sites {
            findings.extend(
                warnings
                    .iter()
                    .map(|it| Kind::Remark.of("", format!("In the answer of {name}: {it}"))),
            );
        }
        let parts = self.parts(parts.into_iter().map(|(_, documents)| documents), &mut findings);
        let mut choices = Vec::new();
        for open in undecided {
            let Part { label, list, .. } = &parts[open.part];
            let options = listed(open.options.iter().map(|(label, _)| label));
            findings.push(Kind::Undecided.of(label, match list {
                Some(_) => format!("These lists differ, and no master decides: {options}. The first is in the package, and there are no totals."),
                None => format!("Its number is that of {options}. No list of it is in the package, and there are no totals."),
            }));
            choices.push(Choice { part: label.clone(), options: open.options.clone() });
        }

        let tops = &parts[..*tops];
        let labels: Vec<&String> = match tops {
            [] => documents
                .iter()
                .take(usize::from(self.named.is_some()))
                .map(|it| &it.label)
                .collect(),
            [Part { number: None, .. }, _, ..] => Vec::new(),
            tops => tops.iter().map(|top| &top.label).collect(),
        };
        let name = tops.iter().filter(|_| !labels.is_empty()).find_map(|top| top.name.clone());
        let lines = parts.iter().flat_map(|part| &part.used_in).map(|used| used.marking);
        let mut plan = Plan {
            item: if labels.is_empty() {
                order.question.text.trim().to_owned()
            } else {
                listed(labels)
            },
            name: name.or_else(|| documents.first().filter(|_| tops.is_empty())?.title.clone()),
            nsns: tops.iter().flat_map(|top| top.nsns.clone()).collect(),
            marking: documents
                .iter()
                .map(|it| it.marking)
                .chain(lines)
                .fold(Marking::PUBLIC, |all, one| all | one),
            complete: incomplete.is_empty() && cycles.is_empty() && unresolved.is_empty(),
            unresolved: unresolved.clone(),
            effectivity: terms.clone(),
            form: form.clone(),
            cycles: cycles.clone(),
            incomplete,
            findings,
            parts,
            documents,
            choices,
            sites,
            ..Plan::default()
        };
        plan.give_paths();
        plan
    }

    fn parts(
        &self,
        documents: impl Iterator<Item = Vec<usize>>,
        findings: &mut Vec<Finding>,
    ) -> Vec<Part> {
        let text = |text: &Option<Text>| text.as_ref().map(Text::to_string);
        let of = |(part, documents): (&breakdown::Part, Vec<usize>)| {
            let list = part.list.as_ref().map(|(site, name)| {
                let master =
                    part.number.as_ref().filter(|_| part.serial.is_none()).and_then(|number| {
                        let authority = &self.registry.authority;
                        master_of(
                            authority,
                            DataKind::Structure,
                            KeyKind::Part,
                            number,
                            part.cage.as_ref(),
                        )
                    });
                if let Some(master) = master.as_ref().filter(|master| *master != site.as_str()) {
                    let detail =
                        format!("Its parts list is from {site}, and the master is {master}.");
                    findings.push(Kind::Copy.of(&part.label, detail));
                }
                let revision = text(&name.list_revision).or_else(|| text(&name.assembly_revision));
                List {
                    source: site.to_string(),
                    standing: Standing::under(site, master.as_deref()),
                    revision,
                }
            });
            Part {
                label: part.label.clone(),
                number: text(&part.number),
                cage: text(&part.cage),
                name: text(&part.name),
                nsns: part.nsns.iter().map(Text::to_string).collect(),
                used_in: Vec::new(),
                list,
                documents,
            }
        };
        let mut parts: Vec<Part> = self.breakdown.parts.iter().zip(documents).map(of).collect();
        for (line, stated) in self.breakdown.lines.iter().zip(self.breakdown.stated_lines()) {
            let assembly = parts[line.parent].label.clone();
            parts[line.child].used_in.push(Use {
                assembly,
                quantity: line.quantity.clone(),
                unit: text(&line.unit),
                find_number: text(&line.find_number),
                revision: text(&line.revision),
                alternative: line.is_alternative,
                only_for: Some(line.limits.join("; ")).filter(|words| !words.is_empty()),
                marking: Marking::read(stated.distribution.as_deref().unwrap_or_default()),
            });
        }
        parts
    }
}

/// The parts with their lists, stock items and links; and the documents that bear their numbers.
fn first_keys(breakdown: &Breakdown) -> BTreeSet<Wanted> {
    let mut wanted: BTreeSet<Wanted> = breakdown.lists_wanted().collect();
    wanted.extend(stock_keys(breakdown).map(identify));
    for part in &breakdown.parts {
        let own = part.number.as_deref();
        if let Some(key) = own.map(|number| Key::folded(KeyKind::Part, number)) {
            wanted.extend([identify(key.clone()), Wanted { key, intent: Some(Intent::Documents) }]);
        }
        let manual = part.list.as_ref().and_then(|(_, name)| name.manual.as_deref());
        let numbers = [own, own.and_then(basic_number), manual].into_iter().flatten();
        wanted.extend(numbers.map(|number| identify(Key::folded(KeyKind::Document, number))));
    }
    wanted
}

pub(super) fn stock_keys(breakdown: &Breakdown) -> impl Iterator<Item = Key> {
    breakdown.parts.iter().flat_map(|part| &part.nsns).map(|nsn| StockNumber::stated(nsn).key())
}

fn identify(key: Key) -> Wanted {
    Wanted { key, intent: Some(Intent::Identify) }
}

fn check(count: usize, most: usize, what: &str) -> Result<(), Problem> {
    if count <= most {
        return Ok(());
    }
    Err(Problem::TooLarge(format!(
        "a package holds at most {} {what}, and this one would hold more. Take its sub-assemblies \
         one by one",
        with_thousands(&most.to_string())
    )))
}
