//! What an item is, and what a reader should know before ordering it.

use pdml_toolkit::Text;
use pdml_toolkit::access::topics::DataKind;
use pdml_toolkit::access::{Claim, PartLink, PartRef, Price, Replacement, StockRef, claims};
use pdml_toolkit::identifier::{StockNumber, natural_order};

use super::blocks::{beyond, with_thousands};
use super::{Facts, Line, Overview, counted, line};
use crate::lookup::{Reading, Succession};
use crate::web::links::Address;

/// The label of each property that is shown, its name in the Integration Schema, and whether that
/// also names a list of codes.
const PROPERTIES: [(&str, &str, bool); 7] = [
    ("Status", "status", false),
    ("Material", "material", false),
    ("Unit of issue", "unit of issue", true),
    ("Source of supply", "source of supply", false),
    ("Acquisition method", "AMC", true),
    ("Acquisition suffix", "AMSC", true),
    ("DEMIL code", "DEMIL code", true),
];

/// A property book may give a thousand prices for one item. The stock item view has them all.
const MOST_PRICES: usize = 6;

impl Overview<'_> {
    /// The numbers that stand under the item's name.
    pub fn numbers(&self) -> Vec<Line> {
        let stock = self.summary.nsn.iter().map(|nsn| {
            let label = match StockNumber::stated(nsn) {
                StockNumber::Local(_) => "Local stock number",
                StockNumber::National { class: None, .. } => "NIIN",
                StockNumber::National { .. } => "NSN",
            };
            line().aside(label).number(nsn)
        });
        let parts = match self.summary.parts.as_slice() {
            [part, rest @ ..]
                if rest.iter().all(|other| other.number == part.number && other.cage.is_none()) =>
            {
                line().aside("Part").number(&part.number).issuer(part.cage.as_deref())
            }
            [] => line(),
            parts => line().aside(counted(parts.len(), "part number")),
        };
        let serials =
            self.summary.serials.iter().map(|serial| line().aside("Serial").number(serial));
        stock.chain([parts]).chain(serials).filter(|line| !line.is_empty()).collect()
    }

    fn stock_numbers(&self) -> Vec<StockNumber> {
        self.summary.nsns.iter().map(|nsn| StockNumber::stated(&nsn.value)).collect()
    }

    /// Where the sites differ on what the item is, or say that it has been replaced.
    pub fn cautions(&self) -> Vec<Line> {
        let markings = self.said.markings();
        let restrictions = markings.iter().filter(|marking| marking.value != "A");
        let mut cautions: Vec<Line> = restrictions
            .map(|marking| {
                line()
                    .text("Holds data marked Distribution")
                    .code("distribution", &marking.value)
                    .by(&marking.sources)
            })
            .collect();
        let numbers = self.stock_numbers();
        if let Some(class) =
            self.lookup.question.class().filter(|_| self.item.matched.reading == Reading::Nsn)
            && numbers.iter().all(|number| number.class().is_some_and(|stated| stated != class))
        {
            cautions.push(line().text(format!("No site gives this NIIN the supply class {class}. Check the number that you were given.")));
        }
        if numbers.len() > 1 {
            cautions.push(line().text("The sites give this NIIN different supply classes."));
        }
        for part in &self.item.parts {
            let others = self.lookup.integration.stock_items_of(part.to.id).into_iter();
            for other in others.filter(|other| {
                self.item.stock.as_ref().is_some_and(|own| own.id != other.value.id)
            }) {
                let caution =
                    line().text("Part").number(&part.to.number).text("also has the stock number");
                let grant = self.lookup.mastery.over_stock(&other.value);
                cautions
                    .push(self.stock_item(caution, &other.value).by(&other.sources).under(grant));
            }
        }
        for Claim { value, sources } in
            self.said.replacements().iter().filter(|claim| claim.value.is_replaced)
        {
            let caution = self.replacement(line().text("Replaced by"), value);
            cautions.push(caution.by(sources).under(self.over_stock()));
        }
        cautions.extend(self.what_to_order());
        let lists = self.said.components();
        // Under a grant, each copy is held against the master instead.
        let is_reconciled = self.over_list().is_some_and(|grant| {
            self.lookup.has_answered(&grant.site) && lists.contains_key(grant.site.as_str())
        });
        if !is_reconciled && lists.values().any(|lines| Some(lines) != lists.values().next()) {
            let mut caution = self
                .in_view("The sites' lists of its parts differ.".to_owned(), "product-structure");
            caution.sites.extend(lists.keys().map(Text::to_string));
            cautions.push(caution.under(self.over_list()));
        }
        cautions
    }

    /// Where the replacements lead, unless those that are named above are all current.
    fn what_to_order(&self) -> Option<Line> {
        let (stock, integration) = (self.item.stock.as_ref()?, &self.lookup.integration);
        let Succession { reached, current, is_cut } = Succession::of(stock, integration);
        let verdict = match (reached.len(), current.len()) {
            _ if is_cut => "Its replacements go on further than the portal follows them.",
            (0, _) if integration.is_cancelled(stock.id) => {
                "This stock number is cancelled, and no site gives a replacement."
            }
            (all, open) if all == open => return None,
            (_, 0) => {
                "Its replacements are all cancelled or replaced in turn, so none can be ordered."
            }
            _ => "Not every replacement is current. Those that are:",
        };
        Some(current.iter().fold(line().text(verdict), |line, item| self.stock_item(line, item)))
    }

    pub fn facts(&self) -> Facts {
        let mut facts = Facts::default();
        let names = &self.summary.names;
        facts.add(
            if names.len() > 1 { "Names" } else { "Name" },
            names.iter().map(|name| name.credit(line().text(&name.value))),
        );
        facts.add(
            "Stock number",
            self.summary.nsns.iter().map(|nsn| nsn.credit(line().number(&nsn.value))),
        );
        let numbers = self.stock_numbers();
        facts.add(
            "Supply class",
            numbers
                .iter()
                .filter_map(StockNumber::class)
                .map(|class| line().code("supply class", class)),
        );
        facts.add(
            "Catalogued by",
            numbers
                .first()
                .and_then(StockNumber::country)
                .map(|country| line().code("country", country)),
        );
        for (label, name, is_code) in PROPERTIES {
            let shown =
                |value: &str| if is_code { line().code(name, value) } else { line().text(value) };
            facts.add(
                label,
                self.said.property(name).iter().map(|claim| {
                    let (value, part) = (&claim.value.0, claim.value.1.as_ref());
                    let grant = match part {
                        Some(_) => self.over_part(DataKind::Parts, part),
                        None => self.over_stock(),
                    };
                    shown(value).aside(self.which(part)).by(&claim.sources).under(grant)
                }),
            );
        }
        facts.add("Price", self.prices());
        let smr_codes = self.lines().iter().flat_map(|Claim { value, sources }| {
            sources.iter().filter_map(|site| Some((value.smr_code.as_ref()?, site)))
        });
        facts.add(
            "SMR code",
            claims(smr_codes)
                .iter()
                .map(|claim| line().code("SMR code", claim.value).by(&claim.sources)),
        );
        self.add_relations(&mut facts);
        self.add_holdings(&mut facts);
        facts.add(
            "Distribution",
            self.said
                .markings()
                .iter()
                .map(|claim| line().code("distribution", &claim.value).by(&claim.sources)),
        );
        facts
    }

    fn prices(&self) -> Vec<Line> {
        let mut prices = self.said.prices();
        prices.sort_by(|one, other| {
            other
                .value
                .date
                .cmp(&one.value.date)
                .then_with(|| natural_order(&one.value.amount, &other.value.amount))
        });
        let grant = self.over_stock();
        prices.sort_by_key(|it| !line().by(&it.sources).under(grant).is_masters());
        let shown = prices.iter().take(MOST_PRICES).map(
            |Claim { value: Price { amount, currency, unit, date, part }, sources }| {
                let terms = [
                    unit.as_ref().map(|unit| {
                        if unit.eq_ignore_ascii_case("each") {
                            "each".to_owned()
                        } else {
                            format!("per {unit}")
                        }
                    }),
                    date.as_ref().map(|date| format!("on {date}")),
                ];
                let terms: Vec<String> = terms.into_iter().flatten().collect();
                line()
                    .text(with_thousands(amount))
                    .text(currency.as_deref().unwrap_or_default())
                    .aside(terms.join(", "))
                    .aside(self.which(part.as_ref()))
                    .by(sources)
                    .under(grant)
            },
        );
        shown
            .chain(
                beyond(MOST_PRICES, prices.len())
                    .map(|more| self.in_view(format!("and {more} more"), "stock-item")),
            )
            .collect()
    }

    fn add_relations(&self, facts: &mut Facts) {
        let links = self.said.part_links();
        let label = |link: &PartLink| match link {
            PartLink::Kit(_) => "Comes in kit",
            PartLink::MadeFrom(_) => "Made from",
            PartLink::Alternate(_) => "Alternate",
            PartLink::Substitute(_) => "Substitute",
        };
        for alike in links.chunk_by(|one, other| label(&one.value) == label(&other.value)) {
            facts.add(
                label(&alike[0].value),
                alike.iter().map(|link| self.other_part(link.value.part(), &link.sources)),
            );
        }
        let replaced =
            self.said.replacements().into_iter().filter(|claim| !claim.value.is_replaced);
        facts.add(
            "Replaces",
            replaced.map(|claim| {
                let grant = self.lookup.mastery.over_stock(&claim.value.other);
                self.replacement(line(), &claim.value).by(&claim.sources).under(grant)
            }),
        );
        let components = self.said.components();
        facts.add(
            "Parts listed under it",
            components.iter().map(|(site, lines)| {
                self.in_view(counted(lines.len(), "line"), "product-structure")
                    .by(&[site])
                    .under(self.over_list())
            }),
        );
        facts.add(
            "Same number elsewhere",
            self.item
                .namesakes
                .iter()
                .map(|part| self.other_part(part, &self.lookup.integration.sources_of([part.id]))),
        );
    }

    fn add_holdings(&self, facts: &mut Facts) {
        let installations = self.said.installations();
        facts.add(
            "Installations",
            installations
                .iter()
                .map(|(site, stays)| self.in_view(counted(*stays, "record"), "dip3").by(&[site])),
        );
        if self.item.units.is_empty() {
            facts.add(
                "Property book",
                self.said.holdings().iter().map(|held| {
                    let serials = Some(held.serials)
                        .filter(|serials| *serials > 0)
                        .map(|serials| format!("with {}", counted(serials, "serial")));
                    self.in_view(counted(held.lines, "line"), "dip3")
                        .aside(serials.unwrap_or_default())
                        .by(&[&held.source])
                }),
            );
        } else if let Some(whole) = self.lookup.address(self.item).without_serial() {
            facts.add("Other units", [line().link("All units of this item", whole.page())]);
        }
    }

    fn in_view(&self, text: String, view: &str) -> Line {
        if self.summary.views.iter().any(|name| name == view) {
            return line().link(text, self.lookup.address(self.item).tab(view));
        }
        line().text(text)
    }

    /// What is said of one of several parts need not hold for the others.
    fn which(&self, part: Option<&PartRef>) -> String {
        let part = part.filter(|_| self.summary.parts.len() > 1);
        part.map(|part| format!("for {}", part.number)).unwrap_or_default()
    }

    /// A part that `sites` tie to the item. Its name and NSN may be another site's word.
    fn other_part(&self, part: &PartRef, sites: &[Text]) -> Line {
        let integration = &self.lookup.integration;
        let credited = |line: Line, sources: &[Text]| {
            if sources.iter().any(|source| sites.contains(source)) {
                line
            } else {
                line.aside(format!("(at {})", sources.join(", ")))
            }
        };
        let named = integration.names([part.id]).iter().enumerate().fold(
            line().part(part),
            |line, (at, name)| {
                credited(
                    line.aside(if at > 0 { "or" } else { "" }).text(&name.value),
                    &name.sources,
                )
            },
        );
        let items = integration.stock_items_of(part.id);
        items
            .iter()
            .fold(named, |line, item| {
                credited(self.stock_item(line.aside("NSN"), &item.value), &item.sources)
            })
            .by(sites)
    }

    fn stock_item(&self, line: Line, item: &StockRef) -> Line {
        let numbers = self.lookup.integration.stock_numbers(item.id);
        let fullest = numbers
            .iter()
            .max_by_key(|number| (number.value.class().is_some(), number.sources.len()));
        let number =
            fullest.map_or_else(|| item.key.to_string(), |number| number.value.to_string());
        line.number_link(&number, Address::of_stock(item, &number).page())
    }

    fn replacement(&self, line: Line, replacement: &Replacement) -> Line {
        let date = replacement.date.iter().map(|date| format!("since {date}"));
        let reason = replacement.reason.iter().map(|reason| format!("(reason: {reason})"));
        self.stock_item(line, &replacement.other)
            .aside(date.chain(reason).collect::<Vec<_>>().join(" "))
    }
}
