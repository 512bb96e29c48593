//! What each step's form sends. The page travels in it, so the portal holds nothing between steps.

use std::collections::BTreeMap;

use actix_multipart::Multipart;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use futures_util::TryStreamExt;
use pdml_library::capture::{LARGEST_PAGE_MB, Page};

use crate::Problem;

/// The page in base 64, and what was typed.
const LARGEST_FORM_MB: usize = 12;
const MOST_FIELDS: usize = 2_000;

#[derive(Default)]
pub(super) struct Form {
    /// The name and bytes of the file, in the first step.
    upload: Option<(String, Vec<u8>)>,
    fields: BTreeMap<String, String>,
}

/// The hidden fields that take a page to the next step.
pub(super) struct Carried {
    pub file_name: String,
    pub page: String,
}

impl Form {
    pub async fn receive(mut parts: Multipart) -> Result<Self, Problem> {
        let unreadable =
            |error| Problem::InvalidRequest(format!("the form cannot be read: {error}"));
        let (mut form, mut size, mut count) = (Self::default(), 0, 0);
        while let Some(mut part) = parts.try_next().await.map_err(unreadable)? {
            let name = part.name().unwrap_or_default().to_owned();
            let file =
                part.content_disposition().and_then(|it| it.get_filename()).map(str::to_owned);
            let mut bytes = Vec::new();
            (size, count) = (size + name.len(), count + 1);
            // What is past the limit is still read: a browser shows no answer until it has sent all.
            while let Some(chunk) = part.try_next().await.map_err(unreadable)? {
                size += chunk.len();
                if size <= LARGEST_FORM_MB << 20 {
                    bytes.extend_from_slice(&chunk);
                }
            }
            match file {
                _ if size > LARGEST_FORM_MB << 20 || count > MOST_FIELDS => {}
                Some(file) => form.upload = Some((file, bytes)),
                None => {
                    drop(form.fields.insert(name, String::from_utf8_lossy(&bytes).into_owned()));
                }
            }
        }
        if size > LARGEST_FORM_MB << 20 || count > MOST_FIELDS {
            let limit =
                format!("a page may have {LARGEST_PAGE_MB} MB, and a form {MOST_FIELDS} fields");
            return Err(Problem::TooLarge(limit));
        }
        Ok(form)
    }

    /// Empty if it was not sent.
    pub fn text(&self, name: &str) -> &str {
        self.fields.get(name).map_or("", |text| text.trim())
    }

    pub fn has(&self, name: &str) -> bool {
        self.fields.contains_key(name)
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.text(name).parse().ok()
    }

    pub fn file_name(&self) -> &str {
        let name = self.upload.as_ref().map_or_else(|| self.text("file_name"), |it| &it.0);
        name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn page(&self) -> Result<Page, Problem> {
        let refused = |cause: &str| Problem::InvalidRequest(cause.to_owned());
        let bytes = match &self.upload {
            Some((_, bytes)) => bytes,
            None => &STANDARD
                .decode(self.text("page"))
                .map_err(|_| refused("the form was damaged on its way. Choose the page again"))?,
        };
        if bytes.is_empty() {
            return Err(refused("choose a page that is not empty"));
        }
        Page::read(bytes).map_err(Problem::InvalidDocument)
    }

    pub fn carry(&self, page: &Page) -> Carried {
        Carried { file_name: self.file_name().to_owned(), page: STANDARD.encode(page.bytes()) }
    }
}
