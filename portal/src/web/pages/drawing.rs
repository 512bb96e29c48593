//! A view inside a page, under its tabs.

use std::collections::HashMap;
use std::sync::Arc;

use askama::Template;
use pdml_toolkit::{Document, Highlight, View, Views};

use crate::overview::{counted, with_thousands};

/// A browser stays usable with this many records of each kind.
const MOST_RECORDS_OF_A_KIND: usize = 5_000;

#[derive(Template)]
#[template(path = "blocks/tabs.html")]
pub(super) struct Tabs(pub Vec<Tab>);

pub(super) struct Tab {
    pub title: String,
    pub href: String,
    pub is_current: bool,
}

#[derive(Template)]
#[template(path = "blocks/view.html")]
pub(super) struct Drawing {
    view: Arc<View>,
    download: String,
    is_partial: bool,
    warnings: Vec<String>,
    /// Why the view is not all there.
    shortfall: Option<String>,
    html: String,
    /// HTML, which asks for some of its lines.
    form: String,
}

impl Tabs {
    /// A tab for each of the named views, and for the current one.
    pub fn of(
        views: &Views,
        names: &[String],
        current: Option<&View>,
        href: impl Fn(&str) -> String,
    ) -> Self {
        let tabs = views.iter().filter_map(|view| {
            let is_current = current.is_some_and(|current| current.name() == view.name());
            (is_current || names.iter().any(|name| name == view.name())).then(|| Tab {
                title: view.title().to_owned(),
                href: href(view.name()),
                is_current,
            })
        });
        Self(tabs.collect())
    }
}

impl Drawing {
    pub fn of(document: Document, highlight: &Highlight, download: String) -> Self {
        let (view, is_partial, whole) =
            (Arc::clone(document.view()), document.incomplete().is_some(), document.record_count());
        let warnings = document.warnings().iter().map(ToString::to_string).collect();
        let mut content = document.into_content();
        let mut counts = HashMap::new();
        content.records.retain(|record| {
            let count = counts.entry(record.entity).or_insert(0);
            *count += 1;
            *count <= MOST_RECORDS_OF_A_KIND
        });
        let cut = (content.records.len() < whole).then(|| {
            format!(
                "Only {} of {} are drawn here. The XML download has them all.",
                with_thousands(&content.records.len().to_string()),
                counted(whole, "record")
            )
        });
        let (html, shortfall) = match Document::of(&view, content).fragment(highlight) {
            Ok(html) => (html, cut),
            Err(fault) => (
                String::new(),
                Some(format!(
                    "This view could not be drawn: {fault}. The XML download is not affected."
                )),
            ),
        };
        Self { view, download, is_partial, warnings, shortfall, html, form: String::new() }
    }

    #[must_use]
    pub fn under(self, form: String) -> Self {
        Self { form, ..self }
    }
}
