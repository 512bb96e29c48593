//! What PML's element names mean.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Point,
    Vector,
    Line,
    /// Any curve but a line.
    Curve,
    Plane,
    /// Any surface but a plane.
    Surface,
    Vertex,
    Edge,
    Coedge,
    Loop,
    Wire,
    Face,
    Shell,
    Body,
    Part,
    Constraint,
    /// A feature, or anything else that is only kept and followed.
    Other,
}

pub const NAMES: [(&str, Kind); 22] = [
    ("POINT", Kind::Point),
    ("VECTOR", Kind::Vector),
    ("LINE", Kind::Line),
    ("CURVE", Kind::Curve),
    ("CIRCLE", Kind::Curve),
    ("ELLIPSE", Kind::Curve),
    ("PLANE", Kind::Plane),
    ("SURFACE", Kind::Surface),
    ("CYLINDER", Kind::Surface),
    ("CONE", Kind::Surface),
    ("SPHERE", Kind::Surface),
    ("TORUS", Kind::Surface),
    ("VERTEX", Kind::Vertex),
    ("EDGE", Kind::Edge),
    ("COEDGE", Kind::Coedge),
    ("LOOP", Kind::Loop),
    ("WIRE", Kind::Wire),
    ("FACE", Kind::Face),
    ("SHELL", Kind::Shell),
    ("BODY", Kind::Body),
    ("PART", Kind::Part),
    ("ASSEMBLY", Kind::Part),
];

impl Kind {
    pub fn of(name: &str) -> Self {
        if name.strip_prefix("con").is_some_and(|rest| rest.starts_with(char::is_uppercase)) {
            return Self::Constraint;
        }
        let known = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        known.map_or(Self::Other, |(_, kind)| *kind)
    }

    /// What a child such as `refPOINT` asks for.
    pub fn of_role(role: &str) -> Self {
        role.strip_prefix("ref").map_or(Self::Other, Self::of)
    }

    /// Whether a link that asks for this kind may lead to `target`.
    pub fn admits(self, target: Self) -> bool {
        match self {
            Self::Other => true,
            // PML leaves the kinds of curves and surfaces open.
            Self::Curve => matches!(target, Self::Line | Self::Curve | Self::Other),
            Self::Surface => matches!(target, Self::Plane | Self::Surface | Self::Other),
            Self::Loop | Self::Wire => matches!(target, Self::Loop | Self::Wire),
            _ => self == target,
        }
    }
}
