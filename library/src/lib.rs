//! Parts libraries after ISO 13584. No network and no database.

pub mod description;
pub mod model;
