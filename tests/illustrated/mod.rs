//! Figures beside their lists.
