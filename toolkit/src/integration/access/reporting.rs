//! Statements for a report: some of the sites' own, or what a portal has worked out from them.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::instance::Instance;
use super::restating::{add, link, product, text};
use super::structure::{Goods, part};
use crate::Text;
use crate::integration::statement::{Slot, Statement};
use crate::integration::things::Drafting;
use crate::integration::{Focus, Integration, Repeats, StatementId};
use crate::marking::Marking;

/// What no site has stated.
pub enum Derived {
    /// How a part that is designed into a unit compares with what is built in.
    Finding {
        holder: Goods,
        designed: Option<Goods>,
        built: Option<Goods>,
        lot: Option<Text>,
        finding: Text,
        /// As designed, and as built.
        quantities: [Option<Text>; 2],
        covered: Option<Text>,
        cover: Option<Text>,
        document: Option<Text>,
        note: Option<Text>,
    },
    /// That a unit holds some goods, at any depth.
    Use {
        goods: Goods,
        lot: Option<Text>,
        quantity: Option<Text>,
        holder: Goods,
        level: usize,
        is_end_item: bool,
        position: Option<Text>,
        /// The first on which it does, and the first on which it no longer does.
        days: [Option<Text>; 2],
    },
}

#[doc(hidden)]
impl Integration {
    /// On these statements and no others.
    pub fn focus_on(&self, statements: &BTreeSet<StatementId>) -> Focus {
        let instances = statements.iter().flat_map(|id| self.instances(*id));
        Focus {
            subjects: instances.filter_map(Instance::thing).collect(),
            excluded: self.statement_ids().filter(|id| !statements.contains(id)).collect(),
            ..Focus::default()
        }
    }

    /// Every restriction on any statement.
    pub fn marking(&self) -> Marking {
        let mut marking = Marking::PUBLIC;
        self.statement_ids().for_each(|id| marking |= self.gist(id).marking);
        marking
    }

    pub fn derive(&mut self, distribution: &Text, derived: impl Iterator<Item = Derived>) {
        let mut repeats = Repeats::default();
        for one in derived {
            self.state((&Text::default(), Some(distribution)), &mut repeats, |draft| {
                one.draft(draft);
            });
        }
    }

    /// Adds what `other` says of how the parts here are tracked.
    pub fn take_tracking(&mut self, other: &Self) {
        let own: BTreeSet<_> =
            self.inventory().parts.into_iter().map(|it| (it.number, it.cage)).collect();
        let instances = other.statement_ids().flat_map(|id| other.instances(id));
        for it in instances.filter(|instance| instance.kind() == "product") {
            let Goods { number, cage, .. } = part(it);
            let key = (number.unwrap_or_default(), cage);
            if it.property("tracking type").is_some() && own.contains(&key) {
                let by = (it.source(), it.statement.distribution.as_ref());
                self.state(by, &mut Repeats::default(), |draft| {
                    let part = product(draft, (&key.0, key.1.as_ref()), None);
                    properties(
                        draft,
                        part,
                        ["tracking type", "traceable"].map(|name| (name, it.property(name))),
                    );
                });
            }
        }
    }

    fn state(
        &mut self,
        (source, distribution): (&Text, Option<&Text>),
        repeats: &mut Repeats,
        fill: impl FnOnce(&mut Drafting),
    ) {
        let model = Arc::clone(&self.model);
        let mut draft = self.things.draft(&model);
        fill(&mut draft);
        let (source, distribution) = (source.clone(), distribution.cloned());
        let statement =
            Statement { source, distribution, facts: draft.facts, ..Statement::default() };
        self.enter(statement, true, repeats);
    }
}

impl Derived {
    fn draft(self, draft: &mut Drafting) {
        match self {
            Self::Finding {
                holder,
                designed,
                built,
                lot,
                finding,
                quantities,
                covered,
                cover,
                document,
                note,
            } => {
                let designed = designed.map(|it| goods(draft, &it));
                let own = relate(draft, "reconciled with", &holder, built.as_ref());
                if designed.is_some() {
                    let name = text(&Text::new_static("as designed"));
                    add(
                        draft,
                        "relationship",
                        [
                            ("name", name),
                            ("relating", Slot::Link(own)),
                            ("related", link(designed)),
                        ],
                    );
                }
                let [as_designed, as_built] = quantities;
                let named = [
                    ("finding", Some(finding)),
                    ("designed quantity", as_designed),
                    ("quantity", as_built),
                    ("lot number", lot),
                    ("covered", covered),
                    ("kind of cover", cover),
                    ("covering document", document),
                    ("remarks", note),
                ];
                properties(draft, own, named);
            }
            Self::Use { goods, lot, quantity, holder, level, is_end_item, position, days } => {
                let (own, [from, until]) = (relate(draft, "holds", &holder, Some(&goods)), days);
                let named = [
                    ("lot number", lot),
                    ("quantity", quantity),
                    ("level", Some(level.to_string().into())),
                    ("end item", Some(if is_end_item { "yes" } else { "no" }.into())),
                    ("position", position),
                    ("held from", from),
                    ("held until", until),
                ];
                properties(draft, own, named);
            }
        }
    }
}

fn relate(draft: &mut Drafting, name: &str, holder: &Goods, held: Option<&Goods>) -> usize {
    let (relating, related) = (goods(draft, holder), held.map(|held| goods(draft, held)));
    let name = text(&Text::from(name));
    add(
        draft,
        "relationship",
        [("name", name), ("relating", Slot::Link(relating)), ("related", link(related))],
    )
}

fn properties<const N: usize>(draft: &mut Drafting, of: usize, named: [(&str, Option<Text>); N]) {
    for (name, value) in named.into_iter().filter(|(_, value)| value.is_some()) {
        let name = text(&Text::from(name));
        add(
            draft,
            "property",
            [("of_subject", Slot::Link(of)), ("name", name), ("text", text(&value))],
        );
    }
}

/// As the shared pattern of that name makes them.
fn goods(draft: &mut Drafting, Goods { number, cage, nsn, serial }: &Goods) -> usize {
    let part = number.as_ref().map(|number| product(draft, (number, cage.as_ref()), None));
    let item = nsn.as_ref().map(|nsn| {
        let key = Text::from(crate::identifier::StockNumber::stated(nsn).key().value);
        add(draft, "stock_item", [("id", text(&key)), ("stock_number", text(nsn))])
    });
    let reference = item.zip(part).map(|(item, part)| {
        add(draft, "stock_reference", [("item", Slot::Link(item)), ("part", Slot::Link(part))])
    });
    let unit = serial.as_ref().map(|serial| {
        let item = link(item.filter(|_| part.is_none()));
        add(
            draft,
            "product_unit",
            [("serial_number", text(serial)), ("of_product", link(part)), ("of_stock_item", item)],
        )
    });
    let ends = [
        ("of_product", part),
        ("of_stock_item", item),
        ("catalogued_as", reference),
        ("of_unit", unit),
    ];
    add(draft, "product_instance", ends.map(|(attribute, fact)| (attribute, link(fact))))
}
