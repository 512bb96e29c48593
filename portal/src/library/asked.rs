//! What a request asks of the library, and the addresses that carry it on.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::header::ACCEPT_LANGUAGE;
use actix_web::{FromRequest, HttpRequest};
use pdml_library::model::{Family, FamilyId};
use pdml_library::parts::Part;
use pdml_library::selection::{Form, Query};

use super::{FAMILY_PAGE, PART_PAGE};
use crate::Problem;
use crate::web::links::url;

const MOST_PARAMETERS: usize = 300;

/// The parameters that have a value. A form's fields are named `is.KEY`, `given.KEY` and `unit.KEY`.
#[derive(Clone, Default)]
pub(super) struct Asked {
    pairs: Vec<(String, String)>,
    /// That of `lang=`, or else the browser's first.
    pub language: String,
}

impl FromRequest for Asked {
    type Error = Problem;
    type Future = Ready<Result<Self, Problem>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let pairs = form_urlencoded::parse(request.query_string().as_bytes());
        let pairs = pairs.map(|(name, value)| (name.into_owned(), value.trim().to_owned()));
        let mut asked =
            Self { pairs: pairs.filter(|it| !it.1.is_empty()).collect(), ..Self::default() };
        let accepted = request.headers().get(ACCEPT_LANGUAGE).and_then(|it| it.to_str().ok());
        let language = asked.get("lang").or_else(|| accepted?.split([',', ';']).next());
        let language = language.unwrap_or_default().trim().to_owned();
        asked.language = language;
        ready(if asked.pairs.len() > MOST_PARAMETERS {
            Err(Problem::InvalidRequest(format!(
                "there are more than {MOST_PARAMETERS} parameters"
            )))
        } else {
            Ok(asked)
        })
    }
}

impl Asked {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|it| it.0 == name).map(|it| it.1.as_str())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.pairs.iter().filter(move |it| it.0 == name).map(|it| it.1.as_str())
    }

    pub fn family(&self) -> Result<&str, Problem> {
        let missing =
            || Problem::InvalidRequest("give family=, a family's code or name".to_owned());
        self.get("family").ok_or_else(missing)
    }

    pub fn query(&self, form: &Form) -> Result<Query, Problem> {
        let mut query = Query::default();
        for (name, value) in &self.pairs {
            let text = value.clone();
            match name.split_once('.').unwrap_or((name, "")) {
                ("where", "") => query.conditions.push(text),
                ("given", "") => query.given.push(Query::pair(value)?),
                ("unit", "") => query.units.push(Query::pair(value)?),
                ("sort", "") => query.sort.push(text),
                // An id that cannot be read is that of no part.
                ("part", "") => query.only.push(u64::from_str_radix(value, 16).unwrap_or_default()),
                ("is", key) => query.conditions.push(condition(form, key, value)),
                ("given", key) => query.given.push((key.to_owned(), text)),
                ("unit", key) => query.units.push((key.to_owned(), text)),
                _ => {}
            }
        }
        Ok(query)
    }

    /// With `given=load=2` as `given.F=2`, and so on, so that the form's fields show it.
    pub fn by_keys(&self, form: &Form) -> Self {
        let keyed = |(kind, value): &(String, String)| {
            let (name, value) =
                Query::pair(value).ok().filter(|_| ["given", "unit"].contains(&kind.as_str()))?;
            let [at] = form.find(&name).ok()?[..] else { return None };
            Some((format!("{kind}.{}", form.columns[at].key), value))
        };
        let pairs = self.pairs.iter().map(|pair| keyed(pair).unwrap_or_else(|| pair.clone()));
        Self { pairs: pairs.collect(), language: self.language.clone() }
    }

    /// The same but for these parameters, and for the fields of those kinds.
    pub fn without(&self, names: &[&str]) -> Self {
        self.keeping(|kind| !names.contains(&kind))
    }

    /// The family, the context, the units and the language: all that a part's page needs.
    pub fn context(&self) -> Self {
        self.keeping(|kind| ["family", "given", "unit", "lang"].contains(&kind))
    }

    pub fn keeping(&self, is_kept: impl Fn(&str) -> bool) -> Self {
        let pairs =
            self.pairs.iter().filter(|it| is_kept(it.0.split('.').next().unwrap_or_default()));
        Self { pairs: pairs.cloned().collect(), language: self.language.clone() }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn at(&self, path: &str, more: &[(&str, &str)]) -> String {
        url(path, self.pairs().chain(more.iter().copied())).trim_end_matches('?').to_owned()
    }

    /// Another page, in the language that was chosen.
    pub fn elsewhere(&self, path: &str, more: &[(&str, &str)]) -> String {
        self.keeping(|kind| kind == "lang").at(path, more)
    }

    pub fn family_page(&self, family: &FamilyId) -> String {
        self.elsewhere(FAMILY_PAGE, &[("family", &family.to_string())])
    }

    /// In the context that was given for the family.
    pub fn part_page(&self, part: &Part) -> String {
        self.context().at(PART_PAGE, &[("part", &id_of(part))])
    }

    pub fn name_of<'a>(&self, family: &'a Family) -> &'a str {
        family.title_in(&self.language)
    }

    /// As if a page had been asked for this family.
    pub fn of_family(family: &FamilyId, query: &Query) -> Self {
        let each = |kind: &str, pairs: &[(String, String)]| -> Vec<_> {
            pairs.iter().map(|(name, value)| (kind.to_owned(), format!("{name}={value}"))).collect()
        };
        let family = vec![("family".to_owned(), family.to_string())];
        Self {
            pairs: [family, each("given", &query.given), each("unit", &query.units)].concat(),
            ..Self::default()
        }
    }
}

pub(super) fn id_of(part: &Part) -> String {
    format!("{:016x}", part.id)
}

/// A field may start with its sign. If not, a free text is looked for within the value.
fn condition(form: &Form, key: &str, value: &str) -> String {
    let column = form.columns.iter().find(|it| it.key == key);
    let is_coded = column.is_some_and(|it| it.coded_values().iter().any(|it| it.code == value));
    match column {
        _ if is_coded && !value.contains('\'') => format!("{key} = '{value}'"),
        _ if value.starts_with(['<', '>', '=', '!', '~', '≥', '≤', '≠']) => {
            format!("{key} {value}")
        }
        Some(column) if column.is_free_text() => format!("{key} ~ {value}"),
        _ => format!("{key} = {value}"),
    }
}
