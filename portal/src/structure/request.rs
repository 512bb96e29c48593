//! What structure is asked for, and in what form.

use std::num::NonZeroU64;
use std::str::FromStr;

use pdml_toolkit::formula::is_same;

use super::Day;
use super::configuration::MOST_PARAMETERS;
use super::effectivity::EndItem;
use crate::{Problem, Question};

#[derive(Clone, Default)]
pub struct Request {
    /// `None` asks for every top assembly.
    pub question: Option<Question>,
    /// One figure of the manual that the question names.
    pub figure: Option<String>,
    /// The revision of the top, as a line above it would call for one.
    pub revision: Option<String>,
    /// The variant of the top, likewise.
    pub variant: Option<String>,
    /// Values for the parameters of a configurable top. With none, its conditional rows all stay.
    pub order: Vec<Setting>,
    pub totals: bool,
    /// How many of the top the totals are for. `None` is one.
    pub count: Option<NonZeroU64>,
    /// `None` is today.
    pub as_of: Option<Day>,
    /// The end item's serial, for lines that hold for a range of them.
    pub serial: Option<String>,
    /// Its lot, likewise.
    pub lot: Option<String>,
    /// Its usable-on code, or several with commas between.
    pub usable_on: Option<String>,
    /// Sites, lists, revisions and issuers. Where there is a choice, each in turn narrows it.
    pub preferences: Vec<String>,
    /// Whether to give what there is although a site failed or an assembly holds itself.
    pub partial: bool,
    pub format: Format,
    pub caller: Caller,
}

/// One choice of an order, such as `ENGINE=small`.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct Setting {
    pub name: String,
    pub value: String,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    Tree,
    Csv,
    Xlsx,
    #[default]
    Json,
    Step,
    Xml,
}

/// Advice names an option as its reader would type it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Caller {
    Command,
    #[default]
    Api,
    /// It has a form and links in place of advice.
    Page,
}

impl FromStr for Setting {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self, Problem> {
        match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
            Some((name, value)) if !name.is_empty() && !value.is_empty() => {
                Ok(Self { name: name.to_owned(), value: value.to_owned() })
            }
            _ => Err(Problem::InvalidRequest(format!(
                "{text:?} sets no parameter. Write it as NAME=VALUE"
            ))),
        }
    }
}

impl Request {
    pub(super) fn check(&self) -> Result<(), Problem> {
        let refusal = |cause: String| Err(Problem::InvalidRequest(cause));
        if self.totals && self.format.is_for_lines_only() {
            return refusal(format!(
                "{} holds a structure, not totals. Leave out {}, or take another format",
                if self.format == Format::Step { "a STEP file" } else { "the XML" },
                self.caller.flag("totals")
            ));
        }
        if self.count.is_some() && !self.totals {
            return refusal(format!(
                "lines are always for one parent. For the totals of several end items, add {}",
                self.caller.flag("totals")
            ));
        }
        if self.serial.iter().chain(&self.preferences).any(|value| value.trim().is_empty()) {
            return refusal("a serial or a preference cannot be empty".to_owned());
        }
        let mut others = [&self.lot, &self.usable_on, &self.variant].into_iter().flatten();
        if others.any(|value| value.trim().is_empty()) {
            return refusal("a lot, a usable-on code or a variant cannot be empty".to_owned());
        }
        let is_of_one = !self.order.is_empty() || self.variant.is_some() || self.revision.is_some();
        if is_of_one && self.question.is_none() {
            return refusal(
                "an order, a variant or a revision is of one product. Name it".to_owned(),
            );
        }
        if self.order.len() > MOST_PARAMETERS {
            return refusal(format!("an order sets at most {MOST_PARAMETERS} parameters"));
        }
        for (at, Setting { name, .. }) in self.order.iter().enumerate() {
            if self.order[..at].iter().any(|other| is_same(&other.name, name)) {
                return refusal(format!("the order sets {name} twice"));
            }
        }
        Ok(())
    }

    pub(super) fn end_item(&self) -> EndItem<'_> {
        EndItem([&self.serial, &self.lot, &self.usable_on].map(Option::as_deref))
    }

    /// What the question says, or nothing.
    pub(super) fn text(&self) -> &str {
        self.question.as_ref().map_or("", |question| &question.text)
    }

    pub(super) fn end_items(&self) -> u64 {
        self.count.map_or(1, NonZeroU64::get)
    }
}

impl Format {
    pub const NAMES: [&str; 6] = ["tree", "csv", "xlsx", "json", "step", "xml"];

    pub(super) fn is_for_lines_only(self) -> bool {
        matches!(self, Self::Step | Self::Xml)
    }
}

impl FromStr for Format {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        match name.to_ascii_lowercase().as_str() {
            "tree" => Ok(Self::Tree),
            "csv" => Ok(Self::Csv),
            "xlsx" => Ok(Self::Xlsx),
            "json" => Ok(Self::Json),
            "step" => Ok(Self::Step),
            "xml" => Ok(Self::Xml),
            _ => Err(Problem::InvalidRequest(format!(
                "there is no format {name:?}. The formats are {}",
                Self::NAMES.join(", ")
            ))),
        }
    }
}

impl Caller {
    pub(super) fn flag(self, name: &str) -> String {
        match self {
            Self::Command => format!("--{name}"),
            Self::Api | Self::Page => format!("{name}=true"),
        }
    }

    pub(crate) fn option(self, name: &str, value: &str) -> String {
        let is_plain = value.chars().all(|c| c.is_alphanumeric() || "/._-:".contains(c));
        match self {
            Self::Command if is_plain => format!("--{name} {value}"),
            Self::Command => format!("--{name} '{}'", value.replace('\'', r"'\''")),
            Self::Api | Self::Page => {
                let value: String = form_urlencoded::byte_serialize(value.as_bytes()).collect();
                format!("{}={value}", name.replace('-', "_"))
            }
        }
    }
}

/// Narrows `options` by each preference that some of them meet.
pub(super) fn narrow<T>(
    options: &mut Vec<T>,
    preferences: &[String],
    names: impl Fn(&T) -> Vec<String>,
) {
    for preference in preferences {
        keep_if_any(options, |option| is_among(preference, &names(option)));
    }
}

pub(super) fn is_among(preference: &str, names: &[String]) -> bool {
    names.iter().any(|name| name.eq_ignore_ascii_case(preference.trim()))
}

pub(super) fn keep_if_any<T>(options: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if options.iter().any(&test) {
        options.retain(test);
    }
}
