//! A library as records of the view `parts-library`.

use std::collections::{BTreeMap, BTreeSet};

use pdml_library::model::{
    Family, FamilyId, Format, Library, Listing, Property, PropertyId, PropertyKind, Sites, Table,
    Texts, strictest,
};
use pdml_library::parts::{Part, Parts};
use pdml_toolkit::protocol::offered_name;
use pdml_toolkit::wording::counted;

use crate::reader::{Draft, Field, Place, ReadError, Run};

const VIEW: &str = "parts-library";

type Embedded = Vec<(&'static str, String)>;

/// How many parts each listing of each family has.
pub type Counts = BTreeMap<FamilyId, Vec<usize>>;

pub struct Tally {
    pub families: usize,
    pub properties: usize,
    pub parts: usize,
}

impl Tally {
    /// Of what some files stated.
    pub fn of(library: &Library, counts: &Counts, is_theirs: impl Fn(&Sites) -> bool) -> Self {
        // What a description defines is put down to the file of its family.
        let is_own = |sites: &Sites, id: &FamilyId| {
            is_theirs(
                library.families.get(id).filter(|_| sites.is_empty()).map_or(sites, |it| &it.sites),
            )
        };
        let listings = library.families.values().flat_map(|family| {
            let counts = counts.get(&family.id).into_iter().flatten();
            family.listings.iter().zip(counts).filter(|it| is_own(&it.0.sites, &family.id))
        });
        Self {
            families: library.families.values().filter(|it| is_theirs(&it.sites)).count(),
            properties: library
                .properties
                .values()
                .filter(|it| !it.is_borrowed() && is_own(&it.sites, &it.id.family))
                .count(),
            parts: listings.map(|it| it.1).sum(),
        }
    }
}

/// `origin` keeps its listings apart from those of the site's other libraries. If parts
/// `are_named`, each has the name of its family.
pub fn publish(
    library: &Library,
    origin: &Place,
    are_named: bool,
    run: &mut Run,
) -> Result<Counts, ReadError> {
    let mut markings: BTreeMap<&PropertyId, &str> = BTreeMap::new();
    for family in library.families.values() {
        run.sink.record(family_record(library, family))?;
        markings.extend(family.properties.iter().map(|id| (id, family.distribution.as_str())));
    }
    for property in library.properties.values() {
        let owner = library.families.get(&property.id.family).map(|it| it.distribution.as_str());
        let marking = owner.or(markings.get(&property.id).copied()).unwrap_or_default();
        run.sink.record(property_record(property, marking))?;
    }
    let files: BTreeSet<&str> = run.files.iter().map(|it| it.0.as_str()).collect();
    let (mut counts, mut offered) = (Counts::new(), BTreeSet::new());
    for family in library.families.values().filter(|it| !it.listings.is_empty()) {
        let parts = Parts::of(library, family);
        let mut lister = Lister {
            library,
            family,
            parts: &parts,
            scope: library.scope(&family.id),
            files: &files,
            are_named,
            offered: &mut offered,
            lacked: BTreeSet::new(),
        };
        for (at, listing) in family.listings.iter().enumerate() {
            let own: Vec<&Part> = parts.parts.iter().filter(|it| it.listing == at).collect();
            lister.publish(listing, format!("{origin} {}", at + 1).trim(), &own, run)?;
            counts.entry(family.id.clone()).or_default().push(own.len());
        }
        let place = family.sites.first().map_or_else(|| origin.clone(), |it| Place::file(it));
        let lacks = lister.lacked.first().map(|first| {
            format!(
                "the site lacks {} that its parts should have, such as {first}",
                counted(lister.lacked.len(), "file")
            )
        });
        for fault in parts.faults.iter().chain(&parts.gaps).chain(&lacks) {
            run.report.warn(
                place.clone(),
                super::one_line(&format!("family {}: {fault}", family.id.code)),
            );
        }
    }
    run.report.passed_over.retain(|it| !offered.contains(&it.file));
    Ok(counts)
}

fn wordings(texts: &Texts) -> Field {
    Field::Records(
        texts
            .iter()
            .map(|it| vec![("language", it.0.to_owned()), ("words", it.1.to_owned())])
            .collect(),
    )
}

fn worded(draft: Draft, [name, definition, note]: [&Texts; 3], synonyms: &[String]) -> Draft {
    (draft.with("names", wordings(name)).with("synonyms", Field::List(synonyms.to_vec())))
        .with("definitions", wordings(definition))
        .with("notes", wordings(note))
}

fn family_record(library: &Library, family: &Family) -> Draft {
    let [parent, view_of] = [&family.parent, &family.view_of]
        .map(|it| it.as_ref().map(FamilyId::token).unwrap_or_default());
    let fields = [
        ("family_id", &*family.id.token()),
        ("nature", family.kind.name()),
        ("supplier_name", library.suppliers.get(&family.id.supplier).map_or("", |it| &it.name)),
        ("parent", &parent),
        ("view_of", &view_of),
        ("distribution", &family.distribution),
    ];
    let cases = family.derivations.iter().flat_map(|derivation| {
        derivation.cases.iter().map(|it| {
            let guard = it.guard.clone().unwrap_or_default();
            vec![
                ("derived", derivation.property.clone()),
                ("guard", guard),
                ("formula", it.formula.clone()),
            ]
        })
    });
    let constraints = family
        .constraints
        .iter()
        .map(|it| vec![("condition", it.condition.clone()), ("reason", it.reason.clone())]);
    let notes = library.disagreements.iter().filter(|it| it.family == family.id);
    worded(
        Draft::of(VIEW, "family", &fields),
        [&family.name, &family.definition, &family.note],
        &family.synonyms,
    )
    .with("case_of", Field::List(family.case_of.iter().map(FamilyId::token).collect()))
    .with("properties", Field::List(family.properties.iter().map(PropertyId::token).collect()))
    .with("derivations", Field::Records(cases.collect()))
    .with("constraints", Field::Records(constraints.collect()))
    .with("disagreements", Field::List(notes.map(|it| it.message.clone()).collect()))
}

fn property_record(property: &Property, marking: &str) -> Draft {
    let domain = &property.domain;
    let fields = [
        ("property_id", &*property.id.token()),
        ("nature", property.kind.name()),
        ("symbol", &property.symbol),
        ("unit", &property.unit),
        ("domain", domain.value_type.name()),
        ("minimum", domain.minimum.as_deref().unwrap_or_default()),
        ("maximum", domain.maximum.as_deref().unwrap_or_default()),
        ("default_value", property.default.as_deref().unwrap_or_default()),
        ("distribution", marking),
    ];
    let values = domain.values.iter().flat_map(|value| {
        let meanings = value.meaning.iter().chain(value.meaning.is_empty().then_some(("", "")));
        meanings.map(|it| {
            vec![
                ("value_code", value.code.clone()),
                ("language", it.0.to_owned()),
                ("meaning", it.1.to_owned()),
            ]
        })
    });
    let parameters = match &property.kind {
        PropertyKind::ContextDependent(parameters) => {
            parameters.iter().map(PropertyId::token).collect()
        }
        _ => Vec::new(),
    };
    worded(
        Draft::of(VIEW, "property_definition", &fields),
        [&property.name, &property.definition, &property.note],
        &property.synonyms,
    )
    .with("depends_on", Field::List(parameters))
    .with("allowed_values", Field::Records(values.collect()))
}

/// Writes the listings of one family.
struct Lister<'a> {
    library: &'a Library,
    family: &'a Family,
    parts: &'a Parts,
    scope: BTreeMap<String, &'a Property>,
    files: &'a BTreeSet<&'a str>,
    are_named: bool,
    offered: &'a mut BTreeSet<String>,
    lacked: BTreeSet<String>,
}

