//! The store, in either database.
