//! Classes and properties.

use super::{Writer, list, quoted, real};
use crate::model::{Family, FamilyKind, Property, PropertyId, PropertyKind, Texts, ValueType};
use crate::part21::remark::{self, OfProperty};
use crate::part21::units::{self, Factor};

pub(super) const REAL_FORMAT: &str = "'NR2 S..20.20'";
pub(super) const INTEGER_FORMAT: &str = "'NR1 S..20'";
pub(super) const TEXT_FORMAT: &str = "'X..255'";

impl Writer<'_> {
    /// The attributes that classes and properties share, after the first.
    fn element(
        &mut self,
        name: &Texts,
        synonyms: &[String],
        [definition, note]: [&Texts; 2],
        remark: Option<String>,
    ) -> String {
        let names = self.names(name, synonyms);
        let definition = self.texts("TEXT", definition);
        let note = if note.is_empty() { "$".to_owned() } else { self.texts("TEXT", note) };
        let remark = remark.map_or_else(|| "$".to_owned(), |it| format!("TEXT({})", quoted(&it)));
        format!("$,'001',{names},{definition},$,{note},{remark}")
    }

    fn property_units(&mut self, ids: &[PropertyId]) -> String {
        list(ids.iter().map(|it| self.property_unit(it)))
    }

    pub(super) fn family(&mut self, family: &Family) {
        let unit = self.class(&family.id);
        let (remark, tables) = self.content(family);
        let element = self.element(
            &family.name,
            &family.synonyms,
            [&family.definition, &family.note],
            remark::to_text(&remark),
        );
        let [parent, view_of] = [&family.parent, &family.view_of]
            .map(|it| it.as_ref().map_or_else(|| "$".to_owned(), |it| self.class(it)));
        let cases: Vec<String> = family.case_of.iter().map(|it| self.class(it)).collect();

        let line = self.library.lineage(&family.id);
        let can_import = !cases.is_empty() && family.kind != FamilyKind::FunctionalView;
        let is_imported =
            |it: &&PropertyId| can_import && line.iter().all(|own| own.id != it.family);
        let (imported, own) =
            family.properties.split_at(family.properties.iter().take_while(is_imported).count());
        let own = self.property_units(own);
        let start = format!("{unit},{element},{parent},{own},()");
        let class = match family.kind {
            FamilyKind::FunctionalView => self.add(
                "FUNCTIONAL_VIEW_CLASS",
                &format!("{unit},{element},{parent},*,(),$,(),{own}"),
            ),
            FamilyKind::FunctionalModel => {
                let (view, models) = cases.split_first().map_or(("$", &[][..]), |it| (it.0, it.1));
                let of_item = imported
                    .iter()
                    .take_while(|it| family.case_of.iter().all(|case| *case != it.family));
                let (of_item, of_view) =
                    imported.split_at(if family.view_of.is_some() { of_item.count() } else { 0 });
                let [of_item, of_view] = [of_item, of_view].map(|it| self.property_units(it));
                let model = format!(
                    "{start},*,*,*,*,*,{view},(),{of_view},(),(),(),{},(),(),(),()",
                    list(models)
                );
                match family.view_of {
                    Some(_) => self
                        .add("FM_CLASS_VIEW_OF", &format!("{model},{view_of},{of_item},(),(),()")),
                    None => self.add("FUNCTIONAL_MODEL_CLASS", &model),
                }
            }
            kind => {
                let (entity, item) = (kind.name().to_uppercase(), format!("{start},$,(),(),$"));
                let imported = self.property_units(imported);
                match &cases[..] {
                    [] => self.add(&format!("{entity}_CLASS"), &item),
                    _ => self.add(
                        &format!("{entity}_CLASS_CASE_OF"),
                        &format!("{item},*,*,*,*,*,{},{imported},(),(),()", list(&cases)),
                    ),
                }
            }
        };
        if !tables.is_empty() {
            self.add("CLASS_TABLE_RELATIONSHIP", &format!("{class},{}", list(tables)));
        }
    }

    pub(super) fn property(&mut self, property: &Property) {
        let unit = self.property_unit(&property.id);
        let mut remark = OfProperty {
            minimum: property.domain.minimum.clone(),
            maximum: property.domain.maximum.clone(),
            default: property.default.clone(),
            ..OfProperty::default()
        };
        let domain = self.data_type(property, &mut remark);
        let element = self.element(
            &property.name,
            &property.synonyms,
            [&property.definition, &property.note],
            remark::to_text(&remark),
        );
        let symbol =
            if property.symbol.is_empty() { "$".to_owned() } else { self.symbol(&property.symbol) };
        let all = format!("{unit},{element},{symbol},(),$,$,{domain},$");
        match &property.kind {
            PropertyKind::Characteristic => self.add("NON_DEPENDENT_P_DET", &all),
            PropertyKind::ContextParameter => self.add("CONDITION_DET", &all),
            PropertyKind::ContextDependent(parameters) => {
                let parameters = self.property_units(parameters);
                self.add("DEPENDENT_P_DET", &format!("{all},{parameters}"))
            }
        };
    }

    fn symbol(&mut self, text: &str) -> String {
        self.shared("MATHEMATICAL_STRING", &format!("{},$", quoted(text)))
    }

    fn data_type(&mut self, property: &Property, remark: &mut OfProperty) -> String {
        let (value_type, values) = (property.domain.value_type, &property.domain.values);
        let is_measure = value_type.is_numeric() && values.is_empty() && !property.unit.is_empty();
        remark.unit = Some(property.unit.clone()).filter(|it| !is_measure && !it.is_empty());
        if !values.is_empty() {
            let is_whole = value_type == ValueType::Integer
                && values.iter().all(|it| it.code.parse::<i64>().is_ok());
            remark.value_type = Some(value_type).filter(|it| !is_whole && *it != ValueType::Text);
            let values = list(values.iter().map(|it| {
                let code = if is_whole {
                    format!("INTEGER_TYPE({})", it.code)
                } else {
                    format!("VALUE_CODE_TYPE({})", quoted(&it.code))
                };
                let meaning = self.names(&it.meaning, &[]);
                self.add("DIC_VALUE", &format!("{code},{meaning},$"))
            }));
            let values = self.add("VALUE_DOMAIN", &format!("{values},$,$,()"));
            let (kind, format) =
                if is_whole { ("INT", INTEGER_FORMAT) } else { ("CODE", TEXT_FORMAT) };
            return self
                .add(&format!("NON_QUANTITATIVE_{kind}_TYPE"), &format!("{format},{values}"));
        }
        let (kind, format) = match value_type {
            ValueType::Number => ("REAL", REAL_FORMAT),
            ValueType::Integer => ("INT", INTEGER_FORMAT),
            ValueType::Text => ("STRING", TEXT_FORMAT),
            ValueType::Boolean => ("BOOLEAN", "'B 1'"),
        };
        if !is_measure {
            return self.shared(&format!("{kind}_TYPE"), format);
        }
        let (structure, symbol) = (self.structure(&property.unit), self.symbol(&property.unit));
        let unit = self.shared("DIC_UNIT", &format!("{structure},{symbol}"));
        self.shared(&format!("{kind}_MEASURE_TYPE"), &format!("{format},{unit}"))
    }

    fn structure(&mut self, unit: &str) -> String {
        match units::factors(unit).as_deref() {
            Some([only]) if only.exponent == 1 => self.si_unit(only),
            Some(factors) => {
                let elements = list(factors.iter().map(|it| {
                    let unit = self.si_unit(it);
                    self.shared(
                        "DERIVED_UNIT_ELEMENT",
                        &format!("{unit},{}", real(&it.exponent.to_string())),
                    )
                }));
                self.shared("DERIVED_UNIT", &elements)
            }
            None => {
                let [length, mass, time] = units::dimensions(unit);
                let dimensions = self.shared(
                    "DIMENSIONAL_EXPONENTS",
                    &format!("{length}.,{mass}.,{time}.,0.,0.,0.,0."),
                );
                self.shared("NON_SI_UNIT", &format!("{dimensions},{}", quoted(unit)))
            }
        }
    }

    fn si_unit(&mut self, Factor { prefix, name, .. }: &Factor) -> String {
        let prefix = if prefix.is_empty() { "$".to_owned() } else { format!(".{prefix}.") };
        self.shared("SI_UNIT", &format!("*,{prefix},.{name}."))
    }
}
