//! The checks of a running site.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use pdml_toolkit::access::topics::{Gist, Inspector};
use pdml_toolkit::access::{Filer, Filing};
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{
    Answer, FILTER_PATH, Intent, KeyFilter, LARGEST_PAGE, RECORDS_PATH, RecordsRequest,
    SEARCH_PATH, SearchRequest, VERSION, Wanted,
};
use reqwest::StatusCode;

use super::client::Client;
use super::{Pass, Verdict, Words};

/// How many records are sampled, and for how many keys they are asked for again.
const SAMPLE: usize = 200;
const KEYS_TRIED: usize = 20;
const MOST_PAGES: usize = 250;

/// The site's first records.
#[derive(Default)]
pub(super) struct Sample(Vec<Sampled>);

struct Sampled {
    xml: String,
    /// The keys that it should be found under.
    filing: Filing,
    gist: Gist,
}

impl Sample {
    /// The path of the first geometric model that it names.
    pub fn model(&self) -> Option<&str> {
        self.0.iter().find_map(|it| it.gist.model.as_deref())
    }
}

pub(super) async fn health(site: &Client<'_>) -> Verdict {
    site.get("health").await?.success()?;
    Ok(Pass::Passed(Words::plain("it answers")))
}

pub(super) async fn description(site: &Client<'_>) -> Verdict {
    let (views, site) = (site.views, site.description().await?);
    if site.protocol != VERSION {
        let spoken = site.protocol;
        return Err(Words::plain(format!("it speaks protocol {spoken}, and pdml {VERSION}")));
    }
    if let Some(name) = site.views.iter().find(|name| views.all().all(|view| view.name() != *name))
    {
        let evidence = format!("the view {name:?} is not known here. Name its folder with --views");
        return Err(Words::new("it answers in a view that is not known here", evidence));
    }
    if let Some(lack) = site.incomplete {
        let fault = "it says that its data is incomplete";
        return Err(Words::new(fault, format!("{fault}: {lack}")));
    }
    let views = site.views.join(", ");
    Ok(Pass::Passed(Words::plain(format!("protocol {VERSION}, views [{views}]"))))
}

pub(super) async fn listing(site: &Client<'_>, sample: &mut Sample) -> Verdict {
    let inspector = Inspector::new(site.views);
    for page in pages(site, &everything(SAMPLE), SAMPLE).await? {
        for document in &page.documents {
            if let Some(warning) = document.warnings().first() {
                let fault = format!("a {} document has a fault", document.view().name());
                return Err(Words::new(&fault, format!("{fault}: {warning}")));
            }
        }
        let records = (page.documents.iter()).flat_map(|document| {
            document.content().records.iter().map(move |record| (document.view(), record))
        });
        let mut filer = Filer::new(site.views);
        // The first filing may make a line stand in for a missing description, and which line does
        // so is the site's choice. The second has only the intents that every site must honour.
        let sampled = records.zip(texts(&page)).map(|((view, record), xml)| {
            filer.file(view, record);
            let mut filing = filer.file(view, record);
            filing.keys.retain(|(key, _)| !filing.lots.contains(key));
            Sampled { xml, filing, gist: inspector.gist(view, record) }
        });
        sample.0.extend(sampled);
    }
    passed("its first records can be read", format!("{} records read", sample.0.len()))
}

/// Small pages must hold what a large one does.
pub(super) async fn paging(site: &Client<'_>, sample: &Sample) -> Verdict {
    if sample.0.len() < 2 {
        return Ok(Pass::NothingToTry);
    }
    let limit = (1..=sample.0.len() / 2).rfind(|limit| sample.0.len().is_multiple_of(*limit));
    let pages = pages(site, &everything(limit.unwrap_or(1)), sample.0.len()).await?;
    let mut joined: Vec<String> = pages.iter().flat_map(texts).collect();
    let mut whole: Vec<&str> = sample.0.iter().map(|it| it.xml.as_str()).collect();
    joined.sort();
    whole.sort_unstable();
    if joined != whole {
        return Err(Words::plain(
            "small pages hold other records than a large one. Keep one order",
        ));
    }
    passed(
        "its pages hold each record once",
        format!("{} pages hold each record once", pages.len()),
    )
}

