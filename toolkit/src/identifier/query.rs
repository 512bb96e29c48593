use super::{
    Cage, DocumentNumber, IdentifierError, Key, PartNumber, Serial, StockNumber, UnitName,
    is_rounded, scan, tidy,
};

pub const LONGEST_QUERY: usize = 200;

/// What someone typed, read in every way that it can be: `12532429` may be a part number, a serial,
/// a document number, or a NIIN that lost a zero.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Query {
    pub stock_numbers: Vec<StockNumber>,
    /// A part number, of any issuer or of the one named.
    pub parts: Vec<(Option<Cage>, PartNumber)>,
    pub serials: Vec<Serial>,
    pub documents: Vec<DocumentNumber>,
    pub cage: Option<Cage>,
    pub units: Vec<UnitName>,
    /// Whether it is a scanned label, whose text as a whole is no number.
    pub is_label: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Label {
    Stock,
    Part,
    Serial,
    Document,
    Cage,
    Uii,
}

/// What data plates, forms and e-mails put before a number.
const LABELS: [(&str, Label); 17] = [
    ("NSN", Label::Stock),
    ("NIIN", Label::Stock),
    ("FSN", Label::Stock),
    ("P/N", Label::Part),
    ("PN", Label::Part),
    ("PART", Label::Part),
    ("S/N", Label::Serial),
    ("SN", Label::Serial),
    ("SERIAL", Label::Serial),
    ("SER", Label::Serial),
    ("TAIL", Label::Serial),
    ("TO", Label::Document),
    ("T.O.", Label::Document),
    ("DWG", Label::Document),
    ("CAGE", Label::Cage),
    ("UII", Label::Uii),
    ("UID", Label::Uii),
];

const AFTER_LABEL: [char; 3] = [' ', ':', '#'];

impl Query {
    pub fn parse(typed: &str) -> Result<Self, IdentifierError> {
        // A label is measured as the search box shows it, so that it can be sent again.
        let text = tidy(&scan::printable(typed));
        match text.chars().count() {
            0 => return Err(IdentifierError::Empty),
            length if length > LONGEST_QUERY => return Err(IdentifierError::TooLong(length)),
            _ if is_rounded(&text) => return Err(IdentifierError::Rounded(text)),
            _ => {}
        }
        if let Some(message) = scan::message(typed) {
            return scan::read(message);
        }
        let mut query = Self { units: UnitName::typed(&text), ..Self::default() };
        query.read_as(Label::Uii, &text);
        // The whole text is always tried too: `SN 7400` may be a part number.
        for label in [Label::Stock, Label::Part, Label::Serial, Label::Document, Label::Cage] {
            query.read_as(label, &text);
        }
        if let Some((label, rest)) = labelled(&text) {
            if is_rounded(rest) {
                return Err(IdentifierError::Rounded(rest.to_owned()));
            }
            query.read_as(label, rest);
            if label == Label::Uii {
                query.read_as(Label::Serial, rest);
            }
        }
        Ok(query)
    }

    fn read_as(&mut self, label: Label, text: &str) {
        match label {
            Label::Stock => self.stock_numbers.push(StockNumber::stated(text)),
            Label::Part => {
                self.parts.extend(PartNumber::new(text).map(|number| (None, number)));
                self.read_with_cage(text);
            }
            Label::Serial => self.serials.extend(Serial::stated(text)),
            Label::Document => self.documents.extend(DocumentNumber::new(text)),
            Label::Uii => self.units.extend(UnitName::concatenated(text)),
            Label::Cage => {
                self.cage = Cage::parse(text).ok().filter(|_| text.len() >= 4).or(self.cage.take());
                self.read_with_cage(text);
            }
        }
    }

    fn read_with_cage(&mut self, text: &str) {
        for part in with_cage(text).map(|(cage, number)| (Some(cage), number)) {
            if !self.parts.contains(&part) {
                self.parts.push(part);
            }
        }
    }

    /// The keys to ask the sites for.
    pub fn keys(&self) -> Vec<Key> {
        let mut keys: Vec<Key> = (self.stock_numbers.iter().map(StockNumber::key))
            .chain(self.parts.iter().map(|(_, number)| number.key()))
            .chain(self.serials.iter().map(Serial::key))
            .chain(self.documents.iter().map(DocumentNumber::key))
            .chain(self.units.iter().flat_map(UnitName::keys))
            .collect();
        keys.sort();
        keys.dedup();
        keys
    }
}

pub(super) fn labelled(text: &str) -> Option<(Label, &str)> {
    LABELS.iter().find_map(|(word, label)| {
        let (start, rest) = text.split_at_checked(word.len())?;
        let number = rest.trim_start_matches(AFTER_LABEL);
        let set_off = number.len() < rest.len() || *label == Label::Stock;
        (start.eq_ignore_ascii_case(word) && set_off && !number.is_empty())
            .then(|| (*label, without_filler(number)))
    })
}

/// Drops the second word of `PART NO. 5705628` or `CAGE CODE 96906`.
fn without_filler(text: &str) -> &str {
    let is_filler = |word: &str| {
        ["NO", "NO.", "NUMBER", "CODE"].iter().any(|filler| word.eq_ignore_ascii_case(filler))
    };
    text.split_once(AFTER_LABEL)
        .filter(|(word, _)| is_filler(word))
        .map(|(_, rest)| rest.trim_start_matches(AFTER_LABEL))
        .filter(|rest| !rest.is_empty())
        .unwrap_or(text)
}

/// Each way in which `text` is a CAGE code and a part number: `96906 MS35338-46`, `96906:MS35338-46`,
/// `(96906) MS35338-46`, `MS35338-46 (96906)` and `MS35338-46 CAGE 96906`.
pub(super) fn with_cage(text: &str) -> impl Iterator<Item = (Cage, PartNumber)> {
    const BETWEEN: [char; 6] = [' ', ':', '/', ',', ';', '|'];
    let pair = |cage: &str, number: &str| {
        let cage = cage.trim_matches(['(', ')']);
        let number = number.trim_matches(BETWEEN);
        let number = labelled(number)
            .filter(|(label, _)| *label == Label::Part)
            .map_or(number, |(_, rest)| rest);
        Cage::parse(cage).ok().filter(|_| cage.len() >= 3).zip(PartNumber::new(number))
    };
    let first = text.split_once(BETWEEN).and_then(|(cage, number)| pair(cage, number));
    let last = text.rsplit_once(BETWEEN).and_then(|(before, cage)| {
        let label = before.trim_end_matches(BETWEEN).rsplit_once(BETWEEN);
        let label =
            label.filter(|(_, word)| word.trim_start_matches('(').eq_ignore_ascii_case("CAGE"));
        pair(cage, label.map_or(before, |(number, _)| number))
    });
    first.into_iter().chain(last)
}
