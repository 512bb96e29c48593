//! The site protocol over HTTP.

mod cursor;
mod files;
mod geometry;
mod guard;
mod log;
mod problem;
mod routes;
mod search;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::time::Duration;

use actix_web::dev::Server;
use actix_web::middleware::{DefaultHeaders, from_fn};
use actix_web::{App, HttpServer, web};
use rustls::ServerConfig;
use tokio::sync::Semaphore;

use crate::Site;
pub(crate) use files::resolve;
pub use guard::{Access, Tokens};

/// How long the requests in hand may take once the server is told to stop.
const SHUTDOWN_SECONDS: u64 = 30;
/// Longer than a portal keeps an idle connection. A new one costs it two round trips with TLS.
const KEEP_ALIVE: Duration = Duration::from_secs(75);
/// One for each core, within these. They give the quick answers; long ones take other threads.
const WORKERS: (usize, usize) = (2, 8);

/// Serves one site at `/`, until SIGINT or SIGTERM. Where access is open, it answers only requests
/// that are addressed to loopback.
pub fn serve(
    listener: TcpListener,
    site: Site,
    access: Access,
    tls: Option<ServerConfig>,
) -> io::Result<Server> {
    start(listener, vec![(String::new(), web::Data::new(site))], access, tls, true)
}

/// Serves sites at `/0/`, `/1/` and so on, inside a program that has its own use for signals.
pub fn serve_several(listener: TcpListener, sites: Vec<Site>, token: String) -> io::Result<Server> {
    let sites = sites.into_iter().enumerate();
    let sites = sites.map(|(at, site)| (format!("/{at}"), web::Data::new(site))).collect();
    let tokens: Arc<[String]> = Arc::new([token]);
    let access = Access { tokens: Some(Box::new(move || Arc::clone(&tokens))), clients: None };
    start(listener, sites, access, None, false)
}

fn start(
    listener: TcpListener,
    sites: Vec<(String, web::Data<Site>)>,
    access: Access,
    tls: Option<ServerConfig>,
    heeds_signals: bool,
) -> io::Result<Server> {
    let access = web::Data::new(access);
    let turns = || web::Data::new(Semaphore::new(routes::MOST_REQUESTS));
    let sites: Vec<_> = sites.into_iter().map(|(prefix, site)| (prefix, site, turns())).collect();
    let server = HttpServer::new(move || {
        let headers = DefaultHeaders::new()
            .add(("Cache-Control", "no-store"))
            .add(("X-Content-Type-Options", "nosniff"))
            // Whatever a file or a record holds, a browser runs and fetches nothing for it.
            .add(("Content-Security-Policy", "sandbox; default-src 'none'"));
        let app = App::new().app_data(access.clone()).wrap(from_fn(guard::check)).wrap(headers);
        let app = sites.iter().fold(app, |app, (prefix, site, turns)| {
            app.service(
                web::scope(prefix)
                    .app_data(site.clone())
                    .app_data(turns.clone())
                    .configure(routes::add)
                    .configure(files::add)
                    .configure(geometry::add),
            )
        });
        app.wrap(from_fn(log::log)).default_service(web::to(routes::not_found))
    });
    let workers = std::thread::available_parallelism().map_or(1, usize::from);
    let server = server
        .workers(workers.clamp(WORKERS.0, WORKERS.1))
        .shutdown_timeout(SHUTDOWN_SECONDS)
        .tcp_nodelay(true);
    let server = server.keep_alive(KEEP_ALIVE);
    let server = if heeds_signals { server } else { server.disable_signals() };
    Ok(match tls {
        Some(tls) => {
            server.on_connect(guard::note_certificates).listen_rustls_0_23(listener, tls)?.run()
        }
        None => server.listen(listener)?.run(),
    })
}
