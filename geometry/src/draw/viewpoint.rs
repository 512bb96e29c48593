//! The fixed places to look from.

use crate::design::Found;
use crate::shapes::{Shape, TOLERANCE};
use crate::space::{Vector, bounds};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Viewpoint {
    #[default]
    Above,
    Below,
    Behind,
    Front,
    Side,
    Top,
}

impl Viewpoint {
    pub const ALL: [Self; 6] =
        [Self::Above, Self::Below, Self::Behind, Self::Front, Self::Side, Self::Top];

    pub fn name(self) -> &'static str {
        match self {
            Self::Above => "above",
            Self::Below => "below",
            Self::Behind => "behind",
            Self::Front => "front",
            Self::Side => "side",
            Self::Top => "top",
        }
    }

    /// In degrees: around z from the front, and up from the level.
    pub fn angles(self) -> (f64, f64) {
        match self {
            Self::Above => (-32.0, 28.0),
            Self::Below => (-32.0, -28.0),
            Self::Behind => (148.0, 28.0),
            Self::Front => (0.0, 0.0),
            Self::Side => (90.0, 0.0),
            Self::Top => (0.0, 90.0),
        }
    }

    /// The picture's right, its up, and the way to the eye.
    pub(super) fn axes(self) -> [Vector; 3] {
        let (around, up) = self.angles();
        let ((sine, cosine), (rise, level)) =
            (around.to_radians().sin_cos(), up.to_radians().sin_cos());
        let (right, eye) =
            (Vector::new(cosine, sine, 0.0), Vector::new(level * sine, -level * cosine, rise));
        [right, eye.cross(right), eye]
    }

    /// A sketch is seen square on, and a part that hides what it links to from below.
    pub(super) fn best(all: &[(Found, Shape)]) -> Self {
        let around = |is_wanted: &dyn Fn(usize) -> bool| {
            bounds(
                all.iter()
                    .filter(|(found, _)| is_wanted(found.at))
                    .flat_map(|(_, shape)| shape.corners()),
            )
        };
        let (whole, own, linked) =
            (around(&|_| true), around(&|at| at == 0), around(&|at| at != 0));
        let is_covered = whole.0.x >= own.0.x
            && whole.1.x <= own.1.x
            && whole.0.y >= own.0.y
            && whole.1.y <= own.1.y;
        let has_links = all.iter().any(|(found, _)| found.at != 0);
        if whole.1.z - whole.0.z <= TOLERANCE {
            Self::Top
        } else if has_links && is_covered && linked.0.z + linked.1.z < own.0.z + own.1.z {
            Self::Below
        } else {
            Self::Above
        }
    }
}
