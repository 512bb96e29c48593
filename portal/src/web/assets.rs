//! The files in `static/`, which are built into the program.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

use actix_web::HttpResponse;
use actix_web::http::header::CACHE_CONTROL;
use actix_web::web::Path;
use include_dir::{Dir, File, include_dir};

use crate::Problem;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/../static");

/// Every style sheet as one, those that the others build on first.
static STYLES: LazyLock<String> = LazyLock::new(|| {
    let is_style = |file: &&File| file.path().extension().is_some_and(|ending| ending == "css");
    let mut sheets: Vec<&File> = FILES.files().filter(is_style).collect();
    sheets.sort_by_key(|it| (it.path() != "base.css", it.path() != "portal.css", it.path()));
    sheets.into_iter().filter_map(File::contents_utf8).collect()
});

/// Goes in the files' addresses, so that a browser may keep them until they change.
pub(crate) static VERSION: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    FILES.files().for_each(|file| file.contents().hash(&mut hasher));
    format!("{:x}", hasher.finish())
});

pub(super) async fn file(name: Path<String>) -> Result<HttpResponse, Problem> {
    let own = FILES.get_file(name.as_str()).map(File::contents);
    let (kind, body) = match (name.rsplit_once('.'), own) {
        (Some(("pdml", "css")), _) => ("text/css; charset=utf-8", STYLES.as_bytes()),
        (Some((_, "js")), Some(body)) => ("text/javascript; charset=utf-8", body),
        (Some((_, "svg")), Some(body)) => ("image/svg+xml", body),
        _ => return Err(Problem::NoSuchPage("there is no such file")),
    };
    Ok(HttpResponse::Ok()
        .content_type(kind)
        .insert_header((CACHE_CONTROL, "public, max-age=604800"))
        .body(body))
}
