//! Other people's ways to say who may see a design.

use pdml_toolkit::express::did_you_mean;
use pdml_toolkit::marking::Marking;

use crate::remarks::is_among;
use crate::words::{plain, words_of};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sense {
    /// Such as `public`. To say it of one entity is to keep back the others.
    Grant,
    /// Such as `itar`, which restricts unless it is denied.
    Bar,
    /// Such as `marking`. On an entity it often has another meaning.
    Label,
    /// Such as `access`. Like a label, but `none` restricts.
    Reach,
}

/// The attribute of ours that each stands for.
const NAMES: [(&str, Sense, &str); 7] = [
    ("published", Sense::Grant, "published public ispublic"),
    ("published", Sense::Bar, "private isprivate"),
    (
        "distribution",
        Sense::Bar,
        "restricted confidential proprietary secret classified noforn cui fouo datarights \
         securityclassification distributionstatement",
    ),
    ("distribution", Sense::Label, "marking classification security sensitivity confidentiality"),
    (
        "distribution",
        Sense::Reach,
        "distribution access visibility dissemination releasability releasableto",
    ),
    ("exportControlled", Sense::Bar, "exportcontrolled itar eccn"),
    ("exportControlled", Sense::Reach, "export exportable"),
];
const SHORT_NAMES: [&str; 4] = ["itar", "eccn", "cui", "fouo"];
const OURS: [(&str, Sense); 3] =
    [("published", Sense::Grant), ("distribution", Sense::Reach), ("exportControlled", Sense::Bar)];
/// As in `securityLevel`.
const ENDINGS: &str = "level class classification marking statement code control controls rights";
/// Spelt much like a restriction, and none.
const INNOCENT: &str = "publisher polished distributor contribution";

const YES: &str = "true yes y 1";
const NO: &str = "false no n 0 none";
const OPEN: &str = "public open visible unclassified u unlimited unlimitedrights unrestricted \
    uncontrolled notcontrolled notclassified notexportcontrolled approvedforpublicrelease";
const CLOSED: &str = "secret confidential restricted proprietary private internal classified \
    sensitive controlled limited itar ear noforn cui fouo gpr sbir official government dod nda \
    nuclear";

/// A name that seems to speak of who may see something.
#[derive(Clone, Copy)]
pub struct Restriction {
    /// The attribute of ours to write instead.
    pub own: &'static str,
    sense: Sense,
}

impl Restriction {
    pub fn named(name: &str) -> Option<Self> {
        // Nearly all names are as short as `x` and `href`, and a file may have millions.
        if name.len() < 6 && !SHORT_NAMES.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            return None;
        }
        let name = plain(name);
        let exact = |name: &str| {
            let row = NAMES.iter().find(|(.., names)| names.split(' ').any(|it| it == name));
            row.map(|&(own, sense, _)| (own, sense))
        };
        let misspelt = || OURS.into_iter().find(|(own, _)| !did_you_mean(&name, [*own]).is_empty());
        let longer = || ENDINGS.split(' ').filter_map(|it| name.strip_suffix(it)).find_map(exact);
        let (own, sense) = exact(&name).or_else(misspelt).or_else(longer)?;
        (!is_among(&name, INNOCENT)).then_some(Self { own, sense })
    }

    /// Whether the bare name restricts, as that of `<NOFORN/>` or of a section `<PUBLIC>` does.
    pub fn needs_no_value(self) -> bool {
        matches!(self.sense, Sense::Grant | Sense::Bar)
    }

    /// Said of the whole file, any value does but one that plainly restricts nothing. Said of an
    /// entity, it must read as a marking.
    pub fn restricts(self, value: &str, is_of_file: bool) -> bool {
        let is_open = is_among(value, OPEN) || Marking::read(value.trim()).is_public();
        let (is_yes, is_no) = (is_among(value, YES), is_among(value, NO));
        match self.sense {
            Sense::Grant if is_of_file => !is_open && !is_yes,
            // Only a date, as in `published="2003-05-01"`, grants nothing.
            Sense::Grant => value.trim().get(..5).is_none_or(|it| !is_year(it)),
            _ if is_open || value.trim().is_empty() => false,
            Sense::Bar => !is_no,
            Sense::Label if is_of_file => !is_no,
            Sense::Label | Sense::Reach => is_of_file || reads_as_marking(value),
        }
    }
}

fn is_year(start: &str) -> bool {
    start.strip_suffix('-').is_some_and(|it| it.parse::<u16>().is_ok())
}

fn reads_as_marking(value: &str) -> bool {
    let words = words_of(value);
    let is_statement = |pair: &[String]| {
        is_among(&pair[0], "distribution dist statement") && is_among(&pair[1], "b c d e f x")
    };
    words.iter().any(|word| is_among(word, CLOSED))
        || words.windows(2).any(is_statement)
        || !words.is_empty() && words.iter().all(|word| is_among(word, "b c d e f s ts"))
}
