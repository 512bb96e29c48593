//! One way in which a copy differs from its master, for a reader and for a program.

use pdml_toolkit::Text;
use pdml_toolkit::access::assertions::Within;
use pdml_toolkit::access::topics::{DataKind, Subject};
use pdml_toolkit::identifier::KeyKind;

use crate::authority::Standing;
use crate::authority::scope::KINDS;
use crate::overview::{Line, Table, capitalised, line};
use crate::web::links::url;

#[derive(Debug, Clone)]
pub(in crate::authority) struct Difference {
    pub site: Text,
    pub master: Text,
    pub kind: DataKind,
    pub subject: Subject,
    pub within: Within,
    /// Whether the copy gives no CAGE code.
    pub is_bare: bool,
    /// Whether the copy or the master gives none.
    pub by_number_alone: bool,
    pub point: Point,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::authority) struct Point {
    pub field: String,
    pub finding: Finding,
    /// The copy's, then the master's. Empty where one has none.
    pub values: [String; 2],
    /// When each held, where that is known.
    pub dates: [Option<Text>; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::authority) enum Finding {
    Differs,
    OnlyInCopy,
    OnlyInMaster,
    MasterHoldsNothing,
}

impl Finding {
    pub fn is_absence(self) -> bool {
        self == Self::MasterHoldsNothing
    }
}

impl Point {
    pub const REVISION: &str = "revision";

    pub fn differs(field: impl Into<String>, own: &str, masters: &str) -> Self {
        let values = [own.to_owned(), masters.to_owned()];
        Self { field: field.into(), finding: Finding::Differs, values, dates: [None, None] }
    }

    pub fn only_in_copy(field: impl Into<String>, own: &str) -> Self {
        Self { finding: Finding::OnlyInCopy, ..Self::differs(field, own, "") }
    }

    pub fn only_in_master(field: impl Into<String>, masters: &str) -> Self {
        Self { finding: Finding::OnlyInMaster, ..Self::differs(field, "", masters) }
    }
}

impl Difference {
    /// The columns of the CSV file, which are the members in JSON.
    pub const HEADERS: [&str; 14] = [
        "site",
        "kind",
        "cage",
        "number",
        "within",
        "finding",
        "field",
        "value",
        "master_value",
        "master",
        "date",
        "master_date",
        "linked",
        "url",
    ];

    pub fn cells(&self) -> [Text; 14] {
        let Point { field, finding, values, dates } = &self.point;
        let finding = match finding {
            Finding::Differs => "differs",
            Finding::OnlyInCopy => "only_in_copy",
            Finding::OnlyInMaster => "only_in_master",
            Finding::MasterHoldsNothing => "master_holds_nothing",
        };
        [
            self.site.clone(),
            KINDS.iter().find(|it| it.0 == self.kind).map_or("", |it| it.1).into(),
            self.subject.cage.clone().unwrap_or_default(),
            self.subject.number.clone(),
            self.place().into(),
            finding.into(),
            field.into(),
            values[0].as_str().into(),
            values[1].as_str().into(),
            self.master.clone(),
            dates[0].clone().unwrap_or_default(),
            dates[1].clone().unwrap_or_default(),
            if self.by_number_alone { BY_NUMBER_ALONE } else { "" }.into(),
            self.url().into(),
        ]
    }

    /// Such as "holds revision B of 8-6515; the master is C", if it is a matter of revisions.
    pub fn sentence(&self) -> Option<Line> {
        let Point { field, values: [own, masters], .. } = &self.point;
        (field == Point::REVISION).then(|| {
            let noun = match (self.kind, &self.within) {
                (DataKind::Structure, _) => "the list of ",
                (DataKind::Parts, _) => "part ",
                (_, Within::PartsList) => "parts list ",
                _ => "",
            };
            let (site, number) = (&self.site, &self.subject.number);
            line().text(format!(
                "The site {site} holds revision {own} of {noun}{number}; the master is {masters}."
            ))
        })
    }

    fn place(&self) -> String {
        match &self.within {
            Within::Whole => String::new(),
            Within::PartsList => "parts list".to_owned(),
            Within::Figure(figure) => format!("figure {figure}"),
            Within::Unit(serial) => format!("serial {serial}"),
        }
    }

    /// The page that shows the copy beside its master.
    fn url(&self) -> String {
        let Subject { key, number, cage, .. } = &self.subject;
        let (path, name) = match key.kind {
            KeyKind::Nsn => ("/item", "nsn"),
            KeyKind::Document => ("/document", "number"),
            KeyKind::Part | KeyKind::Serial => ("/item", "part"),
        };
        let cage = cage.as_deref().filter(|_| !self.is_bare).map(|cage| ("cage", cage));
        let serial = match &self.within {
            Within::Unit(serial) => Some(("serial", serial.as_str())),
            _ => None,
        };
        url(path, cage.into_iter().chain([(name, number.as_str())]).chain(serial))
    }

    /// A row of [`table`].
    fn row(&self, names_copy: bool) -> [Vec<Line>; 4] {
        let Point { field, finding, values, dates } = &self.point;
        let value = |at: usize| {
            let date = dates[at].as_ref().map(|date| format!("of {date}")).unwrap_or_default();
            let absence = match finding {
                _ if !values[at].is_empty() => "",
                Finding::MasterHoldsNothing => "holds nothing on it",
                _ => "none",
            };
            line().text(&values[at]).aside(absence).aside(date)
        };
        let noun = match (self.kind, self.subject.key.kind) {
            (DataKind::Structure, _) => "List of",
            (_, KeyKind::Document) => "Document",
            (_, KeyKind::Nsn) => "NSN",
            _ => "Part",
        };
        let thing = line().aside(noun).number_link(&self.subject.number, self.url());
        let link = if self.by_number_alone { BY_NUMBER_ALONE } else { "" };
        let copy = Standing::under(&self.site, Some(&self.master));
        [
            vec![thing.issuer(self.subject.cage.as_deref()).text(self.place()), line().aside(link)],
            vec![line().text(capitalised(field))],
            vec![if names_copy { value(0).by_one(&self.site, copy) } else { value(0) }],
            vec![value(1).by_one(&self.master, Standing::Master)],
        ]
    }
}

const BY_NUMBER_ALONE: &str = "by number alone";

impl serde::Serialize for Difference {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cells = self.cells();
        let values = cells.iter().map(|cell| Some(cell.as_str()).filter(|it| !it.is_empty()));
        serializer.collect_map(Self::HEADERS.into_iter().zip(values))
    }
}

/// `names_copies` where the copies are several sites'.
pub(in crate::authority) fn table<'a>(
    differences: impl IntoIterator<Item = &'a Difference>,
    names_copies: bool,
) -> Option<Table> {
    let columns = ["Number", "Field", if names_copies { "Copy" } else { "This site" }, "Master"];
    let rows = differences.into_iter().map(|difference| difference.row(names_copies));
    Table::new("Copies that differ from the master", columns, rows)
}
