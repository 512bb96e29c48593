//! How cases and verdicts are worded, the same on every page.

use pdml_toolkit::Text;
use pdml_toolkit::access::DocumentRef;
use pdml_toolkit::access::changes::{Applicability, Case, CaseKind, Decision, Stage, State, Way};

use super::CASE_PAGE;
use super::roster::Unit;
use super::verdict::{Ground, Outcome, Testimony, Verdict};
use crate::overview::{Line, line};
use crate::web::links::{Address, url};

pub(super) fn stage_title(stage: Stage) -> &'static str {
    match stage {
        Stage::Request => "Request",
        Stage::Proposal => "Proposal",
        Stage::Variance => "Request for variance",
        Stage::Audit => "Audit",
        Stage::Directive => "Directive",
        Stage::Notice => "Revision notice",
        Stage::Release => "Release",
        Stage::Instruction => "Modification instruction",
        Stage::ActionItem => "Action item",
    }
}

pub(super) fn text(value: Option<&Text>) -> Line {
    line().text(value.map_or("", Text::as_str))
}

/// A document without a CAGE code is followed by its number, since its own site may only name it.
pub(super) fn address(document: &DocumentRef) -> Address {
    match document.cage {
        Some(_) => Address::of_document(document),
        None => Address::of_number(&document.number),
    }
}

pub(super) fn case_url(case: &Case) -> String {
    address(&case.head).at(CASE_PAGE, [])
}

pub(super) fn case_link(case: &Case) -> Line {
    line().number_link(&case.head.number, case_url(case))
}

pub(super) fn unit_url(unit: &Unit) -> String {
    let part = unit.part.as_ref();
    let named = [
        ("serial", Some(&unit.serial)),
        ("part", part.map(|it| &it.number)),
        ("cage", part.and_then(|it| it.cage.as_ref())),
    ];
    url("/unit", named.into_iter().filter_map(|(name, value)| Some((name, value?.as_str()))))
}

/// The decision on a change or a variance, or else the status that its own record gives.
pub(super) fn status(case: &Case) -> Line {
    let own = case.steps.iter().filter(|step| step.document.number == case.head.number);
    let own = own.filter(|step| !step.is_superseded).find_map(|step| step.status.as_ref());
    match case.decision {
        _ if matches!(case.kind, CaseKind::Audit | CaseKind::ActionItem) => text(own),
        Decision::Approved => line().text("approved"),
        Decision::Pending => line().flag("not yet approved"),
        Decision::Refused => line().flag("disapproved or withdrawn"),
        Decision::Disputed => line().flag("the records differ on its approval"),
        Decision::Unstated if own.is_some() => text(own),
        Decision::Unstated => line().aside("no decision recorded"),
    }
}

pub(super) fn way_name(way: Way) -> &'static str {
    match way {
        Way::Production => "production",
        Way::Retrofit => "retrofit",
    }
}

pub(super) fn span([first, last]: &[Option<Text>; 2]) -> Option<String> {
    Some(match (first, last) {
        (Some(first), Some(last)) if first == last => first.to_string(),
        (Some(first), Some(last)) => format!("{first} to {last}"),
        (Some(first), None) => format!("{first} and later"),
        (None, Some(last)) => format!("up to {last}"),
        (None, None) => return None,
    })
}

/// Such as `60-0001 to 60-0062`.
pub(super) fn units(units: &Applicability) -> String {
    let lot = units.lot.as_ref().map(|lot| format!("lot {lot}"));
    let words: Vec<String> =
        [span(&units.serials), lot, span(&units.dates)].into_iter().flatten().collect();
    if words.is_empty() { "all units".to_owned() } else { words.join(", ") }
}

impl Ground {
    pub fn name(self) -> &'static str {
        match self {
            Self::Record => "record",
            Self::Range => "range",
            Self::Effectivity => "effectivity",
        }
    }
}

impl Testimony {
    pub fn words(&self) -> String {
        match self.state {
            Some(state) => state.words().to_owned(),
            None => format!("\"{}\"", self.words.as_deref().unwrap_or_default().trim_matches('"')),
        }
    }

    fn dated(&self) -> String {
        self.as_of.as_ref().map(|day| format!("as of {day}")).unwrap_or_default()
    }
}

impl Verdict {
    /// As the API and a spreadsheet have it.
    pub fn state(&self) -> &'static str {
        match self.outcome {
            Outcome::Known(state) => state.words(),
            Outcome::Disputed => "disputed",
            Outcome::Unclear => "unclear",
            Outcome::Proposed => "proposed",
            Outcome::Unknown => "unknown",
        }
    }

    /// Its CSS class.
    pub fn tone(&self) -> &'static str {
        match self.outcome {
            Outcome::Known(State::Done(_)) => "done",
            Outcome::Known(State::Required(_)) => "lacking",
            Outcome::Known(State::NotRequired) | Outcome::Proposed => "idle",
            Outcome::Disputed | Outcome::Unclear | Outcome::Unknown => "doubt",
        }
    }

    /// What it rests on, unless that is the unit's own record.
    pub fn caveat(&self) -> &str {
        if let Some(reason) = &self.reason {
            return reason;
        }
        match (self.ground, self.outcome) {
            (Some(Ground::Record), _) => "",
            (Some(Ground::Range), _) => "stated for a range of serials",
            (_, Outcome::Proposed) => "not yet approved",
            (_, Outcome::Known(State::NotRequired)) => "no record",
            (Some(Ground::Effectivity), _) => "in its effectivity, with no record",
            (None, _) => "no record, and its effectivity does not tell",
        }
    }

    /// Whether the sites' words add anything to the state.
    pub fn is_contested(&self) -> bool {
        self.outcome == Outcome::Unclear
            || self
                .testimony
                .windows(2)
                .any(|pair| (pair[0].state, &pair[0].date) != (pair[1].state, &pair[1].date))
    }

    /// For a spreadsheet: each site, with its words where they add anything.
    pub fn sources(&self) -> Vec<String> {
        let said = |it: &Testimony| {
            let site = if self.is_contested() {
                format!("{}: {}", it.site, it.words())
            } else {
                it.site.to_string()
            };
            format!("{site} {}", it.dated()).trim_end().to_owned()
        };
        self.testimony.iter().map(said).collect()
    }

    /// The state and what it rests on, and then each site that says something else.
    pub fn lines(&self) -> Vec<Line> {
        let date = |date: Option<&Text>| date.map(Text::to_string).unwrap_or_default();
        let sites = self.testimony.iter().map(|it| (it.site.to_string(), it.standing.clone()));
        let mut sites: Vec<_> = sites.collect();
        sites.dedup();
        let first =
            if self.may_lack() { line().flag(self.state()) } else { line().text(self.state()) };
        if !self.is_contested() {
            let names: Vec<&String> = sites
                .iter()
                .map(|it| &it.0)
                .filter(|_| self.ground != Some(Ground::Effectivity))
                .collect();
            let latest = self.testimony.iter().max_by_key(|it| &it.as_of).map(Testimony::dated);
            let day = self.date().map(Text::to_string).or(latest).unwrap_or_default();
            let basis = line().aside(day).aside(self.caveat());
            return vec![first, basis.by(&names).standing(&sites)];
        }
        let each = self.testimony.iter().map(|it| {
            line()
                .aside(it.words())
                .aside(date(it.date.as_ref()))
                .aside(it.dated())
                .by_one(&it.site, it.standing.clone())
        });
        [first, line().aside(self.caveat())]
            .into_iter()
            .chain(each)
            .filter(|it| !it.is_empty())
            .collect()
    }
}
