//! The kinds of table: how each is recognised, and the records that it gives.

mod catalogue;
mod change_units;
pub mod changes;
mod definitions;
mod description;
mod manual;
mod property;
pub(super) mod register;
mod structure;

use std::collections::{BTreeMap, HashSet};

use serde::Deserialize;

pub use manual::Manuals;
pub use structure::Known;

use super::column::{Column, Rank, among, words};
use super::grid::Row;
use super::line::Table;
use crate::reader::error::quoted;
use crate::reader::{Draft, Field, Place, ReadError, Sink};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    PartsManual,
    FigureTitles,
    UsableOnCodes,
    DocumentRegister,
    Catalogue,
    PropertyBook,
    Structure,
    ChangeRegister,
    Incorporation,
    Variants,
    Parameters,
    Constraints,
}

impl Kind {
    /// The kind that headers make, given how well they name each column.
    pub fn recognised(
        rank: &dyn Fn(Column) -> Option<Rank>,
        place: &Place,
        set: Option<Self>,
    ) -> Option<Self> {
        use Column as C;
        let has = |column| rank(column).is_some();
        let any = |columns: &[Column]| columns.iter().copied().any(has);
        let has_item = any(&[C::Nsn, C::PartNumber]);
        let is_sure = |column| rank(column) == Some(Rank::Exact);
        let is_board =
            has(C::Designators) && (has(C::Footprint) || has(C::Value)) || is_sure(C::Designators);
        let is_counted = any(&[C::Quantity, C::TotalQuantity]);
        let names_parts =
            any(&[C::Child, C::Name, C::ChildNsn, C::File]) || is_board && has(C::Value);
        let is_paired = has(C::Parent) && has(C::Child);
        let is_possible = |kind: &Self| match kind {
            // The Army prints the figure above its lines.
            Self::PartsManual => {
                has_item
                    && (any(&[C::Figure, C::FigureAndItem])
                        || has(C::Item) && (set.is_some() || has(C::Smr) && is_counted))
            }
            Self::FigureTitles => has(C::Figure) && has(C::Title),
            Self::UsableOnCodes => has(C::UsableOn) && has(C::Definition),
            Self::DocumentRegister => has(C::DocumentNumber),
            Self::Catalogue => has_item || has(C::Cage) && has(C::Company),
            Self::PropertyBook => has_item || any(&[C::Serial, C::PropertyNumber]),
            Self::ChangeRegister => has(C::ChangeNumber),
            Self::Incorporation => has(C::ChangeNumber) && has(C::Serial),
            Self::Structure => {
                is_paired || names_parts && (is_counted || is_board || has(C::Level))
            }
            Self::Variants => any(&[C::Parent, C::Child]) && any(&[C::Variant, C::Revision]),
            Self::Parameters => any(&[C::Parent, C::Child]) && has(C::Parameter),
            Self::Constraints => any(&[C::Parent, C::Child]) && has(C::Constraint),
        };
        if set.is_some() {
            return set.filter(is_possible);
        }
        let has_units = any(&[C::Serial, C::PropertyNumber])
            && (has_item || has(C::ParentSerial) || has(C::Name) && !has(C::Parent))
            || has_item && has(C::Lot) && has(C::ParentSerial);
        let is_held = has(C::OnHand)
            || has(C::Quantity)
                && !has(C::Indenture)
                && (!has(C::PartNumber) || any(&[C::Holder, C::Location, C::Received, C::Lot]));
        // A list whose part column we do not know must not pass for a side table.
        let is_list = any(&[C::Item, C::Quantity, C::Cage, C::Smr]) || has_item;
        // `Code` alone could be any code.
        let name = format!("{} {}", place.file, place.sheet.as_deref().unwrap_or_default());
        let has_codes = rank(C::UsableOn) == Some(Rank::Exact)
            || rank(C::Definition) == Some(Rank::Fallback(0))
            || words(&name).iter().any(|word| word == "uoc" || word == "usable");
        let is_structure = is_sure(C::Parent) && is_sure(C::Child);
        let own_name = name.rsplit('/').next().unwrap_or_default();
        let is_called = |some: &str| words(own_name).iter().any(|word| among(some, word));
        let is_bill = is_paired
            || is_counted && is_sure(C::Level)
            || is_board
            || is_counted && (is_sure(C::FindNumber) || is_called("bom ebom mbom bill"));
        let is_stock = is_counted && is_called("stock inventory holdings");
        let is_offer = has(C::Nsn) && any(&[C::Price, C::Rncc, C::Rnvc, C::SourceOfSupply])
            || is_called("catalog catalogue price prices master");
        let is_about_one = !is_counted && !is_paired && !has_units && !has(C::Level);
        let has_parameters = is_sure(C::Parameter)
            && any(&[C::Default, C::Values, C::Minimum, C::Maximum])
            || is_sure(C::Default)
            || is_called("parameter parameters options");
        let has_constraints = is_sure(C::Constraint) || is_called("constraint constraints rules");
        // A catalogue has room for these, and a table of variants has not.
        let has_variants = !any(&[C::Nsn, C::Price, C::Company, C::ReplacedBy, C::OnHand])
            && (is_sure(C::Variant) || has(C::PartNumber) && has(C::EffectiveFrom));
        [
            (Self::DocumentRegister, register::is_likely(rank)),
            (Self::PartsManual, !is_structure),
            (Self::Incorporation, changes::is_incorporation(&has, has_units)),
            (Self::ChangeRegister, changes::is_register(&has, is_called(changes::FILE_NAMES))),
            (Self::Parameters, is_about_one && has_parameters),
            (Self::Constraints, is_about_one && has_constraints),
            (Self::Variants, is_about_one && has_variants && !is_board),
            (Self::PropertyBook, has_units),
            (Self::Structure, is_bill),
            (Self::PropertyBook, has_item && (is_held || is_stock)),
            (Self::Structure, is_counted && !is_offer && !is_stock && !has(C::OnHand)),
            (Self::Catalogue, true),
            (Self::Structure, has(C::Level) && !has(C::Figure)),
            (Self::FigureTitles, !is_list),
            (Self::UsableOnCodes, !is_list && has_codes),
        ]
        .into_iter()
        .find(|(kind, is_likely)| *is_likely && is_possible(kind))
        .map(|found| found.0)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::PartsManual => "parts manual",
            Self::FigureTitles => "figure titles",
            Self::UsableOnCodes => "usable-on codes",
            Self::DocumentRegister => "document register",
            Self::Catalogue => "catalogue",
            Self::PropertyBook => "property book",
            Self::Structure => "structure",
            Self::ChangeRegister => "change register",
            Self::Incorporation => "incorporation",
            Self::Variants => "variants",
            Self::Parameters => "parameters",
            Self::Constraints => "constraints",
        }
    }

    pub fn needs(self) -> &'static str {
        match self {
            Self::PartsManual => "figure, or both part_number and nsn",
            Self::FigureTitles => "figure or title",
            Self::UsableOnCodes => "usable_on or definition",
            Self::DocumentRegister => "document_number",
            Self::Catalogue => "nsn and part_number",
            Self::PropertyBook => "nsn, part_number, serial and property_number",
            Self::ChangeRegister => "change_number",
            Self::Incorporation => "change_number or serial",
            Self::Variants => "the product's number, or both revision and variant",
            Self::Parameters => "the product's number, or parameter",
            Self::Constraints => "the product's number, or constraint",
            Self::Structure => {
                "parent or child, or with no parent a level, a quantity or the assemblies that site.toml names"
            }
        }
    }

    /// Its fields, in the order in which they choose among the headers.
    pub fn columns(self) -> Vec<Column> {
        [self.own_columns(), &super::MARKINGS].concat()
    }

    #[rustfmt::skip]
    fn own_columns(self) -> &'static [Column] {
        use Column::{
            Address, Alternate, AlternateGroup, AlternateRank, Amc, Amsc, AsOf, Cage, Child,
            ChildCage, ChildNsn, Company, Currency, Definition, Demil, DemilIntegrity, Description,
            Designators, EffectiveFrom, EffectiveTo, Figure, FigureAndItem, File,
            FindNumber, Footprint, Fsc, Holder, Inc, Indenture, Installed, Item, Length, Level,
            Location, Lot, Manual, Manufactured, Material, Name, NotFitted, Nsn, OnHand, Page,
            Parent, ParentCage, ParentName, ParentNsn, ParentRevision, ParentSerial, PartNumber,
            PartsList, Position, Price, PriceDate, PropertyNumber, Quantity, Reason, Received,
            Remarks, Removed, ReplacedBy, Revision, Rncc, Rnvc, RowId, Section, Serial, SerialFrom,
            SerialTo, Sheet, Smr, SourceOfSupply, Status, Title, TotalQuantity, Unit, UsableOn,
            Value,
        };
        use Column::{
            Assignments, Condition, Constraint, Default, LotFrom, LotTo, Lots, Maximum, Message,
            Minimum, Parameter, ParentVariant, Values, Variant,
        };
        match self {
            Self::Variants => &[
                Parent, PartNumber, Child, Cage, Revision, Variant, EffectiveFrom, EffectiveTo,
                Name, Description, Status, Material, Remarks,
            ],
            Self::Parameters => &[
                Parameter, Parent, PartNumber, Child, Cage, Revision, Default, Values, Minimum,
                Maximum, Description,
            ],
            Self::Constraints => &[Constraint, Parent, PartNumber, Child, Cage, Revision, Message],
            Self::PartsManual => &[
                Figure, FigureAndItem, PartNumber, Item, Nsn, Fsc, Cage, Description, Name,
                Quantity, Unit, Indenture, Smr, UsableOn, Page, Sheet, Section, Company, Address,
                Manual,
            ],
            Self::ChangeRegister => changes::REGISTER,
            Self::Incorporation => changes::INCORPORATION,
            Self::FigureTitles => &[Figure, Title, Manual],
            Self::UsableOnCodes => &[UsableOn, Definition, Manual],
            Self::DocumentRegister => &register::COLUMNS,
            Self::Catalogue => &[
                Nsn, Fsc, PartNumber, Cage, Name, Description, Unit, Price, Currency, PriceDate,
                Company, Address, Rncc, Rnvc, Inc, Status, SourceOfSupply, Demil, Amc, Amsc,
                Remarks, Revision, Material, ReplacedBy,
            ],
            Self::PropertyBook => &[
                Nsn, Fsc, PartNumber, Cage, Serial, PropertyNumber, Name, Lot, OnHand, Quantity,
                Unit, Price, Currency, Status, Holder, Location, Received, Manufactured, AsOf, Demil,
                DemilIntegrity, ParentSerial, Parent, ParentCage, ParentNsn, Installed, Removed,
                Position, Reason, Column::FormerPart, Column::Retrofitted, Column::RetrofitKit,
            ],
            Self::Structure => &[
                Parent, Child, RowId, Level, ParentCage, ChildCage, ParentNsn, ChildNsn, ParentName,
                Name, Description, ParentRevision, Revision, Quantity, TotalQuantity, Unit,
                ParentVariant, Variant, Condition, Assignments, Lots, LotFrom, LotTo,
                FindNumber, Designators, Value, Footprint, NotFitted, Length, File, Alternate,
                AlternateGroup, AlternateRank, EffectiveFrom, EffectiveTo, SerialFrom, SerialTo,
                Column::SerialRange, UsableOn, Status, Remarks, Material, PartsList,
            ],
        }
    }

    pub fn read(
        self,
        table: &Table,
        manuals: &mut Manuals,
        sink: &mut dyn Sink,
    ) -> Result<(), ReadError> {
        self.write(table, manuals, &mut Output { sink, seen: HashSet::new() })
    }

    /// Reads each of `rows` as if `table` had no other.
    pub fn read_apart(
        self,
        table: &mut Table,
        rows: impl Iterator<Item = Row>,
        sink: &mut dyn Sink,
    ) -> Result<(), ReadError> {
        if self == Self::Structure && !table.has(Column::Parent) {
            return Err(ReadError::Unreadable {
                place: table.place.clone(),
                cause: "it lists parts, but not what holds them".to_owned(),
                fix: "Give it a `parent` column, or name its quantity `on_hand`".to_owned(),
            });
        }
        let out = &mut Output { sink, seen: HashSet::new() };
        for row in rows {
            table.rows = vec![row];
            self.write(table, &mut Manuals::default(), out)?;
        }
        table.rows.clear();
        Ok(())
    }

    fn write(
        self,
        table: &Table,
        manuals: &mut Manuals,
        out: &mut Output,
    ) -> Result<(), ReadError> {
        match self {
            Self::PartsManual => manual::read(table, manuals, out),
            Self::FigureTitles | Self::UsableOnCodes => {
                manual::read_side(self, table, manuals, out)
            }
            Self::DocumentRegister => register::read(table, out),
            Self::Catalogue => catalogue::read(table, out),
            Self::ChangeRegister => changes::read_register(table, out),
            Self::Incorporation => changes::read_incorporation(table, out),
            Self::Variants | Self::Parameters | Self::Constraints => {
                definitions::read(self, table, out)
            }
            Self::PropertyBook => property::read(table, out),
            Self::Structure => structure::read(&[table], Known::default(), out).map(drop),
        }
    }
}

