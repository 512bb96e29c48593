//! The options that say which day, unit, variant and order a list is for.

use pdml_portal::structure::{Day, Setting};

#[derive(clap::Args)]
pub struct Effectivity {
    /// Take the lines in effect on this day, such as 2024-01-31 [default for a structure: today]
    #[arg(long, value_name = "DATE")]
    pub as_of: Option<Day>,
    /// Take the lines in effect for this serial of the end item
    #[arg(long, value_name = "N")]
    pub serial: Option<String>,
    /// Take the lines in effect for this lot of the end item
    #[arg(long, value_name = "N")]
    pub lot: Option<String>,
    /// Take the lines with this usable-on code, and those with none
    #[arg(long, value_name = "CODE")]
    pub usable_on: Option<String>,
}

#[derive(clap::Args)]
pub struct Ordered {
    /// Take this variant of the top
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,
    /// Give a parameter of a configurable product its value. May be repeated
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub settings: Vec<Setting>,
}
