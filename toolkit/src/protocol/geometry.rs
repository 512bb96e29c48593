//! Lean transfer: entities of PML models, each with just what it refers to.

use serde::{Deserialize, Serialize};

/// Relative to a site's address.
pub const GEOMETRY_PATH: &str = "pdml/v1/geometry";

/// On the answer to a `GET` of a model's own address. It tells a site from a plain web server.
pub const GEOMETRY_HEADER: &str = "pdml-geometry";

/// In one request.
pub const MOST_ENTITIES: usize = 1_000;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct GeometryRequest {
    pub entities: Vec<WantedEntity>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct WantedEntity {
    /// The document's path within the site.
    pub model: String,
    /// `None` asks for all that is published of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// That of the copy which the caller holds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub etag: Option<String>,
}

/// In the order of the request. A long answer stops early, and the caller asks for the rest.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct GeometryAnswer {
    pub entities: Vec<SentEntity>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "status", rename_all = "snake_case")]
pub enum SentEntity {
    Sent(Closure),
    /// The caller's copy is current.
    Unchanged,
    /// It does not exist, or is not published.
    Absent,
}

/// An entity with what it refers to in its own document.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Closure {
    pub etag: String,
    /// A PML document, whose root bears its marking.
    pub pml: String,
    /// For a whole model: whether its owner keeps some of it back.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub partial: bool,
}
