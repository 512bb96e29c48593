//! Suggestions, patterns, words and filters.
