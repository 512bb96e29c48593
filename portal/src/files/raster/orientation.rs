//! How a stored picture must be turned to stand upright.

/// First the rows become columns, or not; then the result is mirrored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Orientation {
    is_transposed: bool,
    runs_left: bool,
    runs_up: bool,
}

impl Orientation {
    pub fn upright_sides(self, (width, height): (usize, usize)) -> (usize, usize) {
        if self.is_transposed { (height, width) } else { (width, height) }
    }

    /// From the value of TIFF's tag.
    pub fn of_tiff(value: u16) -> Self {
        Self {
            is_transposed: matches!(value, 5..=8),
            runs_left: matches!(value, 2 | 3 | 6 | 7),
            runs_up: matches!(value, 3 | 4 | 7 | 8),
        }
    }

    /// In degrees anticlockwise: where a line's pixels run, from the right; and where the lines
    /// follow each other, from that.
    pub fn of_cals(pel_path: usize, line_progression: usize) -> Self {
        if !matches!((pel_path, line_progression), (0 | 90 | 180 | 270, 90 | 270)) {
            return Self::default();
        }
        let directions = [pel_path, (pel_path + line_progression) % 360];
        Self {
            is_transposed: matches!(pel_path, 90 | 270),
            runs_left: directions.contains(&180),
            runs_up: directions.contains(&90),
        }
    }

    /// The upright width and height of a picture that is stored in this size.
    pub fn size(self, width: usize, height: usize) -> (usize, usize) {
        if self.is_transposed { (height, width) } else { (width, height) }
    }

    /// Where a stored pixel goes in an upright picture of this size.
    pub fn place(self, x: usize, y: usize, (width, height): (usize, usize)) -> (usize, usize) {
        let (x, y) = self.size(x, y);
        (
            if self.runs_left { width - 1 - x } else { x },
            if self.runs_up { height - 1 - y } else { y },
        )
    }
}
