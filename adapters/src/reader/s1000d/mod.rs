//! S1000D illustrated parts data, issues 4 to 6.

mod catalog;
mod hotspots;
mod module;
mod part;
mod pictures;
mod records;
mod tree;

use std::collections::{BTreeMap, HashMap, HashSet};

use pdml_toolkit::binding::xml;

use super::error::quoted;
use super::{Input, Place, ReadError, Reader, Reading, Run};
use catalog::Catalog;
use module::{Content, Module};
use part::Part;
use pictures::Pictures;
use tree::Tree;

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(ModuleReader::default())]
}

/// Holds the modules, by their codes, until every repository and every later issue has been seen.
#[derive(Default)]
struct ModuleReader(BTreeMap<String, Module>);

impl Reader for ModuleReader {
    fn claims(&self, input: &Input, _: &Run) -> bool {
        let is_xml = input.extension() == "xml";
        if !is_xml && !input.alone {
            return false;
        }
        // Byte-order marks and the zeros of UTF-16 aside.
        let ascii = input.head.iter().filter(|byte| (1..0x80).contains(*byte));
        let head: String = ascii.map(|&byte| char::from(byte)).collect();
        let name = input.name.rsplit('/').next().unwrap_or_default().to_uppercase();
        is_xml && name.starts_with("DMC-")
            || head.trim_start().starts_with('<') && tree::is_data_module(&head)
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        const FIX: &str = "Copy or export the data module again";
        let (place, alone) = (Place::file(&input.name), input.alone);
        let bytes = input.into_bytes()?;
        let text = xml::decode(&bytes)
            .map_err(|fault| ReadError::unreadable(&place.file, fault.to_string(), FIX))?;
        let mut module = None;
        // A fault in a whole module of another kind is no concern of this reader.
        let kinds = ["illustratedPartsCatalog", "partRepository"];
        if kinds.iter().any(|kind| text.contains(kind)) || !text.contains("</dmodule") {
            let tree = Tree::parse(&text).map_err(|(line, cause)| {
                ReadError::unreadable(&place.file, format!("at line {line}, {cause}"), FIX)
            })?;
            module = Module::read(&tree, place.clone(), run);
            if let Some(name) = tree.unknown.first().filter(|_| module.is_some()) {
                let cause = format!(
                    "entities such as {} were kept as they are written, since no DTD is loaded. \
                     Write the characters themselves",
                    quoted(name)
                );
                run.report.warn(place.clone(), cause);
            }
        }
        match module {
            Some(module) => self.keep(module, run),
            None if text.contains("<ipc>") || text.contains("<ipc ") => {
                let cause = "this is parts data of S1000D issue 3 or before. Convert it to issue 4";
                run.report.leave_out(place, cause);
            }
            None if alone => {
                run.report.leave_out(place, "this data module holds no illustrated parts data");
            }
            None => run.report.passed_over.push(place),
        }
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        for (_, module) in self.0.extract_if(.., |_, module| module.is_deleted) {
            run.report
                .warn(module.place, "this issue deletes the data module, so it gives nothing");
        }
        if self.0.is_empty() {
            return Ok(());
        }
        let entries = self.entries();
        let is_skipped = |name: &str| run.settings.table(name, None).skip == Some(true);
        let pictures = Pictures::new(run.files.iter().filter(|(name, _)| !is_skipped(name)));
        let has_catalog = self.0.values().any(|it| matches!(it.content, Content::Catalog(_)));
        let mut offered = HashSet::new();
        for module in self.0.values() {
            let mut format = module.format.clone();
            let (kind, rows) = match &module.content {
                Content::Catalog(catalog) => {
                    let parts = completed(module, catalog, &entries, run);
                    records::items(module, catalog, &parts, run)?;
                    offered.extend(records::illustration(module, catalog, &pictures, run)?);
                    let items = catalog.items.chunk_by(|a, b| a.callout == b.callout).count();
                    format = format!("{format}, {items} item{}", if items == 1 { "" } else { "s" });
                    ("illustrated parts data", parts.len())
                }
                Content::Repository(parts) if has_catalog => ("part repository", parts.len()),
                Content::Repository(_) => {
                    let cause = "a part repository only describes the items of illustrated parts \
                                 data. Give a folder that holds both as the source";
                    run.report.leave_out(module.place.clone(), cause);
                    continue;
                }
            };
            let place = module.place.clone();
            run.report.read.push(Reading { place, kind, format, rows, ..Reading::default() });
        }
        run.report.passed_over.retain(|place| !offered.contains(place.file.as_str()));
        Ok(())
    }
}

/// The repositories' parts, by CAGE code and number.
type Entries<'a> = HashMap<(&'a str, &'a str), Part>;

impl ModuleReader {
    /// One issue and one language of each module count, or its lines would count twice.
    fn keep(&mut self, module: Module, run: &mut Run) {
        let (kept, other) = match self.0.remove(&module.code) {
            Some(known) if known.rank >= module.rank => (known, Some(module)),
            known => (module, known),
        };
        if let Some(other) = other {
            let cause =
                format!("this is another issue or language of {}, so it adds nothing", kept.place);
            run.report.warnings.retain(|warning| warning.place.file != other.place.file);
            run.report.warn(other.place, cause);
        }
        self.0.insert(kept.code.clone(), kept);
    }

    fn entries(&self) -> Entries<'_> {
        let mut entries = Entries::new();
        for module in self.0.values() {
            let Content::Repository(parts) = &module.content else { continue };
            for part in parts.iter().filter(|part| !part.number.is_empty()) {
                let entry = Part { marking: part.marking.and(&module.marking), ..part.clone() };
                entries.entry((&part.cage, &part.number)).or_insert(entry);
            }
        }
        entries
    }
}

fn completed(module: &Module, catalog: &Catalog, entries: &Entries, run: &mut Run) -> Vec<Part> {
    let mut parts: Vec<Part> = catalog.items.iter().map(|item| item.part.clone()).collect();
    for (part, item) in parts.iter_mut().zip(&catalog.items) {
        if let Some(entry) = entries.get(&(&*item.part.cage, &*item.part.number)) {
            part.complete(entry);
        }
    }
    let nameless: Vec<_> = parts.iter().filter(|part| part.name.is_empty()).collect();
    if let Some(first) = nameless.first() {
        let cause = format!(
            "no name was found for parts such as {} ({} in all). Put the part repository beside \
             the module, and give the folder as the source",
            quoted(&first.number),
            nameless.len()
        );
        run.report.warn(module.place.clone(), cause);
    }
    parts
}
