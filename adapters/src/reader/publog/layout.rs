//! The files of the set, and how each is known by its header or its name.

use super::delimited::{Cells, Delimited};
use crate::reader::Reading;

/// In the order of reading. Where two files state the same thing, the earlier is believed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Items,
    Identification,
    Cancellations,
    Standardization,
    Management,
    Acquisition,
    References,
    Characteristics,
    Companies,
}

impl Subject {
    pub fn is_about_items(self) -> bool {
        self <= Self::Acquisition
    }
}

pub struct Layout {
    pub subject: Subject,
    /// DLA's name for the file, without `.CSV`.
    name: &'static str,
    kind: &'static str,
    /// Each column that is used, with the field that it gives. The first `needed` must be there.
    used: &'static [(&'static str, &'static str)],
    needed: usize,
    /// Columns of which one tells this file from a site's own table, and from its look-alikes.
    telling: &'static str,
    others: &'static str,
}

#[rustfmt::skip]
static LAYOUTS: [Layout; 9] = [
    Layout {
        subject: Subject::Items, name: "P_FLIS_NSN", kind: "PUB LOG items", needed: 3,
        used: &[
            ("NIIN", "nsn"), ("FSC", "fsc"), ("ITEM_NAME", "name"), ("INC", "inc"),
            ("SOS", "source_of_supply"), ("CANCELLED_NIIN", "replaces"),
        ],
        telling: "END_ITEM_NAME CANCELLED_NIIN", others: "",
    },
    Layout {
        subject: Subject::Identification, name: "V_FLIS_IDENTIFICATION",
        kind: "PUB LOG identification", needed: 1,
        used: &[("NIIN", "nsn"), ("INC", "inc"), ("DMIL", "demil_code")],
        telling: "PINC CRIT_CD DMIL_INT_CD NIIN_ASGMT",
        others: "FIIG II RPD_MRC PMIC ADP ESD_EMI HMIC HCC SCHEDULE_B ENAC IUID_INDICATOR \
                 LST_KWN_SOS NATO_FMSN FEDMALL",
    },
    Layout {
        subject: Subject::Cancellations, name: "V_FLIS_CANCELLED_NIIN",
        kind: "PUB LOG cancellations", needed: 2,
        used: &[
            ("NIIN", "replaced_by"), ("CANCELLED_NIIN", "nsn"), ("CANCELLED_NIIN_FSC", "fsc"),
            ("NIIN_STAT_CD", "status"), ("EFF_DATE", "effective_date"), ("DEMIL", "demil_code"),
        ],
        telling: "CANCELLED_NIIN_FSC NIIN_STAT_CD", others: "",
    },
    Layout {
        subject: Subject::Standardization, name: "V_FLIS_STANDARDIZATION",
        kind: "PUB LOG standardization", needed: 1,
        used: &[
            ("NIIN", "nsn"), ("NIIN_STAT_CD", "status"), ("RELATED_NSN", "replacement"),
            ("ISC", "reason"), ("DT_STDZN_DEC", "effective_date"),
        ],
        telling: "ORIG_STDZN_DEC DT_STDZN_DEC", others: "",
    },
    Layout {
        subject: Subject::Management, name: "V_FLIS_MANAGEMENT", kind: "PUB LOG management data",
        needed: 1,
        used: &[
            ("NIIN", "nsn"), ("UI", "unit"), ("UNIT_PRICE", "price"),
            ("EFFECTIVE_DATE", "price_date"), ("SOS", "source_of_supply"),
        ],
        telling: "SOSM UI_CONV_FAC MGMT_CTL",
        others: "MOE AAC UOM UOM_QTY QUP CIIC SLC REP_REC_CODE REP_NET_PR NET_PRICE USC ROW_OBS_DT",
    },
    Layout {
        subject: Subject::Acquisition, name: "V_MOE_RULE", kind: "PUB LOG acquisition codes",
        needed: 3,
        used: &[("NIIN", "nsn"), ("AMC", "amc"), ("AMSC", "amsc")],
        telling: "MOE_RL",
        others: "MOE_CD NIMSC DT_ASGND IMC IMCA AAC PICA PICA_LOA SICA SICA_LOA SUBMTR AUTH_COLLAB \
                 SUPP_COLLAB AUTH_RCVR SUPP_RCVR DSOR FMR_MOE_RL ROW_OBS_DT",
    },
    Layout {
        subject: Subject::References, name: "V_FLIS_PART", kind: "PUB LOG references", needed: 3,
        used: &[
            ("NIIN", "nsn"), ("PART_NUMBER", "part_number"), ("CAGE_CODE", "cage"),
            ("RNCC", "rncc"), ("RNVC", "rnvc"),
        ],
        telling: "CAGE_STATUS DAC RNAAC RNFC RNSC RNJC", others: "SADC HCC MSDS MEDALS",
    },
    Layout {
        subject: Subject::Characteristics, name: "V_CHARACTERISTICS",
        kind: "PUB LOG characteristics", needed: 3,
        used: &[
            ("NIIN", "nsn"), ("REQUIREMENTS_STATEMENT", "requirement"),
            ("CLEAR_TEXT_REPLY", "reply"), ("MRC", "requirement_code"),
        ],
        telling: "CLEAR_TEXT_REPLY", others: "",
    },
    Layout {
        subject: Subject::Companies, name: "P_CAGE", kind: "PUB LOG companies", needed: 2,
        used: &[
            ("CAGE_CODE", "cage"), ("COMPANY", "company"), ("CAGE_STATUS", "status"),
            ("CITY", "address"), ("STATE_PROVINCE", "address"), ("ZIP_POSTAL_ZONE", "address"),
            ("COUNTRY", "address"),
        ],
        telling: "ZIP_POSTAL_ZONE CAO", others: "TYPE",
    },
];

