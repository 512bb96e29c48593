//! Tests through the real binary and real sockets.
#![cfg(test)]

mod accounts;
mod authority;
mod bom;
mod changes;
mod commands;
mod databases;
mod deployment;
mod drawings;
mod durability;
mod faults;
mod files;
mod filters;
mod find;
mod geometry;
mod illustrated;
mod init;
mod lists;
mod new_view;
mod openapi;
mod ordering;
mod package;
mod portal;
mod publog;
mod reloading;
mod replicas;
mod s1000d;
mod screening;
mod site;
mod step;
mod store;
mod structure;
mod support;
mod trust;
mod units;
mod watch;
