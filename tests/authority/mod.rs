//! Grants, masters and copies.
