//! What a page, a call or a command asks for.

use std::future::{Ready, ready};
use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};
use pdml_toolkit::{View, Views};

use crate::Problem;
use crate::structure::{Caller, Day};
use crate::web::links::url;
use crate::web::request::Parameters;

/// The API's parameters, without the empty ones. Where a name comes twice, the first counts.
#[derive(Clone)]
pub struct Asked {
    pairs: Vec<(String, String)>,
    pub(super) caller: Caller,
}

pub(super) enum Format {
    Text,
    Csv,
    Xlsx,
    Json,
    Report(Arc<View>),
}

impl FromRequest for Asked {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let pairs = form_urlencoded::parse(request.query_string().as_bytes()).into_owned();
        let caller = if crate::web::is_api(request) { Caller::Api } else { Caller::Page };
        ready(Ok(Self::new(pairs, caller)))
    }
}

impl Asked {
    pub fn new(pairs: impl IntoIterator<Item = (String, String)>, caller: Caller) -> Self {
        // After `set.` comes the name of an order's parameter.
        let spelt = |name: String| if name.contains('.') { name } else { name.replace('-', "_") };
        let given = pairs.into_iter().filter(|(_, value)| !value.trim().is_empty());
        Self { pairs: given.map(|(name, value)| (spelt(name), value)).collect(), caller }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.pairs().find(|(given, _)| *given == name).map(|(_, value)| value)
    }

    pub(super) fn preferences(&self) -> Vec<String> {
        let given = self.pairs().filter(|(name, _)| *name == "prefer");
        given.map(|(_, value)| value.trim().to_owned()).collect()
    }

    pub(super) fn flag(&self, name: &str) -> Result<bool, Problem> {
        Parameters::read(self.at("").trim_start_matches('?')).flag(name)
    }

    /// Which of a unit's tables a spreadsheet has.
    pub(super) fn sheet(&self) -> Result<&'static str, Problem> {
        match (self.flag("history")?, self.flag("changes")?) {
            (true, true) => Err(Problem::InvalidRequest(
                "a spreadsheet has one table. Give history=true or changes=true".to_owned(),
            )),
            (true, false) => Ok("history"),
            (false, true) => Ok("changes"),
            (false, false) => Ok("installed"),
        }
    }

    pub(super) fn as_of(&self) -> Result<Option<Day>, Problem> {
        self.get("as_of").map(str::parse).transpose()
    }

    pub(super) fn day(&self) -> Result<Day, Problem> {
        self.as_of()?.map_or_else(|| crate::registry::today().to_string().parse(), Ok)
    }

    /// `page` is the one whose reports may be asked for.
    pub(super) fn format(&self, views: &Views, page: &str) -> Result<Format, Problem> {
        Ok(match self.get("format").unwrap_or("json").to_ascii_lowercase().as_str() {
            "text" => Format::Text,
            "csv" => Format::Csv,
            "xlsx" => Format::Xlsx,
            "json" => Format::Json,
            other => Format::Report(super::reports::offered(views, page, other, self.caller)?),
        })
    }

    #[must_use]
    pub(super) fn with(mut self, name: &str, value: &str) -> Self {
        self.pairs.push((name.to_owned(), value.to_owned()));
        self
    }

    #[must_use]
    pub(super) fn without(&self, names: &[&str]) -> Self {
        let mut asked = self.clone();
        asked.pairs.retain(|(name, _)| !names.contains(&name.as_str()));
        asked
    }

    pub(super) fn at(&self, path: &str) -> String {
        url(path, self.pairs())
    }
}
