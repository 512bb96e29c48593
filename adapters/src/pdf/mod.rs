//! The text of a site's PDFs.
//!
//! Each is read by a process of its own. A PDF is a program of sorts, which may loop, recurse or
//! fill the memory, and a thread could not be stopped from that.

mod extraction;

use std::fs::File;
use std::io;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use extraction::extract;
use pdml_toolkit::wording::counted;

use crate::index::{IndexError, Loader};
use crate::reader::{Place, Report};
use crate::server::resolve;
use crate::settings::Settings;

/// The hidden command of this program that calls [`extract`].
pub const COMMAND: &str = "pdf-text";

const LARGEST_PDF: u64 = 256 << 20;
const USUAL_SECONDS: u32 = 60;
const PROCESSES: usize = 4;

/// Each page's text, or `None` for one that cannot be read. Or else why there are no pages.
type Pages = Result<Vec<Option<String>>, String>;

/// Indexes the PDFs that the records offer, if the settings ask for that.
pub(crate) fn index(
    source: &Path,
    settings: &Settings,
    loader: &Loader,
    report: &mut Report,
) -> Result<(), IndexError> {
    if !settings.index_text {
        return Ok(());
    }
    let seconds = settings.seconds_per_pdf.map_or(USUAL_SECONDS, NonZeroU32::get);
    let processes = std::thread::available_parallelism().map_or(1, usize::from).min(PROCESSES);
    let (mut files, mut all_pages) = (0, 0);
    for names in loader.begin_text()?.chunks(processes) {
        let outcomes: Vec<Pages> = std::thread::scope(|scope| {
            let threads: Vec<_> =
                names.iter().map(|name| scope.spawn(move || read(source, name, seconds))).collect();
            let failed = |_| Err("its reader failed".to_owned());
            threads.into_iter().map(|thread| thread.join().unwrap_or_else(failed)).collect()
        });
        for (name, outcome) in names.iter().zip(outcomes) {
            if let Some(cause) = complaint(&outcome) {
                report.warn(Place::file(name), cause);
            }
            let before = all_pages;
            for (number, text) in (1..).zip(outcome.unwrap_or_default()) {
                if let Some(text) = text.filter(|text| has_words(text)) {
                    loader.add_page(name, number, &text)?;
                    all_pages += 1;
                }
            }
            files += usize::from(all_pages > before);
        }
    }
    report.text = Some(format!("{} of {}", counted(all_pages, "page"), counted(files, "PDF")));
    loader.end_text()
}

fn has_words(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

fn complaint(outcome: &Pages) -> Option<String> {
    const ALL: &str = "its text cannot be searched";
    let pages = match outcome {
        Ok(pages) => pages,
        Err(cause) => return Some(format!("{ALL}: {cause}")),
    };
    let unread = pages.iter().filter(|page| page.is_none()).count();
    match pages.iter().position(Option::is_none) {
        Some(first) => Some(format!(
            "{unread} of its {} cannot be read or searched, from page {}. Save it again as a PDF",
            counted(pages.len(), "page"),
            first + 1
        )),
        None if pages.iter().flatten().any(|text| has_words(text)) => None,
        None => Some(format!("{ALL}: it has none, as a scan has not. Give it a text layer by OCR")),
    }
}

fn read(source: &Path, name: &str, seconds: u32) -> Pages {
    let path = resolve(source, name).ok().flatten();
    let path = path.ok_or("the site has no such file. Check the location in its record")?;
    let file =
        File::open(path).map_err(|error| format!("it cannot be opened ({})", error.kind()))?;
    if file.metadata().is_ok_and(|it| it.len() > LARGEST_PDF) {
        return Err(format!("it has over {} MB. Divide it", LARGEST_PDF >> 20));
    }
    let output = own_program().and_then(|program| {
        let mut command = Command::new(program);
        command.args([COMMAND, &seconds.to_string()]).stdin(file).stderr(Stdio::null()).output()
    });
    let output = output.map_err(|error| format!("its reader cannot be started ({error})"))?;
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| Err(extraction::DAMAGED.to_owned()))
}

/// On Linux, even after an upgrade has replaced its file.
fn own_program() -> io::Result<PathBuf> {
    let running = Path::new("/proc/self/exe");
    if running.exists() { Ok(running.to_owned()) } else { std::env::current_exe() }
}
