//! A site's raster as a PNG, or its CGM picture as SVG.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use actix_web::http::header::{CONTENT_SECURITY_POLICY, ETAG, IF_NONE_MATCH};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use moka::future::Cache;
use reqwest::Method;
use sha2::{Digest, Sha256};
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use super::cgm;
use super::original::SANDBOX;
use super::raster::{self, Converted, Flaw};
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
        .weigher(|(file, _): &(SiteFile, u64), it: &Picture| {
            weight(file.name.len() + it.body.len())
        })
        .time_to_idle(CACHE_IDLE)
        .build()
});

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Size {
    Preview,
    Screen,
    Large,
    Full,
    /// As SVG, which has every size.
    Vector,
}

#[derive(Clone)]
pub(super) struct Picture {
    pub body: Bytes,
    tag: String,
    /// How many the file has.
    pub pages: usize,
    /// Those of the original page.
    pub pixels: (usize, usize),
}

/// A file in memory, and its turn to be there.
pub(super) struct Whole {
    pub bytes: Vec<u8>,
    pub digest: [u8; 32],
    _turn: SemaphorePermit<'static>,
}

impl Size {
    fn asked(parameters: &Parameters) -> Result<Self, Problem> {
        match parameters.get("size") {
            Some("preview") => Ok(Self::Preview),
            Some("screen") => Ok(Self::Screen),
            Some("large") => Ok(Self::Large),
            None | Some("full") => Ok(Self::Full),
            Some(_) => {
                Err(Problem::InvalidRequest("size= takes preview, screen, large or full".into()))
            }
        }
    }

    fn longest_side(self) -> usize {
        match self {
            Self::Preview => 800,
            Self::Screen => 2400,
            Self::Large => 9600,
            Self::Full | Self::Vector => usize::MAX,
        }
    }
}

/// Counted from 1.
pub(crate) fn page_asked(parameters: &Parameters) -> Result<usize, Problem> {
    let page = parameters.get("page").unwrap_or("1").parse().ok().filter(|page| *page > 0);
    page.ok_or_else(|| Problem::InvalidRequest("page= takes a number from 1".to_owned()))
}

pub(super) async fn send(visit: Visit, request: HttpRequest) -> Result<HttpResponse, Refusal> {
    let parameters = Parameters::of(&request);
    let (page, size) = (page_asked(&parameters)?, Size::asked(&parameters)?);
    let picture = Picture::of(&visit, &SiteFile::named_by(&parameters)?, page, size).await?;
    Ok(picture.respond(&request, "image/png"))
}

pub(super) async fn send_vector(
    visit: Visit,
    request: HttpRequest,
) -> Result<HttpResponse, Refusal> {
    let file = SiteFile::named_by(&Parameters::of(&request))?;
    Ok(Picture::of(&visit, &file, 1, Size::Vector).await?.respond(&request, "image/svg+xml"))
}

impl Picture {
    pub async fn of(
        visit: &Visit,
        file: &SiteFile,
        page: usize,
        size: Size,
    ) -> Result<Self, Refusal> {
        let Whole { bytes, digest, _turn } = Whole::of(visit, file).await?;
        let mut hasher = DefaultHasher::new();
        (digest, page, size, env!("CARGO_PKG_VERSION")).hash(&mut hasher);
        let hash = hasher.finish();
        let convert = move || {
            let tag = format!("\"{hash:016x}\"");
            if size == Size::Vector {
                let body = cgm::to_svg(&bytes)?.into();
                return Ok::<_, Flaw>(Self { body, tag, pages: 1, pixels: (0, 0) });
            }
            let Converted { png, pages, pixels } =
                raster::to_png(&bytes, page, size.longest_side())?;
            Ok(Self { body: png.into(), tag, pages, pixels })
        };
        let converted = async { Ok::<_, Refusal>(visit.work(move || Ok(convert())).await??) };
        PICTURES.try_get_with((file.clone(), hash), converted).await.map_err(Arc::unwrap_or_clone)
    }

    fn respond(self, request: &HttpRequest, media_type: &str) -> HttpResponse {
        let kept = request.headers().get(IF_NONE_MATCH).and_then(|tags| tags.to_str().ok());
        let is_kept = kept.is_some_and(|tags| tags.contains(&self.tag));
        let mut response = if is_kept { HttpResponse::NotModified() } else { HttpResponse::Ok() };
        response.insert_header((ETAG, self.tag)).insert_header((CONTENT_SECURITY_POLICY, SANDBOX));
        if is_kept { response.finish() } else { response.content_type(media_type).body(self.body) }
    }
}

impl Whole {
    pub async fn of(visit: &Visit, file: &SiteFile) -> Result<Self, Refusal> {
        let turn = timeout(LONGEST_WAIT, TURNS.acquire()).await.ok().and_then(Result::ok);
        let whole = timeout(LONGEST_WAIT, Self::fetch(visit, file, turn.ok_or(Problem::Busy)?));
        whole.await.map_err(|_| file.failed(Failure::TimedOut(LONGEST_WAIT)))?
    }

    /// Hashes the file piece by piece, so that a large one does not hold up other requests.
    async fn fetch(
        visit: &Visit,
        file: &SiteFile,
        turn: SemaphorePermit<'static>,
    ) -> Result<Self, Refusal> {
        let mut answer = file.open(visit, Method::GET, &[]).await?;
        let (mut bytes, mut hasher) = (Vec::new(), Sha256::new());
        while let Some(piece) = answer.next_piece().await.map_err(|it| file.failed(it))? {
            if bytes.len() + piece.len() > LARGEST_FILE_MB << 20 {
                return Err(Flaw::LargeFile(LARGEST_FILE_MB).into());
            }
            hasher.update(&piece);
            bytes.extend_from_slice(&piece);
        }
        Ok(Self { bytes, digest: hasher.finalize().into(), _turn: turn })
    }
}
