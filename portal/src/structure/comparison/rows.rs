//! Pairs the lines of two lists.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

use pdml_toolkit::Text;
use pdml_toolkit::identifier::natural_order;

use super::super::effectivity::{lots, span};
use super::super::lists::{Entry, List};
use super::super::quantity::measure;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Added,
    Removed,
    Changed,
    Same,
}

/// What two lines for one part may differ in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Quantity,
    Revision,
    Serials,
    UsableOn,
    FindNumber,
    Designators,
    Position,
    Lots,
    Variant,
    Condition,
    Assignments,
}

pub(in crate::structure) enum Row {
    Added(Entry),
    Removed(Entry),
    /// The left and the right, and what they differ in.
    Paired(Box<Entry>, Entry, Vec<Field>),
}

impl Change {
    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Changed => "changed",
            Self::Same => "same",
        }
    }
}

impl Field {
    pub const ALL: [Self; 11] = [
        Self::Quantity,
        Self::Revision,
        Self::Serials,
        Self::UsableOn,
        Self::FindNumber,
        Self::Designators,
        Self::Position,
        Self::Lots,
        Self::Variant,
        Self::Condition,
        Self::Assignments,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Quantity => "quantity",
            Self::Revision => "revision",
            Self::Serials => "serials",
            Self::UsableOn => "usable-on code",
            Self::FindNumber => "find number",
            Self::Designators => "designators",
            Self::Position => "position",
            Self::Lots => "lots",
            Self::Variant => "variant",
            Self::Condition => "condition",
            Self::Assignments => "assignments",
        }
    }

    /// Empty where the line has none.
    pub(in crate::structure) fn of(self, Entry { line, quantity, .. }: &Entry) -> String {
        let text = |text: &Option<Text>| text.as_deref().unwrap_or_default().to_owned();
        match self {
            Self::Quantity => format!("{quantity} {}", text(&measure(line))).trim().to_owned(),
            Self::Revision => text(&line.revision),
            Self::Serials => span(&line.serials),
            Self::UsableOn => text(&line.usable_on),
            Self::FindNumber => text(&line.find_number),
            Self::Designators => line.designators.join(","),
            Self::Position => text(&line.position),
            Self::Lots => lots(line.terms()),
            Self::Variant => text(&line.terms().variant),
            Self::Condition => text(&line.terms().condition),
            Self::Assignments => text(&line.terms().assignments),
        }
    }

    /// The one of two sites' lists that gives it for no line: its system may have no place for it.
    /// A line with no serials, no lots or no condition holds for all.
    pub(in crate::structure) fn unstated_by<'a>(
        self,
        left: &'a List,
        right: &'a List,
    ) -> Option<&'a List> {
        let is_silent = |list: &&List| list.entries.iter().all(|entry| self.of(entry).is_empty());
        let silent: Vec<&List> = [left, right].into_iter().filter(is_silent).collect();
        let [only] = silent[..] else { return None };
        let is_limit = matches!(self, Self::Serials | Self::Lots | Self::Condition);
        (left.site != right.site && !is_limit && !only.entries.is_empty()).then_some(only)
    }
}

impl Row {
    pub fn change(&self) -> Change {
        match self {
            Self::Added(_) => Change::Added,
            Self::Removed(_) => Change::Removed,
            Self::Paired(.., fields) if fields.is_empty() => Change::Same,
            Self::Paired(..) => Change::Changed,
        }
    }

    pub fn sides(&self) -> [Option<&Entry>; 2] {
        match self {
            Self::Added(right) => [None, Some(right)],
            Self::Removed(left) => [Some(left), None],
            Self::Paired(left, right, _) => [Some(left.as_ref()), Some(right)],
        }
    }

    /// The right one, if it has both.
    pub fn entry(&self) -> &Entry {
        let (Self::Added(entry) | Self::Removed(entry) | Self::Paired(_, entry, _)) = self;
        entry
    }

    pub fn fields(&self) -> &[Field] {
        if let Self::Paired(.., fields) = self { fields } else { &[] }
    }

    /// Whether it changes what the assembly holds, and not just where.
    pub fn alters_totals(&self) -> bool {
        let counts = |it: &Field| {
            !matches!(
                it,
                Field::UsableOn | Field::FindNumber | Field::Designators | Field::Position
            )
        };
        !matches!(self, Self::Paired(..)) || self.fields().iter().any(counts)
    }
}

/// Lines that are alike are paired first, then those of one part at one find number, then those of
/// one part. What alters totals comes first, and what is the same last.
pub(in crate::structure) fn rows(left: &List, right: &List) -> Vec<Row> {
    let mut fields = Vec::from(Field::ALL);
    fields.retain(|field| field.unstated_by(left, right).is_none());
    let mut pairing = Pairing {
        left: left.entries.iter().collect(),
        right: right.entries.iter().map(Some).collect(),
        pairs: Vec::new(),
    };
    // `2 M` is `2 m`, and `ar` is `AR`.
    let value = |field: Field, entry: &Entry| match field {
        Field::Quantity => field.of(entry).to_lowercase(),
        _ => field.of(entry),
    };
    pairing
        .pair_by(|it| (&it.held, fields.iter().map(|field| value(*field, it)).collect::<Vec<_>>()));
    pairing.pair_by(|it| {
        (
            &it.held,
            &it.line.find_number,
            [Field::Serials, Field::Lots, Field::Condition].map(|field| value(field, it)),
        )
    });
    pairing.pair_by(|it| (&it.held, value(Field::Quantity, it)));
    pairing.pair_by(|it| &it.held);

    let paired = pairing.pairs.into_iter().map(|(left, right)| {
        let differing = fields.iter().filter(|it| value(**it, left) != value(**it, right));
        Row::Paired(Box::new(left.clone()), right.clone(), differing.copied().collect())
    });
    let removed = pairing.left.into_iter().cloned().map(Row::Removed);
    let added = pairing.right.into_iter().flatten().cloned().map(Row::Added);
    let mut rows: Vec<Row> = removed.chain(added).chain(paired).collect();
    rows.sort_by(|one, other| {
        let rank = |row: &Row| (!row.alters_totals(), row.change() == Change::Same);
        let [first, second] =
            [one, other].map(|row| row.entry().line.find_number.as_deref().unwrap_or_default());
        (rank(one).cmp(&rank(other)))
            .then_with(|| natural_order(first, second))
            .then_with(|| one.entry().held.order(&other.entry().held))
    });
    rows
}

/// The lines that have no partner yet, and the pairs.
struct Pairing<'a> {
    left: Vec<&'a Entry>,
    right: Vec<Option<&'a Entry>>,
    pairs: Vec<(&'a Entry, &'a Entry)>,
}

impl<'a> Pairing<'a> {
    fn pair_by<K: Eq + Hash>(&mut self, key: impl Fn(&'a Entry) -> K) {
        let mut places: HashMap<K, VecDeque<usize>> = HashMap::new();
        for (at, entry) in self.right.iter().enumerate() {
            if let Some(entry) = entry {
                places.entry(key(entry)).or_default().push_back(at);
            }
        }
        self.left.retain(|left| {
            let place = places.get_mut(&key(left)).and_then(VecDeque::pop_front);
            let partner = place.and_then(|at| self.right[at].take());
            self.pairs.extend(partner.map(|right| (*left, right)));
            partner.is_none()
        });
    }
}