/// Reads a source's bills of materials. See [`structure::read`].
pub fn read_lists(
    tables: &[&Table],
    known: Known,
    sink: &mut dyn Sink,
) -> Result<BTreeMap<usize, String>, ReadError> {
    structure::read(tables, known, &mut Output { sink, seen: HashSet::new() })
}

/// Where one table's records go, each with the marking of its row.
struct Output<'a> {
    sink: &'a mut dyn Sink,
    seen: HashSet<Draft>,
}

impl Output<'_> {
    /// A line of a list, which counts however often it is repeated.
    fn statement(&mut self, draft: Draft, marking: &str) -> Result<(), ReadError> {
        self.sink.record(draft.with("distribution", Field::Text(marking.to_owned())))
    }

    /// A fact about a thing, which many rows may repeat.
    fn fact(&mut self, draft: Draft, marking: &str) -> Result<(), ReadError> {
        let draft = draft.with("distribution", Field::Text(marking.to_owned()));
        if self.seen.insert(draft.clone()) { self.sink.record(draft) } else { Ok(()) }
    }
}

/// Lots or values, which may have spaces in them.
fn members(text: &str) -> Vec<String> {
    let members = text.split([',', ';', '|', '\n']).map(str::trim);
    members.filter(|member| !member.is_empty()).map(str::to_owned).collect()
}

/// Codes or designators, however they are separated.
fn list(text: &str) -> Vec<String> {
    text.split([',', ';', ' ']).filter(|code| !code.is_empty()).map(str::to_owned).collect()
}