/// How the names of the set's other files begin. Some would pass for a catalogue, with prices that
/// do not hold yet or hold no more.
const PASSED_OVER: &str = "P_HELP P_H2_ P_H3_ P_H5_ P_H6_ V_H2_ V_H3_ V_H5_ V_H6_ P_PART_PICK \
    P_CHARACTERISTICS_PICK P_HISTORY_PICK V_FLIS_MANAGEMENT_FUTURE V_FLIS_PHRASE V_FLIS_PACKAGING \
    V_MGMT_ V_SOCOM_MANAGEMENT V_FREIGHT V_DSS_WEIGHT V_CAGE_ADDRESS V_CAGE_STATUS V_FSC_IMM \
    V_COLLOQUIAL_NAME V_ITEM_IDENTIFICATION_HISTORY V_MANAGEMENT_HISTORY V_REFERENCE_NUMBER_HISTORY";

const SEPARATORS: [(u8, &str); 4] =
    [(b',', "commas"), (b'|', "bars"), (b'\t', "tabs"), (b';', "semicolons")];

pub enum Verdict {
    Data(Header),
    /// Of the set, but of no use to the portal.
    PassedOver,
    /// Of the set, but unreadable for this cause.
    Unfit(String),
    Foreign,
}

/// What a file is, by its name and first bytes.
pub fn judge(name: &str, head: &[u8]) -> Verdict {
    let stem = stem(name);
    if PASSED_OVER.split(' ').any(|start| stem.starts_with(start)) {
        return Verdict::PassedOver;
    }
    // Without its marks and zeros, a header in UTF-16 can be known too.
    let start = head.iter().take(4096).copied().filter(|byte| (1..128).contains(byte));
    let start: Vec<u8> = start.collect();
    let rows: Vec<_> = SEPARATORS.iter().flat_map(|it| first_rows(&start, it.0)).collect();
    let by_header = rows.iter().find_map(|row| {
        Some((LAYOUTS.iter().find(|layout| layout.is_told_by(&row.names))?, Some(row)))
    });
    let by_name = || {
        let layout = LAYOUTS.iter().find(|layout| layout.name == stem)?;
        let known = |row: &&Candidate| {
            layout.used.iter().filter(|used| row.names.iter().any(|name| name == used.0)).count()
        };
        Some((layout, rows.iter().rev().max_by_key(known)))
    };
    let Some((layout, row)) = by_header.or_else(by_name) else { return Verdict::Foreign };
    let Candidate { separator, number, texts, names, is_marked } = row.cloned().unwrap_or_default();
    // The table reader heeds markings, which PUB LOG never has.
    if is_marked {
        return Verdict::Foreign;
    }
    let count = |column: &str| names.iter().filter(|name| *name == column).count();
    let cause = if head.iter().take(64).any(|&byte| byte == 0) {
        "it is UTF-16, or no text at all".to_owned()
    } else if let Some(column) = layout.needs().find(|column| count(column) == 0) {
        format!("its header has no column {column}, which {} must have", layout.name)
    } else if let Some((column, _)) = layout.used.iter().find(|used| count(used.0) > 1) {
        format!("it has more than one column {column}")
    } else {
        let position = |column: &str| names.iter().position(|name| name == column);
        let used = layout.used.iter().filter_map(|used| Some((used.0, position(used.0)?)));
        let positions = used.collect();
        return Verdict::Data(Header { layout, separator, row: number, texts, positions });
    };
    Verdict::Unfit(format!("{cause}. Use the file as DLA publishes it"))
}

