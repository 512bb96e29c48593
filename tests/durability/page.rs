//! The page of limits says what the code does.

use std::fs;
use std::path::Path;

const CRATES: [&str; 6] =
    ["adapters/src", "cli", "geometry/src", "library/src", "portal/src", "toolkit/src"];
/// A constant whose name starts so is a limit.
const SIGNS: [&str; 5] = ["MOST", "LARGEST", "LONGEST", "DEEPEST", "SLOWEST"];
/// The page does not list these, which only shape how a thing is worded, drawn or divided.
const UNLISTED: &str = include_str!("unlisted.txt");

/// Each constant as `module::NAME`, with what it is set to.
fn constants(path: &Path, module: &str, found: &mut Vec<(String, String)>) {
    for entry in fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = entry.file_stem().unwrap().to_str().unwrap();
        let module = if stem == "mod" { module.to_owned() } else { format!("{module}::{stem}") };
        if entry.is_dir() {
            constants(&entry, &module, found);
        } else if entry.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&entry).unwrap();
            found.extend(text.lines().filter_map(|line| {
                let (name, rest) = line.split_once("const ")?.1.split_once(": ")?;
                Some((format!("{module}::{name}"), rest.split_once(" = ")?.1.to_owned()))
            }));
        }
    }
}

/// In bytes, in milliseconds, or a count. Reads `32 << 20`, `Duration::from_mins(2)` and `32 MB`.
fn amount(text: &str) -> u64 {
    let text = text.replace([',', '_'], "").to_lowercase().replace("<< ", "shift");
    let words = text.split(|it: char| !it.is_ascii_alphanumeric());
    let factor = |word: &str| match word.trim_start_matches("from").trim_end_matches('s') {
        "kb" | "shift10" => 1 << 10,
        "shift17" => 1 << 17,
        "mb" | "megabyte" | "shift20" => 1 << 20,
        "gb" | "shift30" => 1 << 30,
        "sec" | "second" => 1_000,
        "min" | "minute" => 60_000,
        "hour" => 3_600_000,
        "day" => 86_400_000,
        other => other.parse().unwrap_or(1),
    };
    words.map(factor).product()
}

#[test]
fn every_limit_is_on_the_page_with_its_value() {
    let (root, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")), Vec::new());
    for name in CRATES {
        constants(&root.join(name), &format!("::{}", name.trim_end_matches("/src")), &mut found);
    }
    let mut take = |name: &str| {
        let named: Vec<_> =
            found.extract_if(.., |it| it.0.ends_with(&format!("::{name}"))).collect();
        assert_eq!(named.len(), 1, "{name} must name one constant, and names {named:?}");
        named[0].1.clone()
    };
    let page = fs::read_to_string(root.join("docs/limits.md")).unwrap();
    for row in page.lines().filter(|line| line.ends_with("` |") && line.contains("::")) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let name = cells[4].trim_matches('`');
        // A name may end in its unit.
        let value = format!("{} {}", take(name), name.rsplit(['_', ':']).next().unwrap());
        assert_eq!(amount(cells[2]), amount(&value), "the page has {row}, and the code {value}");
    }
    for name in UNLISTED.lines() {
        take(name);
    }
    found.retain(|(name, _)| SIGNS.iter().any(|sign| name.contains(&format!("::{sign}"))));
    assert!(found.is_empty(), "add these to docs/limits.md, or to unlisted.txt: {found:#?}");
}
