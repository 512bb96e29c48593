//! Trees, where-used and comparisons.
