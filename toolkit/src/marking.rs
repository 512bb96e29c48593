//! What restricts a record, and which restrictions a reader may pass.
//!
//! Both are sets. Distribution statements do not nest: a contractor may see D and not B.

use std::fmt;
use std::ops::{BitOr, BitOrAssign};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One restriction: its bit, the right that passes it, and how a marking words it.
struct Restriction(u16, &'static str, &'static str);

const UNMARKED: u16 = 1;
const STATEMENTS: u16 = 0b11_1110;
const EXPORT: u16 = 1 << 6;
const GOVERNMENT_PURPOSE: u16 = 1 << 7;
const LIMITED: u16 = 1 << 8;
const RIGHTS: u16 = GOVERNMENT_PURPOSE | LIMITED;
const NOFORN: u16 = 1 << 9;
const NUCLEAR: u16 = 1 << 10;
/// No right passes it.
const UNKNOWN: u16 = 1 << 11;

/// How a record says that a site's usual export control is not for it.
pub const NOT_CONTROLLED: &str = "not export controlled";
/// The same for its usual data rights.
pub const UNLIMITED_RIGHTS: &str = "unlimited rights";

/// The store keeps these bits, so they never change.
const RESTRICTIONS: [Restriction; 11] = [
    Restriction(1 << 1, "B", "B"),
    Restriction(1 << 2, "C", "C"),
    Restriction(1 << 3, "D", "D"),
    Restriction(1 << 4, "E", "E"),
    Restriction(1 << 5, "F", "F"),
    Restriction(EXPORT, "export", "export controlled"),
    Restriction(GOVERNMENT_PURPOSE, "government-purpose", "government purpose rights"),
    Restriction(LIMITED, "limited", "limited rights"),
    Restriction(NOFORN, "noforn", "no foreign release"),
    Restriction(NUCLEAR, "nuclear", "nuclear"),
    Restriction(UNMARKED, "unmarked", "unmarked"),
];

/// Every restriction on a record, a file, or all that a page draws on.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct Marking(u16);

/// The restrictions that a reader may pass.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Clearance(u16);

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a right. The rights are A, {rights}", rights = Clearance::rights().collect::<Vec<_>>().join(", "))]
pub struct UnknownRight(String);

impl Marking {
    /// Distribution A, and nothing else.
    pub const PUBLIC: Self = Self(0);

    /// Reads a record's distribution field, such as `D`, `B/D` or `A, export controlled`. Every
    /// part of it restricts, and a part that is not understood hides the record from everyone.
    pub fn read(text: &str) -> Self {
        match text.as_bytes() {
            [] => return Self(UNMARKED),
            [b'A'] => return Self::PUBLIC,
            [letter @ b'B'..=b'F'] => return Self(RESTRICTIONS[usize::from(letter - b'B')].0),
            _ => {}
        }
        let (mut bits, mut has_statement) = (0, false);
        let text = text.to_lowercase().replace("dist.", "dist ");
        for part in text.split([';', ',', '/', '.', '\n']).filter(|part| !part.trim().is_empty()) {
            let words = plain(part);
            let lead = ["distribution statement ", "distribution ", "dist "];
            let rest = lead.iter().find_map(|lead| words.strip_prefix(lead)).unwrap_or(&words);
            has_statement |= matches!(rest, "a" | "b" | "c" | "d" | "e" | "f");
            bits |= match rest {
                "a"
                | "approved for public release"
                | "is unlimited"
                | "unlimited"
                | NOT_CONTROLLED => 0,
                "x" | "export control" | "itar" => EXPORT,
                "noforn" => NOFORN,
                _ => (RESTRICTIONS.iter().find(|it| it.2.eq_ignore_ascii_case(rest)))
                    .map(|it| it.0)
                    .or_else(|| data_rights(rest).filter(|_| rest.len() > 1))
                    .unwrap_or(UNKNOWN),
            };
        }
        Self(if has_statement { bits } else { bits | UNMARKED })
    }

    /// What a named property of the Integration Schema adds, if it is one that restricts.
    pub fn of_property(name: &str, value: &str) -> Self {
        let flag = |bit: u16| {
            let is_clear = matches!(
                plain(value).as_str(),
                "n" | "no" | "none" | "false" | "0" | "not controlled" | "uncontrolled"
            );
            if is_clear { 0 } else { bit }
        };
        Self(match name {
            "export control" => flag(EXPORT),
            "foreign release barred" => flag(NOFORN),
            "nuclear content" => flag(NUCLEAR),
            "data rights" => data_rights(&plain(value)).unwrap_or(UNKNOWN),
            "security level" => match plain(value).as_str() {
                "u" | "unclassified" | "not classified" | "01" => 0,
                _ => flag(UNKNOWN),
            },
            _ => 0,
        })
    }

    /// The restrictions that a distribution field speaks of, be it to say that they do not hold.
    pub fn settled_by(text: &str) -> Self {
        if text.len() < 2 && !text.eq_ignore_ascii_case("x") {
            return Self::PUBLIC;
        }
        let (words, own) = (plain(text), Self::read(text).0);
        let export = own & EXPORT != 0 || words.contains(NOT_CONTROLLED);
        let rights = own & RIGHTS != 0 || words.contains(UNLIMITED_RIGHTS);
        Self(if export { EXPORT } else { 0 } | if rights { RIGHTS } else { 0 })
    }

