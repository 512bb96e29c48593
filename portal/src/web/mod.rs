//! The HTTP server: its routes, and what holds for every request.

mod admission;
mod api;
pub(crate) mod assets;
pub(crate) mod downloads;
mod edge;
mod etag;
pub(crate) mod links;
mod monitoring;
pub(crate) mod origin;
pub(crate) mod page;
mod pages;
pub(crate) mod request;
pub(crate) mod response;
pub(crate) mod route;
mod submission;
pub(crate) mod tasks;
mod trace;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;

use actix_web::dev::Server;
use actix_web::middleware::from_fn;
use actix_web::web::Data;
use actix_web::{App, HttpServer};

pub(crate) use admission::is_api;
pub(crate) use page::Page;
pub(crate) use route::{Role, Route};
pub(crate) use submission::Submission;

use crate::Portal;
use crate::audit::Action;

/// Nothing inline, and nothing from another host.
pub(crate) const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// How long requests under way may go on once the server is told to stop.
const SHUTDOWN_SECONDS: u64 = 30;

impl Portal {
    /// The server runs while it is awaited, until a signal stops it.
    pub fn serve(
        self: Arc<Self>,
        listener: TcpListener,
        tls: Option<rustls::ServerConfig>,
    ) -> io::Result<Server> {
        let (portal, uploads) = (Data::from(self), Data::new(pages::workbench::Uploads::new()));
        let app = move || {
            let edge = edge::Edge::of(&portal);
            App::new()
                .app_data(portal.clone())
                .app_data(uploads.clone())
                .wrap(from_fn(move |request, next| edge.pass(request, next)))
                .configure(|routes| route::register(routes, portal.shared.is_some()))
        };
        let server = HttpServer::new(app).shutdown_timeout(SHUTDOWN_SECONDS).tcp_nodelay(true);
        Ok(match tls {
            Some(tls) => server.listen_rustls_0_23(listener, tls)?.run(),
            None => server.listen(listener)?.run(),
        })
    }
}

fn routes() -> Vec<Route> {
    let mut routes = vec![
        Route::get("/", pages::home::show),
        Route::get("/lookup", pages::answer::show).audited(Action::LookUp),
        Route::get("/item", pages::answer::show).audited(Action::LookUp),
        Route::get("/document", pages::answer::show).audited(Action::LookUp),
        Route::get("/views", pages::reference::list),
        Route::get("/views/{view}", pages::reference::show),
        Route::get("/integrate", pages::workbench::form),
        Route::post("/integrate", pages::workbench::upload).uploading(),
        Route::get("/integrate/{id}", pages::workbench::show),
        Route::get("/integrate/{id}/{view}.xml", pages::workbench::download),
        Route::get("/api/v1/resolve", api::resolve).audited(Action::LookUp),
        Route::get("/api/v1/views", api::views),
        Route::get("/api/v1/views/{view}.dtd", api::dtd),
        Route::get("/api/v1/views/{view}.xsd", api::xsd),
        Route::get("/api/v1/views/{view}.xml", api::xml).audited(Action::Download),
        Route::get("/static/{name}", assets::file).role(Role::Nobody),
    ];
    let features = [
        monitoring::routes,
        crate::accounts::routes,
        crate::audit::routes,
        crate::authority::routes,
        crate::capture::routes,
        crate::changes::routes,
        crate::drawings::routes,
        crate::files::routes,
        crate::find::routes,
        crate::geometry::routes,
        crate::illustrated::routes,
        crate::library::routes,
        crate::openapi::routes,
        crate::ordering::routes,
        crate::package::routes,
        crate::registry::routes,
        crate::screening::routes,
        crate::structure::routes,
        crate::units::routes,
        crate::watch::routes,
    ];
    routes.extend(features.into_iter().flat_map(|routes| routes()));
    routes
}
