use std::cmp::Ordering;

/// Orders text as people read it: 2, 10, 13A, 101; 1.9 before 1.10; revisions -, A, A1, Z, AA.
///
/// Only equal texts compare as equal, so a sort by it is the same on every run.
pub fn natural_order(one: &str, other: &str) -> Ordering {
    if one == other {
        return Ordering::Equal;
    }
    // Their runs are the same up to the last mark that they share.
    let shared = one.bytes().zip(other.bytes()).take_while(|(one, other)| one == other).count();
    let last_mark = one.as_bytes()[..shared].iter().rposition(u8::is_ascii_punctuation);
    let [own, others] =
        [one, other].map(|text| Runs(&text.as_bytes()[last_mark.map_or(0, |at| at + 1)..]));
    own.cmp(others).then_with(|| one.cmp(other))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Run<'a> {
    Mark(u8),
    /// The count of digits after leading zeros, then those digits.
    Digits(usize, &'a [u8]),
    Word(Caseless<'a>),
    /// Two capitals at the end are a revision, and revisions run A to Z and then AA.
    Revision(&'a [u8]),
}

#[derive(Eq)]
struct Caseless<'a>(&'a [u8]);

impl Ord for Caseless<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().map(u8::to_ascii_uppercase).cmp(other.0.iter().map(u8::to_ascii_uppercase))
    }
}

impl PartialOrd for Caseless<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Caseless<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}

struct Runs<'a>(&'a [u8]);

impl<'a> Iterator for Runs<'a> {
    type Item = Run<'a>;

    fn next(&mut self) -> Option<Run<'a>> {
        let first = *self.0.first()?;
        let digits = self.0.iter().take_while(|b| b.is_ascii_digit()).count();
        let (run, length) = if digits > 0 {
            let zeros = self.0[..digits].iter().take_while(|b| **b == b'0').count();
            (Run::Digits(digits - zeros, &self.0[zeros..digits]), digits)
        } else if self.0.len() == 2 && self.0.iter().all(u8::is_ascii_uppercase) {
            (Run::Revision(self.0), 2)
        } else if first.is_ascii_alphabetic() || !first.is_ascii() {
            let letters =
                self.0.iter().take_while(|b| b.is_ascii_alphabetic() || !b.is_ascii()).count();
            (Run::Word(Caseless(&self.0[..letters])), letters)
        } else {
            (Run::Mark(first), 1)
        };
        self.0 = &self.0[length..];
        Some(run)
    }
}
