//! A drawing's revisions and sheets.
