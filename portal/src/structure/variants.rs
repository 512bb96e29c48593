//! Which revision of a part is in effect, and which of its variants a line means.
//!
//! Revisions supersede each other, so a line need not name one. Variants coexist, so a line must
//! name one unless there is only one.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::definitions::{Defined, Definition};
use pdml_toolkit::access::structure::Range;
use pdml_toolkit::formula::is_same;
use pdml_toolkit::identifier::natural_order;

use super::Day;
use super::effectivity::span;
use super::lists::List;
use super::request::narrow;
use super::wording::some_of;

/// All that says which revisions and variants a part has.
pub(super) struct Offering<'a> {
    pub day: Day,
    /// With the lines of that day.
    pub lists: &'a [List],
    pub definitions: &'a [&'a Definition],
    /// Whether any of its lines, on any day, is for one variant.
    pub has_variant_lines: bool,
    pub preferences: &'a [String],
}

#[derive(Default)]
pub(super) struct Resolution {
    pub revision: Option<Text>,
    pub variant: Option<Text>,
    /// All those of the revision.
    pub variants: Vec<Text>,
    pub failure: Option<Failure>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Failure {
    /// What follows the part's number, such as `has no variant V2`.
    pub cause: String,
    /// `variant`, `revision` or `order`.
    pub matter: &'static str,
    /// Those among which the reader may choose.
    pub choices: Vec<Text>,
}

/// One record of a revision or a variant.
struct Issue<'a> {
    site: &'a Text,
    revision: Option<&'a Text>,
    variant: Option<&'a Text>,
    dates: &'a Range,
}

