//! JEDMICS index files: RST, and the older DLF.

mod images;
mod links;
mod records;
mod row;

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::error::quoted;
use super::{Input, Place, ReadError, Reader, Reading, Run};
use images::Images;
use links::Link;
use row::{Image, Layout, Row};

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(IndexReader::default())]
}

#[derive(Default)]
struct IndexReader {
    /// They take the markings of their documents' images, which another file may list.
    links: Vec<Link>,
    markings: links::Markings,
    offered: HashSet<String>,
}

impl Reader for IndexReader {
    fn claims(&self, input: &Input, _: &Run) -> bool {
        // A table may have a VERSION column, and reStructuredText shares the extension.
        input.head.contains(&b'|')
            && Layout::of(&decoded(&input.head).0, &input.extension()).is_some()
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        let (place, extension, alone) = (Place::file(&input.name), input.extension(), input.alone);
        let bytes = input.into_bytes()?;
        let (text, encoding) = decoded(&bytes);
        let layout = Layout::of(&text, &extension).unwrap_or(Layout::Dlf);
        let Sorted { images, links, unused } = sort(&text, layout, &place, run)?;

        let stated: Vec<String> = images.iter().map(|(_, image)| image.path()).collect();
        let found = Images::of(run.files).find(&place.file, &stated);
        for (((number, image), stated), file) in images.iter().zip(&stated).zip(found) {
            match &file {
                Ok((name, _)) => drop(self.offered.insert(name.clone())),
                Err(_) if alone => {}
                Err(cause) => {
                    let cause = format!("its image {} {cause}", quoted(stated));
                    run.report.warn(place.at_row(*number), cause);
                }
            }
            let marking = image.whole_marking(run.settings.distribution.as_deref());
            self.markings.entry(image.document().key()).or_default().insert(marking.clone());
            self.links.extend(Link::to_accompanying(image));
            let mut records = records::of(image, &marking, file.ok()).into_iter();
            records.try_for_each(|record| run.sink.record(record))?;
        }
        if alone && !images.is_empty() {
            let cause = "its images are not offered. Give their folder as the source";
            run.report.warn(place.clone(), cause);
        }
        run.report.read.push(Reading {
            place,
            kind: "JEDMICS index",
            format: format!("{layout}, {} text", encoding.name()),
            rows: images.len() + links.len(),
            ignored_columns: unused.into_iter().collect(),
            ..Reading::default()
        });
        self.links.extend(links);
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        run.report.passed_over.retain(|place| !self.offered.contains(&place.file));
        let mut seen = HashSet::new();
        let records = self.links.iter().map(|link| link.record(&self.markings));
        records.filter(|it| seen.insert(it.clone())).try_for_each(|it| run.sink.record(it))
    }
}

/// The rows of one file, by what they give.
#[derive(Default)]
struct Sorted<'a> {
    /// Each with its number in the file.
    images: Vec<(usize, Image<'a>)>,
    links: Vec<Link>,
    /// The types of row for which no view has a place.
    unused: BTreeSet<String>,
}

fn sort<'a>(
    text: &'a str,
    layout: Layout,
    place: &Place,
    run: &mut Run,
) -> Result<Sorted<'a>, ReadError> {
    let (mut sorted, mut first_rows) = (Sorted::default(), HashMap::new());
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1A}', '\0']);
    let end = if text.contains('\n') { '\n' } else { '\r' };
    for (line, number) in text.split_inclusive(end).zip(1..) {
        if line.trim().is_empty() {
            continue;
        }
        let row = Row::new(line, layout);
        if !line.ends_with(['\r', '\n']) && !row.is_whole(layout) {
            return Err(ReadError::Unreadable {
                place: place.at_row(number),
                cause: "the file ends in the middle of this row".to_owned(),
                fix: "Export or copy it again".to_owned(),
            });
        }
        let taken = match row.kind().as_str() {
            "VERSION" | "COMMENT" => Ok(()),
            kind @ ("WSC" | "DRFLD" | "DRREL" | "TDAC" | "DATASET" | "DSIMG" | "DSWSI"
            | "DSSOL" | "DSWSC") => {
                sorted.unused.insert(format!("{kind} rows"));
                Ok(())
            }
            "IMAGE" => match *first_rows.entry(line.trim()).or_insert(number) {
                first if first < number => Err(format!("it repeats row {first}")),
                _ => Image::new(row).map(|image| sorted.images.push((number, image))),
            },
            "PARTN" => Link::of_part(&row).map(|link| sorted.links.push(link)),
            "RLTNSHP" => Link::of_relationship(&row).map(|link| sorted.links.push(link)),
            other => Err(format!("{} is not a type of row", quoted(other))),
        };
        if let Err(cause) = taken {
            run.report.leave_out(place.at_row(number), cause);
        }
    }
    Ok(sorted)
}

/// The format names no encoding, and an editor may have saved the file again.
fn decoded(bytes: &[u8]) -> (Cow<'_, str>, &'static Encoding) {
    match UTF_8.decode(bytes) {
        (_, encoding, true) if Encoding::for_bom(bytes).is_none() && encoding == UTF_8 => {
            (WINDOWS_1252.decode(bytes).0, WINDOWS_1252)
        }
        (text, encoding, _) => (text, encoding),
    }
}
