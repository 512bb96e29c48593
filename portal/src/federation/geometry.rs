//! Entities of a site's geometric models, if the reader may see them.
//!
//! What came before is kept only to spare its transfer: the site is asked on every read.

use std::sync::Arc;

use moka::future::Cache;
use pdml_geometry::Document;
use pdml_toolkit::access::topics::{Gist, Subject};
use pdml_toolkit::identifier::{Cage, Key, KeyKind};
use pdml_toolkit::marking::{Clearance, Marking};
use pdml_toolkit::protocol::{
    Closure, GEOMETRY_PATH, GeometryAnswer, GeometryRequest, MOST_ENTITIES, SentEntity,
    WantedEntity,
};
use reqwest::{Method, Url};
use tokio::time::Instant;

use super::call::Deadline;
use super::client::{LARGEST_PAGE_MB, body, send};
use super::records::{RawPage, reckon};
use super::{Failure, Federation, Site};
use crate::portal::weight;

const ALL_SITES_BYTES: u64 = 64 << 20;
/// A document takes about this many times the bytes of its XML.
const MEMORY_PER_BYTE: usize = 4;

/// An entity with what it refers to in its own document, or all that is published of a model.
pub(crate) struct Piece {
    pub document: Document,
    /// For a whole model: whether its owner keeps some of it back.
    pub is_partial: bool,
    etag: String,
    bytes: usize,
}

/// Those of all the sites, by site, rights and entity. None is kept for a reader who may not see it.
#[derive(Clone)]
pub(super) struct Pieces(Cache<(String, Clearance, WantedEntity), Arc<Piece>>);

impl Default for Pieces {
    fn default() -> Self {
        let kept = Cache::builder().max_capacity(ALL_SITES_BYTES);
        Self(kept.weigher(|_, it: &Arc<Piece>| weight(it.bytes * MEMORY_PER_BYTE)).build())
    }
}

impl Federation {
    /// A branch whose calls share one deadline, as those of a look-up do.
    pub fn in_one_deadline(&self) -> Self {
        let own = self.branch(self.clearance);
        let _ =
            own.deadline.set(Deadline { at: Instant::now() + self.timeout, time: self.timeout });
        own
    }

    /// One for each of `wanted`: `None` alike for what is not there, not published, or hidden.
    pub async fn entities(
        &self,
        site: &Site,
        wanted: &[WantedEntity],
    ) -> Result<Vec<Option<Arc<Piece>>>, Failure> {
        let key = |it: &WantedEntity| (site.name.clone(), self.clearance, it.clone());
        let mut held = Vec::new();
        for one in wanted {
            held.push(site.pieces.0.get(&key(one)).await);
        }
        let current = self.revalidate(site, wanted, held).await;
        let mut pieces = current.map_err(|failure| self.discreet(site, failure))?;
        if self.screens() {
            self.screen_pieces(site, &mut pieces).await?;
        }
        for (one, piece) in wanted.iter().zip(&pieces) {
            match piece {
                Some(piece) => site.pieces.0.insert(key(one), Arc::clone(piece)).await,
                None => site.pieces.0.invalidate(&key(one)).await,
            }
        }
        Ok(pieces)
    }

    async fn revalidate(
        &self,
        site: &Site,
        wanted: &[WantedEntity],
        held: Vec<Option<Arc<Piece>>>,
    ) -> Result<Vec<Option<Arc<Piece>>>, Failure> {
        let (mut pieces, mut bytes) = (Vec::new(), 0);
        while pieces.len() < wanted.len() {
            let late =
                self.deadline.get().filter(|it| !pieces.is_empty() && Instant::now() > it.at);
            if let Some(deadline) = late {
                return Err(Failure::TimedOut(deadline.time));
            }
            let batch = pieces.len()..wanted.len().min(pieces.len() + MOST_ENTITIES);
            let held = held[batch.clone()].to_vec();
            let entities = wanted[batch].iter().zip(&held).map(|(one, held)| WantedEntity {
                etag: held.as_ref().map(|it| it.etag.clone()),
                ..one.clone()
            });
            let request = GeometryRequest { entities: entities.collect() };
            let answer = self.call(site, || site.geometry(&request)).await?;
            let length = answer.as_ref().map_or(0, Vec::len);
            bytes += length;
            if bytes > LARGEST_PAGE_MB << 20 {
                return Err(Failure::TooLarge(LARGEST_PAGE_MB));
            }
            pieces.extend(reckon(length, move || read(answer.as_deref(), held)).await??);
        }
        Ok(pieces)
    }

