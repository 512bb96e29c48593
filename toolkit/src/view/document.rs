//! A document in one view.

use std::sync::Arc;

use super::View;
use crate::access::topics::{Inspector, remark};
use crate::binding::{Content, Reading, Strictness, xml::escape_into};
use crate::mapping::Rule;
use crate::marking::Marking;
use crate::{Conversion, Fault, Faults, Integration, Views};

const STYLES: [&str; 2] =
    [include_str!("../../../static/base.css"), include_str!("../../../static/views.css")];

/// The records of one view, read from XML or made by a conversion.
#[derive(Debug, Clone)]
pub struct Document {
    view: Arc<View>,
    content: Content,
    warnings: Vec<Fault>,
}

/// How a view is drawn inside a page of the portal.
#[doc(hidden)]
#[derive(Debug, Clone, Default)]
pub struct Highlight {
    /// Whether numbers link to the portal's pages.
    pub links: bool,
    pub parts: Vec<String>,
    pub serial: Option<String>,
}

impl Document {
    #[doc(hidden)]
    pub fn of(view: &Arc<View>, content: Content) -> Self {
        Self { view: Arc::clone(view), content, warnings: Vec::new() }
    }

    pub(crate) fn read(
        view: &Arc<View>,
        xml: &str,
        strictness: Strictness,
    ) -> Result<Self, Faults> {
        let Reading { mut content, mut warnings } = view.binding.read(xml, strictness)?;
        if let Some(marking) = warnings
            .iter()
            .find(|skipped| skipped.element.as_deref().is_some_and(looks_like_marking))
        {
            let cause = "this looks like a marking, and the view has no such field here. Its record is not read without it; spell it as the view does".to_owned();
            return Err(Fault { cause, ..marking.clone() }.into());
        }
        warnings.extend(
            view.mapping.iter().flat_map(|mapping| mapping.drop_placeholders(&mut content)),
        );
        Ok(Self { view: Arc::clone(view), content, warnings })
    }

    pub(crate) fn with_warning(mut self, warning: Option<String>) -> Self {
        self.warnings.extend(warning.map(Fault::new));
        self
    }

    /// Says on the root for which rights the document is complete, and how its data is marked.
    #[doc(hidden)]
    #[must_use]
    pub fn released(mut self, access_level: String, marking: String) -> Self {
        self.content.header.access_level = Some(access_level);
        self.content.header.marking = Some(marking);
        self
    }

    /// Says on the root what it holds.
    #[doc(hidden)]
    #[must_use]
    pub fn named(mut self, name: String) -> Self {
        self.content.header.name = Some(name);
        self
    }

    /// With what each record leaves to the document around it filled in.
    pub(crate) fn completed(mut self) -> Self {
        if let Some(mapping) = &self.view.mapping {
            mapping.fill(&mut self.content.records);
        }
        self
    }

    /// A site serves a report's records one by one, so each must bear the heading's restrictions.
    pub(crate) fn marked_as_its_heading(mut self, views: &Views) -> Result<Self, Fault> {
        let view = &*self.view;
        let Some(mapping) = view.mapping().filter(|it| it.rules.iter().any(Rule::is_heading))
        else {
            return Ok(self);
        };
        let (records, inspector) = (&mut self.content.records, Inspector::new(views));
        let mut markings = Vec::new();
        for heading in records.iter().filter(|record| mapping.is_heading(record)) {
            let gist = inspector.gist(view, heading);
            if gist.named.is_empty() {
                return Err(Fault::new("the report's heading has no number; give it one"));
            }
            markings.push(gist.marking);
        }
        let Some(above) = markings.into_iter().reduce(|one, other| one | other) else {
            return Ok(self);
        };
        for record in records.iter_mut().filter(|record| !mapping.is_heading(record)) {
            let own = mapping.rule_for(record.entity).and_then(|rule| rule.distribution_of(record));
            let own = Marking::read(&own.unwrap_or_default());
            let has_statement = own.has_statement() || above.has_statement();
            let silence = if has_statement { Marking::read("") } else { Marking::PUBLIC };
            remark(view, record, (own | above).without(silence));
        }
        Ok(self)
    }

    /// The view that it is written in.
    pub fn view(&self) -> &Arc<View> {
        &self.view
    }

    /// How many records it has.
    pub fn record_count(&self) -> usize {
        self.content.records.len()
    }

    /// Whether it says more of anything than its number, as the mapping's SHOW decides.
    #[doc(hidden)]
    pub fn is_substantial(&self) -> bool {
        self.content.records.iter().any(|record| {
            let rule = self.view.mapping().and_then(|mapping| mapping.rule_for(record.entity));
            rule.is_none_or(|rule| rule.show.holds_for(record))
        })
    }

