//! The views that a program knows.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Document, Sources, View, folder};
use crate::binding::{Strictness, xml};
use crate::express::did_you_mean;
use crate::integration::model::Model;
use crate::mapping::Mapping;
use crate::{Fault, Faults};

macro_rules! built_in {
    ($prefix:literal in $folder:literal: $($name:literal,)*) => {
        [$(Sources {
            name: concat!($prefix, $name),
            stem: concat!($folder, $name),
            schema: include_str!(concat!("../../../schemas/", $folder, $name, ".exp")),
            mapping: include_str!(concat!("../../../schemas/", $folder, $name, ".map")),
            stylesheet: include_str!(concat!("../../../stylesheets/", $folder, $name, ".xsl")),
        }),*]
    };
}

/// In the order of an item's tabs.
const BUILT_IN: [Sources; 10] = built_in!("" in "":
    "stock-item",
    "tech-order-4",
    "product-structure",
    "product-description",
    "jedmics",
    "dip1",
    "dip3",
    "dip7",
    "linked-geometry",
    "parts-library",
);

/// Each is compiled at first use, so its root must follow from its name, and it must have an OFFER.
const REPORTS: &[Sources] = &built_in!("eia836-" in "eia836/":
    "request-for-change",
    "change-proposal",
    "change-directive",
    "document-revision-notice",
    "release-record",
    "modification-instruction",
    "change-incorporation",
    "installation-completion",
    "request-for-variance",
    "configuration-audit",
    "action-item-status",
    "as-designed",
    "as-built",
    "as-maintained",
    "reconciliation",
    "product-usage",
);

/// One of [`REPORTS`].
#[derive(Debug)]
struct Report {
    sources: &'static Sources<'static>,
    root: String,
    view: OnceLock<Result<Arc<View>, Faults>>,
}

/// The built-in views, the Integration Schema, and any views from outside. Cheap to clone.
///
/// ```
/// let views = pdml_toolkit::Views::built_in()?;
/// let document = views.read("<dip3><item><part_number>3-61018</part_number></item></dip3>")?;
/// assert_eq!(document.view().name(), "dip3");
///
/// let faults = views.validate("<dip3>\n<item><part_no>3-61018</part_no></item></dip3>").unwrap_err();
/// assert_eq!(faults.as_slice()[0].line, Some(2));
/// # Ok::<(), pdml_toolkit::Faults>(())
/// ```
#[derive(Debug, Clone)]
pub struct Views {
    model: Arc<Model>,
    mapped: Vec<Arc<View>>,
    reports: Arc<[Report]>,
    integration: Arc<View>,
}

