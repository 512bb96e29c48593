//! A raster is refused, or gives a PNG that can be decoded and is no larger than was asked.

#[allow(dead_code, reason = "some flaws are found before a file gets here")]
#[path = "../../../portal/src/files/raster/mod.rs"]
mod decoder;

use std::io::Cursor;

use decoder::{Converted, Flaw, to_png};

use crate::samples::files;

pub fn samples() -> Vec<Vec<u8>> {
    files("tests/files/samples", &["tif", "c4", "cal"])
}

pub fn check(bytes: &[u8]) -> bool {
    // Small pictures are reduced to the one, and not to the other.
    let longest_side = if bytes.last().is_some_and(|byte| byte % 4 == 1) { 700 } else { 64 };
    let Some(count) = check_page(bytes, 1, longest_side) else { return false };
    if count > 1 {
        check_page(bytes, count, longest_side);
        let beyond = to_png(bytes, count + 1, longest_side);
        assert_eq!(beyond.err(), Some(Flaw::NoSuchPage(count + 1, count)));
    }
    true
}

/// Gives the number of pages.
fn check_page(bytes: &[u8], page: usize, longest_side: usize) -> Option<usize> {
    let Converted { png: picture, pages: count, .. } = match to_png(bytes, page, longest_side) {
        Ok(converted) => converted,
        Err(flaw) => {
            assert!(page == 1 || !matches!(flaw, Flaw::NoSuchPage(..)), "{flaw}");
            return None;
        }
    };
    assert!(page <= count);
    let mut png = png::Decoder::new(Cursor::new(picture)).read_info().expect("it should be a PNG");
    let (width, height) = png.info().size();
    assert!(width.max(height) as usize <= longest_side, "{width} by {height}");
    let mut pixels = vec![0; png.output_buffer_size().expect("it should be small")];
    png.next_frame(&mut pixels).expect("the PNG should be whole");
    Some(count)
}