    /// What the document says that it lacks, as a download does when a site has failed.
    pub fn incomplete(&self) -> Option<&str> {
        self.content.header.incomplete.as_deref()
    }

    /// What was passed over in reading it, such as an element that its view does not have.
    pub fn warnings(&self) -> &[Fault] {
        &self.warnings
    }

    #[doc(hidden)]
    pub fn content(&self) -> &Content {
        &self.content
    }

    #[doc(hidden)]
    pub fn into_content(self) -> Content {
        self.content
    }

    /// The document in another view, and what that view cannot hold.
    ///
    /// ```
    /// let views = pdml_toolkit::Views::built_in()?;
    /// let manual = views.read(
    ///     "<tech_order_4><figure><figure_index>570</figure_index><part_number>3-61018</part_number>\
    ///      <units>2</units><smr_code>PAFZZ</smr_code></figure></tech_order_4>",
    /// )?;
    ///
    /// let conversion = manual.convert(&views, "dip7")?;
    ///
    /// assert!(conversion.document.to_xml().contains("<quantity>2</quantity>"));
    /// assert_eq!(conversion.losses[0].field, "figure.smr_code");
    /// # Ok::<(), pdml_toolkit::Faults>(())
    /// ```
    pub fn convert(&self, views: &Views, to: &str) -> Result<Conversion, Faults> {
        let target = views.get(to)?;
        let mut integration = Integration::new(views);
        integration.add_from("", self)?;
        Ok(integration.to_view(&target))
    }

    /// The document as XML, in UTF-8.
    pub fn to_xml(&self) -> String {
        self.view.binding.write(&self.content)
    }

    /// A whole HTML page, drawn by the view's stylesheet, that loads nothing else.
    ///
    /// ```
    /// let views = pdml_toolkit::Views::built_in()?;
    /// let catalogue = views.read(
    ///     "<stock_catalog><stock_item><nsn>5310-00-637-9541</nsn>\
    ///      <item_name>WASHER,LOCK</item_name></stock_item></stock_catalog>",
    /// )?;
    /// assert!(catalogue.to_html()?.contains("WASHER,LOCK"));
    /// # Ok::<(), pdml_toolkit::Faults>(())
    /// ```
    pub fn to_html(&self) -> Result<String, Faults> {
        let title = self.content.header.name.as_deref().unwrap_or(self.view.title());
        Ok(page(title, &self.body()?))
    }

    /// The view, after a notice of what the document lacks.
    pub(crate) fn body(&self) -> Result<String, Fault> {
        let mut body = String::new();
        if let Some(marking) = &self.content.header.marking {
            body.push_str("<p class=\"notice\"><strong>Marking:</strong> ");
            escape_into(marking, &mut body);
            body.push_str("</p>\n");
        }
        if let Some(lack) = self.incomplete() {
            body.push_str("<p class=\"notice warning\"><strong>Incomplete.</strong> ");
            escape_into(lack, &mut body);
            body.push_str("</p>\n");
        }
        Ok(body + &self.fragment(&Highlight::default())?)
    }

    /// The view's own part of a page.
    #[doc(hidden)]
    pub fn fragment(&self, highlight: &Highlight) -> Result<String, Fault> {
        let parts = format!("\n{}\n", highlight.parts.join("\n"));
        let parameters = [
            ("links", if highlight.links { "yes" } else { "" }),
            ("parts", if highlight.parts.is_empty() { "" } else { &parts }),
            ("serial", highlight.serial.as_deref().unwrap_or_default()),
        ];
        let drawn = self
            .view
            .stylesheet()
            .and_then(|stylesheet| stylesheet.transform(&self.to_xml(), &parameters));
        drawn.map_err(|fault| fault.in_file(&format!("{}.xsl", self.view.name)))
    }
}

/// A page that stands alone. `body` is HTML.
pub(crate) fn page(title: &str, body: &str) -> String {
    let mut heading = String::new();
    escape_into(title, &mut heading);
    let styles = STYLES.concat();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{heading}</title>\n\
         <style>\n{styles}main {{ max-width: 80rem; margin: 0 auto; padding: 0 1rem 2rem; }}\n</style>\n</head>\n\
         <body>\n<main>\n<h1>{heading}</h1>\n{body}</main>\n</body>\n</html>\n"
    )
}

fn looks_like_marking(element: &str) -> bool {
    let name = element
        .rsplit(['.', ':'])
        .next()
        .unwrap_or(element)
        .to_ascii_lowercase()
        .replace(['_', '-'], "");
    ["dist", "diststmt", "distribution", "distributionstatement", "distributioncode", "marking"]
        .contains(&name.as_str())
}
