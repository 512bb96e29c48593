//! Paths within the archive, which any file system takes and keeps apart.

use std::collections::{HashMap, HashSet};

/// Leaves room for the folder that the archive is unpacked in, under Windows' 260 characters.
const LONGEST_STEM: usize = 80;
const LONGEST_EXTENSION: usize = 10;

/// The paths that are taken.
#[derive(Default)]
pub(super) struct Names {
    /// In lower case, since most desktops do not tell `a` from `A`.
    taken: HashSet<String>,
    /// How often each path has been wanted.
    wanted: HashMap<String, usize>,
}

impl Names {
    /// A new path in `folder`. It needs no escaping in a link or in a list of checksums.
    pub fn give(&mut self, folder: &str, stem: &str, extension: &str) -> String {
        let stem = safe(stem);
        let letters = extension.chars().filter(char::is_ascii_alphanumeric);
        let extension = letters.take(LONGEST_EXTENSION).collect::<String>().to_lowercase();
        let ending = if extension.is_empty() { extension } else { format!(".{extension}") };
        let mut path = format!("{folder}/{stem}{ending}");
        let count = self.wanted.entry(path.to_lowercase()).or_insert(1);
        while !self.taken.insert(path.to_lowercase()) {
            *count += 1;
            path = format!("{folder}/{stem}_{count}{ending}");
        }
        path
    }
}

/// What follows the last dot of a file's own name.
pub(super) fn extension(path: &str) -> &str {
    let own = path.rsplit(['/', '\\']).next().unwrap_or_default();
    own.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// With no dots, a stem is never hidden, a way up, or a device with an extension.
fn safe(stem: &str) -> String {
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    let mut stem = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    stem.truncate(LONGEST_STEM);
    let is_device = matches!(
        stem.to_uppercase().as_bytes(),
        b"CON"
            | b"PRN"
            | b"AUX"
            | b"NUL"
            | [b'C', b'O', b'M', b'0'..=b'9']
            | [b'L', b'P', b'T', b'0'..=b'9']
    );
    // A command would take a leading dash for an option.
    if is_device || stem.is_empty() || stem.starts_with('-') { format!("_{stem}") } else { stem }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn any_number_gives_a_safe_path_of_its_own() {
        let mut names = Names::default();
        for (stem, extension, path) in [
            ("..", "", "d/_"),
            ("../../etc/passwd", "TIF", "d/etc_passwd.tif"),
            ("C:\\x", "p df", "d/C_x.pdf"),
            ("nul", "pdf", "d/_nul.pdf"),
            ("COM1.", "pdf", "d/_COM1.pdf"),
            ("-rf", "pdf", "d/_-rf.pdf"),
            ("ab", "pdf", "d/ab.pdf"),
            ("ab_2", "pdf", "d/ab_2.pdf"),
            ("AB", "PDF", "d/AB_3.pdf"),
            ("図面", "", "d/__2"),
        ] {
            assert_eq!(names.give("d", stem, extension), path);
        }
        assert_eq!(names.give("d", &"x".repeat(300), &"y".repeat(300)).len(), 93);
    }
}
