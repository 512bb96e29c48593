//! A rigid motion.

use crate::space::Vector;

#[derive(Debug, Clone, Copy)]
pub struct Frame {
    origin: Vector,
    axes: [Vector; 3],
}

impl Frame {
    pub const STILL: Self =
        Self { origin: Vector::new(0.0, 0.0, 0.0), axes: [Vector::X, Vector::Y, Vector::Z] };

    /// As ISO 10303-42 builds the axes: x is what is left of `towards` square to z.
    pub fn new(origin: Vector, z: Option<Vector>, towards: Option<Vector>) -> Self {
        let z = z.unwrap_or(Vector::Z);
        let mut candidates = towards.into_iter().chain([Vector::X, Vector::Y]);
        let x = candidates.find_map(|it| (it - z * it.dot(z)).unit()).unwrap_or(Vector::X);
        Self { origin, axes: [x, z.cross(x), z] }
    }

    pub fn turn(self, vector: Vector) -> Vector {
        self.axes[0] * vector.x + self.axes[1] * vector.y + self.axes[2] * vector.z
    }

    pub fn place(self, point: Vector) -> Vector {
        self.origin + self.turn(point)
    }

    /// `inner`, and then this.
    pub fn after(self, inner: Self) -> Self {
        Self { origin: self.place(inner.origin), axes: inner.axes.map(|axis| self.turn(axis)) }
    }

    pub fn undone(self) -> Self {
        let [x, y, z] = self.axes;
        let back = |it: Vector| Vector::new(it.dot(x), it.dot(y), it.dot(z));
        Self { origin: back(self.origin) * -1.0, axes: Self::STILL.axes.map(back) }
    }
}
