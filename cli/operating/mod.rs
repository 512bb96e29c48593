//! The commands of whoever runs a shared portal.

pub mod accounts;
pub mod health;
pub mod shared;
pub mod store;