    /// The same for a named property, whatever its value.
    pub fn settled_by_property(name: &str) -> Self {
        Self(match name {
            "export control" => EXPORT,
            "data rights" => RIGHTS,
            _ => 0,
        })
    }

    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// Whether it has one of the statements A to F.
    pub fn has_statement(self) -> bool {
        self.0 & UNMARKED == 0
    }

    pub fn is_public(self) -> bool {
        self.0 == 0
    }

    /// Whether some part of it was not understood.
    pub fn is_unknown(self) -> bool {
        self.0 & UNKNOWN != 0
    }

    /// How many restrictions it has.
    pub fn strictness(self) -> u32 {
        self.0.count_ones()
    }

    /// As a record's distribution field gives it, which [`Self::read`] reads back. Empty if unmarked.
    pub fn to_field(self) -> String {
        let public = (self.0 & (STATEMENTS | UNMARKED) == 0).then_some("A");
        let unknown = self.is_unknown().then_some("unknown marking");
        let words = named(self.0 & !UNMARKED).map(|it| it.2);
        public.into_iter().chain(words).chain(unknown).collect::<Vec<_>>().join("; ")
    }

    pub fn bits(self) -> u16 {
        self.0
    }

    pub fn from_bits(bits: u16) -> Self {
        Self(bits)
    }
}

/// As a banner words it: `Distribution B and D; export controlled`.
impl fmt::Display for Marking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters: Vec<&str> = named(self.0 & STATEMENTS).map(|it| it.2).collect();
        let statement = match (letters.as_slice(), self.0 & UNMARKED) {
            ([], 0) => "Distribution A".to_owned(),
            ([], _) => "No distribution statement".to_owned(),
            _ => format!("Distribution {}", letters.join(" and ")),
        };
        f.write_str(&statement)?;
        let others = named(self.0 & !(STATEMENTS | UNMARKED)).map(|it| it.2);
        let unknown = self.is_unknown().then_some("unknown marking");
        others.chain(unknown).try_for_each(|words| write!(f, "; {words}"))
    }
}

impl BitOr for Marking {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Marking {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Clearance {
    /// That of a reader who has not signed in.
    pub const PUBLIC: Self = Self(0);
    /// That of a personal portal. No account can have it.
    pub const EVERYTHING: Self = Self(u16::MAX);

    /// The names of the rights, apart from A, which everyone has.
    pub fn rights() -> impl Iterator<Item = &'static str> {
        RESTRICTIONS.iter().map(|it| it.1)
    }

    /// The names of those that it has, apart from A.
    pub fn held(self) -> impl Iterator<Item = &'static str> {
        named(self.0).map(|it| it.1)
    }

    /// With unmarked data too, which any account may see.
    #[must_use]
    pub fn signed_in(self) -> Self {
        Self(self.0 | UNMARKED)
    }

    pub fn admits(self, marking: Marking) -> bool {
        marking.0 & !self.0 == 0
    }

    /// Whether it has every right of `other`.
    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// The restrictions of `marking` that it does not pass.
    pub fn barred_by(self, marking: Marking) -> Marking {
        Marking(marking.0 & !self.0)
    }

    pub fn bits(self) -> u16 {
        self.0
    }
}

impl BitOr for Clearance {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Rights between commas or spaces, such as `A,D,export`.
impl FromStr for Clearance {
    type Err = UnknownRight;

    fn from_str(text: &str) -> Result<Self, UnknownRight> {
        let names = text.split(|c: char| c == ',' || c.is_whitespace());
        let mut names = names.filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("A"));
        names.try_fold(Self::PUBLIC, |rights, name| {
            let right = RESTRICTIONS.iter().find(|it| it.1.eq_ignore_ascii_case(name));
            right.map(|it| rights | Self(it.0)).ok_or_else(|| UnknownRight(name.to_owned()))
        })
    }
}

/// `A,D,export`, which [`FromStr`] reads back; or `everything`.
impl fmt::Display for Clearance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::EVERYTHING {
            return f.write_str("everything");
        }
        f.write_str("A")?;
        self.held().try_for_each(|right| write!(f, ",{right}"))
    }
}

fn named(bits: u16) -> impl Iterator<Item = &'static Restriction> {
    RESTRICTIONS.iter().filter(move |it| bits & it.0 != 0)
}

/// In lower case, with one space between words.
fn plain(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || "-_:".contains(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").to_lowercase()
}

fn data_rights(words: &str) -> Option<u16> {
    match words.strip_suffix(" rights").unwrap_or(words) {
        "u" | "unlimited" => Some(0),
        "g" | "gpr" | "government purpose" => Some(GOVERNMENT_PURPOSE),
        "l" | "limited" | "r" | "proprietary" | "sbir" | "sbir data" => Some(LIMITED),
        // Alone, the word is a security class in many countries.
        "restricted" if words != "restricted" => Some(LIMITED),
        _ => None,
    }
}
