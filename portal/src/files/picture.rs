//! A site's raster as a PNG.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use actix_web::http::header::{ETAG, IF_NONE_MATCH};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use moka::future::Cache;
use reqwest::Method;
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::raster::{self, Flaw};
use super::refusal::Refusal;
use super::site_file::SiteFile;
use crate::federation::Failure;
use crate::portal::weight;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

const LARGEST_FILE_MB: usize = 64;
const CACHE_BYTES: u64 = 128 << 20;
const CACHE_IDLE: Duration = Duration::from_hours(1);

/// For a turn, and again for the whole of a file.
const LONGEST_WAIT: Duration = Duration::from_mins(1);

/// Each conversion holds a whole file in memory.
static TURNS: Semaphore = Semaphore::const_new(8);

/// By the file and a hash of its bytes, page and size. The site is asked every time, so a picture
/// is never stale, and is not shown once the site has withdrawn it.
static PICTURES: LazyLock<Cache<(SiteFile, u64), Picture>> = LazyLock::new(|| {
    Cache::builder()
        .max_capacity(CACHE_BYTES)
        .weigher(|(file, _): &(SiteFile, u64), it: &Picture| weight(file.name.len() + it.png.len()))
        .time_to_idle(CACHE_IDLE)
        .build()
});

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Size {
    Preview,
    Screen,
    Full,
}

#[derive(Clone)]
pub(super) struct Picture {
    png: Bytes,
    tag: String,
    /// How many the file has.
    pub pages: usize,
}

impl Size {
    fn asked(parameters: &Parameters) -> Result<Self, Problem> {
        match parameters.get("size") {
            Some("preview") => Ok(Self::Preview),
            Some("screen") => Ok(Self::Screen),
            None | Some("full") => Ok(Self::Full),
            Some(_) => Err(Problem::InvalidRequest("size= takes preview, screen or full".into())),
        }
    }

    fn longest_side(self) -> usize {
        match self {
            Self::Preview => 800,
            Self::Screen => 2400,
            Self::Full => usize::MAX,
        }
    }
}

/// Counted from 1.
pub(super) fn page_asked(parameters: &Parameters) -> Result<usize, Problem> {
    let page = parameters.get("page").unwrap_or("1").parse().ok().filter(|page| *page > 0);
    page.ok_or_else(|| Problem::InvalidRequest("page= takes a number from 1".to_owned()))
}

pub(super) async fn send(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let parameters = Parameters::of(&request);
    let (page, size) = (page_asked(&parameters)?, Size::asked(&parameters)?);
    let Picture { png, tag, .. } =
        Picture::of(&visit, &SiteFile::named_by(&parameters)?, page, size).await?;
    let kept = request.headers().get(IF_NONE_MATCH).and_then(|tags| tags.to_str().ok());
    Ok(if kept.is_some_and(|tags| tags.contains(&tag)) {
        HttpResponse::NotModified().insert_header((ETAG, tag)).finish()
    } else {
        HttpResponse::Ok().content_type("image/png").insert_header((ETAG, tag)).body(png)
    })
}

impl Picture {
    pub async fn of(
        visit: &Visit,
        file: &SiteFile,
        page: usize,
        size: Size,
    ) -> Result<Self, Refusal> {
        let _turn = timeout(LONGEST_WAIT, TURNS.acquire()).await.map_err(|_| Problem::Busy)?;
        let mut hasher = DefaultHasher::new();
        let bytes = (timeout(LONGEST_WAIT, fetch(visit, file, &mut hasher)).await)
            .map_err(|_| file.failed(Failure::TimedOut(LONGEST_WAIT)))??;
        (page, size, env!("CARGO_PKG_VERSION")).hash(&mut hasher);
        let hash = hasher.finish();
        let converted = async {
            let convert = move || Ok(raster::to_png(&bytes, page, size.longest_side()));
            let (png, pages) = visit.work(convert).await??;
            Ok::<_, Refusal>(Self { png: png.into(), tag: format!("\"{hash:016x}\""), pages })
        };
        PICTURES.try_get_with((file.clone(), hash), converted).await.map_err(Arc::unwrap_or_clone)
    }
}

/// Hashes the file piece by piece, so that a large one does not hold up other requests.
async fn fetch(
    visit: &Visit,
    file: &SiteFile,
    hasher: &mut DefaultHasher,
) -> Result<Vec<u8>, Refusal> {
    let mut answer = file.open(visit, Method::GET, &[]).await?;
    let mut bytes = Vec::new();
    while let Some(piece) = answer.next_piece().await.map_err(|it| file.failed(it))? {
        if bytes.len() + piece.len() > LARGEST_FILE_MB << 20 {
            return Err(Flaw::LargeFile(LARGEST_FILE_MB).into());
        }
        hasher.write(&piece);
        bytes.extend_from_slice(&piece);
    }
    Ok(bytes)
}
