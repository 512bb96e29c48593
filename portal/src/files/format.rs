//! What a file is taken for. The portal decides by its name, and never takes a site's word.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Format {
    /// A picture that the portal converts.
    Raster,
    /// One that it turns into SVG.
    Cgm,
    /// A picture that browsers show as it is, with its media type.
    Image(&'static str),
    Pdf,
    /// Only ever saved.
    Other,
}

impl Format {
    /// `stated` is the format that a record gives. Repositories number their rasters' extensions.
    pub fn of(name: &str, stated: Option<&str>) -> Self {
        let stated = stated.unwrap_or_default().to_uppercase();
        match extension(name).as_str() {
            "TIF" | "TIFF" | "CAL" | "CALS" | "CG4" | "GP4" | "MIL" | "C4" => Self::Raster,
            "PNG" => Self::Image("image/png"),
            "JPG" | "JPEG" => Self::Image("image/jpeg"),
            "GIF" => Self::Image("image/gif"),
            "SVG" => Self::Image("image/svg+xml"),
            "WEBP" => Self::Image("image/webp"),
            "CGM" => Self::Cgm,
            "PDF" => Self::Pdf,
            _ if ["TIF", "CALS", "C4"].iter().any(|raster| stated.starts_with(raster)) => {
                Self::Raster
            }
            _ => Self::Other,
        }
    }

    /// The type of a file that a browser may show.
    pub fn media_type(self) -> Option<&'static str> {
        match self {
            Self::Image(media_type) => Some(media_type),
            Self::Pdf => Some("application/pdf"),
            Self::Raster | Self::Cgm | Self::Other => None,
        }
    }
}

pub(crate) fn is_viewable(name: &str, stated: Option<&str>) -> bool {
    Format::of(name, stated) != Format::Other
}

/// In capitals; empty if there is none.
pub(super) fn extension(name: &str) -> String {
    let own = name.rsplit('/').next().unwrap_or(name);
    own.rsplit_once('.').map(|(_, extension)| extension.to_uppercase()).unwrap_or_default()
}
