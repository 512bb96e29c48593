//! The terms on which a site gives out its data: its usual markings, and what it keeps to itself.

use pdml_toolkit::marking::{Clearance, Marking};
use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::models::ModelSettings;

#[derive(Debug, Clone, Default)]
pub(crate) struct Terms {
    pub distribution: Option<String>,
    /// The export control and data rights of the records that state none.
    pub restrictions: Marking,
    pub serve: Serve,
    pub withhold: Withhold,
    pub models: Vec<ModelSettings>,
}

/// `[serve]`. What is left out of it sets no limit.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Serve {
    #[serde(deserialize_with = "rights")]
    pub markings: Option<Clearance>,
    pub views: Option<Vec<String>>,
}

/// `[withhold]`.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Withhold {
    pub fields: Vec<String>,
    pub records: Vec<String>,
    pub numbers: Vec<String>,
    pub files: bool,
}

impl Terms {
    /// Whether the site may serve less than it holds.
    pub fn withholds(&self) -> bool {
        self.serve != Serve::default() || self.withhold != Withhold::default()
    }

    /// Equal for equal terms; `None` if they are no more than a distribution statement.
    pub fn digest(&self) -> Option<String> {
        (self.withholds() || !self.restrictions.is_public() || !self.models.is_empty())
            .then(|| format!("{self:?}"))
    }
}

fn rights<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Clearance>, D::Error> {
    Vec::<String>::deserialize(from)?.join(",").parse().map(Some).map_err(D::Error::custom)
}

pub(super) fn export_control<'de, D: Deserializer<'de>>(from: D) -> Result<Marking, D::Error> {
    Ok(Marking::of_property("export control", &bool::deserialize(from)?.to_string()))
}

pub(super) fn data_rights<'de, D: Deserializer<'de>>(from: D) -> Result<Marking, D::Error> {
    let marking = Marking::of_property("data rights", &String::deserialize(from)?);
    if marking.is_unknown() {
        return Err(D::Error::custom(
            "expected \"unlimited\", \"government purpose\" or \"limited\"",
        ));
    }
    Ok(marking)
}