    /// A model bears its own marking, and that which the master of its part gives the part.
    async fn screen_pieces(
        &self,
        site: &Site,
        pieces: &mut [Option<Arc<Piece>>],
    ) -> Result<(), Failure> {
        let gists = pieces.iter().flatten().map(|piece| gist(&piece.document)).collect();
        let mut page = RawPage { documents: Vec::new(), gists: vec![gists], bytes: 0 };
        self.mark_as_masters_do(site, &mut page).await?;
        let present = pieces.iter_mut().filter(|piece| piece.is_some());
        for (piece, gist) in present.zip(page.gists.iter().flatten()) {
            if self.clearance.admits(gist.marking) {
                self.note_site(site, gist.marking);
            } else {
                *piece = None;
            }
        }
        Ok(())
    }
}

impl Site {
    /// For telling which site a link's URL means.
    pub fn base(&self) -> &Url {
        &self.base
    }

    /// `None` if all that the caller holds is current.
    pub(super) async fn geometry(
        &self,
        request: &GeometryRequest,
    ) -> Result<Option<Vec<u8>>, Failure> {
        let response = send(self.request(Method::POST, GEOMETRY_PATH)?.json(request)).await?;
        match response.status().as_u16() {
            200 => body(response).await.map(Some),
            204 => Ok(None),
            409 => Err(Failure::OutOfDate),
            status => Err(Failure::of_status(status)),
        }
    }
}

/// At least one, and no more than `held` has places for.
pub(super) fn read(
    body: Option<&[u8]>,
    held: Vec<Option<Arc<Piece>>>,
) -> Result<Vec<Option<Arc<Piece>>>, Failure> {
    let entities = match body {
        Some(body) => {
            serde_json::from_slice::<GeometryAnswer>(body).map_err(Failure::unreadable)?.entities
        }
        None => vec![SentEntity::Unchanged; held.len()],
    };
    if !(1..=held.len()).contains(&entities.len()) {
        return Err(Failure::unreadable("it does not have one entry for each entity"));
    }
    let piece = |(sent, held): (SentEntity, Option<Arc<Piece>>)| match sent {
        SentEntity::Absent => Ok(None),
        SentEntity::Unchanged if held.is_some() => Ok(held),
        SentEntity::Unchanged => Err(Failure::unreadable("an entity without a tag is `unchanged`")),
        SentEntity::Sent(Closure { etag, pml, partial }) => {
            let document = Document::read(pml.as_bytes()).map_err(Failure::unreadable)?;
            Ok(Some(Arc::new(Piece { document, is_partial: partial, etag, bytes: pml.len() })))
        }
    };
    entities.into_iter().zip(held).map(piece).collect()
}

impl Piece {
    pub(super) fn etag(&self) -> &str {
        &self.etag
    }
}

/// What a document's root says of itself.
pub(crate) fn marking_of(document: &Document) -> Marking {
    let about = document.about();
    let control = about.export_controlled.as_deref().unwrap_or("no");
    Marking::read(about.distribution.as_deref().unwrap_or_default())
        | Marking::of_property("export control", control)
}

fn gist(document: &Document) -> Gist {
    let about = document.about();
    let cage =
        |code: &str| Cage::parse(code).map_or_else(|_| code.into(), |it| it.to_string().into());
    let part = about.part.as_deref().map(|number| Subject {
        key: Key::folded(KeyKind::Part, number),
        number: number.into(),
        cage: about.cage.as_deref().map(cage),
        class: None,
    });
    Gist { marking: marking_of(document), named: Vec::from_iter(part), ..Gist::default() }
}
