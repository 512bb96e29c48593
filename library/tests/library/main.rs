//! Parts libraries, with no site and no portal.
#![cfg(test)]

mod capture;
mod headers;
mod measures;
mod selecting;
mod sources;
