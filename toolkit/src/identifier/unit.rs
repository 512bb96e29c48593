//! One unit, named by its serial together with its item or its maker.

use super::query::{Label, labelled, with_cage};
use super::{Cage, Key, PartNumber, Serial, StockNumber};

const LONGEST_UII: usize = 50;
/// Anything shorter after the enterprise is far more often the end of some part number.
const SHORTEST_IN_UII: usize = 3;
/// With more, the spaces are those of a stock number or of a name.
const MOST_UNLABELLED_WORDS: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct UnitName {
    pub cage: Option<Cage>,
    pub part: Option<PartNumber>,
    pub stock_number: Option<StockNumber>,
    pub serial: Serial,
    /// The text may not divide here. It then counts only if a site bears out both pieces.
    pub is_guess: bool,
}

impl UnitName {
    pub(super) fn new(cage: Option<&Cage>, part: &str, serial: &str) -> Option<Self> {
        let (cage, part, serial) = (cage.cloned(), PartNumber::new(part), Serial::stated(serial)?);
        Some(Self { cage, part, stock_number: None, serial, is_guess: false })
    }

    pub(super) fn guessed(self) -> Self {
        Self { is_guess: true, ..self }
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Key> {
        // A unit's own record gives its stock number, so that need not be asked for.
        let stock = self.stock_number.iter().filter(|_| !self.is_guess).map(StockNumber::key);
        self.part.iter().map(PartNumber::key).chain(stock).chain([self.serial.key()])
    }

    /// Each way in which `text` is an item and a serial, with labels or without.
    pub(super) fn typed(text: &str) -> Vec<Self> {
        const BETWEEN: [char; 3] = [' ', ',', ';'];
        let splits = text.match_indices(' ').map(|(at, _)| text.split_at(at));
        let splits: Vec<_> = splits
            .map(|(first, last)| (first.trim_matches(BETWEEN), last.trim_matches(BETWEEN)))
            .collect();
        let stated =
            splits.iter().find_map(|(first, last)| match (labelled(first), labelled(last)?) {
                (_, (Label::Serial, serial)) => Some(match serial_first(serial) {
                    Some((serial, item)) => Self::of_item(&format!("{first} {item}"), serial),
                    None => Self::of_item(first, serial),
                }),
                (Some((Label::Serial, serial)), _) => Some(Self::of_item(last, serial)),
                _ => None,
            });
        stated.unwrap_or_else(|| {
            let is_few = splits.len() < MOST_UNLABELLED_WORDS;
            let pairs = splits.iter().filter(|(first, last)| {
                is_few && last.contains(char::is_numeric) && first.contains(char::is_numeric)
            });
            pairs
                .flat_map(|(item, serial)| Self::of_item(item, serial))
                .map(Self::guessed)
                .collect()
        })
    }

    fn of_item(item: &str, serial: &str) -> Vec<Self> {
        let (label, item) = labelled(item).map_or((None, item), |(label, it)| (Some(label), it));
        let alone = match (label, Cage::parse(item)) {
            (Some(Label::Cage), Ok(cage)) => Self::new(Some(&cage), "", serial),
            _ => Self::new(None, item, serial).map(|unit| {
                let is_whole = item.chars().filter(char::is_ascii_alphanumeric).count() >= 9;
                let is_meant = is_whole || label == Some(Label::Stock);
                Self { stock_number: StockNumber::parse(item).ok().filter(|_| is_meant), ..unit }
            }),
        };
        let issued = with_cage(item)
            .filter_map(|(cage, part)| Self::new(Some(&cage), part.as_str(), serial));
        alone.into_iter().chain(issued).collect()
    }

    /// Each way in which `uii` is an agency, an enterprise and a serial, with or without a part
    /// number before that. Nothing in a UII marks where a part number ends.
    pub(super) fn concatenated(uii: &str) -> Vec<Self> {
        let uii = uii.to_ascii_uppercase();
        let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"-/".contains(&byte);
        if uii.len() > LONGEST_UII || !uii.bytes().all(is_allowed) {
            return Vec::new();
        }
        let after = |agency: &str, length: usize, is_sound: fn(&u8) -> bool| {
            let split = uii.strip_prefix(agency)?.split_at_checked(length);
            split.filter(|(enterprise, _)| enterprise.as_bytes().iter().all(is_sound))
        };
        let by_cage = after("D", 5, u8::is_ascii_alphanumeric);
        let cage = by_cage.and_then(|(code, _)| Cage::parse(code).ok());
        let found = by_cage
            .or_else(|| after("UN", 9, u8::is_ascii_digit))
            .or_else(|| after("LD", 6, u8::is_ascii_alphanumeric))
            .filter(|(_, rest)| rest.len() >= SHORTEST_IN_UII && uii.contains(char::is_numeric));
        let Some((_, rest)) = found else { return Vec::new() };
        let splits = (1..rest.len()).map(|at| rest.split_at(at));
        let with_part = splits.filter_map(|(part, serial)| Self::new(cage.as_ref(), part, serial));
        Self::new(cage.as_ref(), "", rest).into_iter().chain(with_part.map(Self::guessed)).collect()
    }
}

/// The serial and the rest of `0042 P/N 3-61018`.
fn serial_first(text: &str) -> Option<(&str, &str)> {
    let mut splits = text.match_indices(' ').map(|(at, _)| text.split_at(at));
    splits.find(|(_, rest)| labelled(rest.trim()).is_some_and(|(label, _)| label == Label::Part))
}
