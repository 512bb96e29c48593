//! The sound inputs that mutation starts from.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use pdml_toolkit::{Document, Views};

pub static VIEWS: LazyLock<Views> =
    LazyLock::new(|| Views::built_in().expect("the built-in views should compile"));

/// Documents in every view, cut to two records of each kind so that they are quick to read.
pub static EXCERPTS: LazyLock<Vec<Document>> = LazyLock::new(|| {
    let excerpt = |xml: &Vec<u8>| {
        let document = VIEWS.read(xml).expect("the demo's documents should be sound");
        let (mut content, mut counts) = (document.content().clone(), HashMap::new());
        content.lines.clear();
        content
            .records
            .retain(|it| *counts.entry(it.entity).and_modify(|n| *n += 1).or_insert(1) <= 2);
        Document::of(document.view(), content)
    };
    let documents = [files("demo", &["xml"]), files("fuzz/samples/views", &["xml"])];
    documents.concat().iter().map(excerpt).collect()
});

/// The files with those extensions, at any depth under a folder of the repository.
pub fn files(folder: &str, extensions: &[&str]) -> Vec<Vec<u8>> {
    let mut paths = paths_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder));
    paths.retain(|path| path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no samples");
    paths.iter().map(|path| fs::read(path).expect("a sample should be readable")).collect()
}

fn paths_under(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flatten().flat_map(|entry| paths_under(&entry.path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}
