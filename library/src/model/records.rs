//! From what sites have stated in the Integration Schema to one library.

use std::collections::BTreeMap;

use pdml_toolkit::access::entries::Entry;
use pdml_toolkit::{Integration, Text};

use super::{
    Case, CodedValue, Constraint, Derivation, Disagreement, Domain, Family, FamilyId, FamilyKind,
    Format, Library, Listing, Pattern, Property, PropertyId, PropertyKind, Representation,
    Supplier, Table, Texts, ValueType, strictest,
};

impl Library {
    /// The libraries of all the sources, joined as by [`Self::joined`].
    pub fn from_integration(integration: &Integration) -> Self {
        let mut by_site: BTreeMap<&Text, Vec<Entry>> = BTreeMap::new();
        for entry in integration.entries() {
            by_site.entry(entry.source()).or_default().push(entry);
        }
        let stated = by_site.into_iter().flat_map(|(site, entries)| {
            of_site(&entries).into_iter().map(move |library| (site.to_string(), library))
        });
        Self::joined(stated)
    }
}

/// A site's library, and a further one for each time that it defines something again.
fn of_site(entries: &[Entry]) -> Vec<Library> {
    let mut layers = vec![Library::default()];
    let of_kind = |kind: &'static str| entries.iter().copied().filter(move |it| it.kind() == kind);
    for entry in of_kind("library family") {
        let family = family(entry);
        let library = layer(&mut layers, |it| it.families.contains_key(&family.id));
        let code = family.id.supplier.clone();
        let supplier =
            Supplier { code: code.clone(), name: entry.property("supplier name").into() };
        library.suppliers.entry(code).or_insert(supplier);
        let noted = |it: Text| Disagreement { family: family.id.clone(), message: it.into() };
        library.disagreements.extend(entry.properties("disagreement").map(noted));
        library.families.insert(family.id.clone(), family);
    }
    for property in of_kind("library property").map(property) {
        let library = layer(&mut layers, |it| it.properties.contains_key(&property.id));
        library.properties.insert(property.id.clone(), property);
    }

    let mut rows: BTreeMap<(Text, Text), Vec<Entry>> = BTreeMap::new();
    for row in of_kind("library row").chain(of_kind("library part")) {
        rows.entry((row.id(), row.name())).or_default().push(row);
    }
    let mut listings: Vec<Entry> = of_kind("library listing").collect();
    listings.sort_by_cached_key(|it| (it.name().len(), it.name()));
    for entry in listings {
        let rows = rows.get(&(entry.id(), entry.name())).map_or(&[][..], |it| it);
        let id = FamilyId::of_token(&entry.id());
        let unnamed = || Family { id: id.clone(), ..Family::default() };
        let family = layers[0].families.entry(id.clone()).or_insert_with(unnamed);
        family.listings.push(listing(entry, rows));
    }
    layers
}

fn layer(layers: &mut Vec<Library>, has_it: impl Fn(&Library) -> bool) -> &mut Library {
    let at = layers.partition_point(has_it);
    layers.resize_with(layers.len().max(at + 1), Library::default);
    &mut layers[at]
}

fn stated(text: Text) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}

fn texts(entry: Entry, kind: &'static str) -> Texts {
    let mut texts = Texts::default();
    entry.within(kind).for_each(|it| texts.set(&it.id(), &it.text()));
    texts
}

fn family(entry: Entry) -> Family {
    let other = |name| stated(entry.property(name)).map(|it| FamilyId::of_token(&it));
    let mut derivations = Vec::new();
    for it in entry.within("derivation") {
        let case = Case { guard: stated(it.name()), formula: it.text().into() };
        Derivation::add(&mut derivations, &it.id(), case);
    }
    let constraint =
        |it: Entry| Constraint { condition: it.text().into(), reason: it.name().into() };
    let nature = entry.property("nature");
    Family {
        id: FamilyId::of_token(&entry.id()),
        kind: FamilyKind::ALL.into_iter().find(|it| it.name() == nature).unwrap_or_default(),
        parent: other("parent"),
        case_of: entry.properties("case of").map(|it| FamilyId::of_token(&it)).collect(),
        view_of: other("view of"),
        name: texts(entry, "name"),
        synonyms: entry.properties("synonym").map(String::from).collect(),
        definition: texts(entry, "definition"),
        note: texts(entry, "note"),
        properties: entry.properties("described by").map(|it| PropertyId::of_token(&it)).collect(),
        derivations,
        constraints: entry.within("constraint").map(constraint).collect(),
        distribution: entry.distribution().to_owned(),
        ..Family::default()
    }
}

