//! Semantic documents: suppliers' web pages that say what their tables mean.

use std::fs::File;
use std::io::Read;

use pdml_library::capture::{self, LARGEST_PAGE_MB, Page, Remark, Weight, may_be_semantic};
use pdml_library::check::Finding;

use super::records::{self, Tally};
use crate::reader::{Input, Place, ReadError, Reader, Reading, Run};

pub struct SemanticReader;

impl Reader for SemanticReader {
    fn claims(&self, input: &Input, _: &Run) -> bool {
        let is_named = ["html", "htm", "xhtml"].contains(&&*input.extension());
        // Byte-order marks and the zeros of UTF-16 aside.
        let is_markup = input.head.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<');
        // Styles may push the semantic part far down. A pipe cannot be read twice.
        let whole = || {
            let file = input.path.is_file().then(|| File::open(&input.path).ok()).flatten();
            let mut bytes = Vec::new();
            file.is_some_and(|it| {
                it.take((LARGEST_PAGE_MB as u64) << 20).read_to_end(&mut bytes).is_ok()
            }) && may_be_semantic(&bytes)
        };
        (is_named || input.alone && is_markup) && may_be_semantic(&input.head)
            || is_named && whole()
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        let place = Place::file(&input.name);
        let refusal =
            |cause: String| ReadError::Other(format!("{place}: {}", super::one_line(&cause)));
        let page = Page::read(&input.into_bytes()?).map_err(refusal)?;
        let Some(semantics) = page.semantics().map_err(refusal)? else {
            if page.has_anchors() {
                let cause = "the page has anchors, and no semantic part. If an editor stripped \
                             its script, put that back, or capture the page again";
                run.report.leave_out(place, cause);
            } else {
                run.report.passed_over.push(place);
            }
            return Ok(());
        };
        let folder = place.file.rsplit_once('/').map_or("", |it| it.0);
        let reading = capture::Reading::of(&page, semantics, folder);
        if let Some(remark) = reading.remarks.iter().find(|it| it.weight == Weight::Unreadable) {
            let row = remark.row.map(|row| format!("row {row}: ")).unwrap_or_default();
            return Err(refusal(format!("{row}{}", reading.wording_of(remark))));
        }
        for remark in &reading.remarks {
            let at = Place { row: remark.row, ..place.clone() };
            let cause = super::one_line(&reading.wording_of(remark));
            if remark.weight == Weight::LeftOut {
                run.report.leave_out(at, cause);
            } else {
                run.report.warn(at, cause);
            }
        }
        // Whoever selects from a family must know that it lacks rows.
        let lack = |remark: &Remark| {
            Finding::error(reading.families[remark.family?].id.as_ref(), "", "").into()
        };
        let left_out = reading.remarks.iter().filter(|it| it.weight == Weight::LeftOut);
        let lacks: Vec<Finding> = left_out.filter_map(lack).collect();
        let mut library = reading.library;
        library.disagreements.extend(super::unread(lacks.iter()));

        let parts = records::publish(&library, &place, true, run)?;
        let format = format!("a semantic document in {}", page.encoding());
        let read = Reading { place, kind: "parts library", format, ..Reading::default() };
        run.report.read.push(Tally::of(&library, &parts, |_| true).told(read));
        Ok(())
    }
}
