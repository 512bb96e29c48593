//! STEP files (ISO 10303-21).
//!
//! [`part21`] knows the syntax, and [`model`] what one file says of its products. A [`Set`] joins
//! the files, [`identity`] decides which of their products are one part, and [`records`] writes them.

mod documents;
mod entities;
mod identity;
pub(super) mod marking;
mod model;
mod quantity;
mod records;
mod references;
mod set;
mod usages;

use std::collections::HashSet;
use std::path::PathBuf;

use pdml_toolkit::part21;

use super::{Input, ReadError, Reader, Run};
pub(super) use entities::plain;
use references::{Finder, is_step_name};
use set::Set;

pub(super) fn readers() -> Vec<Box<dyn Reader>> {
    vec![Box::new(StepReader::default())]
}

#[derive(Default)]
struct StepReader {
    set: Set,
    /// The file that is the whole source.
    alone: Option<PathBuf>,
}

impl Reader for StepReader {
    /// In a folder the name decides, so that `door.stp.bak` is passed over.
    fn claims(&self, input: &Input, _: &Run) -> bool {
        is_step_name(&input.name)
            || (input.alone || input.extension().is_empty())
                && input.head.contains(&b';')
                && part21::begins(&input.head)
    }

    fn read(&mut self, input: Input, run: &mut Run) -> Result<(), ReadError> {
        self.alone = input.alone.then(|| input.path.clone());
        self.set.add(input, run).map(drop)
    }

    fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        if self.set.files.is_empty() {
            return Ok(());
        }
        let finder = Finder::new(run.files, self.alone.as_deref());
        self.set.follow_references(&finder, run)?;
        let parts = identity::settle(&mut self.set, &mut run.report);
        records::Writer::new(&self.set, &finder, run).write(&parts)?;
        let offered: HashSet<_> = self.set.attached.values().map(|(name, _)| name).collect();
        run.report.passed_over.retain(|place| !offered.contains(&place.file));
        Ok(())
    }
}
