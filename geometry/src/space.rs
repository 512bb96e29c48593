//! Vectors in three dimensions.

use std::ops::{Add, Mul, Sub};

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub const X: Self = Self::new(1.0, 0.0, 0.0);
    pub const Y: Self = Self::new(0.0, 1.0, 0.0);
    pub const Z: Self = Self::new(0.0, 0.0, 1.0);

    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The same for places that agree to a millionth.
    pub fn key(self) -> [u64; 3] {
        [self.x, self.y, self.z].map(|it| ((it * 1e6).round() + 0.0).to_bits())
    }

    /// `None` if it has no direction.
    pub fn unit(self) -> Option<Self> {
        let length = self.length();
        (length > 1e-14 && length.is_finite()).then(|| self * length.recip())
    }

    /// From 0 to 180. Unlike an arc cosine, this is exact near both ends.
    pub fn degrees_to(self, other: Self) -> f64 {
        self.cross(other).length().atan2(self.dot(other)).to_degrees()
    }

    /// Two unit vectors square to this unit vector and to each other, in right-handed order.
    pub fn across(self) -> (Self, Self) {
        let other = if self.x.abs() < 0.7 { Self::X } else { Self::Y };
        let first = self.cross(other).unit().unwrap_or(Self::X);
        (first, self.cross(first))
    }
}

/// As three numbers, exact enough to draw from.
impl serde::Serialize for Vector {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let scale = if self.length() > 1.5 { 1e2 } else { 1e6 };
        [self.x, self.y, self.z].map(|it| (it * scale).round() / scale).serialize(serializer)
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// The least and the greatest corner of the box around some points.
pub fn bounds(points: impl IntoIterator<Item = Vector>) -> (Vector, Vector) {
    let boxes = points.into_iter().map(|point| (point, point));
    let whole = boxes.reduce(|(low, high), (point, _)| {
        (
            Vector::new(low.x.min(point.x), low.y.min(point.y), low.z.min(point.z)),
            Vector::new(high.x.max(point.x), high.y.max(point.y), high.z.max(point.z)),
        )
    });
    whole.unwrap_or_default()
}

/// The diagonal of that box.
pub fn size(points: impl IntoIterator<Item = Vector>) -> f64 {
    let (low, high) = bounds(points);
    low.distance(high)
}

/// Each corner of a ring with the next.
pub fn sides(ring: &[Vector]) -> impl Iterator<Item = (Vector, Vector)> {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Square to a ring, and as long as its area is large.
pub fn area(ring: &[Vector]) -> Vector {
    let origin = ring.first().copied().unwrap_or_default();
    sides(ring).fold(Vector::default(), |sum, (a, b)| sum + (a - origin).cross(b - origin) * 0.5)
}