/// A row that may be the header. Someone may have put a title above it.
#[derive(Clone, Default)]
struct Candidate {
    separator: u8,
    number: usize,
    texts: Vec<String>,
    names: Vec<String>,
    /// Whether it, or a row above it, speaks of a distribution statement.
    is_marked: bool,
}

fn first_rows(start: &[u8], separator: u8) -> Vec<Candidate> {
    const SEARCHED: usize = 20;
    let (mut text, mut cells) = (Delimited::new(start, separator), Cells::default());
    let (mut rows, mut is_marked) = (Vec::new(), false);
    while rows.len() < SEARCHED && matches!(text.next(&mut cells), Ok(true)) {
        let texts = cells.iter().map(|cell| String::from_utf8_lossy(cell).trim().to_owned());
        let texts: Vec<_> = texts.collect();
        let names: Vec<_> = texts.iter().map(|text| spelling(text)).collect();
        let marks = |name: &String| {
            ["MARKING", "EXPORT_CONTROL", "ECCN", "RIGHTS", "NOFORN"]
                .iter()
                .any(|it| name.contains(it))
                || name == "ITAR"
                || name.contains("DIST") && !name.contains("DISTRICT")
        };
        is_marked |= names.iter().any(marks);
        rows.push(Candidate { separator, number: cells.number, texts, names, is_marked });
    }
    rows
}

/// A file's name in capitals, without its folder and extension.
pub fn stem(name: &str) -> String {
    let own = name.rsplit(['/', '\\']).next().unwrap_or(name);
    spelling(own.rsplit_once('.').map_or(own, |(stem, _)| stem))
}

fn spelling(text: &str) -> String {
    text.to_ascii_uppercase().replace([' ', '-'], "_")
}

impl Layout {
    fn needs(&self) -> impl Iterator<Item = &'static str> {
        self.used.iter().take(self.needed).map(|used| used.0)
    }

    /// A site's own table may borrow some of these columns, and must keep the others that it has.
    fn is_told_by(&self, names: &[String]) -> bool {
        let has = |column: &str| names.iter().any(|name| name == column);
        let own = || {
            let unused = self.telling.split(' ').chain(self.others.split(' '));
            self.used.iter().map(|used| used.0).chain(unused)
        };
        let strange = names.iter().filter(|name| !own().any(|column| column == *name)).count();
        self.needs().all(has) && self.telling.split(' ').any(has) && strange * 4 <= names.len()
    }
}

pub struct Header {
    pub layout: &'static Layout,
    pub separator: u8,
    pub row: usize,
    /// As the file spells them.
    pub texts: Vec<String>,
    positions: Vec<(&'static str, usize)>,
}

impl Header {
    pub fn position(&self, column: &str) -> Option<usize> {
        self.positions.iter().find(|(name, _)| *name == column).map(|found| found.1)
    }

    pub fn reading(&self) -> Reading {
        let separator = SEPARATORS.iter().find(|it| it.0 == self.separator).map_or("", |it| it.1);
        let mut reading = Reading {
            kind: self.layout.kind,
            format: format!("text separated by {separator}"),
            header_row: Some(self.row),
            ..Reading::default()
        };
        for (at, text) in self.texts.iter().enumerate() {
            match self.layout.used.iter().find(|used| self.position(used.0) == Some(at)) {
                Some(&(_, field)) => reading.columns.push((text.clone(), field)),
                None if text.is_empty() => {}
                None => reading.ignored_columns.push(text.clone()),
            }
        }
        reading
    }
}
