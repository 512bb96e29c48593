//! What is asked: something typed, or one item or document named exactly.

use pdml_toolkit::identifier::{
    Cage, DocumentNumber, IdentifierError, Key, KeyKind, Query, StockNumber, printable, tidy,
};

use crate::Problem;
use crate::find::{Purpose, Scope, Search};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Question {
    /// As it was typed, or as it could have been.
    pub(crate) text: String,
    pub(crate) subject: Subject,
    /// The site that a local number belongs to.
    pub(crate) site: Option<String>,
    /// Narrows an item to one of its units.
    pub(crate) serial: Option<String>,
    pub(crate) scope: Scope,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Typed(Query),
    Stock(StockNumber),
    Part {
        cage: Option<String>,
        number: String,
    },
    /// The units that bear the question's serial.
    Unit,
    Document {
        cage: Option<String>,
        number: String,
    },
}

impl Question {
    /// Something typed, to be read in every way that it can be.
    pub fn typed(text: &str) -> Result<Self, Problem> {
        let mut query = Query::parse(text)?;
        // A site may hold 38V1-6-4 as TO-38V1-6-4.
        let numbers = query.documents.iter().map(DocumentNumber::as_str);
        let manuals = numbers.filter(|number| {
            number.starts_with(|first: char| first.is_ascii_digit()) && number.contains('-')
        });
        let labelled: Vec<String> =
            manuals.flat_map(|number| [format!("TO {number}"), format!("TM {number}")]).collect();
        query.documents.extend(labelled.iter().filter_map(|number| DocumentNumber::new(number)));
        Ok(Self { text: printable(text), subject: Subject::Typed(query), ..Self::of_filters() })
    }

    /// For all that passes the filters of a scope.
    pub(crate) fn of_filters() -> Self {
        let (text, subject) = (String::new(), Subject::Typed(Query::default()));
        Self { text, subject, site: None, serial: None, scope: Scope::default() }
    }

    /// From a request's parameters: `q`, `nsn`, `part`, `number` (of a document) or `serial`, with
    /// `cage` and `site` where they apply.
    pub(crate) fn from_parameters<'a>(
        parameter: impl Fn(&str) -> Option<&'a str>,
    ) -> Result<Self, Problem> {
        let given = |name: &str| parameter(name).map(str::trim).filter(|value| !value.is_empty());
        let refusal = |cause: &str| Err(Problem::InvalidRequest(cause.to_owned()));
        // A code that a site has misspelt still names that site's part.
        let cage = given("cage").map(|code| {
            Cage::parse(code).map_or_else(|_| code.to_owned(), |cage| cage.to_string())
        });
        let with_cage = |number: &str| {
            cage.iter().map(String::as_str).chain([number]).collect::<Vec<_>>().join(" ")
        };
        let (site, serial) = (given("site").map(str::to_owned), given("serial").map(str::to_owned));
        let (text, subject) = match (given("q"), given("nsn"), given("part"), given("number")) {
            (None, None, Some(number), None) => {
                (with_cage(number), Subject::Part { cage, number: number.to_owned() })
            }
            (None, None, None, Some(number)) => {
                (number.to_owned(), Subject::Document { cage, number: number.to_owned() })
            }
            _ if cage.is_some() => {
                return refusal("cage= goes with part=, and with neither q= nor nsn=");
            }
            (Some(_), None, None, None) if site.is_some() || serial.is_some() => {
                return refusal("site= and serial= go with nsn= or part=, not with q=");
            }
            (Some(_), None, None, None) => return Self::typed(parameter("q").unwrap_or_default()),
            (None, Some(nsn), None, None) => match StockNumber::parse(nsn) {
                Err(rounded @ IdentifierError::Rounded(_)) => return Err(rounded.into()),
                _ => (nsn.to_owned(), Subject::Stock(StockNumber::stated(nsn))),
            },
            (None, None, None, None) => {
                (serial.clone().ok_or(IdentifierError::Empty)?, Subject::Unit)
            }
            _ => return refusal("give only one of q=, nsn=, part= and number="),
        };
        Ok(Self { text, subject, site, serial, scope: Scope::default() })
    }

    /// What every site is asked first.
    pub(crate) fn keys(&self) -> Vec<Key> {
        let mut keys = match &self.subject {
            Subject::Typed(query) => query.keys(),
            Subject::Stock(number) => vec![number.key()],
            Subject::Part { number, .. } => vec![Key::folded(KeyKind::Part, number)],
            Subject::Document { number, .. } => vec![Key::folded(KeyKind::Document, number)],
            Subject::Unit => Vec::new(),
        };
        keys.extend(self.serial.iter().map(|serial| Key::folded(KeyKind::Serial, serial)));
        keys
    }

    pub(crate) fn is_typed(&self) -> bool {
        matches!(self.subject, Subject::Typed(_))
    }

    /// The ways in which it may match inexactly.
    pub(crate) fn searches(&self) -> Vec<Search> {
        let Subject::Typed(query) = &self.subject else { return Vec::new() };
        Search::all(&self.text, query, self.scope.purpose == Purpose::Suggest)
    }

    /// How many digits were given, which tells a whole NSN from an old or a shortened one.
    pub(crate) fn digits(&self) -> usize {
        tidy(&self.text).bytes().filter(u8::is_ascii_digit).count()
    }

    /// The supply class that the question gives its stock number.
    pub(crate) fn class(&self) -> Option<&str> {
        let numbers = match &self.subject {
            Subject::Typed(query) => query.stock_numbers.as_slice(),
            Subject::Stock(number) => std::slice::from_ref(number),
            _ => &[],
        };
        numbers.iter().filter(|number| !number.is_local()).find_map(StockNumber::class)
    }
}
