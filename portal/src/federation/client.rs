//! The one place where the portal calls a site. What comes back is not screened, so nothing outside
//! this module's parent can reach it.

use std::error::Error;

use actix_web::web::Bytes;
use pdml_toolkit::protocol::{self, RecordsRequest, SearchAnswer, SearchRequest, SiteDescription};
use reqwest::{Method, RequestBuilder, Response, Url};
use serde::de::DeserializeOwned;

use super::{Failure, Site};

pub(super) const LARGEST_PAGE_MB: usize = 64;

tokio::task_local! {
    /// That of the reader's request for which a call is made.
    pub(super) static REQUEST_ID: Option<String>;
}

/// One page of records, unread.
pub(super) struct Sent {
    pub xml: Bytes,
    /// The tag of the site's filter.
    pub filter: Option<String>,
}

impl Site {
    pub(super) async fn describe(&self) -> Result<SiteDescription, Failure> {
        from_json(&fetch(self.request(Method::GET, protocol::SITE_PATH)?).await?)
    }

    pub(super) async fn search(&self, search: &SearchRequest) -> Result<SearchAnswer, Failure> {
        from_json(&fetch(self.request(Method::POST, protocol::SEARCH_PATH)?.json(search)).await?)
    }

    pub(super) async fn records(&self, request: &RecordsRequest) -> Result<Sent, Failure> {
        let request = self.request_to(Method::POST, self.records_url.clone())?.json(request);
        let response = success(request).await?;
        Ok(Sent { filter: filter_tag(&response), xml: body(response).await?.into() })
    }

    pub(super) async fn key_filter(&self) -> Result<Vec<u8>, Failure> {
        fetch(self.request(Method::GET, protocol::FILTER_PATH)?).await
    }

    pub(super) fn request(&self, method: Method, path: &str) -> Result<RequestBuilder, Failure> {
        let url = self.base.join(path).map_err(|error| Failure::Unreachable(error.to_string()))?;
        self.request_to(method, url)
    }

    fn request_to(&self, method: Method, url: Url) -> Result<RequestBuilder, Failure> {
        let request = self.http.as_ref().map_err(Failure::clone)?.request(method, url);
        let id = REQUEST_ID.try_with(Clone::clone).ok().flatten();
        let request = id.into_iter().fold(request, |it, id| it.header(protocol::REQUEST_ID, id));
        Ok(match &self.token {
            Some(token) => request.bearer_auth(token),
            None => request,
        })
    }
}

/// The answer as far as its headers.
pub(super) async fn send(request: RequestBuilder) -> Result<Response, Failure> {
    request.send().await.map_err(|error| {
        if error.is_connect() || error.is_builder() {
            Failure::Unreachable(root_cause(&error))
        } else {
            Failure::CutOff(root_cause(&error))
        }
    })
}

async fn success(request: RequestBuilder) -> Result<Response, Failure> {
    let response = send(request).await?;
    match response.status().as_u16() {
        200 => Ok(response),
        status => Err(Failure::of_status(status)),
    }
}

async fn fetch(request: RequestBuilder) -> Result<Vec<u8>, Failure> {
    body(success(request).await?).await
}

fn filter_tag(response: &Response) -> Option<String> {
    Some(response.headers().get(protocol::FILTER_HEADER)?.to_str().ok()?.to_owned())
}

pub(super) async fn body(mut response: Response) -> Result<Vec<u8>, Failure> {
    if response.content_length().is_some_and(|length| length > (LARGEST_PAGE_MB as u64) << 20) {
        return Err(Failure::TooLarge(LARGEST_PAGE_MB));
    }
    let announced = response.content_length().and_then(|length| usize::try_from(length).ok());
    let mut body = Vec::with_capacity(announced.unwrap_or_default());
    while let Some(chunk) =
        response.chunk().await.map_err(|error| Failure::CutOff(root_cause(&error)))?
    {
        if body.len() + chunk.len() > LARGEST_PAGE_MB << 20 {
            return Err(Failure::TooLarge(LARGEST_PAGE_MB));
        }
        body.extend_from_slice(&chunk);
    }
    Ok(body)
}

fn from_json<T: DeserializeOwned>(body: &[u8]) -> Result<T, Failure> {
    serde_json::from_slice(body).map_err(Failure::unreadable)
}

/// The innermost error, which says what happened and does not give away the site's address.
pub(crate) fn root_cause(error: &(dyn Error + 'static)) -> String {
    let cause = std::iter::successors(Some(error), |error| (*error).source())
        .last()
        .unwrap_or(error)
        .to_string();
    let advice = [
        ("CaUsedAsEndEntity", "; a server's own certificate needs basicConstraints=CA:FALSE"),
        ("UnknownIssuer", "; the CA that issued it must be given"),
    ];
    let advice = advice.iter().find(|(name, _)| cause.contains(name)).map_or("", |it| it.1);
    shortened(cause.split(" (os error").next().unwrap_or_default()) + advice
}

/// A site's words, on one line and of a length that suits a notice.
pub(super) fn shortened(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(300)];
    shown.replace(char::is_control, " ") + if shown.len() < text.len() { "..." } else { "" }
}
