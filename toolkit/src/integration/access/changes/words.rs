//! What the sites' words for a decision and for a state of incorporation mean. A word that is not
//! known here is never taken for "done" or for "refused".

use super::super::approval::Phrase;
use super::super::revisions::Approval;

/// How a change gets into a unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    Production,
    Retrofit,
}

/// The five states of incorporation, and two for a site that does not say the way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    NotRequired,
    Required(Option<Way>),
    Done(Option<Way>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    Approved,
    /// No site says, or not in words that are known.
    Unstated,
    Pending,
    Refused,
    /// The sites differ.
    Disputed,
}

fn words(text: &str) -> Vec<String> {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

fn is_among(phrases: &str, phrase: &str) -> bool {
    phrases.split(", ").any(|one| one == phrase)
}

impl Way {
    pub fn read(text: &str) -> Option<Self> {
        let ways: Vec<Self> = words(text).iter().filter_map(|word| Self::of_word(word)).collect();
        ways.first().copied().filter(|first| ways.iter().all(|way| way == first))
    }

    fn of_word(word: &str) -> Option<Self> {
        match word {
            "production" | "prod" | "manufacture" | "factory" => Some(Self::Production),
            "retrofit" | "retro" | "field" => Some(Self::Retrofit),
            _ => None,
        }
    }
}

impl State {
    pub fn read(text: &str) -> Option<Self> {
        const DONE: &str = "done, incorporated, complete, completed, installed, embodied, accomplished, \
            complied, complied with, c w, cw, pcw, previously complied with, implemented, applied, \
            retrofitted, yes, y";
        const REQUIRED: &str = "required, open, due, overdue, pending, outstanding, scheduled, planned, \
            deferred, work, progress, incomplete, unincorporated, not done, not incorporated, \
            not complete, not completed, not installed, not embodied, not accomplished, not complied, \
            not complied with, ncw, n c w, not started, no, n";
        const NOT_REQUIRED: &str =
            "not required, not applicable, not affected, n a, na, n r, exempt";
        let mut words = words(text);
        words.retain(|word| {
            Way::of_word(word).is_none() && !is_among("in, by, at, during, as, yet", word)
        });
        match words.join(" ").as_str() {
            "retrofitted" => Some(Self::Done(Some(Way::Retrofit))),
            rest if is_among(DONE, rest) => Some(Self::Done(Way::read(text))),
            rest if is_among(REQUIRED, rest) => Some(Self::Required(Way::read(text))),
            rest if is_among(NOT_REQUIRED, rest) => Some(Self::NotRequired),
            _ => None,
        }
    }

    pub fn is_done(self) -> bool {
        matches!(self, Self::Done(_))
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::NotRequired => "not required",
            Self::Required(None) => "required",
            Self::Required(Some(Way::Production)) => "required in production",
            Self::Required(Some(Way::Retrofit)) => "required by retrofit",
            Self::Done(None) => "done",
            Self::Done(Some(Way::Production)) => "done in production",
            Self::Done(Some(Way::Retrofit)) => "done by retrofit",
        }
    }
}

impl Decision {
    pub fn read(text: &str) -> Self {
        const APPROVED: &str = "approved, approve, approved with change, approved with changes, concur, \
            accepted, authorized, authorised, granted, released, issued, implemented, incorporated";
        const PENDING: &str = "in work, draft, requested, proposed, submitted, pending, in review, \
            under review, pending approval, awaiting approval, deferred, defer, on hold";
        const REFUSED: &str = "disapproved, disapprove, rejected, denied, refused, cancelled, canceled, \
            cancel, withdrawn, rescinded, void";
        match words(text).join(" ").as_str() {
            words if is_among(APPROVED, words) && !text.contains('?') => Self::Approved,
            words if is_among(PENDING, words) => Self::Pending,
            words if is_among(REFUSED, words) => Self::Refused,
            _ => {
                let phrase = Phrase::of(text);
                match phrase.approval() {
                    Approval::Approved => Self::Approved,
                    _ if phrase.is_mixed() => Self::Unstated,
                    Approval::Withdrawn => Self::Refused,
                    Approval::NotApproved if phrase.is_refusal() => Self::Refused,
                    Approval::NotApproved => Self::Pending,
                    Approval::Unstated | Approval::Disputed => Self::Unstated,
                }
            }
        }
    }

    /// Whether a unit within its effectivity may be said to lack the change.
    pub fn may_bind(self) -> bool {
        !matches!(self, Self::Pending | Self::Refused)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Approved => "approved",
            Self::Unstated => "unstated",
            Self::Pending => "pending",
            Self::Refused => "refused",
            Self::Disputed => "disputed",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::State;

    #[test]
    fn a_state_is_read_in_its_usual_words_and_never_guessed() {
        for (text, state) in [
            ("Done by retrofit", Some("done by retrofit")),
            ("INCORPORATED_IN_PRODUCTION", Some("done in production")),
            ("C/W", Some("done")),
            ("Retrofit required", Some("required by retrofit")),
            ("not yet incorporated", Some("required")),
            ("In work", Some("required")),
            ("N/A", Some("not required")),
            ("partly done", None),
            ("done, then removed", None),
            ("retrofit", None),
            ("", None),
        ] {
            assert_eq!(State::read(text).map(State::words), state, "{text}");
        }
    }
}
