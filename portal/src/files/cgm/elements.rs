//! The binary encoding of CGM (ISO 8632-3): elements, and the values in them.

use super::super::raster::Flaw;
use super::unsupported;

pub(super) type Point = [f64; 2];

/// In the word that gives a length: another partition follows.
const CONTINUED: usize = 0x8000;

pub(super) struct Elements<'a>(Data<'a>);

pub(super) struct Element {
    /// Its class and its id.
    pub code: (usize, usize),
    pub bytes: Vec<u8>,
}

/// How many bytes each kind of value takes.
#[derive(Clone, Copy)]
pub(super) struct Precisions {
    integer: usize,
    index: usize,
    colour: usize,
    colour_index: usize,
    /// The value of full intensity, if the file gives one.
    white: Option<u32>,
    real: Real,
    whole_coordinate: usize,
    real_coordinate: Real,
    coordinates_are_real: bool,
}

#[derive(Clone, Copy)]
enum Real {
    /// The bytes of each half.
    Fixed(usize),
    Single,
    Double,
}

pub(super) struct Data<'a> {
    bytes: &'a [u8],
    precisions: Precisions,
}

impl Default for Precisions {
    fn default() -> Self {
        Self {
            integer: 2,
            index: 2,
            colour: 1,
            colour_index: 1,
            white: None,
            real: Real::Fixed(2),
            whole_coordinate: 2,
            real_coordinate: Real::Fixed(2),
            coordinates_are_real: false,
        }
    }
}

impl Precisions {
    pub fn has_real_coordinates(self) -> bool {
        self.coordinates_are_real
    }

    pub fn take(&mut self, element: &Element) -> Result<(), Flaw> {
        let mut data = element.data(*self);
        match element.code {
            (1, 3) => self.coordinates_are_real = data.choice()? == 1,
            (1, 4) => self.integer = data.width()?,
            (1, 5) => self.real = data.real_form()?,
            (1, 6) => self.index = data.width()?,
            (1, 7) => self.colour = data.width()?,
            (1, 8) => self.colour_index = data.width()?,
            (1, 10) => {
                data.take(3 * self.colour)?;
                self.white = Some(data.unsigned(self.colour)?).filter(|white| *white > 0);
            }
            (3, 1) => self.whole_coordinate = data.width()?,
            (3, 2) => self.real_coordinate = data.real_form()?,
            _ => {}
        }
        Ok(())
    }
}

impl<'a> Elements<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Data { bytes, precisions: Precisions::default() })
    }

    fn read(&mut self) -> Result<Element, Flaw> {
        const LONG: usize = 31;
        let head = self.0.word()?;
        let mut element = Element { code: (head >> 12, (head >> 5) & 0x7F), bytes: Vec::new() };
        loop {
            let length = if head & LONG == LONG { self.0.word()? } else { head & LONG };
            element.bytes.extend(self.0.take(length & !CONTINUED)?);
            self.0.take(length & 1)?;
            if length & CONTINUED == 0 {
                return Ok(element);
            }
        }
    }
}

impl Iterator for Elements<'_> {
    type Item = Result<Element, Flaw>;

    fn next(&mut self) -> Option<Self::Item> {
        (!self.0.is_empty()).then(|| self.read())
    }
}

impl Element {
    pub fn data(&self, precisions: Precisions) -> Data<'_> {
        Data { bytes: &self.bytes, precisions }
    }
}

