//! A family of parts, and the rules that it hands down.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Listing, PropertyId, Sites, Texts};

/// Two versions of a family are two families.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FamilyId {
    pub supplier: String,
    pub code: String,
    pub version: String,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Family {
    pub id: FamilyId,
    pub kind: FamilyKind,
    /// It may be one that the library lacks.
    pub parent: Option<FamilyId>,
    /// Families of another dictionary, usually a standard one, whose members its parts are too.
    pub case_of: Vec<FamilyId>,
    /// For a functional model, the family whose parts it represents.
    pub view_of: Option<FamilyId>,
    pub name: Texts,
    pub synonyms: Vec<String>,
    pub definition: Texts,
    pub note: Texts,
    /// The properties that apply from here down, wherever they are defined.
    pub properties: Vec<PropertyId>,
    /// They hold from here down, until a family has its own for that property.
    pub derivations: Vec<Derivation>,
    /// They hold from here down.
    pub constraints: Vec<Constraint>,
    /// Its parts are those of each listing, one listing after another.
    pub listings: Vec<Listing>,
    /// A distribution field, for `Marking::read`.
    pub distribution: String,
    pub sites: Sites,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum FamilyKind {
    #[default]
    Item,
    Component,
    Material,
    Feature,
    /// Its rows are representations of another family's parts.
    FunctionalModel,
    FunctionalView,
}

/// How a property is worked out where no table has a value for it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Derivation {
    pub property: String,
    /// The first whose guard holds gives the value. If none does, the part has no such value.
    pub cases: Vec<Case>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Case {
    /// Without one, the case always holds.
    pub guard: Option<String>,
    pub formula: String,
}

/// A part for which the condition is false, in the user's context, is ruled out.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Constraint {
    pub condition: String,
    /// For a person. May be empty.
    pub reason: String,
}

impl FamilyId {
    pub fn new(supplier: &str, code: &str, version: &str) -> Self {
        Self { supplier: supplier.to_owned(), code: code.to_owned(), version: version.to_owned() }
    }
}

/// As ISO 13584 writes it: `INA.PAW-001`.
impl fmt::Display for FamilyId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}-{}", self.supplier, self.code, self.version)
    }
}

impl Family {
    /// Its name, or its code if it has none.
    pub fn title(&self) -> &str {
        if self.name.is_empty() { &self.id.code } else { self.name.text() }
    }
}

impl FamilyKind {
    pub const ALL: [Self; 6] = [
        Self::Item,
        Self::Component,
        Self::Material,
        Self::Feature,
        Self::FunctionalModel,
        Self::FunctionalView,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Item => "item",
            Self::Component => "component",
            Self::Material => "material",
            Self::Feature => "feature",
            Self::FunctionalModel => "functional model",
            Self::FunctionalView => "functional view",
        }
    }
}

impl Derivation {
    /// Adds a case after those that the property has among these.
    pub fn add(derivations: &mut Vec<Self>, property: &str, case: Case) {
        match derivations.iter_mut().find(|it| it.property == property) {
            Some(derivation) => derivation.cases.push(case),
            None => derivations.push(Self { property: property.to_owned(), cases: vec![case] }),
        }
    }

    /// Each guard and formula.
    pub fn formulas(&self) -> impl Iterator<Item = &String> {
        self.cases.iter().flat_map(|case| case.guard.iter().chain([&case.formula]))
    }
}