pub(super) async fn keys(site: &Client<'_>, sample: &Sample) -> Verdict {
    let mut expected: BTreeMap<Wanted, Vec<&String>> = BTreeMap::new();
    for Sampled { xml, filing, .. } in &sample.0 {
        for (key, intent) in &filing.keys {
            let wanted = |intent| Wanted { key: key.clone(), intent };
            expected.entry(wanted(Some(Intent::Identify))).or_default();
            for intent in [None, Some(*intent)] {
                expected.entry(wanted(intent)).or_default().push(xml);
            }
        }
    }
    let keys: BTreeSet<Key> = expected.keys().map(|wanted| wanted.key.clone()).collect();
    let chosen: Vec<&Key> = keys.iter().step_by(keys.len().div_ceil(KEYS_TRIED).max(1)).collect();
    let mut tried = 0;
    for (wanted, records) in
        expected.into_iter().filter(|(wanted, _)| chosen.contains(&&wanted.key))
    {
        let asked = serde_json::json!(wanted);
        let request = RecordsRequest { keys: vec![wanted], ..RecordsRequest::default() };
        let pages = pages(site, &request, usize::MAX).await?;
        let given: HashSet<String> = pages.iter().flat_map(texts).collect();
        if let Some(missing) = records.iter().find(|xml| !given.contains(**xml)) {
            let evidence =
                format!("the answer to {asked} lacks this record:\n{}", missing.trim_end());
            return Err(Words::new("a record is not found under one of its keys", evidence));
        }
        if given.is_empty() {
            let evidence =
                format!("the answer to {asked} is empty, though a record names that key");
            return Err(Words::new("a key that a record names finds nothing", evidence));
        }
        tried += 1;
    }
    if tried == 0 {
        return Ok(Pass::NothingToTry);
    }
    passed("records are found by their keys", format!("{tried} requests found the listed records"))
}

pub(super) async fn unknown_key(site: &Client<'_>) -> Verdict {
    let key = Key::folded(KeyKind::Part, "PDML-CHECK-NO-SUCH-PART");
    let request =
        RecordsRequest { keys: vec![Wanted { key, intent: None }], ..RecordsRequest::default() };
    match texts(&site.records(&request).await?).len() {
        0 => Ok(Pass::Passed(Words::plain("an empty answer"))),
        count => {
            let fault = "records came for a key that no site has";
            Err(Words::new(fault, format!("{count} {fault}")))
        }
    }
}

