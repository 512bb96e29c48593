//! Drafts a `site.toml` from what a source holds.
//!
//! The draft is all comments, so that it changes nothing until someone edits it.

mod database;
mod drawings;
mod findings;
mod library;
mod tables;
mod text;

use std::path::Path;

use pdml_toolkit::Views;

use crate::reader::ReadError;
use findings::{Findings, Outcome};
use text::Text;

pub struct Proposal {
    /// The text of `site.toml`.
    pub text: String,
    /// How many files and sheets are read as they are.
    pub read: usize,
    /// How many are left out, or keep the whole source from being read.
    pub unread: usize,
}

/// Describes a file or folder as it is read with no settings, whether or not it has some.
pub fn propose(source: &Path, views: &Views) -> Result<Proposal, ReadError> {
    let findings = Findings::of(source, views)?;
    let mut text = Text::default();
    preamble(&mut text);
    for finding in findings.tables.iter().filter(|it| !drawings::is_picture_left_out(it)) {
        text.gap();
        tables::describe(finding, &findings, &mut text);
    }
    library::describe(&findings, &mut text);
    passed_over(&findings, &mut text);
    drawings::describe(&findings, &mut text);
    let has_database = database::describe(&findings, &mut text);
    tables::reference(&findings, has_database, &mut text);

    let read = findings.tables.iter().filter(|it| matches!(it.outcome, Outcome::Read(_))).count();
    let unread = findings.tables.iter().filter(|it| it.outcome.is_fault()).count();
    Ok(Proposal { text: text.into(), read, unread })
}

fn preamble(text: &mut Text) {
    text.note(
        "The settings of this site. As it stands, this file changes nothing. To use a setting, \
         remove the \"# \" before it and before the [headings] above it. Then run `pdml site check`.",
    );
    text.gap();
    text.note("What the site holds, in a sentence for the portal's readers.");
    text.setting("description = \"\"");
    text.gap();
    text.note(
        "The distribution statement, A to F, of every record that has none of its own. A shared \
         portal shows anonymous readers only what is marked A.",
    );
    text.setting("distribution = \"\"");
}

fn passed_over(findings: &Findings, text: &mut Text) {
    const NAMED: usize = 20;
    if !findings.passed_over.is_empty() {
        text.gap();
        text.note("Passed over:");
    }
    for place in findings.passed_over.iter().take(NAMED) {
        text.detail(place);
    }
    if let more @ 1.. = findings.passed_over.len().saturating_sub(NAMED) {
        text.detail(format_args!("and {more} more"));
    }
}
