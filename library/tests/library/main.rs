//! Parts libraries, with no site and no portal.
#![cfg(test)]

mod measures;
mod sources;
