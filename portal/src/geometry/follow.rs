//! Fetches what a design links to, a round at a time: one batch for each site, within one deadline.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use actix_web::http::StatusCode;
use futures_util::future::join_all;
use pdml_geometry::{Answer, Design, Document, Source, Wanted};
use pdml_toolkit::protocol::WantedEntity;

use super::{Followed, Locator, Place};
use crate::federation::{Failure, Federation, Piece, SiteReport, Status};
use crate::{Problem, Visit};

const NO_SUCH_MODEL: (StatusCode, &str, &str) =
    (StatusCode::NOT_FOUND, "no_such_model", "No such model");
pub(super) const SITE_FAILED: (StatusCode, &str, &str) =
    (StatusCode::SERVICE_UNAVAILABLE, "site_failed", "The site failed");

/// One reading of one design.
pub struct Follower {
    visit: Visit,
    federation: Federation,
    /// Of the sites that were asked.
    reports: BTreeMap<String, SiteReport>,
    /// The addresses of the models that were wanted whole, and of which only some is published.
    partial: BTreeSet<String>,
}

/// The document that a design starts from.
pub struct Root {
    pub source: Source,
    pub document: Document,
}

type Pieces = Vec<Option<Arc<Piece>>>;

impl Root {
    /// Only that entity. It gets an address of its own, so that a link back to the rest is followed.
    #[must_use]
    pub fn narrowed_to(self, id: &str) -> Self {
        let mark = if self.source.address.contains('?') { '&' } else { '?' };
        let source =
            Source { address: format!("{}{mark}entity", self.source.address), ..self.source };
        Self { source, document: self.document.extract(&[id]) }
    }
}

impl Visit {
    /// A model as its site gives it now, with all that it links to.
    pub(crate) async fn design(&self, site: &str, model: &str) -> Result<Followed, Problem> {
        let place = Place { site: site.to_owned(), model: model.to_owned() };
        let mut followed = self.follow(&place, None).await?;
        self.recall_changes(place, &mut followed).await?;
        Ok(followed)
    }

    pub(crate) async fn follow(
        &self,
        place: &Place,
        id: Option<&str>,
    ) -> Result<Followed, Problem> {
        let mut follower = Follower::new(self);
        let Root { source, document } = follower.open(place, id).await?;
        let locator = follower.locator();
        let locate = move |from: &str, uri: &str| {
            Ok(locator.locate(&Place::at(from).unwrap_or_default(), uri)?.address())
        };
        let mut design = Design::with_locator(source, document, locate.clone());
        while let wanted = design.wanted()
            && !wanted.is_empty()
        {
            design = follower.answer(design, wanted).await?;
        }
        follower.finish(design, locate).await
    }
}

impl Follower {
    pub fn new(visit: &Visit) -> Self {
        let (federation, reports) = (visit.federation().in_one_deadline(), BTreeMap::new());
        Self { visit: visit.clone(), federation, reports, partial: BTreeSet::new() }
    }

    pub fn locator(&self) -> Locator {
        Locator::of(&self.federation)
    }

    /// One entity of a model, or all that is published of it.
    pub async fn open(&mut self, place: &Place, id: Option<&str>) -> Result<Root, Problem> {
        self.visit.name_subject(&place.name());
        let wanted = [entity(place, id)];
        let fetched = self.fetch(&place.site, &wanted).await;
        let pieces = self.heed(&place.site, fetched);
        let pieces = pieces.map_err(|lack| Problem::Particular(SITE_FAILED, lack))?;
        let piece = pieces.into_iter().flatten().next();
        let piece = piece.filter(|piece| id.is_none_or(|id| piece.document.has(id)));
        let piece = piece.ok_or_else(|| {
            let what = id.map_or_else(|| "such model".to_owned(), |id| format!("entity {id}"));
            Problem::Particular(
                NO_SUCH_MODEL,
                format!("{}: the site offers no {what}", place.name()),
            )
        })?;
        let source =
            Source { address: place.address(), name: place.name(), owner: place.site.clone() };
        let root = Root { source, document: piece.document.clone() };
        let root = id.into_iter().fold(root, Root::narrowed_to);
        self.partial.extend(piece.is_partial.then(|| root.source.address.clone()));
        Ok(root)
    }

