//! From a library to the instances of a file.

mod content;
mod dictionary;
mod expressions;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::model::{FamilyId, Library, PropertyId, Texts};

/// A file that [`super::read`] reads back as the same library, but for who stated what.
///
/// One with only listed parts is after ISO 13584-25. Formulas and combined tables need part 24.
pub fn write(library: &Library) -> String {
    let mut out = Writer {
        library,
        data: String::new(),
        count: 0,
        shared: BTreeMap::new(),
        language: sole_language(library),
        is_implicit: false,
    };
    if !out.language.is_empty() {
        out.add("GLOBAL_LANGUAGE_ASSIGNMENT", &quoted(&out.language));
    }
    for supplier in library.suppliers.values() {
        let unit = out.supplier(&supplier.code);
        let organization = out.add("ORGANIZATION", &format!("$,{},''", quoted(&supplier.name)));
        // An address must have some part.
        let address = out.shared("ADDRESS", "'',$,$,$,$,$,$,$,$,$,$,$");
        out.add("SUPPLIER_ELEMENT", &format!("{unit},$,'001',{organization},{address}"));
    }
    library.properties.values().filter(|it| !it.is_borrowed()).for_each(|it| out.property(it));
    let families = library.tree();
    for (_, family) in &families {
        out.family(family);
    }
    let classes = list(families.iter().map(|it| out.class(&it.1.id)));
    out.whole(&classes)
}

struct Writer<'a> {
    library: &'a Library,
    data: String,
    count: usize,
    /// The instances that are written once however often they are needed, by their text.
    shared: BTreeMap<String, String>,
    /// That of every text, if they have but one.
    language: String,
    is_implicit: bool,
}

fn sole_language(library: &Library) -> String {
    let of_families = library.families.values().flat_map(|it| [&it.name, &it.definition, &it.note]);
    let properties = library.properties.values().filter(|it| !it.is_borrowed());
    let of_properties = properties.flat_map(|it| {
        [&it.name, &it.definition, &it.note]
            .into_iter()
            .chain(it.domain.values.iter().map(|it| &it.meaning))
    });
    let languages: BTreeSet<&str> =
        of_families.chain(of_properties).flat_map(Texts::iter).map(|it| it.0).collect();
    languages.first().filter(|_| languages.len() == 1).copied().unwrap_or_default().to_owned()
}

fn quoted(text: &str) -> String {
    let mut written = String::from('\'');
    for c in text.chars() {
        let _ = match c {
            '\'' | '\\' => write!(written, "{c}{c}"),
            ' '..='~' => write!(written, "{c}"),
            '\0'..='\u{FFFF}' => write!(written, "\\X2\\{:04X}\\X0\\", u32::from(c)),
            _ => write!(written, "\\X4\\{:08X}\\X0\\", u32::from(c)),
        };
    }
    written + "'"
}

fn list<T: AsRef<str>>(members: impl IntoIterator<Item = T>) -> String {
    let members: Vec<T> = members.into_iter().collect();
    format!("({})", members.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(","))
}

/// A plain decimal as a REAL, which must have a point.
fn real(decimal: &str) -> String {
    if decimal.contains('.') { decimal.to_owned() } else { format!("{decimal}.") }
}

impl Writer<'_> {
    /// Gives the reference to it.
    fn add(&mut self, entity: &str, attributes: &str) -> String {
        self.count += 1;
        let _ = writeln!(self.data, "#{}={entity}({attributes});", self.count);
        format!("#{}", self.count)
    }

    fn shared(&mut self, entity: &str, attributes: &str) -> String {
        let key = format!("{entity}({attributes})");
        if let Some(reference) = self.shared.get(&key) {
            return reference.clone();
        }
        let reference = self.add(entity, attributes);
        self.shared.insert(key, reference.clone());
        reference
    }

    fn supplier(&mut self, code: &str) -> String {
        self.shared("SUPPLIER_BSU", &format!("{},*", quoted(code)))
    }

    fn class(&mut self, id: &FamilyId) -> String {
        let supplier = self.supplier(&id.supplier);
        self.shared(
            "CLASS_BSU",
            &format!("{},{},{supplier}", quoted(&id.code), quoted(&id.version)),
        )
    }

    fn property_unit(&mut self, id: &PropertyId) -> String {
        let class = self.class(&id.family);
        self.shared(
            "PROPERTY_BSU",
            &format!("{},{},{class}", quoted(&id.code), quoted(&id.version)),
        )
    }

    /// `kind` is `LABEL` or `TEXT`.
    fn texts(&mut self, kind: &str, texts: &Texts) -> String {
        if texts.iter().all(|it| it.0 == self.language) {
            return format!("{kind}({})", quoted(texts.text()));
        }
        let languages =
            self.shared("PRESENT_TRANSLATIONS", &list(texts.iter().map(|it| quoted(it.0))));
        self.add(
            &format!("TRANSLATED_{kind}"),
            &format!("{},{languages}", list(texts.iter().map(|it| quoted(it.1)))),
        )
    }

    fn names(&mut self, name: &Texts, synonyms: &[String]) -> String {
        let label = self.texts("LABEL", name);
        let languages = if label.starts_with('#') {
            self.shared("PRESENT_TRANSLATIONS", &list(name.iter().map(|it| quoted(it.0))))
        } else {
            "$".to_owned()
        };
        // Beside a translated name, each synonym must state a language.
        let language = name.iter().next().filter(|_| label.starts_with('#')).map(|it| quoted(it.0));
        let synonyms = list(synonyms.iter().map(|it| match &language {
            Some(language) => {
                self.add("LABEL_WITH_LANGUAGE", &format!("{},{language}", quoted(it)))
            }
            None => format!("LABEL({})", quoted(it)),
        }));
        self.add("ITEM_NAMES", &format!("{label},{synonyms},$,{languages},$"))
    }

    fn whole(mut self, classes: &str) -> String {
        let (schema, model) = if self.is_implicit {
            ("ISO13584_G_M_IIM_LIBRARY_IMPLICIT_SCHEMA", "'ISO_13584_24_1',2001,'3'")
        } else {
            ("ISO13584_25_IEC61360_5_LIBRARY_IMPLICIT_SCHEMA", "'ISO13584_25_IEC61360_5',2003,'5'")
        };
        let suppliers: Vec<String> =
            self.library.suppliers.keys().map(|it| self.supplier(it)).collect();
        if let Some(responsible) = suppliers.first() {
            let model = self.add("LIBRARY_IIM_IDENTIFICATION", &format!("$,'IS',{model},$,()"));
            let names = self.names(&Texts::new(&self.language, "Parts library"), &[]);
            let suppliers = list(&suppliers);
            self.add(
                "LIBRARY",
                &format!(
                    "$,$,$,$,(),{responsible},{model},(),(),{suppliers},{classes},(),{names},$,$,()"
                ),
            );
        }
        let markings = self.library.families.values().flat_map(|it| {
            it.listings.iter().map(|it| &*it.distribution).chain([&*it.distribution])
        });
        let marking = Some(crate::model::strictest(markings)).filter(|it| !it.is_empty());
        let description = ["Parts library".to_owned()]
            .into_iter()
            .chain(marking.map(|it| format!("Distribution {it}")));
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION({},'2;1');\nFILE_NAME('','',(''),(''),'pdml','pdml','');\n\
             FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
            list(description.map(|it| quoted(&it))),
            self.data
        )
    }
}
