//! One picture in a page, with pan and zoom. A site's file is only ever an image or a frame there;
//! the hotspots and the stamp over it are the portal's own markup.

use std::collections::BTreeSet;

use askama::Template;
use reqwest::Method;

use super::format::{Format, extension};
use super::objects::{Area, Canvas};
use super::picture::{Picture, Size, Whole};
use super::refusal::Refusal;
use super::site_file::SiteFile;
use super::{ORIGINAL, PICTURE, VECTOR};
use crate::overview::{Line, capitalised};
use crate::{Problem, Visit};

/// Of a picture's longer side: the least that a hotspot is drawn, so that it can be hit.
const SMALLEST_SPOT: f64 = 0.036;

#[derive(Template)]
#[template(path = "files/plate.html")]
pub(crate) struct Plate {
    pub file: SiteFile,
    pub label: String,
    /// What the reader must know of it. It stays on the picture, and is printed with it.
    pub stamp: Option<String>,
    /// Where it is from, and how it is marked.
    pub caption: Line,
    /// How many the file has.
    pub pages: usize,
    /// Only where hotspots were asked for.
    pub canvas: Option<Canvas>,
    spots: Vec<Spot>,
    content: Content,
}

enum Content {
    Image {
        fitted: String,
        /// Takes its place once it is enlarged.
        finer: Option<String>,
    },
    Pdf(String),
    /// Why there is nothing to see.
    Nothing(String),
}

pub(crate) struct Spot {
    pub callout: String,
    /// The same for every spelling of the callout.
    pub key: String,
    pub href: String,
    pub area: Area,
    pub is_selected: bool,
}

/// What to show.
pub(crate) struct Wanted {
    pub file: SiteFile,
    /// As its record gives it.
    pub format: Option<String>,
    /// From 1.
    pub page: usize,
    /// To place hotspots: the ids of the objects that records point to.
    pub objects: Option<BTreeSet<String>>,
}

impl Plate {
    /// Whatever keeps the file from being shown is said in its place.
    pub async fn of(visit: &Visit, wanted: &Wanted) -> Result<Self, Problem> {
        match Self::fetched(visit, wanted).await {
            Ok(plate) => Ok(plate),
            Err(Refusal::General(problem)) => Err(problem),
            Err(refusal) => {
                let cause = format!("{}.", capitalised(&refusal.to_string()));
                Ok(Self::new(&wanted.file, Content::Nothing(cause)))
            }
        }
    }

    pub(super) async fn fetched(visit: &Visit, wanted: &Wanted) -> Result<Self, Refusal> {
        match Self::shown(visit, wanted).await {
            // The original is still there to be had.
            Err(Refusal::NoPicture(flaw)) => {
                let cause = format!("This file cannot be shown: {flaw}.");
                Ok(Self::new(&wanted.file, Content::Nothing(cause)))
            }
            other => other,
        }
    }

    async fn shown(visit: &Visit, wanted: &Wanted) -> Result<Self, Refusal> {
        let Wanted { file, page, objects, .. } = wanted;
        let format = Format::of(&file.name, wanted.format.as_deref());
        let image = |fitted, finer| Self::new(file, Content::Image { fitted, finer });
        let inline = file.address(ORIGINAL, &[("inline", "true")]);
        let (mut plate, bytes) = match format {
            Format::Raster => {
                let picture = Picture::of(visit, file, *page, Size::Screen).await?;
                let png =
                    |size| file.address(PICTURE, &[("page", &page.to_string()), ("size", size)]);
                let plate = image(png("screen"), Some(png("large")));
                let canvas = Canvas::of_pixels(picture.pixels);
                return Ok(Self { pages: picture.pages, canvas, ..plate });
            }
            Format::Cgm => {
                let svg = Picture::of(visit, file, 1, Size::Vector).await?.body;
                (image(file.address(VECTOR, &[]), None), svg)
            }
            Format::Image(_) if objects.is_some() => {
                (image(inline, None), Whole::of(visit, file).await?.bytes.into())
            }
            _ => {
                file.open(visit, Method::HEAD, &[]).await?;
                return Ok(match format {
                    Format::Image(_) => image(inline, None),
                    Format::Pdf if *page > 1 => {
                        Self::new(file, Content::Pdf(format!("{inline}#page={page}")))
                    }
                    Format::Pdf => Self::new(file, Content::Pdf(inline)),
                    _ => {
                        let kind = extension(&file.name);
                        let cause = format!("This file cannot be shown: its format is {kind:?}.");
                        Self::new(file, Content::Nothing(cause))
                    }
                });
            }
        };
        if let Some(ids) = objects.clone() {
            let measure = move || {
                Ok(match imagesize::blob_size(&bytes) {
                    Ok(size) => Canvas::of_pixels((size.width, size.height)),
                    Err(_) => Canvas::of_svg(&bytes, &ids),
                })
            };
            plate.canvas = visit.work(measure).await?;
        }
        Ok(plate)
    }

    fn new(file: &SiteFile, content: Content) -> Self {
        Self {
            file: file.clone(),
            label: file.own_name().to_owned(),
            stamp: None,
            caption: Line::default(),
            pages: 1,
            canvas: None,
            spots: Vec::new(),
            content,
        }
    }

    /// The content security policy of a page that may show a PDF in a frame.
    pub fn policy() -> String {
        format!("{}; frame-src 'self'", crate::web::CONTENT_SECURITY_POLICY)
    }

    /// The address of what is shown as an image.
    pub fn picture(&self) -> Option<&str> {
        if let Content::Image { fitted, .. } = &self.content { Some(fitted) } else { None }
    }

    pub fn spots(&self) -> &[Spot] {
        &self.spots
    }

    /// The smaller ones go on top.
    pub fn place(&mut self, mut spots: Vec<Spot>) {
        let size = |spot: &Spot| spot.area.width() * spot.area.height();
        spots.sort_by(|one, other| size(other).total_cmp(&size(one)));
        self.spots = spots;
    }
}

impl Spot {
    /// Left, top, width and height.
    fn drawn(&self, canvas: &Canvas) -> [String; 4] {
        let (area, least) = (self.area, canvas.width.max(canvas.height) * SMALLEST_SPOT);
        let (width, height) = (area.width().max(least), area.height().max(least));
        let left = area.left - (width - area.width()) / 2.0;
        let top = area.top - (height - area.height()) / 2.0;
        [left, top, width, height].map(|number| format!("{number:.2}"))
    }
}
