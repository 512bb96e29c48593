//! Pictures of scans, for those who take a file away and have no viewer for it.

use super::format::Format;
use super::raster;

/// Whether browsers cannot show the file, and the portal can make pictures of it.
pub(crate) fn is_scan(name: &str, stated_format: Option<&str>) -> bool {
    Format::of(name, stated_format) == Format::Raster
}

/// A page, counted from 1, at its full size; and how many pages there are. Or else why not.
pub(crate) fn page_as_png(scan: &[u8], page: usize) -> Result<(Vec<u8>, usize), String> {
    raster::to_png(scan, page, usize::MAX)
        .map(|it| (it.png, it.pages))
        .map_err(|flaw| flaw.to_string())
}
