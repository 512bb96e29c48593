//! Whether a copy holds the master's revision of a document, and says the same of it.

use std::collections::{BTreeMap, BTreeSet};

use pdml_toolkit::Text;
use pdml_toolkit::access::assertions::Attribute;
use pdml_toolkit::access::languages::VersionName;
use pdml_toolkit::access::revisions::{Approval, revision_order};

use super::values::{agree, label, revision};
use super::{Holding, Point};

#[derive(Default)]
struct Revision<'a> {
    /// As the site spells it.
    name: &'a str,
    said: BTreeMap<&'a Attribute, BTreeSet<&'a str>>,
}

type Revisions<'a> = BTreeMap<Text, Revision<'a>>;

pub(super) fn compare(copy: &Holding, masters: &[&Holding]) -> Vec<Point> {
    let (own, theirs) = (gather(&[copy]), gather(masters));
    // Each language has its current revision. One that the master lacks is held against any.
    let any = || theirs.values().next();
    let each =
        own.iter().filter_map(|(language, own)| Some((own, theirs.get(language).or_else(any)?)));
    each.flat_map(|(own, theirs)| compare_in_language(own, theirs)).collect()
}

fn compare_in_language(own: &Revisions, theirs: &Revisions) -> Vec<Point> {
    let (Some((held, shown)), Some((wanted, standard))) = (current(own), current(theirs)) else {
        return Vec::new();
    };
    let mut points = Vec::new();
    // A copy may hold, beside the current revision, a later one that the master has in work.
    let is_ahead = order(held, wanted).is_gt() && !theirs.contains_key(held);
    if !own.contains_key(wanted) || is_ahead {
        let dates = [shown, standard].map(Revision::date);
        points.push(Point { dates, ..Point::differs(Point::REVISION, shown.name, standard.name) });
    }
    for (name, revision) in own {
        for (attribute, values) in &revision.said {
            let Some(right) = theirs.get(name).and_then(|it| it.said.get(attribute)) else {
                continue;
            };
            let is_stray = |it: &&str| !right.iter().any(|right| agree(attribute, it, right));
            let strays: Vec<&str> = values.iter().copied().filter(is_stray).collect();
            if !strays.is_empty() {
                let field = format!("{} in revision {}", label(attribute), revision.name);
                let right = right.iter().copied().collect::<Vec<_>>().join("; ");
                points.push(Point::differs(field, &strays.join("; "), &right));
            }
        }
    }
    points
}

fn gather<'a>(holdings: &[&'a Holding]) -> BTreeMap<Option<Text>, Revisions<'a>> {
    let mut revisions: BTreeMap<_, Revisions> = BTreeMap::new();
    for (name, said) in holdings.iter().flat_map(|it| &it.revisions) {
        let id = VersionName::new(Some(name), None);
        let key = revision(id.revision.as_deref().unwrap_or_default());
        let revision = revisions.entry(id.language).or_default().entry(key).or_default();
        revision.name = name;
        for (attribute, text) in said {
            revision.said.entry(attribute).or_default().insert(text);
        }
    }
    revisions
}

/// The latest approved one; else the latest that may be approved; else the latest.
fn current<'r, 'a>(revisions: &'r Revisions<'a>) -> Option<(&'r Text, &'r Revision<'a>)> {
    let rank = |revision: &Revision| {
        let statuses = revision.said.get(&Attribute::ApprovalStatus).into_iter().flatten();
        match Approval::of_all(statuses.map(|status| Approval::of_status(status))) {
            Approval::Approved => 2,
            Approval::Unstated | Approval::Disputed => 1,
            Approval::NotApproved | Approval::Withdrawn => 0,
        }
    };
    let all = revisions.iter();
    all.max_by(|one, other| rank(one.1).cmp(&rank(other.1)).then_with(|| order(one.0, other.0)))
}

fn order(one: &str, other: &str) -> std::cmp::Ordering {
    revision_order(Some(one), Some(other))
}

impl Revision<'_> {
    fn date(&self) -> Option<Text> {
        let dates = [Attribute::RevisionDate, Attribute::ReleaseDate];
        dates.iter().find_map(|date| self.said.get(date)?.last()).map(|date| Text::from(*date))
    }
}
