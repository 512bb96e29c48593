//! The page that starts a watch, and the page of an account's news and watches.

use std::collections::BTreeMap;

use actix_web::HttpResponse;
use actix_web::web::Path;
use askama::Template;

use super::list::{self, Options, Title, Watch};
use super::news::{News, Reading};
use super::{feed, news};
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::web::{Page, Submission};
use crate::{Problem, Visit};

const HOME: &str = "/watches";
const NEWS_ON_A_PAGE: usize = 50;

type Reply = Result<HttpResponse, Problem>;

#[derive(Template)]
#[template(path = "watch/offer.html")]
struct Offer<'a> {
    title: &'a Title,
    query: &'a str,
    is_document: bool,
    has_parts: bool,
    watch: Option<&'a Watch>,
    sends_mail: bool,
    email: Option<&'a str>,
}

impl Offer<'_> {
    fn below(&self) -> bool {
        self.watch.is_some_and(|it| it.below)
    }

    fn mail(&self) -> bool {
        self.watch.is_some_and(|it| it.mail)
    }
}

#[derive(Template)]
#[template(path = "watch/list.html")]
struct Overview<'a> {
    news: &'a [News],
    /// The id after which the older news begins.
    older: Option<&'a str>,
    is_first_page: bool,
    watches: &'a [Watch],
    unread: BTreeMap<String, u32>,
    feed_issued: Option<String>,
    new_address: Option<String>,
}

impl Overview<'_> {
    fn all_unread(&self) -> u32 {
        self.unread.values().sum()
    }
}

pub(super) async fn offer(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let (query, lookup) = list::subject(&visit, &parameters).await?;
    let watch = list::all(&visit).await?.into_iter().find(|watch| watch.query == query);
    let mut parts = lookup.exact_items().flat_map(crate::lookup::Item::part_ids);
    let has_parts = parts.any(|part| lookup.integration.has_lines_under(part));
    let title = Title::of(&lookup, &visit);
    let offer = Offer {
        title: &title,
        query: &query,
        is_document: lookup.exact_items().next().is_none(),
        has_parts: has_parts || watch.as_ref().is_some_and(|it| it.below),
        watch: watch.as_ref(),
        sends_mail: visit.shared()?.config.smtp.is_some(),
        email: visit.signed_in()?.email.as_deref(),
    };
    Page::new(format!("Watch {}", title.number), &offer)
}

pub(super) async fn list(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    overview(&visit, parameters.get("before"), None).await
}

async fn overview(
    visit: &Visit,
    before: Option<&str>,
    new_address: Option<String>,
) -> Result<Page, Problem> {
    let before = before.map(|id| news::checked_id("before", id)).transpose()?;
    let earlier = before.map(|id| format!("AND news.id < '{id}'")).unwrap_or_default();
    let rest = format!("{earlier} ORDER BY news.id DESC LIMIT {}", NEWS_ON_A_PAGE + 1);
    let (mut news, watches) = (news::select(visit, rest).await?, list::all(visit).await?);
    let has_more = news::serve(visit, &mut news, NEWS_ON_A_PAGE);
    list::note_served(visit, &watches);
    let overview = Overview {
        news: &news,
        older: news.last().filter(|_| has_more).map(|last| last.id.as_str()),
        is_first_page: before.is_none(),
        watches: &watches,
        unread: news::unread(visit).await?,
        feed_issued: feed::issued(visit).await?.map(crate::store::shown_time),
        new_address,
    };
    Page::new("Watches", &overview)
}

pub(super) async fn start(
    visit: Visit,
    parameters: Parameters,
    Submission(options): Submission<Options>,
) -> Reply {
    list::start(&visit, &parameters, options).await?;
    Ok(see_other(HOME))
}

pub(super) async fn check(visit: Visit, id: Path<String>) -> Reply {
    list::check_now(&visit, &id).await?;
    Ok(see_other(HOME))
}

pub(super) async fn stop(visit: Visit, id: Path<String>) -> Reply {
    list::stop(&visit, id.into_inner()).await?;
    Ok(see_other(HOME))
}

pub(super) async fn mark_read(visit: Visit, Submission(reading): Submission<Reading>) -> Reply {
    news::mark_read(&visit, reading).await?;
    Ok(see_other(HOME))
}

pub(super) async fn issue_address(visit: Visit) -> Result<Page, Problem> {
    overview(&visit, None, Some(feed::issue(&visit).await?)).await
}

pub(super) async fn revoke_address(visit: Visit) -> Reply {
    feed::revoke(&visit).await?;
    Ok(see_other(HOME))
}
