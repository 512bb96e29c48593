//! Parts libraries, with no site and no portal.

mod measures;
