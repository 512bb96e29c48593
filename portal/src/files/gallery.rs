//! Small pictures that lead to large ones.

use askama::Template;

use super::format::{Format, extension};
use super::site_file::SiteFile;
use super::{ORIGINAL, PICTURE, VECTOR};
use crate::overview::Line;

#[derive(Template)]
#[template(path = "files/gallery.html")]
pub(crate) struct Gallery {
    pub cards: Vec<Card>,
    /// In one row, so that a manual's figures do not push its lists out of sight.
    pub is_strip: bool,
}

pub(crate) struct Card {
    /// The picture's address, or what stands in its place.
    pub preview: Result<String, String>,
    pub href: String,
    pub label: String,
    pub caption: Vec<Line>,
}

impl Card {
    /// `format` is the one that the file's record gives.
    pub fn preview(file: Option<&SiteFile>, format: Option<&str>) -> Result<String, String> {
        let file = file.ok_or("No picture")?;
        match Format::of(&file.name, format) {
            Format::Raster => Ok(file.address(PICTURE, &[("size", "preview")])),
            Format::Cgm => Ok(file.address(VECTOR, &[])),
            Format::Image(_) => Ok(file.address(ORIGINAL, &[("inline", "true")])),
            Format::Pdf | Format::Other => Err(format!("{} file", extension(&file.name))),
        }
    }
}