pub(super) async fn prefix_search(site: &Client<'_>, sample: &Sample) -> Verdict {
    let keys = sample.0.iter().flat_map(|it| &it.filing.keys).map(|(key, _)| key);
    let plain = keys.filter(|key| key.value.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    let Some(key) = plain.max_by_key(|key| key.value.len()) else { return Ok(Pass::NothingToTry) };
    let prefix = key.value.get(..key.value.len().max(2) - 1).unwrap_or_default().to_owned();
    finds(site, SearchRequest { prefix: Some(prefix), ..SearchRequest::default() }, key).await
}

pub(super) async fn cage_search(site: &Client<'_>, sample: &Sample) -> Verdict {
    let Some((cage, key)) = sample.0.iter().find_map(|it| it.filing.issued.first()) else {
        return Ok(Pass::NothingToTry);
    };
    finds(site, SearchRequest { cage: Some(cage.to_string()), ..SearchRequest::default() }, key)
        .await
}

/// A shared portal learns how a file is marked from the records that offer it.
pub(super) async fn files(site: &Client<'_>, sample: &Sample) -> Verdict {
    let Some((xml, name)) = sample.0.iter().find_map(|it| Some((&it.xml, it.gist.files.first()?)))
    else {
        return Ok(Pass::NothingToTry);
    };
    let warning = |fault: &str| Ok(Pass::Warning(Words::new(fault, format!("{fault}: {name}"))));
    if site.status_of_file(name).await? != StatusCode::OK {
        return warning("it does not send a file that a record offers");
    }
    let request = RecordsRequest { file: Some(name.to_string()), ..RecordsRequest::default() };
    let pages = pages(site, &request, usize::MAX).await.unwrap_or_default();
    if !pages.iter().flat_map(texts).any(|given| given == *xml) {
        return warning(
            "a shared portal will hide its files, since `file` finds no record for one",
        );
    }
    passed("a file is sent, and leads to its record", format!("{name} leads to its record"))
}

/// `None` for a site that names no filter.
pub(super) async fn filter(site: &Client<'_>, sample: &Sample) -> Option<Verdict> {
    let tag = site.site.records(&RecordsRequest::default()).await.ok()?.filter?;
    Some(site.get(FILTER_PATH).await.and_then(|reply| {
        let filter = KeyFilter::read(reply.success()?).filter(|filter| filter.tag() == tag);
        let filter =
            filter.ok_or_else(|| Words::plain("it is not the filter that answers name"))?;
        let keys = sample.0.iter().flat_map(|it| &it.filing.keys).map(|(key, _)| key);
        let keys: BTreeSet<&Key> = keys.collect();
        if let Some(key) = keys.iter().find(|key| !filter.may_hold((**key).into())) {
            let evidence = format!("it lacks {}", serde_json::json!(key));
            return Err(Words::new("it lacks a key that a record names", evidence));
        }
        passed("it holds the records' keys", format!("it holds {} listed keys", keys.len()))
    }))
}

pub(super) fn markings(sample: &Sample) -> Pass {
    match sample.0.iter().find(|it| it.gist.marking.is_unknown()) {
        Some(Sampled { xml, .. }) => {
            let fault = "a shared portal will show nobody a record whose marking it cannot read";
            Pass::Warning(Words::new(fault, format!("{fault}:\n{}", xml.trim_end())))
        }
        None if sample.0.is_empty() => Pass::NothingToTry,
        None => Pass::Passed(Words::plain("those of the first records are understood")),
    }
}

pub(super) async fn errors(site: &Client<'_>) -> Verdict {
    for path in [RECORDS_PATH, SEARCH_PATH] {
        let reply = site.post(path, "{".to_owned()).await?;
        if reply.status != StatusCode::BAD_REQUEST {
            let status = reply.status;
            return Err(Words::plain(format!(
                "{path} answered broken JSON with {status}, not 400"
            )));
        }
        if !reply.is_problem() {
            return Err(Words::plain(format!(
                "an error of {path} is not application/problem+json with a `code`"
            )));
        }
    }
    Ok(Pass::Passed(Words::plain("a bad request gets a problem with a code")))
}

#[expect(clippy::unnecessary_wraps, reason = "it is the last word of a check")]
fn passed(summary: &str, evidence: String) -> Verdict {
    Ok(Pass::Passed(Words::new(summary, evidence)))
}

async fn finds(site: &Client<'_>, request: SearchRequest, key: &Key) -> Verdict {
    let asked = serde_json::json!(request);
    let answer = site.search(&SearchRequest { limit: Some(LARGEST_PAGE), ..request }).await?;
    let is_cut_before =
        answer.truncated && answer.keys.last().is_some_and(|last| last.value <= key.value);
    if !answer.keys.contains(key) && !is_cut_before {
        let evidence = format!("the answer to {asked} lacks {}", serde_json::json!(key));
        return Err(Words::new("the answer lacks a key that matches", evidence));
    }
    if !answer.keys.is_sorted_by(|one, next| (&one.value, one.kind) < (&next.value, next.kind)) {
        let fault = "is out of order, or repeats a key";
        return Err(Words::new(
            &format!("the answer {fault}"),
            format!("the answer to {asked} {fault}"),
        ));
    }
    passed("it finds the keys, in order", format!("{asked} gave {} keys", answer.keys.len()))
}

fn everything(limit: usize) -> RecordsRequest {
    RecordsRequest { all: true, limit: Some(limit), ..RecordsRequest::default() }
}

/// Follows cursors until `enough` records have come or the answer ends.
async fn pages(
    site: &Client<'_>,
    request: &RecordsRequest,
    enough: usize,
) -> Result<Vec<Answer>, Words> {
    let (mut request, mut pages, mut count) = (request.clone(), Vec::new(), 0);
    while pages.len() < MOST_PAGES {
        let page = site.records(&request).await?;
        let length: usize = page.documents.iter().map(pdml_toolkit::Document::record_count).sum();
        let limit = request.limit.unwrap_or(LARGEST_PAGE);
        if length > limit {
            let evidence = format!("a page has {length} records where the limit was {limit}");
            return Err(Words::new("a page has more records than its limit", evidence));
        }
        count += length;
        if let Some(total) = page.total
            && (count > total || page.next.is_none() && count < total)
        {
            let evidence = format!("the total is {total}, but the pages hold {count} records");
            return Err(Words::new(
                "the pages do not hold as many records as their total",
                evidence,
            ));
        }
        if page.next.is_some() && page.next == request.cursor {
            return Err(Words::plain("a page names its own cursor as the next"));
        }
        request.cursor.clone_from(&page.next);
        pages.push(page);
        if request.cursor.is_none() || count >= enough {
            return Ok(pages);
        }
        request.limit = request.limit.map(|limit| limit.min(enough - count));
    }
    Err(Words::plain(format!("an answer did not end within {MOST_PAGES} pages")))
}

fn texts(page: &Answer) -> Vec<String> {
    let mut texts = Vec::new();
    for document in &page.documents {
        for record in &document.content().records {
            let mut xml = format!("  in <{}>:\n", document.view().root());
            document.view().binding().write_record(record, &mut xml);
            texts.push(xml);
        }
    }
    texts
}
