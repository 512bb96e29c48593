//! One file of one site: its addresses at the portal, and how it is fetched.

use pdml_toolkit::access::files::Offer;
use reqwest::Method;

use super::format::Format;
use super::picture::Whole;
use super::refusal::Refusal;
use crate::federation::{Failure, FileAnswer};
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct SiteFile {
    pub site: String,
    /// Its path within the site.
    pub name: String,
}

impl From<&Offer> for SiteFile {
    fn from(offer: &Offer) -> Self {
        Self { site: offer.site.to_string(), name: offer.name.to_string() }
    }
}

impl SiteFile {
    pub fn named_by(parameters: &Parameters) -> Result<Self, Problem> {
        let given = |name| parameters.get(name).filter(|it| !it.is_empty()).map(str::to_owned);
        let (site, name) = given("site").zip(given("name")).ok_or_else(|| {
            Problem::InvalidRequest("give site= and name=, the file's path in the site".to_owned())
        })?;
        Ok(Self { site, name })
    }

    /// Its name without its folders.
    pub fn own_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn address(&self, route: &str, more: &[(&str, &str)]) -> String {
        url(route, [("site", &*self.site), ("name", &*self.name)].iter().chain(more).copied())
    }

    pub(super) async fn open(
        &self,
        visit: &Visit,
        method: Method,
        headers: &[(&str, &str)],
    ) -> Result<FileAnswer, Refusal> {
        visit.name_subject(&self.name);
        let site = visit.federation().site(&self.site).ok_or(Refusal::NoSuchSite)?;
        let answer = visit.federation().file(site, &self.name, method, headers).await;
        answer.map_err(|failure| self.failed(failure))?.ok_or(Refusal::NoSuchFile)
    }

    /// Where a program gets the original.
    pub fn original(&self) -> String {
        self.address(super::ORIGINAL, &[])
    }

    /// Whether it has other bytes than `other`. `None` if their formats differ, or either cannot be had.
    pub async fn differs_from(&self, other: &Self, visit: &Visit) -> Option<bool> {
        if Format::of(&self.name, None) != Format::of(&other.name, None) {
            return None;
        }
        let own = Whole::of(visit, self).await.ok()?.digest;
        Some(own != Whole::of(visit, other).await.ok()?.digest)
    }

    pub(super) fn failed(&self, failure: Failure) -> Refusal {
        Refusal::SiteFailed(self.site.clone(), failure)
    }
}
