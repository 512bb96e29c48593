//! Follows the pages of one answer, and keeps account of what they lack.

use std::collections::HashSet;

use pdml_toolkit::Document;
use pdml_toolkit::protocol::Answer;

use super::Failure;
use super::client::shortened;

const MOST_EMPTY_PAGES: usize = 1_000;

#[derive(Default)]
pub(crate) struct Paging {
    pub records: usize,
    /// What the answer lacks. It follows the site's name in a sentence.
    pub lack: Option<String>,
    pub warnings: Vec<String>,
    /// Why the site did not answer, and when it gave the answer that stands in.
    pub stale: Option<(Failure, i64)>,
    cursors: HashSet<String>,
    has_passed_over: bool,
    /// Whether the site's words and counts go to the log alone, since they may be of hidden records.
    is_discreet: bool,
}

impl Paging {
    pub(super) fn new(is_discreet: bool) -> Self {
        Self { is_discreet, ..Self::default() }
    }

    /// Takes note of a page, and gives the cursor of the next unless `most` records have come.
    pub(super) fn turn(
        &mut self,
        site: &str,
        page: &Answer,
        most: usize,
    ) -> Result<Option<String>, Failure> {
        self.records += page.documents.iter().map(Document::record_count).sum::<usize>();
        if let Some(lack) = &page.incomplete {
            let words =
                if self.is_discreet { String::new() } else { format!(": {}", shortened(lack)) };
            self.lack = Some(format!("says that its data is incomplete{words}"));
        }
        for warning in page.documents.iter().flat_map(Document::warnings) {
            // A line of an answer means nothing to a reader, who never sees the answer.
            let mut warning = warning.clone();
            warning.line = None;
            let cause = shortened(&warning.to_string());
            if !self.is_discreet {
                self.warnings.push(cause);
            } else if !self.has_passed_over {
                tracing::warn!(site, cause, "some of a site's answer was passed over");
            }
            self.has_passed_over = true;
        }
        let count = self.records;
        let endless = |cause: &str| Err(Failure::Unreadable(cause.to_owned()));
        match (&page.next, page.total) {
            // A record that was passed over has a warning, and is not counted.
            (None, Some(total)) if count < total && !self.has_passed_over => {
                self.lack = Some(if self.is_discreet {
                    "sent fewer records than it announced".to_owned()
                } else {
                    format!("sent {count} of the {total} records that it announced")
                });
            }
            (None, _) => {}
            (Some(_), _) if count >= most => {
                self.lack = Some("has more records than one answer may take".to_owned());
            }
            (Some(cursor), _) if !self.cursors.insert(cursor.clone()) => {
                return endless("its pages go round in a circle");
            }
            (Some(_), _) if self.cursors.len() > count + MOST_EMPTY_PAGES => {
                return endless("its pages are empty and do not end");
            }
            (cursor, _) => return Ok(cursor.clone()),
        }
        Ok(None)
    }
}
