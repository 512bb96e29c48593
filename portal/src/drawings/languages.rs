//! The languages that a reader asks for.

use std::cmp::Reverse;

use actix_web::HttpRequest;
use actix_web::http::header::{ACCEPT_LANGUAGE, HeaderName, VARY};
use pdml_toolkit::Text;
use pdml_toolkit::access::languages::{base_language, language_name, language_tag};

use crate::web::request::Parameters;

/// For every answer that depends on them.
pub(crate) const VARIES: (HeaderName, &str) = (VARY, "Accept-Language");

const MOST_PREFERENCES: usize = 32;

/// The most wanted first.
#[derive(Debug, Clone, Default)]
pub(crate) struct Languages(Vec<Text>);

impl Languages {
    /// The parameter `language`, or else the header `Accept-Language`, as it stands.
    pub fn stated(request: &HttpRequest) -> Option<String> {
        let parameters = Parameters::of(request);
        let header = || request.headers().get(ACCEPT_LANGUAGE)?.to_str().ok();
        let given = parameters.get("language").filter(|it| !it.trim().is_empty());
        given.or_else(header).map(str::to_owned)
    }

    pub fn of(request: &HttpRequest) -> Self {
        Self::read(&Self::stated(request).unwrap_or_default())
    }

    /// Such as `fi`, or `de-CH, de;q=0.9, *;q=0.1`.
    pub fn read(list: &str) -> Self {
        let weighed = |item: &str| {
            let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
            let weight: f32 = weight.split_once('=')?.1.trim().parse().ok()?;
            // The bits of positive numbers are in their order.
            Some((language_tag(tag).filter(|_| weight > 0.0)?, weight.to_bits()))
        };
        let mut tags: Vec<_> = list.split(',').take(MOST_PREFERENCES).filter_map(weighed).collect();
        tags.sort_by_key(|(_, weight)| Reverse(*weight));
        Self(tags.into_iter().map(|(tag, _)| tag).collect())
    }

    /// The lower, the more wanted. Of those that are not asked for, English comes first.
    pub fn rank<'a>(&self, language: Option<&'a str>) -> impl Ord + use<'a> {
        let base = language.map(base_language);
        let wanted = self.0.iter().position(|it| Some(base_language(it)) == base);
        let exact = self.0.iter().position(|it| Some(it.as_str()) == language);
        let [wanted, exact] = [wanted, exact].map(|it| it.unwrap_or(usize::MAX));
        (wanted, exact, base != Some("en"), language.is_none(), language)
    }

    /// The name of the most wanted one, unless `language` is that.
    pub fn missed_by(&self, language: Option<&str>) -> Option<String> {
        let first = base_language(self.0.first()?);
        (Some(first) != language.map(base_language)).then(|| language_name(first))
    }
}