    /// One round. An address that is not a site's is refused.
    pub async fn answer(
        &mut self,
        mut design: Design,
        wanted: Vec<Wanted>,
    ) -> Result<Design, Problem> {
        let mut by_site: BTreeMap<String, Vec<(Place, Wanted)>> = BTreeMap::new();
        for wanted in wanted {
            match Place::at(&wanted.address) {
                Some(place) => by_site.entry(place.site.clone()).or_default().push((place, wanted)),
                None => design.answer(&wanted, Answer::Refused("it leads to no site".to_owned())),
            }
        }
        let this = &*self;
        let calls = by_site.iter().map(|(site, wanted)| async move {
            this.fetch(site, &wanted.iter().flat_map(entities).collect::<Vec<_>>()).await
        });
        let (fetched, mut answers) = (join_all(calls).await, Vec::new());
        for ((site, wanted), fetched) in by_site.into_iter().zip(fetched) {
            let pieces = self.heed(&site, fetched);
            let asked =
                wanted.iter().flat_map(|it| entities(it).into_iter().map(|_| &it.1.address));
            for (address, piece) in asked.zip(pieces.iter().flatten()) {
                if piece.as_ref().is_some_and(|it| it.is_partial) {
                    self.partial.insert(address.clone());
                }
            }
            answers.push((wanted, pieces));
        }
        let taken = self.visit.work(move || {
            for (wanted, pieces) in answers {
                let mut pieces = pieces.map(Vec::into_iter);
                for one in &wanted {
                    let answer = match &mut pieces {
                        Ok(pieces) => answer(&one.0, pieces.take(entities(one).len())),
                        Err(lack) => Answer::Unavailable(lack.clone()),
                    };
                    design.answer(&one.1, answer);
                }
            }
            Ok(design)
        });
        taken.await
    }

    /// `locate` is the design's own locator.
    pub async fn finish(
        self,
        design: Design,
        locate: impl Fn(&str, &str) -> Result<String, String> + Send + 'static,
    ) -> Result<Followed, Problem> {
        let (sites, partial) = (self.reports.into_values().collect(), self.partial);
        let served = self.federation.served();
        self.visit.work(move || Ok(Followed::of(design, &locate, sites, served, &partial))).await
    }

    /// `None` for a site that is paused.
    async fn fetch(&self, site: &str, wanted: &[WantedEntity]) -> Option<Result<Pieces, Failure>> {
        match self.federation.site(site) {
            Some(site) => Some(self.federation.entities(site, wanted).await),
            None if self.federation.registry.paused.iter().any(|name| name == site) => None,
            None => Some(Ok(vec![None; wanted.len()])),
        }
    }

    /// Notes how the site fared, and gives a failure in words.
    fn heed(
        &mut self,
        site: &str,
        fetched: Option<Result<Pieces, Failure>>,
    ) -> Result<Pieces, String> {
        self.visit.federation().note_served(&self.federation.served());
        let report = self.reports.entry(site.to_owned()).or_insert_with(|| SiteReport::new(site));
        match fetched {
            Some(Ok(pieces)) => return Ok(pieces),
            Some(Err(failure)) => report.fail(&failure),
            None => (report.status, report.detail) = (Status::Failed, Some("is paused".to_owned())),
        }
        Err(format!("the site {site} {}", report.detail.as_deref().unwrap_or_default()))
    }
}

fn entity(place: &Place, id: Option<&str>) -> WantedEntity {
    WantedEntity { model: place.model.clone(), id: id.map(str::to_owned), etag: None }
}

fn entities((place, wanted): &(Place, Wanted)) -> Vec<WantedEntity> {
    if wanted.whole {
        return vec![entity(place, None)];
    }
    wanted.ids.iter().map(|id| entity(place, Some(id))).collect()
}

fn answer(place: &Place, pieces: impl Iterator<Item = Option<Arc<Piece>>>) -> Answer {
    let pieces: Vec<Arc<Piece>> = pieces.flatten().collect();
    if pieces.is_empty() {
        return Answer::Missing(format!("the site {} does not offer it", place.site));
    }
    let document =
        Document::merged(&pieces.iter().map(|piece| &piece.document).collect::<Vec<_>>());
    Answer::Entities { document, name: place.name(), owner: place.site.clone() }
}