impl<'a> Data<'a> {
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// A record that was read as a string.
    pub fn within<'b>(&self, bytes: &'b [u8]) -> Data<'b> {
        Data { bytes, precisions: self.precisions }
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8], Flaw> {
        let taken = self.bytes.split_off(..count);
        taken.ok_or_else(|| Flaw::damaged("an element ends too soon"))
    }

    fn word(&mut self) -> Result<usize, Flaw> {
        Ok(self.take(2)?.iter().fold(0, |value, byte| value << 8 | usize::from(*byte)))
    }

    fn unsigned(&mut self, width: usize) -> Result<u32, Flaw> {
        Ok(self.take(width)?.iter().fold(0, |value, byte| value << 8 | u32::from(*byte)))
    }

    fn signed(&mut self, width: usize) -> Result<i32, Flaw> {
        let spare = 32 - 8 * width;
        Ok((self.unsigned(width)? << spare).cast_signed() >> spare)
    }

    fn width(&mut self) -> Result<usize, Flaw> {
        match usize::try_from(self.integer()?) {
            Ok(bits @ (8 | 16 | 24 | 32)) => Ok(bits / 8),
            _ => Err(unsupported("with numbers of an unusual width")),
        }
    }

    fn real_form(&mut self) -> Result<Real, Flaw> {
        match (self.choice()?, self.integer()?) {
            (0, 9) => Ok(Real::Single),
            (0, 12) => Ok(Real::Double),
            (1, 16) => Ok(Real::Fixed(2)),
            (1, 32) => Ok(Real::Fixed(4)),
            _ => Err(unsupported("with numbers of an unusual width")),
        }
    }

    fn number(&mut self, form: Real) -> Result<f64, Flaw> {
        let number = match form {
            Real::Fixed(half) => {
                let one = if half == 2 { 65_536.0 } else { 4_294_967_296.0 };
                f64::from(self.signed(half)?) + f64::from(self.unsigned(half)?) / one
            }
            Real::Single => f32::from_bits(self.unsigned(4)?).into(),
            Real::Double => {
                f64::from_bits(u64::from(self.unsigned(4)?) << 32 | u64::from(self.unsigned(4)?))
            }
        };
        if number.abs() < 1e12 { Ok(number) } else { Err(Flaw::damaged("a number is too large")) }
    }

    pub fn choice(&mut self) -> Result<i32, Flaw> {
        self.signed(2)
    }

    pub fn integer(&mut self) -> Result<i32, Flaw> {
        self.signed(self.precisions.integer)
    }

    pub fn index(&mut self) -> Result<i32, Flaw> {
        self.signed(self.precisions.index)
    }

    pub fn real(&mut self) -> Result<f64, Flaw> {
        self.number(self.precisions.real)
    }

    pub fn coordinate(&mut self) -> Result<f64, Flaw> {
        if self.precisions.coordinates_are_real {
            return self.number(self.precisions.real_coordinate);
        }
        self.signed(self.precisions.whole_coordinate).map(f64::from)
    }

    pub fn point(&mut self) -> Result<Point, Flaw> {
        Ok([self.coordinate()?, self.coordinate()?])
    }

    /// All that are left.
    pub fn points(&mut self) -> Result<Vec<Point>, Flaw> {
        std::iter::from_fn(|| (!self.is_empty()).then(|| self.point())).collect()
    }

    pub fn colour_index(&mut self) -> Result<u32, Flaw> {
        self.unsigned(self.precisions.colour_index)
    }

    /// As SVG spells it.
    pub fn direct_colour(&mut self) -> Result<String, Flaw> {
        let Precisions { colour, white, .. } = self.precisions;
        let white = u64::from(white.unwrap_or(u32::MAX >> (32 - 8 * colour)));
        let mut part = || self.unsigned(colour).map(|it| (u64::from(it) * 255 / white).min(255));
        Ok(format!("#{:02x}{:02x}{:02x}", part()?, part()?, part()?))
    }

    pub fn string(&mut self) -> Result<Vec<u8>, Flaw> {
        const LONG: usize = 255;
        let (short, mut bytes) = (usize::from(self.take(1)?[0]), Vec::new());
        loop {
            let length = if short == LONG { self.word()? } else { short };
            bytes.extend(self.take(length & !CONTINUED)?);
            if length & CONTINUED == 0 {
                return Ok(bytes);
            }
        }
    }

    /// `WebCGM` allows UTF-16, UTF-8 and Latin-1.
    pub fn text(&mut self) -> Result<String, Flaw> {
        let bytes = self.string()?;
        if bytes.first() == Some(&0) {
            let units = bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes);
            return Ok(String::from_utf16_lossy(&units.collect::<Vec<_>>()));
        }
        let latin = |bytes: &[u8]| bytes.iter().copied().map(char::from).collect();
        Ok(String::from_utf8(bytes).unwrap_or_else(|fault| latin(fault.as_bytes())))
    }
}
