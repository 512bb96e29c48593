//! The short description, in TOML, that makes plain tables a library.

mod form;

pub use form::{
    Derive, Description, Exact, FamilyDescription, PropertyDescription, Rule, TableDescription,
    ValueDescription, Words,
};
