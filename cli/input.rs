//! A FILE argument: a path, an http or https URL, or `-` for standard input.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read};
use std::path::Path;

use pdml_toolkit::{Document, Views};
use reqwest::redirect::Policy;
use reqwest::{StatusCode, Url};

use crate::failure::Failure;
use crate::network::http;
use crate::output;

const STANDARD_INPUT: &str = "-";
pub const LARGEST_INPUT: usize = 512 << 20;
pub const DOWNLOAD_SECONDS: u64 = 120;

pub struct Input {
    /// What messages call it.
    pub label: String,
    /// A short name, for the source of its records.
    pub stem: String,
    pub bytes: Vec<u8>,
}

/// The arguments, or standard input if there are none.
pub fn or_standard_input(files: impl IntoIterator<Item = String>) -> Result<Vec<String>, Failure> {
    let files: Vec<String> = files.into_iter().collect();
    match files.iter().filter(|file| *file == STANDARD_INPUT).count() {
        2.. => Err(Failure::unusable("standard input can be read only once; give one -")),
        _ if !files.is_empty() => Ok(files),
        _ if io::stdin().is_terminal() => {
            Err(Failure::unusable("name a file or a URL, or pipe a document in"))
        }
        _ => Ok(vec![STANDARD_INPUT.to_owned()]),
    }
}

/// The file that an argument reads, if it is one.
pub fn path_of(argument: &str) -> Option<&Path> {
    match argument {
        STANDARD_INPUT => Some(Path::new("/dev/stdin")),
        url if http::is_url(url) => None,
        path => Some(Path::new(path)),
    }
}

impl Input {
    pub async fn read(argument: &str) -> Result<Self, Failure> {
        let (label, stem, bytes) = if argument == STANDARD_INPUT {
            ("standard input".to_owned(), "stdin".to_owned(), bounded(io::stdin().lock()))
        } else if http::is_url(argument) {
            let url = http::parse_url(argument)?;
            let stem =
                stem_of(url.path()).unwrap_or_else(|| url.host_str().unwrap_or_default().into());
            (without_password(&url), stem, download(url).await?)
        } else {
            let bytes = File::open(argument).map_err(|error| explained(&error)).and_then(bounded);
            (argument.to_owned(), stem_of(argument).unwrap_or_default(), bytes)
        };
        match bytes {
            Ok(bytes) => Ok(Self { label, stem, bytes }),
            Err(cause) => Err(Failure::unusable(format!("{label}: {cause}"))),
        }
    }

    /// The document that it holds, with a warning of all that is passed over or missing.
    pub fn document(&self, views: &Views) -> Result<Document, Failure> {
        let document = views
            .read(&self.bytes)
            .map_err(|faults| Failure::unusable(faults.in_file(&self.label)))?;
        self.warn_of(&document);
        Ok(document)
    }

    pub fn warn_of(&self, document: &Document) {
        for warning in document.warnings() {
            output::warn(warning.clone().in_file(&self.label));
        }
        if let Some(lack) = document.incomplete() {
            output::warn(format_args!("{}: it says that it is incomplete: {lack}", self.label));
        }
    }
}

pub fn stem_of(path: &str) -> Option<String> {
    Some(Path::new(path).file_stem()?.to_string_lossy().into_owned())
}

/// A label may end up in a document, as the name of a source.
pub fn without_password(url: &Url) -> String {
    let mut url = url.clone();
    // Only a URL without a host refuses these.
    let _ = (url.set_username(""), url.set_password(None));
    url.into()
}

fn bounded(reader: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    reader
        .take(LARGEST_INPUT as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| explained(&error))?;
    if bytes.len() > LARGEST_INPUT {
        return Err(format!("it is larger than {} MiB. Split it", LARGEST_INPUT >> 20));
    }
    Ok(bytes)
}

fn explained(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "there is no such file. Check the path".to_owned(),
        ErrorKind::IsADirectory => "this is a folder. Name the files in it".to_owned(),
        _ => format!("it cannot be read: {error}"),
    }
}

async fn download(url: Url) -> Result<Result<Vec<u8>, String>, Failure> {
    let client = http::client(&url, DOWNLOAD_SECONDS, Policy::default)?;
    Ok(async {
        let response = client.get(url).send().await.map_err(|error| http::cause(&error))?;
        let status = response.status();
        let body = http::body(response, LARGEST_INPUT).await;
        match status {
            StatusCode::OK => body,
            _ => Err(http::refusal(status, &body.unwrap_or_default())),
        }
    }
    .await)
}
