//! The process that reads one PDF.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use pdf_extract::{Document, PlainTextOutput, output_doc_page};

use super::{LARGEST_PDF, Pages};

pub(super) const DAMAGED: &str = "it is damaged, or no PDF. Save it again as one";

const MOST_TEXT: usize = 32 << 20;
const MOST_MEMORY: usize = 1 << 30;
const GLANCE: Duration = Duration::from_millis(20);

/// Reads a PDF from standard input, writes its pages as JSON, and ends the process. It keeps to its
/// own limits, so that it ends even if the site is killed.
pub fn extract(seconds: u32) -> ! {
    let (began, (sender, receiver)) = (Instant::now(), std::sync::mpsc::channel());
    std::thread::spawn(move || {
        drop(sender.send(catch_unwind(pages).unwrap_or_else(|_| Err(DAMAGED.to_owned()))));
    });
    let outcome: Pages = loop {
        if let Ok(outcome) = receiver.recv_timeout(GLANCE) {
            break outcome;
        } else if began.elapsed() > Duration::from_secs(seconds.into()) {
            break Err(format!(
                "it takes over {seconds} s to read. If it is only long, raise seconds_per_pdf in \
                 site.toml"
            ));
        } else if memory().is_some_and(|bytes| bytes > MOST_MEMORY) {
            break Err(format!("it takes over {} MB to read. Divide it", MOST_MEMORY >> 20));
        }
    };
    let json = serde_json::to_vec(&outcome).unwrap_or_default();
    let written = io::stdout().write_all(&json).and_then(|()| io::stdout().flush());
    std::process::exit(written.is_err().into())
}

fn pages() -> Pages {
    let mut bytes = Vec::new();
    io::stdin().take(LARGEST_PDF).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    let locked = || "it needs a password. Offer a copy that has none".to_owned();
    let document = Document::load_mem(&bytes).map_err(|_| {
        let is_locked = memchr::memmem::find(&bytes, b"/Encrypt").is_some();
        if is_locked { locked() } else { DAMAGED.to_owned() }
    })?;
    drop(bytes);
    // One that opens without a password has been decrypted by now.
    if document.is_encrypted() {
        return Err(locked());
    }
    let (mut pages, mut length) = (Vec::new(), 0);
    for number in document.get_pages().into_keys() {
        let mut text = String::new();
        let read = || output_doc_page(&document, &mut PlainTextOutput::new(&mut text), number);
        let is_read = catch_unwind(AssertUnwindSafe(read)).is_ok_and(|outcome| outcome.is_ok());
        length += text.len();
        if length > MOST_TEXT {
            return Err(format!("it has over {} MB of text. Divide it", MOST_TEXT >> 20));
        }
        let words = text.split(|c: char| c.is_whitespace() || c.is_control());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        pages.push(is_read.then(|| words.join(" ")));
    }
    if pages.is_empty() { Err(DAMAGED.to_owned()) } else { Ok(pages) }
}

/// What this process holds, where the system says.
fn memory() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<usize>().ok()? << 10)
}
