//! DLA's PUB LOG files.
//!
//! Six files describe an item, and only one has its supply class. So those are read first and
//! sorted by NIIN on disk, which gives one record for each item. The rest stream straight through.

mod delimited;
mod faults;
mod file;
mod item;
mod layout;
mod niin;
mod records;
mod row;
mod sorter;

use std::io::BufReader;

use indicatif::{ProgressBar, ProgressStyle};

use super::{Input, ReadError, Reader, Reading, Run, Sink};
use delimited::{Cells, Delimited};
use faults::Faults;
use file::DataFile;
use niin::Classes;
use row::Row;
use sorter::Sorter;

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(PubLogReader::default())]
}

#[derive(Default)]
struct PubLogReader {
    files: Vec<DataFile>,
}

impl Reader for PubLogReader {
    fn claims(&self, input: &Input, run: &Run) -> bool {
        file::is_of_the_set(input, run.settings)
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        for file in file::data_files(input, run)? {
            // An archive is often kept beside what was unpacked from it.
            match self.files.iter().find(|other| other.has_the_bytes_of(&file)) {
                Some(other) => {
                    let cause = format!("this is a copy of {}, so it adds nothing", other.place);
                    run.report.warn(file.place, cause);
                }
                None => self.files.push(file),
            }
        }
        Ok(())
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        let mut files = std::mem::take(&mut self.files);
        if files.is_empty() {
            return Ok(());
        }
        files.sort_by_key(|file| file.header.layout.subject);
        let (about_items, others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|file| file.header.layout.subject.is_about_items());

        let (mut sorter, mut classes) = (Sorter::default(), Classes::default());
        for file in &about_items {
            read_rows(file, run, |row, _| records::note(row, &mut sorter, &mut classes))?;
        }
        classes.sort();
        let bar = progress("Joining items".to_owned(), sorter.len());
        sorter.each_item(&bar, |item| item.emit(&classes, run.sink))?;
        drop(bar);
        for file in &others {
            read_rows(file, run, |row, sink| records::emit(row, &classes, sink))?;
        }
        Ok(())
    }
}

fn read_rows(
    file: &DataFile,
    run: &mut Run,
    mut take: impl FnMut(&mut Row, &mut dyn Sink) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (header, bar) = (&file.header, progress(file.place.to_string(), file.size));
    let mut faults = Faults::new(file.place.clone());
    let mut rows = 0;
    file.with_bytes(|bytes| {
        let bytes = BufReader::with_capacity(1 << 16, bar.wrap_read(bytes));
        let mut text = Delimited::new(bytes, header.separator);
        let mut cells = Cells::default();
        let damaged = |damage: delimited::Damage| damage.in_file(&file.place);
        while text.next(&mut cells).map_err(damaged)? {
            let mut row = Row::new(&cells, file, &mut faults);
            if row.fits_the_header()? {
                take(&mut row, run.sink)?;
                rows += usize::from(!row.is_left_out());
            }
        }
        Ok(())
    })?;
    faults.add_to(&mut run.report);
    run.report.read.push(Reading { place: file.place.clone(), rows, ..header.reading() });
    Ok(())
}

/// Drawn on standard error, only if that is a terminal, and wiped when it is dropped.
fn progress(message: String, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%, {eta} left");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_message(message)
}
