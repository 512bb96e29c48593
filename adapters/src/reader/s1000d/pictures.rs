//! Finds the files of a figure's sheets.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What a browser shows, the best first. An SVG picture may hold hotspots.
const SHOWN: [&str; 6] = ["svg", "png", "jpg", "jpeg", "gif", "webp"];

/// The source's files, by their names in upper case without folder and extension.
pub struct Pictures<'a>(HashMap<String, Vec<&'a str>>);

/// The files of one sheet.
pub struct Sheet<'a> {
    /// The best that a browser shows.
    pub shown: Option<&'a str>,
    pub others: Vec<&'a str>,
}

impl<'a> Pictures<'a> {
    pub fn new(names: impl Iterator<Item = &'a (String, PathBuf)>) -> Self {
        let mut by_stem = HashMap::<_, Vec<_>>::new();
        for (name, _) in names.filter(|(name, _)| extension(name) != "xml") {
            by_stem.entry(stem(name)).or_default().push(name.as_str());
        }
        Self(by_stem)
    }

    /// The files named after the control number or as the DOCTYPE says. Of each format, the one
    /// nearest to the module.
    pub fn of(&self, number: &str, declared: Option<&str>, module: &str) -> Sheet<'a> {
        let stems = [Some(number.to_uppercase()), declared.map(stem)];
        let mut files: Vec<&str> =
            stems.iter().flatten().filter_map(|stem| self.0.get(stem)).flatten().copied().collect();
        let rank = |name: &str| SHOWN.iter().position(|shown| *shown == extension(name));
        files.sort_by_cached_key(|name| {
            let shared = name.split('/').zip(module.split('/')).take_while(|(a, b)| a == b).count();
            (rank(name).unwrap_or(SHOWN.len()), extension(name), usize::MAX - shared)
        });
        files.dedup_by_key(|name| extension(name));
        let shown = files.first().copied().filter(|name| rank(name).is_some());
        files.retain(|name| rank(name).is_none());
        Sheet { shown, others: files }
    }
}

fn stem(name: &str) -> String {
    let name = name.rsplit(['/', '\\']).next().unwrap_or(name);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_uppercase()
}

fn extension(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
