//! Certificates and tokens whose files may be replaced while a server runs.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use crate::failure::Failure;
use crate::output;

const POLL: Duration = Duration::from_millis(250);
const LARGEST_FILE: u64 = 4 << 20;

/// A file as it was at one time.
#[derive(Clone, Default, PartialEq)]
pub struct Text {
    /// Its path, for messages.
    pub name: String,
    pub text: String,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self, String> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        File::open(path)
            .and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes))
            .map_err(|error| format!("{name}: it cannot be read: {error}"))?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(format!("{name}: it is too large for a certificate, a key or a token"));
        }
        let text = String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').to_owned();
        Ok(Self { name, text })
    }
}

/// What was made of some files when they were last sound.
#[derive(Debug)]
pub struct Rotating<T>(Arc<RwLock<T>>);

impl<T: Clone + Send + Sync + 'static> Rotating<T> {
    pub fn fixed(value: T) -> Self {
        Self(Arc::new(RwLock::new(value)))
    }

    /// Makes the value now, and again whenever the files have changed. `what` names it in messages.
    pub fn watch<const N: usize>(
        what: &'static str,
        paths: [&Path; N],
        make: fn(&[Text; N]) -> Result<T, String>,
    ) -> Result<Self, Failure> {
        let paths = paths.map(Path::to_owned);
        let first = read_all(&paths).map_err(Failure::unusable)?;
        let rotating = Self::fixed(make(&first).map_err(Failure::unusable)?);
        // A pipe gives its text only once.
        if !paths.iter().all(|path| path.is_file()) {
            return Ok(rotating);
        }
        let value = Arc::downgrade(&rotating.0);
        std::thread::spawn(move || {
            let (mut in_use, mut seen, mut told) = (first.clone(), Ok(first), None);
            loop {
                std::thread::sleep(POLL);
                let Some(value) = value.upgrade() else { return };
                let before = std::mem::replace(&mut seen, read_all(&paths));
                // Files that are being written are left until they are still.
                if seen != before || told.is_none() && seen.as_ref() == Ok(&in_use) {
                    continue;
                }
                match seen.clone().and_then(|texts| Ok((make(&texts)?, texts))) {
                    Ok((new, texts)) => {
                        *value.write().unwrap_or_else(PoisonError::into_inner) = new;
                        let name = paths.first().map_or(Path::new(""), |it| it).display();
                        output::note(format_args!("{name}: has changed, and is now in use"));
                        (in_use, told) = (texts, None);
                    }
                    Err(fault) if told.as_ref() == Some(&fault) => {}
                    Err(fault) => {
                        output::warn(format_args!("{fault}. Still in use: the previous {what}"));
                        told = Some(fault);
                    }
                }
            }
        });
        Ok(rotating)
    }

    pub fn current(&self) -> T {
        self.0.read().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

fn read_all<const N: usize>(paths: &[PathBuf; N]) -> Result<[Text; N], String> {
    let mut texts = std::array::from_fn(|_| Text::default());
    for (text, path) in texts.iter_mut().zip(paths) {
        *text = Text::read(path)?;
    }
    Ok(texts)
}