impl Views {
    /// Compiles the built-in views.
    pub fn built_in() -> Result<Self, Faults> {
        let model = Model::new(
            include_str!("../../../schemas/integration/pdml.exp"),
            include_str!("../../../schemas/integration/patterns.map"),
        )?;
        let mapped = BUILT_IN
            .iter()
            .map(|sources| View::compile(sources, &model).map(Arc::new))
            .collect::<Result<_, _>>()?;
        let integration = View::of(
            "integration",
            model.binding.clone(),
            None,
            include_str!("../../../stylesheets/integration.xsl"),
        );
        let report = |sources: &'static Sources| Report {
            sources,
            root: sources.name.replace('-', "_"),
            view: OnceLock::new(),
        };
        let reports = REPORTS.iter().map(report).collect();
        Ok(Self { model: Arc::new(model), mapped, reports, integration: Arc::new(integration) })
    }

    /// Adds each view in a folder: `NAME.exp`, `NAME.map` and `NAME.xsl`. All three are checked, and
    /// if any is at fault, no view is added.
    pub fn add_folder(&mut self, path: impl AsRef<Path>) -> Result<(), Faults> {
        let mut extended = self.clone();
        for files in folder::views_in(path.as_ref())? {
            let view = View::compile(&files.sources(), &self.model)?;
            view.stylesheet().map_err(|fault| fault.in_file(&format!("{}.xsl", files.stem)))?;
            extended
                .check_is_new(&view)
                .map_err(|fault| fault.in_file(&format!("{}.exp", files.stem)))?;
            extended.mapped.push(Arc::new(view));
        }
        *self = extended;
        Ok(())
    }

    /// These views, with another mapping for one of them.
    #[doc(hidden)]
    pub fn with_mapping(&self, name: &str, mapping: &str) -> Result<Self, Faults> {
        let old = self.get(name)?;
        let mapping = Mapping::compile(mapping, &old.binding, &self.model, &self.model.patterns)?;
        let new =
            Arc::new(View::of(name, old.binding.clone(), Some(mapping), &old.stylesheet_text));
        let own = |view| Arc::clone(if Arc::ptr_eq(view, &old) { &new } else { view });
        Ok(Self { mapped: self.mapped.iter().map(own).collect(), ..self.clone() })
    }

    fn check_is_new(&self, view: &View) -> Result<(), Fault> {
        match self.names_and_roots().find(|it| it.0 == view.name() || it.1 == view.root()) {
            None => Ok(()),
            Some((name, _)) if name == view.name() => Err(Fault::new(format!(
                "there is a view named {name} already; rename the three files"
            ))),
            Some((name, root)) => Err(Fault::new(format!(
                "the view {name} has the root <{root}> already; rename the schema"
            ))),
        }
    }

    /// The views in which any item can be shown: not the Integration Schema, nor the reports.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<View>> {
        self.mapped.iter().filter(|view| view.offered_on().is_empty())
    }

    /// The views that are offered as downloads, such as EIA-836's business objects.
    pub fn reports(&self) -> impl Iterator<Item = &Arc<View>> {
        let own = self.reports.iter().filter_map(|report| self.compiled(report).ok());
        own.chain(self.mapped.iter().filter(|view| !view.offered_on().is_empty()))
    }

    /// [`Self::iter`], and then [`Self::reports`].
    pub fn all(&self) -> impl Iterator<Item = &Arc<View>> {
        self.iter().chain(self.reports())
    }

    /// The reports whose mappings name that page.
    #[doc(hidden)]
    pub fn offered_on<'a>(&'a self, page: &'a str) -> impl Iterator<Item = &'a Arc<View>> {
        self.reports().filter(move |view| view.offered_on().iter().any(|own| own == page))
    }

    /// Of every view and the Integration Schema. This compiles none.
    #[doc(hidden)]
    pub fn names_and_roots(&self) -> impl Iterator<Item = (&str, &str)> {
        let reports = self.reports.iter().map(|it| (it.sources.name, it.root.as_str()));
        self.with_integration().map(|view| (view.name(), view.root())).chain(reports)
    }

    fn compiled<'a>(&self, report: &'a Report) -> Result<&'a Arc<View>, &'a Faults> {
        report
            .view
            .get_or_init(|| View::compile(report.sources, &self.model).map(Arc::new))
            .as_ref()
    }

    fn with_integration(&self) -> impl Iterator<Item = &Arc<View>> {
        self.mapped.iter().chain([&self.integration])
    }

    /// The view of that name. `integration` is the Integration Schema.
    pub fn get(&self, name: &str) -> Result<Arc<View>, Faults> {
        if let Some(report) = self.reports.iter().find(|it| it.sources.name == name) {
            return self.compiled(report).cloned().map_err(Faults::clone);
        }
        self.with_integration().find(|view| view.name() == name).cloned().ok_or_else(|| {
            let names: Vec<&str> = self.names_and_roots().map(|(name, _)| name).collect();
            let hint = did_you_mean(name, names.iter().copied());
            Fault::new(format!(
                "there is no view {name:?}. The views are {}{hint}",
                names.join(", ")
            ))
            .into()
        })
    }

    /// The view whose documents have that root element.
    #[doc(hidden)]
    pub fn with_root(&self, root: &str) -> Option<&Arc<View>> {
        let report = || self.compiled(self.reports.iter().find(|it| it.root == root)?).ok();
        self.with_integration().find(|view| view.root() == root).or_else(report)
    }

    /// Reads a document of any view, refusing only what would lose or falsify data. What it passes
    /// over is in [`Document::warnings`].
    pub fn read(&self, xml: impl AsRef<[u8]>) -> Result<Document, Faults> {
        self.read_as(xml.as_ref(), Strictness::Lenient)
    }

    /// Reads a document of any view, checking all that its DTD says, and what a DTD cannot say: the
    /// types of values, bounds, UNIQUE rules and the types of references.
    pub fn validate(&self, xml: impl AsRef<[u8]>) -> Result<Document, Faults> {
        self.read_as(xml.as_ref(), Strictness::Strict)
    }

    fn read_as(&self, bytes: &[u8], strictness: Strictness) -> Result<Document, Faults> {
        let text = xml::decode(bytes)?;
        let root = xml::root_name(&text)?;
        let view = self.with_root(&root).ok_or_else(|| {
            let roots: Vec<&str> = self.names_and_roots().map(|(_, root)| root).collect();
            let cause = format!(
                "this is not the root of any view. Those are {}; for another view, name its folder",
                roots.join(", ")
            );
            let line =
                text.find(&format!("<{root}")).map(|at| text[..at].matches('\n').count() + 1);
            Fault { line, element: Some(root.clone()), ..Fault::new(cause) }
        })?;
        Ok(Document::read(view, &text, strictness)?.completed().marked_as_its_heading(self)?)
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.model
    }
}
