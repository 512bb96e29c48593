//! Parts libraries after ISO 13584. No network and no database.

pub mod description;
pub mod likeness;
pub mod measure;
pub mod model;
pub mod parts;
pub mod selection;
