//! Lists of numbers.
