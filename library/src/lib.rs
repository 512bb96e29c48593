//! Parts libraries after ISO 13584. No network and no database.

pub mod capture;
pub mod check;
pub mod description;
mod excerpt;
mod expression;
pub mod likeness;
pub mod measure;
pub mod model;
mod naming;
pub mod part21;
pub mod parts;
pub mod selection;
mod wording;
