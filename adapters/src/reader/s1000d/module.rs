//! What identifies a data module, and what restricts it.

use super::tree::{Element, Tree};
use super::{Catalog, Part};
use crate::reader::step::marking::Marking;
use crate::reader::table::speaks_of_export_control;
use crate::reader::{Place, Run};

/// The attributes of a data module code. Those in one group are written without a dash.
const CODE: [&[&str]; 8] = [
    &["modelIdentCode"],
    &["systemDiffCode"],
    &["systemCode"],
    &["subSystemCode", "subSubSystemCode"],
    &["assyCode"],
    &["disassyCode", "disassyCodeVariant"],
    &["infoCode", "infoCodeVariant"],
    &["itemLocationCode"],
];
const UNCLASSIFIED: [&str; 2] = ["", "01"];

pub struct Module {
    pub place: Place,
    /// Such as `DMC-BIKE-AAA-D00-00-00-01AA-941A-D`.
    pub code: String,
    /// Of two modules with one code, the greater is read: the later issue, and then English.
    pub rank: (u32, u32, bool),
    pub is_deleted: bool,
    pub date: String,
    /// Such as `S1000D issue 4.1`.
    pub format: String,
    pub marking: Marking,
    pub content: Content,
}

pub enum Content {
    Catalog(Catalog),
    Repository(Vec<Part>),
}

impl Module {
    /// `None` for a module that holds neither parts data nor a part repository.
    pub(super) fn read(tree: &Tree, place: Place, run: &mut Run) -> Option<Self> {
        let root = tree.root();
        let content = if let Some(catalog) = root.find("illustratedPartsCatalog") {
            Content::Catalog(Catalog::read(tree, catalog, &place, &mut run.report))
        } else {
            let specs = root.find("partRepository")?.all("partSpec");
            Content::Repository(
                specs.map(|spec| Part::read(spec, &place, &mut run.report)).collect(),
            )
        };
        let status = root.find("dmStatus");
        let of = |element: &str, name: &str| root.find(element).map_or("", |it| it.attribute(name));
        let issue = |name| of("issueInfo", name).parse().unwrap_or(0);
        let date = ["year", "month", "day"].map(|name| of("issueDate", name));
        let mut marking = status.map(|it| marking_of(it, &place, run)).unwrap_or_default();
        marking.fall_back_on(&Marking::of_file(&place.file, run));
        let notice = status.and_then(|status| status.find("exportControl"));
        if notice.is_some_and(|notice| speaks_of_export_control(&notice.text())) {
            marking.add_export_control();
        }
        Some(Self {
            code: code(root).unwrap_or_else(|| place.to_string()),
            rank: (
                issue("issueNumber"),
                issue("inWork"),
                of("language", "languageIsoCode") == "en",
            ),
            is_deleted: of("dmStatus", "issueType") == "deleted",
            date: if date.contains(&"") { String::new() } else { date.join("-") },
            format: format(root),
            marking,
            content,
            place,
        })
    }
}

fn code(root: Element) -> Option<String> {
    let ident = root.find("dmIdent")?;
    let code = ident.child("dmCode").filter(|it| !it.attribute("modelIdentCode").is_empty())?;
    let groups = CODE.map(|group| group.iter().map(|it| code.attribute(it)).collect::<String>());
    let prefix = ident.child("identExtension").map_or("DMC".to_owned(), |it| {
        format!("DME-{}-{}", it.attribute("extensionProducer"), it.attribute("extensionCode"))
    });
    Some(format!("{prefix}-{}", groups.join("-")))
}

fn format(root: Element) -> String {
    let schema = root.attribute("noNamespaceSchemaLocation").split_once("S1000D_");
    match schema.and_then(|(_, rest)| rest.split('/').next()) {
        Some(issue) => format!("S1000D issue {}", issue.replace('-', ".")),
        None => "S1000D".to_owned(),
    }
}

/// The security classes of an element and of all within it.
pub fn classes(element: Element) -> Marking {
    let mut marking = Marking::default();
    for element in element.subtree() {
        add_class(&mut marking, element.attribute("securityClassification"));
    }
    marking
}

pub fn add_class(marking: &mut Marking, class: &str) {
    if !UNCLASSIFIED.contains(&class) {
        marking.add_class(class);
    }
}

fn marking_of(status: Element, place: &Place, run: &mut Run) -> Marking {
    let mut marking = classes(status);
    let mut has_statement = false;
    for distribution in status.all("dataDistribution") {
        has_statement |= marking.add_statement(&distribution.text());
    }
    // Each project gives these codes and words a meaning of its own.
    let security = status.child("security");
    let codes = ["caveat", "commercialClassification"];
    let has_others = codes.iter().any(|it| security.is_some_and(|on| !on.attribute(it).is_empty()))
        || status.find("exportControl").is_some_and(|it| !speaks_of_export_control(&it.text()))
        || !has_statement && status.find("dataDistribution").is_some();
    let markings = [marking.to_string(), Marking::of_file(&place.file, run).to_string()];
    let borne = markings.iter().find(|it| !it.is_empty()).or(run.settings.distribution.as_ref());
    if has_others && borne.is_some_and(|borne| borne == "A") {
        let cause = "it is served as Distribution A, but has a caveat or data restrictions. Check \
                     that they allow a release to the public";
        run.report.warn(place.clone(), cause);
    }
    marking
}
