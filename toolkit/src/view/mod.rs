//! Views, each made of a schema, a mapping and a stylesheet, and the documents written in them.

mod document;
mod eia836;
mod folder;
mod reference;
mod set;

use std::sync::OnceLock;

pub(crate) use document::page;
pub use document::{Document, Highlight};
pub use reference::{FieldReference, RecordReference, Reference};
pub use set::Views;

use crate::binding::{Binding, Style};
use crate::express::Schema;
use crate::integration::model::Model;
use crate::mapping::Mapping;
use crate::xslt::Stylesheet;
use crate::{Fault, Faults};

/// What `xsl:import` can reach.
const IMPORTS: [(&str, &str); 3] = [
    ("common.xsl", include_str!("../../../stylesheets/common.xsl")),
    ("lists.xsl", include_str!("../../../stylesheets/lists.xsl")),
    ("eia836.xsl", include_str!("../../../stylesheets/eia836.xsl")),
];

/// An Application Transaction Set: the XML vocabulary of one community.
#[derive(Debug)]
pub struct View {
    name: String,
    binding: Binding,
    /// `None` for the Integration Schema itself.
    mapping: Option<Mapping>,
    stylesheet_text: String,
    /// Compiled at first use, so that a command which draws no page does not wait for it.
    stylesheet: OnceLock<Result<Stylesheet, Fault>>,
}

/// The texts of a view's three files.
#[derive(Debug)]
struct Sources<'a> {
    name: &'a str,
    /// What faults call the files, without the extension.
    stem: &'a str,
    schema: &'a str,
    mapping: &'a str,
    stylesheet: &'a str,
}

impl View {
    fn compile(sources: &Sources, model: &Model) -> Result<Self, Faults> {
        let in_file = |extension: &'static str| {
            move |faults: Faults| faults.in_file(&format!("{}.{extension}", sources.stem))
        };
        let (schema, patterns) = eia836::complete(sources.schema, &model.patterns)?;
        let binding = Schema::parse(&schema)
            .and_then(|schema| Binding::new(schema, Style::View))
            .map_err(in_file("exp"))?;
        let mapping = Mapping::compile(sources.mapping, &binding, model, &patterns)
            .map_err(in_file("map"))?;
        Ok(Self::of(sources.name, binding, Some(mapping), sources.stylesheet))
    }

    fn of(name: &str, binding: Binding, mapping: Option<Mapping>, stylesheet: &str) -> Self {
        Self {
            name: name.to_owned(),
            binding,
            mapping,
            stylesheet_text: stylesheet.to_owned(),
            stylesheet: OnceLock::new(),
        }
    }

    /// The name that commands and routes know it by, such as `tech-order-4`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What a page calls it, such as `Parts manual (-4)`.
    pub fn title(&self) -> &str {
        self.mapping.as_ref().map_or("Integration Schema", |mapping| &mapping.title)
    }

    /// The root element of its documents, such as `tech_order_4`.
    pub fn root(&self) -> &str {
        self.binding.root()
    }

    /// Its DTD, generated from its EXPRESS schema.
    pub fn dtd(&self) -> String {
        self.binding.dtd()
    }

    /// Its XML Schema, which describes the same documents as the DTD and adds the types of values.
    pub fn xsd(&self) -> String {
        self.binding.xsd()
    }

    #[doc(hidden)]
    pub fn binding(&self) -> &Binding {
        &self.binding
    }

    /// Whether this is the Integration Schema, which sites and partners do not exchange.
    #[doc(hidden)]
    pub fn is_integration(&self) -> bool {
        self.mapping.is_none()
    }

    /// The pages that offer it as a download. A view that has any is no tab.
    fn offered_on(&self) -> &[String] {
        self.mapping.as_ref().map_or(&[], |mapping| &mapping.offered_on)
    }

    pub(crate) fn mapping(&self) -> Option<&Mapping> {
        self.mapping.as_ref()
    }

    fn stylesheet(&self) -> Result<&Stylesheet, Fault> {
        self.stylesheet
            .get_or_init(|| Stylesheet::compile(&self.stylesheet_text, &IMPORTS))
            .as_ref()
            .map_err(Fault::clone)
    }
}
