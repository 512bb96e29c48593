//! A view's records of an item, less the lines that do not hold for one day or one unit.

use pdml_toolkit::access::structure::Line;
use pdml_toolkit::{Focus, Integration, View};

use super::asked::Asked;
use super::doubts::Doubts;
use super::effectivity::{Bases, Basis, Day, EndItem, dates};
use super::pages::Form;
use crate::Problem;
use crate::web::request::Parameters;

/// In an item's address, `serial=` names one of its own units.
const NAMES: [&str; 3] = ["for_serial", "lot", "usable_on"];

/// What is not given leaves no line out: a view's lines keep their dates.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Excerpt {
    pub as_of: Option<Day>,
    /// Those of the end item.
    pub serial: Option<String>,
    pub lot: Option<String>,
    pub usable_on: Option<String>,
}

impl Excerpt {
    pub(crate) fn of(parameters: &Parameters) -> Result<Self, Problem> {
        let given = |name: &str| parameters.get(name).map(str::trim).filter(|it| !it.is_empty());
        let [serial, lot, usable_on] = NAMES.map(|name| given(name).map(str::to_owned));
        Ok(Self { as_of: given("as_of").map(str::parse).transpose()?, serial, lot, usable_on })
    }

    pub fn is_whole(&self) -> bool {
        *self == Self::default()
    }

    fn end_item(&self) -> EndItem<'_> {
        EndItem([&self.serial, &self.lot, &self.usable_on].map(Option::as_deref))
    }

    /// What to add to an address that has a query. It also tells one rendering from another.
    pub(crate) fn query(&self) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs(self.as_of.map(|day| ("as_of", day.to_string())));
        let given = NAMES.into_iter().zip(self.end_item().0);
        query.extend_pairs(given.filter_map(|(name, value)| Some((name, value?))));
        Some(query.finish())
            .filter(|it| !it.is_empty())
            .map(|it| format!("&{it}"))
            .unwrap_or_default()
    }

    pub(crate) fn narrow(&self, integration: &Integration, focus: &Focus) -> Focus {
        let holds = |line: Line| {
            line.is_stay
                || self.as_of.is_none_or(|day| day.admits(&line)) && self.end_item().admits(&line)
        };
        let statements = integration.statements_about(focus).into_iter();
        let mut narrowed = focus.clone();
        narrowed
            .excluded
            .extend(statements.filter(|id| !integration.line_stated_in(*id).is_none_or(holds)));
        narrowed
    }

    /// Sentences on the lines that it may wrongly keep or leave out.
    pub(crate) fn doubts(&self, integration: &Integration, foci: &[&Focus]) -> Vec<String> {
        let mut doubts = Doubts::default();
        let statements = (foci.iter().filter(|_| !self.is_whole()))
            .flat_map(|focus| integration.statements_about(focus));
        for line in statements.filter_map(|id| integration.line_stated_in(id)) {
            if !line.is_stay {
                doubts.note_line(
                    &line,
                    &format_args!("a list of {}", line.source),
                    self.end_item(),
                );
            }
        }
        doubts.sentences()
    }

    pub(crate) fn words(&self) -> String {
        let day = self.as_of.map(|day| format!(" on {day}")).unwrap_or_default();
        format!("Only the lines in effect{day}{}", self.end_item().words())
    }

    /// HTML: a field for each way in which the item's lines are limited. `tab` is the address of
    /// the whole view.
    pub(crate) fn form(
        &self,
        integration: &Integration,
        focus: &Focus,
        view: &View,
        tab: &str,
    ) -> String {
        let (mut bases, mut is_dated) = (Bases::default(), false);
        if integration.can_tell_lines(view) {
            let statements = integration.statements_about(focus).into_iter();
            for line in statements.filter_map(|id| integration.line_stated_in(id)) {
                bases = bases.and(Bases::of(&line));
                is_dated |= !line.is_stay && dates(&line).next().is_some();
            }
        }
        let (path, query) = tab.split_once('?').unwrap_or((tab, ""));
        let mut form = Form::default().at(path, Asked::read(query).0);
        if is_dated || self.as_of.is_some() {
            let day = self.as_of.map(|day| day.to_string()).unwrap_or_default();
            form.input("as_of", "As of", "date", &day);
        }
        for (name, basis) in NAMES.into_iter().zip(Basis::ALL) {
            let value = self.end_item().get(basis);
            if bases.has(basis) || value.is_some() {
                form.input(name, basis.label(), "text", value.unwrap_or_default());
            }
        }
        if !self.is_whole() {
            let words =
                [vec![format!("{} are shown.", self.words())], self.doubts(integration, &[focus])];
            form.undo(words.concat().join(" "), "Show all", tab.to_owned());
        }
        form.to_string()
    }
}
