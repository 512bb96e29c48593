//! Turns TIFF, CALS type 1 and C4 rasters into PNG.

mod bitmap;
mod c4;
mod cals;
mod group4;
mod orientation;
mod tiff;
mod tones;

use bitmap::Bitmap;
use orientation::Orientation;
use tones::Tones;

/// Of one decoded picture: 536 million pixels in black and white.
const MOST_BYTES: usize = 64 << 20;
const LONGEST_SIDE: usize = 1 << 17;

/// Why a file gives no picture.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub(super) enum Flaw {
    #[error("it is not a TIFF, CALS or C4 raster")]
    Unknown,
    #[error("it is damaged or cut short ({0})")]
    Damaged(String),
    #[error("the portal does not convert {0}")]
    Unsupported(String),
    #[error("it has no page {0}; its last is page {1}")]
    NoSuchPage(usize, usize),
    #[error("at {0} by {1} pixels it is too large to convert")]
    LargePicture(usize, usize),
    #[error("it is larger than the {0} MB that the portal converts")]
    LargeFile(usize),
}

impl Flaw {
    pub fn damaged(cause: impl std::fmt::Display) -> Self {
        Self::Damaged(cause.to_string())
    }
}

enum Pixels {
    Bitmap(Bitmap),
    Tones(Tones),
}

/// One page of a file, as it is stored.
struct Page {
    pixels: Pixels,
    orientation: Orientation,
    /// How many the file has.
    count: usize,
}

pub(super) struct Converted {
    pub png: Vec<u8>,
    /// How many the file has.
    pub pages: usize,
    /// The page's width and height, before it was reduced.
    pub pixels: (usize, usize),
}

/// A page, counted from 1, with no side longer than `longest_side`.
pub(super) fn to_png(bytes: &[u8], page: usize, longest_side: usize) -> Result<Converted, Flaw> {
    let Page { pixels, orientation, count } = decode(bytes, page)?;
    let sides = orientation.upright_sides(match &pixels {
        Pixels::Bitmap(bitmap) => (bitmap.width, bitmap.height),
        Pixels::Tones(tones) => (tones.width, tones.height),
    });
    let converted = |png| Converted { png, pages: count, pixels: sides };
    let factor = |width: usize, height: usize| width.max(height).div_ceil(longest_side);
    let tones = match pixels {
        Pixels::Bitmap(bitmap) => match factor(bitmap.width, bitmap.height) {
            1 => return bitmap.upright(orientation).into_png().map(converted),
            factor => bitmap.reduced(factor),
        },
        Pixels::Tones(tones) => {
            let factor = factor(tones.width, tones.height);
            tones.reduced(factor)
        }
    };
    tones.upright(orientation).to_png().map(converted)
}

/// By its content: repositories give a raster any extension.
fn decode(bytes: &[u8], page: usize) -> Result<Page, Flaw> {
    let (bitmap, orientation) = if tiff::is_one(bytes) {
        return tiff::decode(bytes, page);
    } else if c4::is_one(bytes) {
        (c4::decode(bytes)?, Orientation::default())
    } else if cals::is_one(bytes) {
        cals::decode(bytes)?
    } else {
        return Err(Flaw::Unknown);
    };
    if page > 1 {
        return Err(Flaw::NoSuchPage(page, 1));
    }
    Ok(Page { pixels: Pixels::Bitmap(bitmap), orientation, count: 1 })
}

fn check_size(width: usize, height: usize, bits_a_pixel: usize) -> Result<(), Flaw> {
    if width == 0 || height == 0 {
        return Err(Flaw::damaged("it has no pixels"));
    }
    if width.max(height) > LONGEST_SIDE
        || (width * bits_a_pixel).div_ceil(8).saturating_mul(height) > MOST_BYTES
    {
        return Err(Flaw::LargePicture(width, height));
    }
    Ok(())
}

fn png(
    (width, height): (usize, usize),
    (colour, depth): (png::ColorType, png::BitDepth),
    rows: &[u8],
) -> Result<Vec<u8>, Flaw> {
    let side = |side| u32::try_from(side).map_err(|_| Flaw::LargePicture(width, height));
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, side(width)?, side(height)?);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header().map_err(Flaw::damaged)?;
    writer.write_image_data(rows).and_then(|()| writer.finish()).map_err(Flaw::damaged)?;
    Ok(bytes)
}
