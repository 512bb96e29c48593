//! Parts libraries, with no site and no portal.
#![cfg(test)]

mod measures;
mod selecting;
mod sources;
