//! What the commands that answer from some sites have in common: whom they ask, and where the
//! answer goes.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use pdml_portal::Visit;
use pdml_portal::structure::Bill;
use pdml_toolkit::Views;

use crate::failure::Failure;
use crate::tasks::bom::check_apart;
use crate::tasks::portal::Asking;
use crate::{destination, output};

#[derive(clap::Args)]
pub struct Delivery {
    /// A file, a folder or a site's URL, or NAME=SOURCE. Each is one site
    #[arg(long = "from", value_name = "SOURCE", required = true, num_args = 1..)]
    sources: Vec<String>,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the result even if it is incomplete, as when a site fails. It then says so
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    asking: Asking,
}

impl Delivery {
    /// `None` for standard output.
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !["-", "/dev/stdout"].map(Path::new).contains(path))
    }

    /// The format that was given, or else the one that `read` makes of how the file's name ends.
    pub fn format<F>(
        &self,
        given: Option<F>,
        read: impl Fn(&str) -> Option<F>,
    ) -> Result<Option<F>, Failure> {
        let ending = self.file().and_then(|file| Some(file.extension()?.to_str()?.to_lowercase()));
        match ending.as_deref().filter(|_| given.is_none()) {
            None => Ok(given),
            Some(ending @ ("xls" | "xlsm" | "xlsb" | "ods")) => Err(Failure::unusable(format!(
                "pdml does not write .{ending} files. End the name after --output in .xlsx or .csv"
            ))),
            Some(ending) => Ok(read(ending)),
        }
    }

    /// Refuses, before the long work, a place where the answer must not go.
    pub fn check(&self, is_workbook: bool) -> Result<(), Failure> {
        match self.file() {
            Some(file) => check_apart(file, &self.sources),
            None if is_workbook && io::stdout().is_terminal() => {
                Err(Failure::unusable("a workbook is not text. Name a file with --output"))
            }
            None => Ok(()),
        }
    }

    /// Text on the screen is no download: it shows what came, and names what did not.
    pub fn may_be_partial(&self, is_text: bool) -> bool {
        self.partial || is_text && self.file().is_none()
    }

    /// For a command that reads the files in a way of its own, whose index no other may take.
    pub fn keep_no_index(&mut self) {
        self.asking.keeps_no_index = true;
    }

    pub async fn ask<T>(
        &self,
        views: Views,
        ask: impl AsyncFnOnce(&Visit) -> T,
    ) -> Result<T, Failure> {
        let (portal, opened) = self.asking.open(&self.sources, views).await?;
        let answer = ask(&portal.visit().await?).await;
        // Its idle connections would hold up the sites' end.
        drop(portal);
        opened.close().await;
        Ok(answer)
    }

    pub fn write(&self, bytes: Vec<u8>) -> Result<(), Failure> {
        let Some(file) = self.file() else { return output::print(bytes) };
        destination::replace(file, &bytes).map_err(|error| {
            Failure::unusable(format!("{} cannot be written: {}", file.display(), error.kind()))
        })
    }

    /// Writes it with its warnings, and fails if it is not whole. `noun` is what it is called then.
    pub fn hand_over(&self, bill: Bill, noun: &str) -> Result<(), Failure> {
        let Bill { bytes, warnings, lacks, cycles, unresolved } = bill;
        self.write(bytes)?;
        warnings.iter().for_each(output::warn);
        let faults = [cycles, unresolved].concat();
        if !lacks.is_empty() {
            let faults = [lacks, faults].concat().join(" ");
            return Err(Failure::incomplete(format!("the {noun} is incomplete. {faults}")));
        }
        if faults.is_empty() { Ok(()) } else { Err(Failure::invalid(faults.join(" "))) }
    }
}
