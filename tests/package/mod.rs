//! The technical data package.
