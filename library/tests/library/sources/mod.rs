//! Where a library comes from: descriptions, exchange files and several sites.

mod cells;
mod checking;
mod corpus;
mod describing;
mod exchanging;
mod implying;
mod joining;

use pdml_library::check::{Finding, check};
use pdml_library::description::{Description, Grid};
use pdml_library::model::{Family, Library};
use pdml_library::part21;
use pdml_library::parts::Parts;

/// Lines of cells between commas, or between bars if it has any. Quotes protect commas.
fn grid(text: &str) -> Grid {
    let between = if text.contains('|') { '|' } else { ',' };
    let cells = |line: &str| {
        let mut is_quoted = false;
        let cells = line.split(move |c| {
            is_quoted ^= c == '"' && between == ',';
            c == between && !is_quoted
        });
        cells.map(|it| if between == ',' { it.trim_matches('"') } else { it }.to_owned()).collect()
    };
    text.lines().map(cells).collect()
}

/// With the findings of building and of checking. Every file is the one table.
fn built(description: &str, table: &str) -> (Library, Vec<String>) {
    let (library, findings) =
        Description::parse(description).unwrap().build(&mut |_| Ok(grid(table)));
    let findings = findings.into_iter().chain(check(&library));
    let findings = findings.map(|it: Finding| it.to_string()).collect();
    (library, findings)
}

fn family<'a>(library: &'a Library, name: &str) -> &'a Family {
    let found = library.find_families(name);
    assert_eq!(found.len(), 1, "{name}");
    found[0]
}

/// Each part's values of those properties, with `-` for one that is absent.
fn values(library: &Library, name: &str, words: &str) -> Vec<String> {
    let parts = Parts::of(library, family(library, name));
    assert_eq!(parts.faults, [""; 0]);
    let line = |part| {
        let texts =
            words.split(' ').map(|word| parts.text(part, word).unwrap_or_else(|| "-".to_owned()));
        texts.collect::<Vec<_>>().join(" ")
    };
    parts.parts.iter().map(line).collect()
}

/// Gives the file.
fn assert_reads_back(library: &Library) -> String {
    let file = part21::write(library);
    let (read, findings) = part21::read(file.as_bytes()).unwrap();
    assert_eq!(findings, []);
    for (own, other) in library.families.values().zip(read.families.values()) {
        assert_eq!(own, other);
    }
    for (own, other) in library.properties.values().zip(read.properties.values()) {
        assert_eq!(own, other);
    }
    assert!(read == *library && file.is_ascii() && part21::is_library(file.as_bytes()));
    file
}

#[track_caller]
fn assert_found(findings: &[String], expected: &[&str]) {
    for words in expected {
        assert!(findings.iter().any(|it| it.contains(words)), "{words} is not in {findings:#?}");
    }
    assert_eq!(findings.len(), expected.len(), "{findings:#?}");
}
