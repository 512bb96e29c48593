//! The route that sends a site's files.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Component, Path, PathBuf};

use actix_files::NamedFile;
use actix_web::http::header::{CONTENT_DISPOSITION, HeaderValue};
use actix_web::{HttpRequest, HttpResponse, mime, web};
use pdml_toolkit::protocol::FILES_PATH;
use serde::Deserialize;

use super::problem::Problem;
use crate::reader::HEAD;
use crate::{Site, settings};

#[derive(Deserialize)]
struct Wanted {
    name: String,
}

pub fn add(config: &mut web::ServiceConfig) {
    let refuse = async || Err::<HttpResponse, _>(Problem::WrongMethod("GET, HEAD"));
    let resource = web::resource(format!("/{FILES_PATH}")).default_service(web::to(refuse));
    config.service(resource.get(send).route(web::head().to(send)));
}

async fn send(site: web::Data<Site>, request: HttpRequest) -> Result<HttpResponse, Problem> {
    let Wanted { name } = web::Query::<Wanted>::from_query(request.query_string())
        .map_err(|_| Problem::BadRequest("give one `name`: the file's path in the site".into()))?
        .into_inner();
    let opened = web::block(move || {
        if !site.offers(&name)? {
            return Ok(None);
        }
        let is_whole = site.data_at_hand()?.models().gives_whole(&name);
        let opened = open(site.source(), &name).and_then(|file| match file {
            Some(file) if !is_whole && is_model(file.file())? => Ok(None),
            other => Ok(other),
        });
        match opened {
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
                ) =>
            {
                Ok(None)
            }
            other => other.map_err(|error| Problem::Internal(format!("{name:?}: {error}"))),
        }
    });
    let Some(file) = opened.await.map_err(|error| Problem::Internal(error.to_string()))?? else {
        return Ok(no_such_file());
    };
    // A browser that is pointed at the site saves the file, whatever it holds.
    let file = file.set_content_type(mime::APPLICATION_OCTET_STREAM).disable_content_disposition();
    let mut response = file.into_response(&request);
    response.headers_mut().insert(CONTENT_DISPOSITION, HeaderValue::from_static("attachment"));
    Ok(response)
}

/// One answer for every cause, so that it tells nothing of the files that are not offered.
fn no_such_file() -> HttpResponse {
    let body = serde_json::json!({
        "title": "Not Found",
        "status": 404,
        "code": "no_such_file",
        "detail": "this site offers no file of that name",
    });
    HttpResponse::NotFound().content_type("application/problem+json").body(body.to_string())
}

/// By its content, so that no other name for a model gives away what is not published of it.
fn is_model(mut file: &File) -> io::Result<bool> {
    let mut head = Vec::new();
    file.take(HEAD).read_to_end(&mut head)?;
    file.rewind()?;
    Ok(pdml_geometry::is_pml(&head))
}

/// A record may offer any name, and the folder may have changed since it was read.
fn open(source: &Path, name: &str) -> io::Result<Option<NamedFile>> {
    let Some(path) = resolve(source, name)? else { return Ok(None) };
    let file = File::open(&path)?;
    // A link may have been put in the way between the check and the opening.
    if resolve(source, name)?.as_ref() != Some(&path) || !is_at(&file, &path)? {
        return Ok(None);
    }
    NamedFile::from_file(file, path).map(Some)
}

/// Where the name leads, if that is a plain file that belongs to the source.
pub(crate) fn resolve(source: &Path, name: &str) -> io::Result<Option<PathBuf>> {
    let root = source.canonicalize()?;
    if !root.is_dir() {
        let is_itself = source.file_name().is_some_and(|own| own == name);
        return Ok((is_itself && root.is_file()).then_some(root));
    }
    if !is_public(Path::new(name)) {
        return Ok(None);
    }
    let path = root.join(name).canonicalize()?;
    Ok((path.strip_prefix(&root).is_ok_and(is_public) && path.is_file()).then_some(path))
}

/// Whether a path only goes down, and through nothing hidden, to something other than settings.
fn is_public(path: &Path) -> bool {
    path.components().all(|component| match component {
        Component::Normal(part) => {
            !part.as_encoded_bytes().starts_with(b".")
                && !part.as_encoded_bytes().starts_with(b"~$")
                && !part.eq_ignore_ascii_case(settings::FILE_NAME)
        }
        _ => false,
    })
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let (opened, named) = (file.metadata()?, path.symlink_metadata()?);
    Ok((opened.dev(), opened.ino()) == (named.dev(), named.ino()))
}

#[cfg(not(unix))]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    let (opened, named) = (file.metadata()?, path.symlink_metadata()?);
    Ok((opened.len(), opened.modified()?) == (named.len(), named.modified()?))
}