fn property(entry: Entry) -> Property {
    let mut values: Vec<CodedValue> = Vec::new();
    for it in entry.within("coded value") {
        match values.last_mut().filter(|last| last.code == it.name()) {
            Some(last) => last.meaning.set(&it.id(), &it.text()),
            None => values.push(CodedValue {
                code: it.name().into(),
                meaning: Texts::new(&it.id(), &it.text()),
            }),
        }
    }
    let parameters = entry.properties("depends on").map(|it| PropertyId::of_token(&it)).collect();
    let kinds = [PropertyKind::ContextParameter, PropertyKind::ContextDependent(parameters)];
    let (nature, domain) = (entry.property("nature"), entry.property("domain"));
    Property {
        id: PropertyId::of_token(&entry.id()),
        kind: kinds.into_iter().find(|it| it.name() == nature).unwrap_or_default(),
        name: texts(entry, "name"),
        synonyms: entry.properties("synonym").map(String::from).collect(),
        definition: texts(entry, "definition"),
        note: texts(entry, "note"),
        symbol: entry.property("symbol").into(),
        unit: entry.unit().into(),
        domain: Domain {
            value_type: ValueType::ALL
                .into_iter()
                .find(|it| it.name() == domain)
                .unwrap_or_default(),
            minimum: stated(entry.property("minimum")),
            maximum: stated(entry.property("maximum")),
            values,
        },
        default: stated(entry.property("default value")),
        ..Property::default()
    }
}

fn listing(entry: Entry, rows: &[Entry]) -> Listing {
    let table = |it: Entry| Table {
        name: it.name().into(),
        columns: it.text().split_whitespace().map(String::from).collect(),
        rows: Vec::new(),
    };
    let mut tables: Vec<Table> = entry.within("table").map(table).collect();
    // A part that tables imply has no row.
    let numbered = rows.iter().filter_map(|it| Some((it.property("row").parse().ok()?, *it)));
    let mut numbered: Vec<(u64, Entry)> = numbered.collect();
    numbered.sort_by_key(|it| it.0);
    for (_, row) in numbered {
        let position = row.property("table").parse().unwrap_or(1_usize);
        let Some(table) = tables.get_mut(position.wrapping_sub(1)) else { continue };
        let values: BTreeMap<Text, Text> =
            row.within("value").map(|it| (it.id(), it.text())).collect();
        let cell = |column: &String| values.get(column.as_str()).cloned().and_then(stated);
        table.rows.push(table.columns.iter().map(cell).collect());
    }
    let representation = |it: Entry| Representation {
        format: Format::ALL.into_iter().find(|own| own.name() == it.name()).unwrap_or_default(),
        file: Pattern(it.text().into()),
    };
    let pattern = |name| stated(entry.property(name)).map(Pattern);
    let all = || rows.iter().copied().chain([entry]);
    Listing {
        tables,
        filters: entry.properties("filter").map(String::from).collect(),
        key: entry.properties("key").map(String::from).collect(),
        number: pattern("number pattern"),
        cage: pattern("CAGE pattern"),
        nsn: pattern("NSN pattern"),
        representations: entry.within("representation").map(representation).collect(),
        offered: all()
            .flat_map(Entry::files)
            .map(|it| (it.into(), entry.source().to_string()))
            .collect(),
        distribution: strictest(all().map(Entry::distribution)),
        ..Listing::default()
    }
}