impl Offering<'_> {
    /// `None` where no site says anything that would decide.
    pub fn resolve(&self, revision: Option<&Text>, variant: Option<&Text>) -> Option<Resolution> {
        let issues = self.issues();
        let has_variants = self.has_variant_lines || issues.iter().any(|it| it.variant.is_some());
        if !has_variants && (issues.is_empty() || revision.is_some()) {
            return None;
        }
        let current = self.in_effect(&issues);
        let taken = match revision {
            Some(pinned) => self.pinned(pinned, &issues),
            None => self.effective(&issues, &current),
        };
        let taken = match taken {
            Ok(taken) => taken,
            Err(failure) => {
                return Some(Resolution { failure: Some(failure), ..Resolution::default() });
            }
        };
        let own = if revision.is_some() { issues.iter().collect() } else { current };
        let variants = self.variants(taken.as_ref(), &own);
        let (variant, failure) = match self.variant(variant, &variants, taken.as_ref()) {
            Ok(variant) => (variant, None),
            Err(failure) => (variant.cloned(), Some(failure)),
        };
        Some(Resolution { revision: taken, variant, variants, failure })
    }

    fn issues(&self) -> Vec<Issue<'_>> {
        let mut issues = Vec::new();
        for Definition { source, revision, content, .. } in self.definitions.iter().copied() {
            if let Defined::Variant { name, dates, .. } = content {
                let (revision, variant) = (revision.as_ref(), name.as_ref());
                issues.push(Issue { site: source, revision, variant, dates });
            }
        }
        // Variants are revised together, so one row may give the dates for all.
        let mut dated = BTreeMap::new();
        for issue in
            issues.iter().filter(|it| it.revision.is_some() && *it.dates != Range::default())
        {
            dated.entry(issue.revision).or_insert(issue.dates);
        }
        for issue in issues.iter_mut().filter(|it| *it.dates == Range::default()) {
            issue.dates = dated.get(&issue.revision).copied().unwrap_or(issue.dates);
        }
        issues
    }

    /// A revision with no last day ends when a later one begins.
    fn in_effect<'i>(&self, issues: &'i [Issue<'i>]) -> Vec<&'i Issue<'i>> {
        let mut starts: BTreeMap<&Text, Option<Day>> = BTreeMap::new();
        for issue in issues {
            let first = Day::stated(issue.dates.first.as_ref());
            if let Some(revision) = issue.revision {
                starts.entry(revision).and_modify(|it| *it = first.min(*it)).or_insert(first);
            }
        }
        let latest = starts.values().flatten().copied().filter(|start| *start <= self.day).max();
        let is_superseded = |issue: &Issue| {
            issue.dates.last.is_none() && issue.revision.is_some_and(|it| starts[it] < latest)
        };
        issues.iter().filter(|it| self.day.is_in(it.dates) && !is_superseded(it)).collect()
    }

    /// A master's lists say what there is.
    fn listed(&self) -> impl Iterator<Item = &List> {
        let has_master = self.lists.iter().any(List::is_master);
        self.lists.iter().filter(move |list| !has_master || list.is_master())
    }

    fn pinned(&self, pinned: &Text, issues: &[Issue]) -> Result<Option<Text>, Failure> {
        let listed = self.lists.iter().filter_map(|list| list.name.assembly_revision.as_ref());
        let known = ordered(issues.iter().filter_map(|issue| issue.revision).chain(listed));
        match known.iter().find(|it| is_same(it, pinned)) {
            None if !known.is_empty() => Err(Failure {
                cause: format!("has no revision {pinned}. It has {}", some_of(&known)),
                matter: "revision",
                choices: Vec::new(),
            }),
            found => Ok(Some(found.unwrap_or(pinned).clone())),
        }
    }

    fn effective(&self, issues: &[Issue], current: &[&Issue]) -> Result<Option<Text>, Failure> {
        let is_declared = issues.iter().any(|issue| issue.revision.is_some());
        let stated: Vec<(&Text, &Text)> = if is_declared {
            current.iter().filter_map(|it| Some((it.revision?, it.site))).collect()
        } else {
            let listed = self.listed();
            listed.filter_map(|it| Some((it.name.assembly_revision.as_ref()?, &it.site))).collect()
        };
        let mut revisions = ordered(stated.iter().map(|(revision, _)| *revision));
        narrow(&mut revisions, self.preferences, |revision| {
            let sites = stated.iter().filter(|it| it.0 == revision).map(|it| it.1);
            sites.chain([revision]).map(Text::to_string).collect()
        });
        let cause = match revisions.len() {
            0 if is_declared => {
                let known = issues.iter().filter_map(|it| Some((it.revision?, span(it.dates))));
                let known: BTreeSet<_> = known.collect();
                let known = known.iter().map(|(revision, days)| format!("{revision} ({days})"));
                format!("has no revision in effect on {}. It has {}", self.day, some_of(known))
            }
            0 | 1 => return Ok(revisions.pop()),
            count => {
                format!("has {count} revisions in effect on {}: {}", self.day, some_of(&revisions))
            }
        };
        Err(Failure { cause, matter: "revision", choices: revisions })
    }

    fn variants(&self, revision: Option<&Text>, issues: &[&Issue]) -> Vec<Text> {
        let fits = |own: Option<&Text>| own.is_none() || own == revision;
        let declared: Vec<&Text> =
            issues.iter().filter(|it| fits(it.revision)).filter_map(|it| it.variant).collect();
        // A list that names no revision does not say that this one still has its variant.
        let lists = self.listed().filter(|list| match &list.name.assembly_revision {
            Some(own) => fits(Some(own)),
            None => declared.is_empty(),
        });
        let listed = lists.filter_map(|list| list.name.assembly_variant.as_ref());
        ordered(declared.iter().copied().chain(listed))
    }

    fn variant(
        &self,
        named: Option<&Text>,
        variants: &[Text],
        revision: Option<&Text>,
    ) -> Result<Option<Text>, Failure> {
        let within = revision.map(|it| format!(" in revision {it}")).unwrap_or_default();
        let mut choices = Vec::new();
        let cause = if let Some(named) = named {
            if let Some(found) = variants.iter().find(|it| is_same(it, named)) {
                return Ok(Some(found.clone()));
            }
            let others = if variants.is_empty() { "none".to_owned() } else { some_of(variants) };
            format!("has no variant {named}{within} on {}. It has {others}", self.day)
        } else {
            choices.extend_from_slice(variants);
            narrow(&mut choices, self.preferences, |variant| vec![variant.to_string()]);
            if choices.len() < 2 {
                return Ok(choices.pop());
            }
            let count = choices.len();
            format!("has {count} variants{within}, and none is named: {}", some_of(&choices))
        };
        Err(Failure { cause, matter: "variant", choices })
    }
}

impl Failure {
    pub fn of_order(cause: String) -> Self {
        Self { cause, matter: "order", choices: Vec::new() }
    }

    /// Whether the part just has no such revision, as when it is no longer made.
    pub fn is_lapse(&self) -> bool {
        self.matter == "revision" && self.choices.is_empty()
    }
}

impl Resolution {
    /// A list that names no revision, or no variant, is for any.
    pub fn admits(&self, list: &List) -> bool {
        let fits = |own: &Option<Text>, wanted: &Option<Text>| {
            own.as_ref().is_none_or(|own| wanted.as_ref().is_some_and(|it| is_same(own, it)))
        };
        self.failure.is_none()
            && (self.revision.is_none() || fits(&list.name.assembly_revision, &self.revision))
            && fits(&list.name.assembly_variant, &self.variant)
    }
}

/// Each once, in natural order.
fn ordered<'a>(names: impl Iterator<Item = &'a Text>) -> Vec<Text> {
    let mut names: Vec<Text> = names.cloned().collect();
    names.sort_by(|one, other| natural_order(one, other));
    names.dedup_by(|one, other| is_same(one, other));
    names
}
