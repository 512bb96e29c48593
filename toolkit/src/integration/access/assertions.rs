//! What records assert, in terms that are the same in every view, so that a copy can be held
//! against its master.

use super::instance::Instance;
use super::structure::{self, Line};
use super::topics::{DataKind, Subject};
use crate::Text;
use crate::identifier::{Key, KeyKind};
use crate::integration::{Integration, StatementId};

/// What a property book says of a unit, and another book should say too.
const UNIT_PROPERTIES: [&str; 4] = ["status", "holder", "location", "lot number"];

#[derive(Debug)]
pub struct Assertion {
    pub site: Text,
    pub kind: DataKind,
    pub subject: Subject,
    pub within: Within,
    pub content: Content,
}

/// What of its subject an assertion is about.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Within {
    Whole,
    /// The parts list of that number. It often shares the number with a drawing, and not its revisions.
    PartsList,
    Figure(Text),
    /// The unit with this serial.
    Unit(Text),
}

#[derive(Debug)]
pub enum Content {
    /// That there is such a thing.
    Mention,
    Value(Valued),
    /// That this part satisfies the stock item.
    Reference(Subject),
    /// That the document has this revision, with what is said of that.
    Revision(Text, Vec<(Attribute, Text)>),
    Line(Box<Line>),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Valued {
    pub attribute: Attribute,
    pub text: Text,
    /// When it held, where the record says.
    pub date: Option<Text>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attribute {
    Name,
    Description,
    /// That of a part's design.
    Version,
    SupplyClass,
    ReplacedBy,
    /// An amount, with the number of the part that it is for.
    Price(Option<Text>),
    /// A property or a characteristic.
    Named(Text),
    InstalledIn,
    ApprovalStatus,
    RevisionDate,
    ReleaseDate,
    SheetCount,
    SheetRevision(Text),
    SheetSize(Text),
}

#[doc(hidden)]
impl Integration {
    pub fn statement_ids(&self) -> impl Iterator<Item = StatementId> + use<> {
        (0..self.statements.len()).map(StatementId)
    }

    pub fn assertions(&self, statements: impl IntoIterator<Item = StatementId>) -> Vec<Assertion> {
        let mut found = Found(Vec::new());
        for instance in statements.into_iter().flat_map(|id| self.instances(id)) {
            // An instance that lacks what it would be about asserts nothing.
            let _ = found.take(instance);
        }
        found.0
    }
}

struct Found(Vec<Assertion>);

impl Found {
    fn take(&mut self, it: Instance) -> Option<()> {
        match it.kind() {
            "product" | "stock_item" | "document" => {
                self.about(it, Content::Mention)?;
                self.value(it, Attribute::Name, it.text("name"), None);
                if it.kind() == "product" {
                    self.value(it, Attribute::Description, it.text("description"), None);
                }
                self.value(it, Attribute::SupplyClass, Subject::of(it)?.class, None)
            }
            "product_definition" => {
                self.value(it.link("of_product")?, Attribute::Version, it.text("version_id"), None)
            }
            "property" | "characteristic" => {
                let of = it.link("of_subject").filter(|of| is_goods(*of))?;
                self.value(of, Attribute::Named(it.text("name")?), it.text("text"), None)
            }
            "stock_reference" => {
                self.about(it.link("item")?, Content::Reference(Subject::of(it.link("part")?)?))
            }
            // What a unit once cost is no copy of the catalogue's price.
            "price" if it.statement.origin.as_ref().is_some_and(|own| own.anchor == it.index) => {
                let part = it.link("part").and_then(|part| part.text("id"));
                self.value(
                    it.link("item")?,
                    Attribute::Price(part),
                    it.text("amount"),
                    it.text("date"),
                )
            }
            "relationship" if it.text("name")? == "replaced by" => {
                let item = it.link("relating").filter(|of| of.kind() == "stock_item")?;
                let other = Subject::of(it.link("related")?)?.number;
                self.value(item, Attribute::ReplacedBy, Some(other), it.text("date"))
            }
            "document_version" => self.revision(it),
            "product_composition" => self.line(it),
            "holding" => {
                let values = UNIT_PROPERTIES.iter().filter_map(|name| {
                    let attribute = Attribute::Named(Text::new_static(name));
                    Some(Valued { attribute, text: it.property(name)?, date: it.property("as of") })
                });
                self.unit(it.link("held")?, values)
            }
            "unit_installation" if it.text("removal_date").is_none() => {
                let text = it.link("parent")?.link("of_unit")?.text("serial_number")?;
                let (attribute, date) = (Attribute::InstalledIn, it.text("installation_date"));
                self.unit(it.link("installed")?, [Valued { attribute, text, date }])
            }
            _ => None,
        }
    }

    fn about(&mut self, thing: Instance, content: Content) -> Option<()> {
        let subject = Subject::of(thing)?;
        let is_list = thing.kind() == "document"
            && (thing.link("kind").and_then(|kind| kind.text("product_data_type")))
                .is_some_and(|kind| kind.eq_ignore_ascii_case("parts list"));
        let within = if is_list { Within::PartsList } else { Within::Whole };
        let (site, kind) = (thing.source().clone(), subject.kind()?);
        self.0.push(Assertion { site, kind, subject, within, content });
        Some(())
    }

    fn value(
        &mut self,
        thing: Instance,
        attribute: Attribute,
        text: Option<Text>,
        date: Option<Text>,
    ) -> Option<()> {
        self.about(thing, Content::Value(Valued { attribute, text: text?, date }))
    }

    fn revision(&mut self, version: Instance) -> Option<()> {
        let mut said = vec![
            (Attribute::ApprovalStatus, version.text("approval_status")),
            (Attribute::RevisionDate, version.text("revision_date")),
            (Attribute::ReleaseDate, version.text("release_date")),
            (Attribute::SheetCount, version.text("total_sheet_number")),
        ];
        for sheet in version.referrers("drawing_sheet_revision", "of_version") {
            let Some(number) = sheet.text("sheet_number") else { continue };
            let number = Text::from(Key::folded(KeyKind::Document, &number).value);
            said.push((
                Attribute::SheetRevision(number.clone()),
                sheet.text("revision_identifier"),
            ));
            said.push((Attribute::SheetSize(number), sheet.text("size")));
        }
        let said = said.into_iter().filter_map(|(attribute, text)| Some((attribute, text?)));
        let (stated, id) = (version.text("revision_identifier")?, version.version_name());
        let name = id.whole().filter(|_| id.language.is_some()).unwrap_or(stated);
        let revision = Content::Revision(name, said.collect());
        self.about(version.link("of_document")?, revision)
    }

    /// A line belongs to its figure besides its assemblies, since a manual's index has no
    /// indentures. With neither, it belongs to its parts list.
    fn line(&mut self, line: Instance) -> Option<()> {
        let mut holders: Vec<(Instance, Within)> =
            line.links("relating_products").map(|it| (it, Within::Whole)).collect();
        let figure = line.link("figure").and_then(|it| it.text("id"));
        if let Some((manual, figure)) = line.link("manual").zip(figure) {
            holders.push((manual, Within::Figure(figure)));
        } else if holders.is_empty() {
            let list = line.link("parts_list").and_then(|it| it.link("of_document"));
            holders.push((list.or(line.link("manual"))?, Within::Whole));
        }
        for (holder, within) in holders {
            let (site, subject) = (line.source().clone(), Subject::of(holder)?);
            let content = Content::Line(Box::new(structure::line(line)));
            self.0.push(Assertion { site, kind: DataKind::Structure, subject, within, content });
        }
        Some(())
    }

    fn unit(&mut self, goods: Instance, values: impl IntoIterator<Item = Valued>) -> Option<()> {
        let subject = Subject::of(goods.link("of_product").or(goods.link("of_stock_item"))?)?;
        let within = Within::Unit(goods.link("of_unit")?.text("serial_number")?);
        let contents = values.into_iter().map(Content::Value).chain([Content::Mention]);
        self.0.extend(contents.map(|content| Assertion {
            site: goods.source().clone(),
            kind: DataKind::Units,
            subject: subject.clone(),
            within: within.clone(),
            content,
        }));
        Some(())
    }
}

fn is_goods(instance: Instance) -> bool {
    matches!(instance.kind(), "product" | "stock_item")
}
