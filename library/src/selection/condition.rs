//! A condition as a person writes it. A name may have spaces, and a value its unit.

use std::cmp::Ordering;

use crate::measure::Quantity;

const LONGEST_CONDITION: usize = 1_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Is,
    IsNot,
    Below,
    AtMost,
    Above,
    AtLeast,
    Contains,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Condition {
    pub name: String,
    pub relation: Relation,
    /// Several only after `=`, `!=` and `~`.
    pub operands: Vec<String>,
}

/// The longer first.
const SIGNS: [(&str, Relation); 12] = [
    (">=", Relation::AtLeast),
    ("<=", Relation::AtMost),
    ("<>", Relation::IsNot),
    ("!=", Relation::IsNot),
    ("==", Relation::Is),
    ("≥", Relation::AtLeast),
    ("≤", Relation::AtMost),
    ("≠", Relation::IsNot),
    ("=", Relation::Is),
    ("<", Relation::Below),
    (">", Relation::Above),
    ("~", Relation::Contains),
];

impl Relation {
    pub fn is_order(self) -> bool {
        !matches!(self, Self::Is | Self::IsNot | Self::Contains)
    }

    /// For `!=`, whether they are equal: the caller negates it over all the operands.
    pub fn admits(self, order: Ordering) -> bool {
        match self {
            Self::Is | Self::IsNot | Self::Contains => order.is_eq(),
            Self::Below => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Above => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    pub fn sign(self) -> &'static str {
        ["=", "≠", "<", "≤", ">", "≥", "contains"][self as usize]
    }

    /// Such as `bore = 12 mm or 15 mm`.
    pub fn wording(self, title: &str, operands: &[String]) -> String {
        let between = if self == Self::IsNot { " nor " } else { " or " };
        format!("{title} {} {}", self.sign(), operands.join(between))
    }

    fn mirrored(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::AtMost => Self::AtLeast,
            Self::Above => Self::Below,
            Self::AtLeast => Self::AtMost,
            other => other,
        }
    }
}

/// A range, or conditions joined by `and`, gives several. The fault is a clause.
pub(super) fn read(text: &str) -> Result<Vec<Condition>, String> {
    if text.len() > LONGEST_CONDITION {
        return Err(format!("a condition has more than {LONGEST_CONDITION} characters"));
    }
    // Not each `and` begins a condition: `between 10 and 20`, `name ~ nut and bolt`.
    let mut pieces: Vec<String> = Vec::new();
    for piece in split(text, " and ") {
        let is_condition = at_sign(piece).is_some() || split(piece, " between ").len() > 1;
        match pieces.last_mut().filter(|_| !is_condition) {
            Some(last) => last.extend([" and ", piece]),
            None => pieces.push(piece.to_owned()),
        }
    }
    let read = pieces.iter().map(|piece| {
        one(piece.trim()).ok_or_else(|| {
            format!("{piece:?} is no condition. Write one as 'bore >= 12', 'bore = 10..20 mm', 'bore = 12|15' or 'name ~ steel'")
        })
    });
    Ok(read.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

fn one(text: &str) -> Option<Vec<Condition>> {
    let Some((left, relation, right)) = at_sign(text) else {
        let &[name, ends] = &split(text, " between ")[..] else { return None };
        return range(name, &split(ends, " and "));
    };
    if relation.is_order() {
        if let Some((name, second, last)) = at_sign(right) {
            let unit = unit_of(last).filter(|_| unit_of(left).is_some_and(|it| it.is_empty()));
            let first = format!("{left} {}", unit.unwrap_or_default());
            let both =
                vec![new(name, relation.mirrored(), &[&first])?, new(name, second, &[last])?];
            return second.is_order().then_some(both);
        }
        if unit_of(left).is_some() && unit_of(right).is_none() {
            return Some(vec![new(right, relation.mirrored(), &[left])?]);
        }
        return Some(vec![new(left, relation, &[right])?]);
    }
    let ranges = ["..", " to "].into_iter().filter(|_| relation == Relation::Is);
    if let Some(range) = ranges.into_iter().find_map(|mark| range(left, &split(right, mark))) {
        return Some(range);
    }
    // Else `a = 1 or b < 2` and `a => 1` would be comparisons with a text.
    let choices = split(right, " or ");
    let compares = |text: &&str| ["<", ">", "~"].iter().any(|sign| split(text, sign).len() > 1);
    if split(right, "=").len() > 1
        || right.starts_with(['<', '>'])
        || choices.iter().skip(1).any(compares)
    {
        return None;
    }
    let choices: Vec<&str> = choices.into_iter().flat_map(|it| split(it, "|")).collect();
    Some(vec![new(left, relation, &with_last_unit(&choices))?])
}

fn new(name: &str, relation: Relation, operands: &[impl AsRef<str>]) -> Option<Condition> {
    let operands: Vec<&str> = operands.iter().map(|it| it.as_ref().trim()).collect();
    let is_whole = !name.trim().is_empty() && !operands.contains(&"");
    let operands = operands.into_iter().map(|it| unquoted(it).to_owned()).collect();
    is_whole.then(|| Condition { name: name.trim().to_owned(), relation, operands })
}

fn range(name: &str, ends: &[&str]) -> Option<Vec<Condition>> {
    let ends = Some(ends).filter(|ends| ends.iter().all(|end| unit_of(end).is_some()))?;
    let [least, greatest] = &with_last_unit(ends)[..] else { return None };
    Some(vec![new(name, Relation::AtLeast, &[least])?, new(name, Relation::AtMost, &[greatest])?])
}

/// In `1..2 in` and `1|2 in` both are inches. In `6200|6200 Z` neither has a unit.
fn with_last_unit(values: &[&str]) -> Vec<String> {
    let unit = values.last().and_then(|last| unit_of(last));
    let unit = unit.filter(|unit| crate::measure::Unit::read(unit).is_some());
    let completed = |value: &&str| match &unit {
        Some(unit) if unit_of(value).is_some_and(|own| own.is_empty()) => format!("{value} {unit}"),
        _ => (*value).to_owned(),
    };
    values.iter().map(completed).collect()
}

/// `None` unless it starts as a number does.
pub(super) fn unit_of(text: &str) -> Option<String> {
    Quantity::read(text).ok().map(|it| it.unit)
}

fn at_sign(text: &str) -> Option<(&str, Relation, &str)> {
    text.char_indices().find_map(|(at, _)| {
        let (sign, relation) = SIGNS.into_iter().find(|it| text[at..].starts_with(it.0))?;
        Some((text[..at].trim(), relation, text[at + sign.len()..].trim()))
    })
}

/// At each mark, in any case, that stands outside quotes. The `"` of `1/2"` opens none.
fn split<'a>(text: &'a str, mark: &str) -> Vec<&'a str> {
    let (mut pieces, mut start, mut quote, mut last) = (Vec::new(), 0, None, ' ');
    for (at, letter) in text.char_indices() {
        let is_mark = text.get(at..at + mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark));
        match quote {
            Some(open) if open == letter => quote = None,
            None if "'\"".contains(letter) && !last.is_alphanumeric() => quote = Some(letter),
            None if is_mark && at >= start => {
                pieces.push(&text[start..at]);
                start = at + mark.len();
            }
            _ => {}
        }
        last = letter;
    }
    pieces.push(&text[start..]);
    pieces
}

fn unquoted(text: &str) -> &str {
    let within = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    within('\'').or_else(|| within('"')).unwrap_or(text)
}
