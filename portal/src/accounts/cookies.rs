//! The portal's cookies. No script can read them, and no other site's form can send them.

use actix_web::cookie_0_18::time::Duration;
use actix_web::cookie_0_18::{Cookie, SameSite};
use actix_web::http::header::COOKIE;
use actix_web::{HttpRequest, HttpResponse};

use crate::{Config, Problem};

#[derive(Clone, Copy)]
pub(super) struct Kind {
    name: &'static str,
    lifetime: Option<Duration>,
}

/// It outlasts its session, so that the reader is told of the end and is not just shown less.
pub(super) const SESSION: Kind = Kind { name: "pdml-session", lifetime: None };
pub(super) const KNOWN_BROWSER: Kind =
    Kind { name: "pdml-browser", lifetime: Some(Duration::days(365)) };
/// While the reader is away at the OpenID provider.
pub(super) const ERRAND: Kind =
    Kind { name: "pdml-sign-in", lifetime: Some(Duration::minutes(15)) };

impl Kind {
    /// Browsers take one with the prefix only from this very host, by HTTPS.
    fn name(self, config: &Config) -> String {
        format!("{}{}", if config.is_secure() { "__Host-" } else { "" }, self.name)
    }

    /// Another program on the same host may have set a cookie that is not UTF-8, for which actix
    /// would give up on them all.
    pub fn read(self, request: &HttpRequest, config: &Config) -> Option<String> {
        let name = self.name(config);
        request.headers().get_all(COOKIE).find_map(|line| {
            let line = String::from_utf8_lossy(line.as_bytes());
            let mut cookies = Cookie::split_parse(&*line).flatten();
            let own = cookies.find(|it| it.name() == name && !it.value().is_empty());
            own.map(|it| it.value().to_owned())
        })
    }

    pub fn set(
        self,
        response: &mut HttpResponse,
        config: &Config,
        value: &str,
    ) -> Result<(), Problem> {
        let mut cookie = Cookie::new(self.name(config), value);
        cookie.set_path("/");
        cookie.set_http_only(true);
        // With Strict, a link from a mail or the way back from the provider would arrive signed out.
        cookie.set_same_site(SameSite::Lax);
        cookie.set_secure(config.is_secure());
        cookie.set_max_age(self.lifetime);
        response.add_cookie_0_18(&cookie).map_err(Problem::internal)
    }

    pub fn clear(self, response: &mut HttpResponse, config: &Config) -> Result<(), Problem> {
        Self { lifetime: Some(Duration::ZERO), ..self }.set(response, config, "")
    }
}
