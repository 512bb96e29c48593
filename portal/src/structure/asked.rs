//! What an address asks for, and the addresses that ask for nearly the same.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};
use pdml_toolkit::express::did_you_mean;

use super::identity::{Kind, Thing};
use super::{Caller, Day, Format, Request, Setting};
use crate::web::links::url;
use crate::{Problem, Question};

/// The parameters that name the subject, and those that carry the reader's choices.
const SUBJECT: [&str; 10] =
    ["q", "nsn", "cage", "part", "site", "number", "unit", "figure", "revision", "variant"];
const CHOICES: [&str; 5] = ["as_of", "serial", "lot", "usable_on", "prefer"];
/// An order comes as `set=A=3`, or from a form as `set.A=3`.
pub(super) const SET: &str = "set";

/// A query string without its empty parameters. Where a name comes twice, the first counts.
#[derive(Clone, Default)]
pub(super) struct Asked(pub Vec<(String, String)>);

impl FromRequest for Asked {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let mut asked = Self::read(request.query_string());
        // A serial picks among lines, unless nothing else is named.
        let is_named = SUBJECT.iter().any(|name| *name != "site" && asked.get(name).is_some());
        for (name, _) in asked.0.iter_mut().filter(|(name, _)| name == "serial" && !is_named) {
            "unit".clone_into(name);
        }
        ready(Ok(asked))
    }
}

pub(super) fn is_setting(name: &str) -> bool {
    name.strip_prefix(SET).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

impl Asked {
    pub fn read(query: &str) -> Self {
        let pairs = form_urlencoded::parse(query.as_bytes()).into_owned();
        let spelt = |(name, value): (String, String)| match name.as_str() {
            "as-of" | "usable-on" => (name.replace('-', "_"), value),
            _ => (name, value),
        };
        Self(pairs.filter(|(_, value)| !value.trim().is_empty()).map(spelt).collect())
    }

    /// `asof=` would else give today's lines. Names that are like none of ours are passed over.
    pub fn refuse_misspellings(&self) -> Result<(), Problem> {
        const PICKING: [&str; 9] = [
            "as_of",
            "serial",
            "lot",
            "usable_on",
            "revision",
            "variant",
            "totals",
            "count",
            "prefer",
        ];
        for (name, _) in &self.0 {
            let own = ["left_", "right_"].iter().find_map(|side| name.strip_prefix(side));
            let own = own.unwrap_or(name);
            let hint = did_you_mean(own, PICKING);
            if !hint.is_empty() && !PICKING.contains(&own) {
                return Err(Problem::InvalidRequest(format!(
                    "there is no parameter {name:?}{hint}"
                )));
            }
        }
        Ok(())
    }

    /// Without the spaces around it.
    pub fn given(&self, name: &str) -> Option<String> {
        self.get(name).map(|value| value.trim().to_owned())
    }

    pub fn order(&self) -> Result<Vec<Setting>, Problem> {
        let settings = self.0.iter().filter(|(name, _)| is_setting(name));
        let setting = |(name, value): &(String, String)| match name.split_once('.') {
            Some((_, name)) => format!("{name}={value}").parse(),
            None => value.parse(),
        };
        settings.map(setting).collect()
    }

    pub fn without_order(&self) -> Self {
        self.only(|name| !is_setting(name))
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(given, _)| given == name).map(|(_, value)| value.as_str())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(given, _)| given == name).map(|(_, value)| value.as_str())
    }

    pub fn day(&self, name: &str) -> Result<Option<Day>, Problem> {
        self.get(name).map(str::parse).transpose()
    }

    /// A whole number from 1 on.
    pub fn count<T: std::str::FromStr>(&self, name: &str) -> Result<Option<T>, Problem> {
        let count = |text: &str| {
            text.trim().parse().map_err(|_| {
                Problem::InvalidRequest(format!(
                    "{name}= takes a whole number from 1 on, such as 12, and not {text:?}"
                ))
            })
        };
        self.get(name).map(count).transpose()
    }

    /// As a page asks it: for what there is, whatever is missing.
    pub fn request(&self) -> Result<Request, Problem> {
        let parameter = |name: &str| self.get(if name == "serial" { "unit" } else { name });
        let request = Request {
            question: Some(Question::from_parameters(parameter)?),
            figure: self.given("figure"),
            revision: self.given("revision"),
            variant: self.given("variant"),
            order: self.order()?,
            lot: self.given("lot"),
            usable_on: self.given("usable_on"),
            as_of: self.day("as_of")?,
            serial: self.get("serial").map(str::to_owned),
            preferences: self.all("prefer").map(str::to_owned).collect(),
            partial: true,
            format: Format::Json,
            caller: Caller::Page,
            ..Request::default()
        };
        request.check().map(|()| request)
    }

    fn only(&self, is_kept: impl Fn(&str) -> bool) -> Self {
        Self(self.0.iter().filter(|(name, _)| is_kept(name)).cloned().collect())
    }

    /// The subject and the choices, with nothing of how one page shows them.
    pub fn core(&self) -> Self {
        self.only(|name| SUBJECT.contains(&name) || CHOICES.contains(&name) || is_setting(name))
    }

    pub fn choices(&self) -> Self {
        self.only(|name| CHOICES.contains(&name))
    }

    /// The same choices, for another subject.
    pub fn about(&self, thing: &Thing) -> Self {
        let mut named = Self::naming(thing);
        named.0.extend(self.choices().0);
        // Of a unit, not even the sites may know more than its serial.
        if thing.kind == Kind::Unit { named.with("prefer", thing) } else { named }
    }

    fn naming(thing: &Thing) -> Self {
        let number = Some(&thing.number);
        let pairs = match thing.kind {
            Kind::Part => vec![
                ("cage", thing.cage.as_ref()),
                ("part", number),
                ("site", thing.local_to.as_ref()),
            ],
            Kind::Stock => vec![("nsn", number)],
            Kind::Unit => vec![("unit", thing.serial.as_ref())],
            Kind::Document => vec![("number", number), ("figure", thing.figure.as_ref())],
        };
        let given = pairs.into_iter().filter_map(|(name, value)| Some((name, value?)));
        Self(given.map(|(name, value)| (name.to_owned(), value.to_string())).collect())
    }

    /// The page of the item, or of the document.
    pub fn page_of(thing: &Thing) -> String {
        match (thing.kind, &thing.serial) {
            (Kind::Document, _) => Self::naming(thing).without("figure").at("/document"),
            (Kind::Unit, Some(serial)) if thing.cage.is_some() => {
                Self::naming(&thing.counted_as()).with("serial", serial).at("/item")
            }
            (Kind::Unit, Some(serial)) => url("/item", [("serial", serial.as_str())]),
            (Kind::Unit, None) => url("/lookup", [("q", thing.number.as_str())]),
            (Kind::Part | Kind::Stock, _) => Self::naming(thing).at("/item"),
        }
    }

    /// Adds a value to those of that name.
    #[must_use]
    pub fn with(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        let pair = (name.to_owned(), format!("{value}"));
        if !self.0.contains(&pair) {
            self.0.push(pair);
        }
        self
    }

    #[must_use]
    pub fn with_any(self, name: &str, value: Option<impl std::fmt::Display>) -> Self {
        value.into_iter().fold(self, |asked, value| asked.with(name, value))
    }

    pub fn without(&self, name: &str) -> Self {
        self.only(|given| given != name)
    }

    pub fn at(&self, path: &str) -> String {
        url(path, self.0.iter().map(|(name, value)| (name.as_str(), value.as_str())))
    }
}
