//! Asks for the same page on other terms: another day, unit, variant or order.

use askama::Template;
use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::Parameter;
use pdml_toolkit::formula::{is_same, is_same_value};

use super::super::asked::{SET, is_setting};
use super::super::effectivity::{Bases, Basis, span};
use super::super::graph::Graph;
use super::super::{Day, Request};

#[derive(Clone, Default, Template)]
#[template(path = "structure/form.html")]
pub(crate) struct Form {
    path: String,
    kept: Vec<(String, String)>,
    inputs: Vec<Input>,
    /// One for each parameter of a configurable product.
    order: Vec<Input>,
    /// What the terms have done, and the words and address of a link that drops them.
    undo: Option<(String, &'static str, String)>,
}

#[derive(Clone, Default)]
struct Input {
    name: String,
    label: String,
    /// The `type` of its field, unless it has options.
    kind: &'static str,
    value: String,
    /// Each value, and what it is called.
    options: Vec<(String, String)>,
    hint: String,
}

impl Form {
    /// Of the parameters in `kept`, it passes on those that it has no field for.
    #[must_use]
    pub fn at(self, path: &str, kept: Vec<(String, String)>) -> Self {
        Self { path: path.to_owned(), kept, ..self }
    }

    fn hidden(&self) -> Vec<&(String, String)> {
        let has_field = |name: &str| {
            self.inputs.iter().any(|input| input.name == name)
                || is_setting(name) && !self.order.is_empty()
        };
        self.kept.iter().filter(|(name, _)| !has_field(name)).collect()
    }

    pub fn input(&mut self, name: &str, label: &str, kind: &'static str, value: &str) {
        let [name, label, value] = [name, label, value].map(str::to_owned);
        self.inputs.push(Input { name, label, kind, value, ..Input::default() });
    }

    /// Puts an input first, in place of the one named `replaced`.
    pub fn lead_with(
        &mut self,
        replaced: &str,
        [name, label]: [&str; 2],
        kind: &'static str,
        value: &str,
    ) {
        self.inputs.retain(|input| input.name != replaced);
        self.input(name, label, kind, value);
        self.inputs.rotate_right(1);
    }

    pub fn select(&mut self, name: &str, label: &str, value: &str, options: &[String]) {
        let [name, label, value] = [name, label, value].map(str::to_owned);
        let options = options.iter().map(|option| (option.clone(), option.clone())).collect();
        self.inputs.push(Input { name, label, value, options, ..Input::default() });
    }

    pub fn undo(&mut self, words: String, link: &'static str, href: String) {
        self.undo = Some((words, link, href));
    }

    /// Offers a day, a serial, a lot and a code, each where it can make a difference.
    pub(in crate::structure) fn effectivity(
        &mut self,
        request: &Request,
        day: Day,
        is_dated: bool,
        bases: Bases,
    ) {
        if is_dated || request.as_of.is_some() {
            self.input("as_of", "As of", "date", &day.to_string());
        }
        for basis in Basis::ALL {
            let value = request.end_item().get(basis);
            if bases.has(basis) || value.is_some() {
                self.input(basis.parameter(), basis.label(), "text", value.unwrap_or_default());
            }
        }
    }

    /// All that could give the graph other lines.
    pub(in crate::structure) fn terms(&mut self, request: &Request, graph: &Graph) {
        self.effectivity(request, graph.day, graph.is_dated, graph.bases);
        if graph.variants.len() > 1 || request.variant.is_some() {
            let value = request.variant.as_deref().unwrap_or_default();
            let variant = Input::among("variant".to_owned(), value, &graph.variants, "Not chosen");
            self.inputs.push(Input { label: "Variant".to_owned(), ..variant });
        }
        let field = |parameter: &Parameter| {
            let setting = request.order.iter().find(|it| is_same(&it.name, &parameter.name));
            Input::for_parameter(parameter, setting.map_or("", |it| &it.value))
        };
        self.order = graph.parameters.iter().map(field).collect();
    }
}

impl Input {
    /// A value that is none of the `options` is kept, so that the form shows what was asked.
    fn among(name: String, value: &str, options: &[Text], blank: &str) -> Self {
        let known = options.iter().find(|option| is_same_value(option, value));
        let value = known.map_or(value, Text::as_str).to_owned();
        let stray = (known.is_none() && !value.is_empty()).then(|| value.clone());
        let named = options.iter().map(Text::to_string).chain(stray).map(|it| (it.clone(), it));
        let options = [(String::new(), blank.to_owned())].into_iter().chain(named).collect();
        Self { name, value, options, ..Self::default() }
    }

    fn for_parameter(parameter: &Parameter, value: &str) -> Self {
        let Parameter { name, description, default, allowed, bounds } = parameter;
        let (field, range) = (format!("{SET}.{name}"), span(bounds));
        let mut hints = Vec::from_iter(description.as_ref().map(Text::to_string));
        let input = if allowed.is_empty() || !range.is_empty() {
            let values = allowed.iter().map(Text::to_string).chain([range]);
            hints.extend(values.filter(|words| !words.is_empty()));
            Self { name: field, kind: "text", value: value.to_owned(), ..Self::default() }
        } else {
            Self::among(field, value, allowed, "Not chosen")
        };
        hints.extend(default.as_ref().map(|default| format!("by default {default}")));
        Self { label: name.to_string(), hint: hints.join(", "), ..input }
    }
}
