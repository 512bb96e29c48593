//! What a query's columns hold, and so which of them to filter by.

use pdml_toolkit::access::units::lots_in;
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};
use pdml_toolkit::protocol::Intent;

use super::settings::QuerySettings;
use super::statement::{Dialect, Field};
use super::{DatabaseError, Row, Session};
use crate::reader::table::{Kind, MARKINGS};
use crate::reader::{Batches, Place, Sink};
use crate::settings::TableSettings;

/// What a line of a list says of that one use of a part, and not of the part.
const OF_THE_LINE: &str = "quantity unit find_number designators effective_from effective_to \
    serial_from serial_to usable_on remarks figure figure_and_item item smr page sheet section \
    total_quantity level row_id parts_list_number alternate alternate_group alternate_rank \
    not_fitted length lots lot_from lot_to variant parent_variant condition assignments";

pub struct Plan {
    pub name: String,
    pub keys: Vec<KeyColumn>,
    /// The column of CAGE codes, in a query that only says who holds them.
    pub companies: Option<usize>,
    /// The columns by which to find a row again for a number that stands in no column of its own,
    /// such as a kit in a description. The first that has a value counts.
    anchors: Vec<usize>,
    /// Only rows with a value in `with`, or none in `without`, need that. `None` if all may.
    loose: Option<Loose>,
    /// As of the last refresh.
    pub rows: usize,
    pub(super) sql: String,
    pub(super) fields: Vec<Field>,
    /// The columns that are read. The others stay in the database.
    pub(super) used: Vec<usize>,
    kind: Option<Kind>,
    dialect: Dialect,
}

struct Loose {
    with: Option<usize>,
    without: Option<usize>,
}

pub struct KeyColumn {
    pub at: usize,
    pub kind: KeyKind,
    role: Role,
    is_of_lots: bool,
    /// In a list, the columns that describe what this one names.
    pub described_by: Option<Vec<usize>>,
}

/// What a row is to the thing that a column names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It is a line of its list.
    Parent,
    /// It calls it out.
    Child,
    /// It is one of perhaps very many units of it.
    Item,
    Subject,
}

impl KeyColumn {
    /// One, unless the value lists several lots.
    pub fn keys_of(&self, value: &str) -> impl Iterator<Item = Key> {
        let members = lots_in(value).take(if self.is_of_lots { usize::MAX } else { 1 });
        members.map(|member| self.key_of(member))
    }

    fn key_of(&self, value: &str) -> Key {
        match self.kind {
            KeyKind::Nsn => StockNumber::stated(value).key(),
            kind => Key::folded(kind, value),
        }
    }

    /// Whether every row that has the key here may be part of the answer.
    pub fn answers(&self, intent: Option<Intent>) -> bool {
        match (intent, self.role) {
            (Some(Intent::Identify), _) => self.described_by.is_none(),
            (Some(intent), Role::Parent) => intent != Intent::Parents,
            (Some(intent), Role::Child) => intent != Intent::Children,
            _ => true,
        }
    }

    pub fn gives_context(&self) -> bool {
        self.role != Role::Item
    }
}

impl Plan {
    /// Asks the database for the query's columns. `sink` is given nothing.
    pub fn of(
        query: &QuerySettings,
        session: &mut Session,
        sink: &mut dyn Sink,
    ) -> Result<Self, DatabaseError> {
        let mut plan = Self {
            name: query.name.clone(),
            keys: Vec::new(),
            companies: None,
            anchors: Vec::new(),
            loose: None,
            rows: 0,
            sql: query.sql.clone(),
            fields: session.fields(&query.sql).map_err(|error| Self::blame(&query.name, error))?,
            used: Vec::new(),
            kind: query.kind,
            dialect: session.dialect(),
        };
        let (kind, columns) = plan.batches(None).layout(sink)?;
        plan.used = columns.iter().map(|(at, _)| *at).collect();
        plan.keys =
            columns.iter().filter_map(|column| key_column(kind, *column, &columns)).collect();
        let find = |name: &str| columns.iter().find(|it| it.1 == name).map(|(at, _)| *at);
        if kind == Kind::Catalogue && plan.keys.is_empty() {
            plan.companies = find("cage");
        }
        let anchors: &[&str] = match kind {
            Kind::PartsManual | Kind::Catalogue => &["part_number", "nsn"],
            Kind::DocumentRegister => &["document_number"],
            Kind::FigureTitles => &["figure"],
            Kind::UsableOnCodes => &["usable_on"],
            Kind::Structure => &["parent", "child"],
            Kind::PropertyBook
            | Kind::ChangeRegister
            | Kind::Incorporation
            | Kind::Variants
            | Kind::Parameters
            | Kind::Constraints => &[],
        };
        plan.loose = match kind {
            Kind::Catalogue => Some(Loose { with: find("replaced_by"), without: None }),
            Kind::Structure => {
                find("child").map(|at| Loose { with: find("alternate"), without: Some(at) })
            }
            _ => None,
        };
        plan.anchors = anchors.iter().copied().filter_map(find).collect();
        Ok(plan)
    }

