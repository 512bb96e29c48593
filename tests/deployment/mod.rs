//! The files and packages that deploy pdml.
