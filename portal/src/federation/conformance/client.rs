//! The routes, as a portal calls them. An error says what the site did.

use std::time::Duration;

use pdml_toolkit::Views;
use pdml_toolkit::protocol::{
    Answer, FILES_PATH, RECORDS_PATH, RecordsRequest, SEARCH_PATH, SITE_PATH, SearchAnswer,
    SearchRequest, SiteDescription,
};
use reqwest::header::CONTENT_TYPE;
use reqwest::{Method, RequestBuilder, Response, StatusCode};
use serde::de::DeserializeOwned;
use tokio::time::timeout;

use super::Words;
use crate::federation::client::{body, send, shortened};
use crate::federation::{Failure, Site};
use crate::web::links::url;

const PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Client<'a> {
    pub site: &'a Site,
    pub views: &'a Views,
}

pub(super) struct Reply {
    pub status: StatusCode,
    media_type: String,
    body: Vec<u8>,
}

impl Reply {
    pub fn is_problem(&self) -> bool {
        self.media_type == "application/problem+json" && self.member("code").is_some()
    }

    pub fn success(self) -> Result<Vec<u8>, Words> {
        if self.status == StatusCode::OK {
            return Ok(self.body);
        }
        let summary = format!("the server answered {}", self.status);
        let detail = self.member("detail").map(|detail| format!(": {detail}")).unwrap_or_default();
        Err(Words::new(&summary, format!("{summary}{detail}")))
    }

    fn member(&self, name: &str) -> Option<String> {
        let problem: serde_json::Value = serde_json::from_slice(&self.body).ok()?;
        Some(shortened(problem.get(name)?.as_str()?))
    }

    fn json<T: DeserializeOwned>(self, fault: &str) -> Result<T, Words> {
        serde_json::from_slice(&self.success()?)
            .map_err(|error| Words::new(fault, format!("{fault}: {error}")))
    }
}

impl From<Failure> for Words {
    fn from(failure: Failure) -> Self {
        Self::plain(format_args!("it {failure}"))
    }
}

impl Client<'_> {
    pub async fn get(&self, path: &str) -> Result<Reply, Words> {
        reply(self.site.request(Method::GET, path)?).await
    }

    pub async fn post(&self, path: &str, json: String) -> Result<Reply, Words> {
        let request = self.site.request(Method::POST, path)?;
        reply(request.header(CONTENT_TYPE, "application/json").body(json)).await
    }

    pub async fn description(&self) -> Result<SiteDescription, Words> {
        self.get(SITE_PATH).await?.json("the answer is not a site's description")
    }

    pub async fn records(&self, request: &RecordsRequest) -> Result<Answer, Words> {
        let reply = self.post(RECORDS_PATH, serde_json::json!(request).to_string()).await?;
        let (xml, views) = (reply.success()?, self.views.clone());
        let read = tokio::task::spawn_blocking(move || Answer::read(&xml, &views)).await;
        let fault = "the answer cannot be read";
        read.map_err(|_| Words::plain(fault))?
            .map_err(|faults| Words::new(fault, format!("{fault}: {faults}")))
    }

    pub async fn search(&self, request: &SearchRequest) -> Result<SearchAnswer, Words> {
        let reply = self.post(SEARCH_PATH, serde_json::json!(request).to_string()).await?;
        reply.json("the answer is not a list of keys")
    }

    /// The file itself is not read.
    pub async fn status_of_file(&self, name: &str) -> Result<StatusCode, Words> {
        let request = self.site.request(Method::GET, &url(FILES_PATH, [("name", name)]))?;
        Ok(patiently(send(request)).await.as_ref().map(Response::status).map_err(Clone::clone)?)
    }
}

async fn reply(request: RequestBuilder) -> Result<Reply, Words> {
    let replied = patiently(async {
        let response = send(request).await?;
        let kind = response.headers().get(CONTENT_TYPE).and_then(|value| value.to_str().ok());
        let kind = kind.and_then(|value| value.split(';').next()).unwrap_or_default();
        let (status, media_type) = (response.status(), kind.trim().to_lowercase());
        Ok(Reply { status, media_type, body: body(response).await? })
    });
    Ok(replied.await?)
}

async fn patiently<T>(call: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
    timeout(PATIENCE, call).await.unwrap_or(Err(Failure::TimedOut(PATIENCE)))
}
