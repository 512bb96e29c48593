//! Linked geometry after UL-PML. No network and no database.
