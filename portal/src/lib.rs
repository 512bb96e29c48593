//! The portal: it asks the sites, integrates their answers, and serves pages and the API.

mod accounts;
mod audit;
mod authority;
mod config;
mod drawings;
mod federation;
mod files;
mod find;
mod illustrated;
mod load;
mod lookup;
mod metrics;
mod openapi;
mod ordering;
mod overview;
pub mod package;
mod portal;
mod problem;
mod registry;
pub mod screening;
mod secret;
mod sheets;
mod store;
pub mod structure;
mod visit;
mod watch;
mod web;

pub use accounts::{AccountChange, Profile};
pub use config::Config;
pub use federation::{Endpoint, Finding, Outcome, Unchecked};
pub use lookup::{Lookup, Question};
pub use portal::{Portal, Settings, Suggestion};
pub use problem::Problem;
pub use store::{Database, Place, Store};
pub use visit::Visit;
pub use web::route::route_list;
