//! The API against its description.