impl Lister<'_> {
    fn publish(
        &mut self,
        listing: &Listing,
        id: &str,
        parts: &[&Part],
        run: &mut Run,
    ) -> Result<(), ReadError> {
        // A part shows the names and formulas of all the families above it.
        let line = self.library.lineage(&self.family.id);
        let above = line.iter().map(|it| it.distribution.as_str()).filter(|it| *it != "A");
        let marking = strictest(above.chain([&*listing.distribution, &self.family.distribution]));
        let token = self.family.id.token();
        let record = |name, more: &[(&'static str, &str)]| {
            Draft::of(
                VIEW,
                name,
                &[&[("family_id", &*token), ("listing_id", id), ("distribution", &marking)], more]
                    .concat(),
            )
        };
        let shared: Vec<(Format, String)> = (listing.representations.iter())
            .filter(|it| it.file.properties().next().is_none())
            .map(|it| (it.format, it.file.0.clone()))
            .collect();
        run.sink.record(
            head(record("listing", &[]), listing).with("files", self.offers(shared.iter())),
        )?;

        // Where rows and parts are one, the rows need no records of their own.
        let listed = listing.listed().filter(|it| it.rows.len() == parts.len());
        for (table, position) in listing.tables.iter().zip(1_usize..).filter(|_| listed.is_none()) {
            for (row, line) in table.rows.iter().zip(1_usize..) {
                let place =
                    [("table_position", &*position.to_string()), ("line", &line.to_string())];
                run.sink
                    .record(record("table_row", &place).with("values", self.cells(table, row)))?;
            }
        }
        let all = self.library.properties_of(&self.family.id).into_iter();
        let characteristics: Vec<String> = all
            .filter(|it| it.kind == PropertyKind::Characteristic)
            .map(|it| it.id.word())
            .collect();
        for (at, part) in parts.iter().enumerate() {
            let row = listed.map(|table| (table, &table.rows[at]));
            if row.is_none() && part.number.is_none() && part.nsn.is_none() && part.files.is_empty()
            {
                continue;
            }
            let [number, cage, nsn] =
                [&part.number, &part.cage, &part.nsn].map(|it| it.as_deref().unwrap_or_default());
            let line = row.map(|_| (at + 1).to_string()).unwrap_or_default();
            let title = self.family.title();
            let of_number = |text| if number.is_empty() { "" } else { text };
            let fields = [
                ("line", &*line),
                ("family_name", title),
                ("part_number", number),
                ("cage_code", of_number(cage)),
                ("part_name", of_number(if self.are_named { title } else { "" })),
                ("nsn", nsn),
            ];
            let is_listed = |word: &String| match row {
                Some((table, row)) => {
                    table.columns.iter().zip(row).any(|it| it.0 == word && it.1.is_some())
                }
                None => listing.tables.iter().any(|it| it.columns.contains(word)),
            };
            let worked = self.parts.work_out(part, &[]);
            let values = |is_derived: bool| {
                let words = characteristics.iter().filter(|it| is_listed(it) != is_derived);
                Field::Records(
                    words.filter_map(|word| Some(self.value(word, worked.text(word)?))).collect(),
                )
            };
            let draft = record("library_part", &fields)
                .with(
                    "values",
                    row.map_or_else(|| values(false), |(table, row)| self.cells(table, row)),
                )
                .with("derived_values", values(true));
            run.sink.record(
                draft.with(
                    "files",
                    self.offers(part.files.iter().filter(|it| !shared.contains(it))),
                ),
            )?;
        }
        Ok(())
    }

    fn value(&self, word: &str, text: &str) -> Embedded {
        let (name, unit) = self.scope.get(word).map_or(("", ""), |it| (it.name.text(), &it.unit));
        [
            ("property", word),
            ("property_name", name),
            ("reading", text),
            ("unit", if unit == "1" { "" } else { unit }),
        ]
        .map(|it| (it.0, it.1.to_owned()))
        .into()
    }

    fn cells(&self, table: &Table, row: &[Option<String>]) -> Field {
        Field::Records(
            table
                .columns
                .iter()
                .zip(row)
                .filter_map(|it| Some(self.value(it.0, it.1.as_ref()?)))
                .collect(),
        )
    }

    /// Those of the files that the site has.
    fn offers<'f>(&mut self, files: impl Iterator<Item = &'f (Format, String)>) -> Field {
        let mut offers = Vec::new();
        for (format, location) in files {
            let Some(name) = offered_name(location).filter(|it| self.files.contains(it)) else {
                self.lacked.insert(location.trim_start_matches("site:").to_owned());
                continue;
            };
            self.offered.insert(name.to_owned());
            offers.push(vec![
                ("document_number", name.to_owned()),
                ("format", format.name().to_owned()),
                ("location", location.clone()),
            ]);
        }
        Field::Records(offers)
    }
}

fn head(draft: Draft, listing: &Listing) -> Draft {
    let tables = listing
        .tables
        .iter()
        .map(|it| vec![("table_name", it.name.clone()), ("columns", it.columns.join(" "))]);
    let representations = listing
        .representations
        .iter()
        .map(|it| vec![("format", it.format.name().to_owned()), ("pattern", it.file.0.clone())]);
    let patterns = [
        ("number_pattern", &listing.number),
        ("cage_pattern", &listing.cage),
        ("nsn_pattern", &listing.nsn),
    ];
    (patterns.into_iter().fold(draft, |draft, (name, it)| {
        draft.with(name, Field::Text(it.clone().unwrap_or_default().0))
    }))
    .with("tables", Field::Records(tables.collect()))
    .with("filters", Field::List(listing.filters.clone()))
    .with("key", Field::List(listing.key.clone()))
    .with("representations", Field::Records(representations.collect()))
}
