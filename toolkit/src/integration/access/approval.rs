//! What a site's words for the status of a revision or a change say of its approval.

use super::revisions::Approval;

const APPROVING: &str = "approved released issued";
/// Words that take nothing from an approval. Any other might.
const HARMLESS: &str = "and as at by for in is of on to the with without re fully final finally \
    formally officially current active effective valid signed accepted authorized authorised \
    published complete completed closed locked frozen baseline baselined implemented incorporated \
    minor change changes comment comments noted amended revised use production prod manufacture \
    manufacturing construction fabrication build procurement public release distribution design \
    engineering quality qa ccb board customer government status state document drawing rev \
    revision version";
const ENDING_STEMS: &str = "supersed superced obsolet cancel withdraw inactiv rescind retired void \
    revoked longer formerly";
const REFUSING_STEMS: &str = "disapprov reject denied refused";
const OPEN_STEMS: &str = "not unapprov unreleas unissued nonapprov draft work wip submit pending \
    review pre propos await progress defer hold checked ready";
/// Beside a word of approval, these deny it or put it off.
const DENYING: &str = "no non un never be being need needs needed partially partly almost nearly";

pub(super) struct Phrase {
    words: Vec<String>,
    is_question: bool,
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|one| one == word)
}

impl Phrase {
    pub fn of(status: &str) -> Self {
        let text = status.to_lowercase().replace("no change", "").replace("no comment", "");
        let words = text.split(|it: char| !it.is_alphabetic());
        // What is left of "no changes" is one letter.
        let words = words.filter(|word| !matches!(*word, "" | "s")).map(str::to_owned);
        Self { words: words.collect(), is_question: status.contains('?') }
    }

    fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_among(list, word))
    }

    fn has_stem(&self, stems: &str) -> bool {
        self.words.iter().any(|word| stems.split(' ').any(|stem| word.starts_with(stem)))
    }

    pub fn approval(&self) -> Approval {
        let is_harmless = |word: &String| is_among(APPROVING, word) || is_among(HARMLESS, word);
        let is_doubted = self.is_question || self.has(DENYING);
        // What follows "by" is taken for a name.
        let is_signed = self.words.iter().take_while(|word| *word != "by").all(is_harmless)
            && ![ENDING_STEMS, REFUSING_STEMS, OPEN_STEMS].iter().any(|it| self.has_stem(it));
        if self.has(APPROVING) && !is_doubted && (is_signed || self.words.iter().all(is_harmless)) {
            Approval::Approved
        } else if self.has_stem(ENDING_STEMS) {
            Approval::Withdrawn
        } else if self.is_refusal()
            || self.has_stem(OPEN_STEMS)
            || is_doubted && (self.has(APPROVING) || self.has("approval release"))
            || self.has("approval") && self.has("for in under required requested")
        {
            Approval::NotApproved
        } else {
            Approval::Unstated
        }
    }

    pub fn is_refusal(&self) -> bool {
        self.has_stem(REFUSING_STEMS)
    }

    /// Such as "approved, supersedes 7" or "cancellation pending", of which a part alone misleads.
    pub fn is_mixed(&self) -> bool {
        let opens_approving = self.words.first().is_some_and(|it| is_among(APPROVING, it));
        // "Issued for approval" is one statement.
        let is_purpose =
            self.words.get(1).is_some_and(|it| it == "for") && !self.has_stem(ENDING_STEMS);
        opens_approving && !self.is_question && !is_purpose
            || (self.has_stem(ENDING_STEMS) || self.is_refusal())
                && self.has("not be pending requested proposed")
    }
}

#[cfg(test)]
mod tests {
    use super::super::changes::Decision;
    use super::Approval;

    #[test]
    fn a_phrase_approves_only_if_all_its_words_are_harmless() {
        let approved = "approved|Released|ISSUED|approved with changes|approved with no changes|\
            Released for production|approved 2024-01-31|approved as noted|approved by QA-7 office";
        let open = "to be approved|to be released|never approved|non-approved|needs to be approved|\
            partially approved|un-released|being approved|approved?|not approved|unapproved|\
            not yet approved|approval pending|Not Released|issued for approval";
        for (phrases, approval, decision) in [
            (approved, Approval::Approved, Decision::Approved),
            (open, Approval::NotApproved, Decision::Pending),
            ("superseded|obsolete|no longer approved", Approval::Withdrawn, Decision::Refused),
            ("rejected by the board", Approval::NotApproved, Decision::Refused),
            (
                "approved, supersedes 7|cancellation pending",
                Approval::Withdrawn,
                Decision::Unstated,
            ),
            ("allegedly approved|closed|", Approval::Unstated, Decision::Unstated),
        ] {
            for phrase in phrases.split('|') {
                let read = (Approval::of_status(phrase), Decision::read(phrase));
                assert_eq!(read, (approval, decision), "{phrase}");
            }
        }
    }
}
