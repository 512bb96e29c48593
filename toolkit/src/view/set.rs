//! The views that a program knows.

use std::path::Path;
use std::sync::Arc;

use super::{Document, Sources, View, folder};
use crate::binding::{Strictness, xml};
use crate::express::did_you_mean;
use crate::integration::model::Model;
use crate::mapping::Mapping;
use crate::{Fault, Faults};

macro_rules! built_in {
    ($($name:literal),*) => {
        [$(Sources {
            name: $name,
            stem: $name,
            schema: include_str!(concat!("../../../schemas/", $name, ".exp")),
            mapping: include_str!(concat!("../../../schemas/", $name, ".map")),
            stylesheet: include_str!(concat!("../../../stylesheets/", $name, ".xsl")),
        }),*]
    };
}

/// In the order of an item's tabs.
const BUILT_IN: [Sources; 8] = built_in!(
    "stock-item",
    "tech-order-4",
    "product-structure",
    "product-description",
    "jedmics",
    "dip1",
    "dip3",
    "dip7"
);

/// The eight built-in views, the Integration Schema, and any views from outside. Cheap to clone.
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
        Ok(Self { model: Arc::new(model), mapped, integration: Arc::new(integration) })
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
        let mapping = Mapping::compile(mapping, &old.binding, &self.model)?;
        let new =
            Arc::new(View::of(name, old.binding.clone(), Some(mapping), &old.stylesheet_text));
        let own = |view| Arc::clone(if Arc::ptr_eq(view, &old) { &new } else { view });
        Ok(Self { mapped: self.mapped.iter().map(own).collect(), ..self.clone() })
    }

    fn check_is_new(&self, view: &View) -> Result<(), Fault> {
        match self
            .with_integration()
            .find(|known| known.name() == view.name() || known.root() == view.root())
        {
            None => Ok(()),
            Some(known) if known.name() == view.name() => Err(Fault::new(format!(
                "there is a view named {} already; rename the three files",
                view.name()
            ))),
            Some(known) => Err(Fault::new(format!(
                "the view {} has the root <{}> already; rename the schema",
                known.name(),
                known.root()
            ))),
        }
    }

    /// The views, without the Integration Schema.
    pub fn iter(&self) -> impl Iterator<Item = &Arc<View>> {
        self.mapped.iter()
    }

    fn with_integration(&self) -> impl Iterator<Item = &Arc<View>> {
        self.mapped.iter().chain([&self.integration])
    }

    /// The view of that name. `integration` is the Integration Schema.
    pub fn get(&self, name: &str) -> Result<Arc<View>, Faults> {
        self.with_integration().find(|view| view.name() == name).cloned().ok_or_else(|| {
            let names: Vec<&str> = self.with_integration().map(|view| view.name()).collect();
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
        self.with_integration().find(|view| view.root() == root)
    }

    /// Reads a document of any view, refusing only what would lose or falsify data. What it passes
    /// over is in [`Document::warnings`].
    pub fn read(&self, xml: impl AsRef<[u8]>) -> Result<Document, Faults> {
        self.read_as(xml.as_ref(), Strictness::Lenient).map(Document::completed)
    }

    /// Reads a document of any view, checking all that its DTD says, and what a DTD cannot say: the
    /// types of values, bounds, UNIQUE rules and the types of references.
    pub fn validate(&self, xml: impl AsRef<[u8]>) -> Result<Document, Faults> {
        self.read_as(xml.as_ref(), Strictness::Strict).map(Document::completed)
    }

    fn read_as(&self, bytes: &[u8], strictness: Strictness) -> Result<Document, Faults> {
        let text = xml::decode(bytes)?;
        let root = xml::root_name(&text)?;
        let view = self.with_root(&root).ok_or_else(|| {
            let roots: Vec<&str> = self.with_integration().map(|view| view.root()).collect();
            let cause = format!(
                "this is not the root of any view. Those are {}; for another view, name its folder",
                roots.join(", ")
            );
            let line =
                text.find(&format!("<{root}")).map(|at| text[..at].matches('\n').count() + 1);
            Fault { line, element: Some(root.clone()), ..Fault::new(cause) }
        })?;
        Document::read(view, &text, strictness)
    }

    pub(crate) fn model(&self) -> &Arc<Model> {
        &self.model
    }
}
