//! A site's file, if the reader may see every record that offers it.

use std::time::Duration;

use actix_web::web::Bytes;
use pdml_toolkit::marking::Marking;
use pdml_toolkit::protocol::{FILES_PATH, RecordsRequest};
use reqwest::{Method, Response};
use tokio::time::timeout;

use super::client::{root_cause, send};
use super::records::MOST_RECORDS;
use super::{Failure, Federation, Site};
use crate::web::links::url;

/// The site's answer, as far as its headers: the file, a range, or word on a condition.
pub(crate) struct FileAnswer {
    response: Response,
    patience: Duration,
    /// `None` on a personal portal, which does not ask.
    pub marking: Option<Marking>,
}

impl Federation {
    /// `None` alike for a file that is not there and for one that is hidden.
    pub async fn file(
        &self,
        site: &Site,
        name: &str,
        method: Method,
        headers: &[(&str, &str)],
    ) -> Result<Option<FileAnswer>, Failure> {
        let mut marking = None;
        if self.screens() {
            marking = self.marking_of_file(site, name).await?;
            if !marking.is_some_and(|marking| self.clearance.admits(marking)) {
                return Ok(None);
            }
        }
        let ask = async || {
            let request = site.request(method.clone(), &url(FILES_PATH, [("name", name)]))?;
            let request =
                headers.iter().fold(request, |it, (name, value)| it.header(*name, *value));
            let response = send(request).await?;
            let failure = Failure::of_status(response.status().as_u16());
            if failure.is_outage() { Err(failure) } else { Ok(response) }
        };
        let response = self.call(site, &ask).await?;
        match response.status().as_u16() {
            200 => {}
            206 | 304 | 412 | 416 if !headers.is_empty() => {}
            404 => return Ok(None),
            status => return Err(Failure::of_status(status)),
        }
        if let Some(marking) = marking {
            self.note_site(site, marking);
        }
        Ok(Some(FileAnswer { response, patience: self.timeout, marking }))
    }

    /// That of all the records that offer it together, since one file may hold several sheets.
    async fn marking_of_file(&self, site: &Site, name: &str) -> Result<Option<Marking>, Failure> {
        let request = RecordsRequest { file: Some(name.to_owned()), ..RecordsRequest::default() };
        let (mut records, mut marking) = (self.records(site, request, MOST_RECORDS), None);
        while let Some(mut page) = records.next_raw().await? {
            for gists in &mut page.gists {
                gists.retain(|gist| gist.files.iter().any(|offered| offered == name));
            }
            self.mark_as_masters_do(site, &mut page).await?;
            if let Some(more) = page.marking() {
                *marking.get_or_insert_default() |= more;
            }
        }
        Ok(marking)
    }
}

impl FileAnswer {
    pub fn status(&self) -> u16 {
        self.response.status().as_u16()
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.response.headers().get(name)?.to_str().ok()
    }

    /// The next piece of the file. A large one may take any time, as long as it keeps coming.
    pub async fn next_piece(&mut self) -> Result<Option<Bytes>, Failure> {
        let piece = timeout(self.patience, self.response.chunk()).await;
        let piece = piece.map_err(|_| Failure::TimedOut(self.patience))?;
        piece.map_err(|error| Failure::CutOff(root_cause(&error)))
    }
}