    /// The column by which to find the row again, if it may name what no key column does.
    pub fn anchor_of(&self, row: &Row) -> Option<usize> {
        let has = |at: usize| !row[at].trim().is_empty();
        let is_loose =
            |loose: &Loose| loose.with.is_some_and(has) || !loose.without.is_none_or(has);
        let anchor = self.anchors.iter().copied().find(|at| has(*at));
        anchor.filter(|_| self.loose.as_ref().is_none_or(is_loose))
    }

    /// What turns its rows into records. `marking` is for those that have none.
    pub fn batches(&self, marking: Option<&str>) -> Batches {
        let format = match self.dialect {
            Dialect::Postgres => "live PostgreSQL",
            Dialect::Mysql => "live MySQL or MariaDB",
            Dialect::Sqlite => "live SQLite",
        };
        let columns = self.fields.iter().map(|field| field.name.clone()).collect();
        let settings = TableSettings { kind: self.kind, ..TableSettings::default() };
        let place = Place::file(&format!("query {}", self.name));
        Batches::new(&self.name, place, format, columns, marking, settings)
    }

    /// The ways in which a column may spell a CAGE code.
    pub fn spellings_of(cage: &str) -> [String; 3] {
        [cage.to_owned(), cage.to_lowercase(), cage.trim_start_matches('0').to_owned()]
    }

    pub(super) fn holds_stock_numbers(&self, at: usize) -> bool {
        self.keys.iter().any(|column| column.at == at && column.kind == KeyKind::Nsn)
    }

    pub(super) fn blame(name: &str, error: DatabaseError) -> DatabaseError {
        error.reworded(|cause| format!("query {name}: {cause}"))
    }
}

fn key_column(kind: Kind, (at, field): (usize, &str), all: &[(usize, &str)]) -> Option<KeyColumn> {
    let key_kind = match field {
        "part_number" | "parent" | "child" | "affected_part" | "end_item" => KeyKind::Part,
        "nsn" | "parent_nsn" | "child_nsn" => KeyKind::Nsn,
        "serial" | "parent_serial" | "lot" => KeyKind::Serial,
        "technical_order_number" | "document_number" | "change_number" | "drawing_number" => {
            KeyKind::Document
        }
        "replaced_by" if kind == Kind::ChangeRegister => KeyKind::Part,
        _ => return None,
    };
    let is_parent = |field: &str| field.starts_with("parent");
    let role = match kind {
        Kind::Structure if is_parent(field) => Role::Parent,
        Kind::Structure if field.starts_with("child") => Role::Child,
        Kind::PropertyBook if field != "serial" => Role::Item,
        _ => Role::Subject,
    };
    let describes = |other: &str| match key_kind {
        _ if other == field || MARKINGS.iter().any(|it| it.name() == other) => true,
        KeyKind::Document => false,
        _ => {
            is_parent(other) == is_parent(field)
                && !OF_THE_LINE.split_whitespace().any(|name| name == other)
        }
    };
    let described_by = matches!(kind, Kind::Structure | Kind::PartsManual)
        .then(|| all.iter().filter(|(_, other)| describes(other)).map(|(at, _)| *at).collect());
    Some(KeyColumn { at, kind: key_kind, role, is_of_lots: field == "lot", described_by })
}
