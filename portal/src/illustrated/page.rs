//! The figure beside its list, and the pages that lead to one.

use actix_web::http::header::CONTENT_SECURITY_POLICY;
use actix_web::{CustomizeResponder, Either, HttpRequest, HttpResponse, Responder};
use askama::Template;
use pdml_toolkit::access::topics::DataKind;

use super::api::{Answer, Opened};
use super::figure::Figure;
use super::lines::Row;
use super::manual::{Heading, Manual};
use super::picks::{quantities, ticked};
use super::places::{Place, Spot};
use super::sheets::{MOST_SHEETS, Sheets};
use super::{PAGE, PICK_LIST};
use crate::files::{Card, Gallery, Pager, Plate, SiteFile, page_asked};
use crate::overview::{Line, counted, line};
use crate::web::Page;
use crate::web::links::{Address, url};
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

const LINES_A_PAGE: usize = 300;
const CARDS_A_PAGE: usize = 120;

#[derive(Template)]
#[template(path = "illustrated/figures.html")]
struct FiguresPage<'a> {
    lookup: &'a Lookup,
    lead: Line,
    gallery: Gallery,
    pager: Pager,
}

#[derive(Template)]
#[template(path = "illustrated/figure.html")]
struct FigurePage<'a> {
    lookup: &'a Lookup,
    manual: &'a Manual,
    figure: &'a Figure,
    sheets: &'a Sheets,
    opened: &'a Opened,
    source: Line,
    cautions: Vec<Line>,
    /// The sheet in view, from 0.
    sheet: usize,
    rows: &'a [Row],
    pager: Pager,
    picks: &'a [String],
    quantities: Vec<(String, String)>,
}

pub(super) async fn show(
    visit: Visit,
    request: HttpRequest,
) -> Result<Either<CustomizeResponder<Page>, HttpResponse>, Problem> {
    let parameters = Parameters::of(&request);
    let page = match Answer::to(&visit, &parameters).await? {
        Answer::Places(lookup, places) => match places.as_slice() {
            [only] if lookup.is_complete() => {
                return Ok(Either::Right(see_other(&only.spot.page(&[]))));
            }
            _ => {
                let lead = line().number(&lookup.question.text);
                let lead =
                    lead.text(format!("is called out in {}.", counted(places.len(), "place")));
                gallery(&lookup, lead, places.iter().map(Place::card).collect(), &request)?
            }
        },
        Answer::Contents(manual) => {
            let (number, count) = (manual.number(), counted(manual.figures.len(), "figure"));
            let lead = line().number_link(number, Address::of_number(number).page());
            let cards = manual.figures.iter().map(|heading| card(&manual, heading)).collect();
            gallery(&manual.lookup, lead.text(format!("has {count}.")), cards, &request)?
        }
        Answer::Figure(opened) => opened.page(&request)?,
    };
    Ok(Either::Left(page.customize().insert_header((CONTENT_SECURITY_POLICY, Plate::policy()))))
}

fn card(manual: &Manual, Heading { number, title, picture }: &Heading) -> Card {
    let spot = Spot::new(manual.number(), number, None);
    let (label, href) = (spot.words(), spot.page(&[]));
    let caption = line().link(&label, href.clone()).aside(title.as_deref().unwrap_or_default());
    let preview = Card::preview(picture.as_ref().map(SiteFile::from).as_ref(), None);
    Card { preview, href, label, caption: vec![caption] }
}

fn gallery(
    lookup: &Lookup,
    lead: Line,
    cards: Vec<Card>,
    request: &HttpRequest,
) -> Result<Page, Problem> {
    let count = cards.len().div_ceil(CARDS_A_PAGE).max(1);
    let page = page_asked(&Parameters::of(request))?.min(count);
    let asked = form_urlencoded::parse(request.query_string().as_bytes());
    let asked: Vec<_> = asked.filter(|(name, _)| name != "page").collect();
    let pager = Pager::new(page, count, |page| {
        url(PAGE, asked.iter().map(|(name, value)| (&**name, &**value)).chain([("page", page)]))
    });
    let cards = cards.into_iter().skip((page - 1) * CARDS_A_PAGE).take(CARDS_A_PAGE).collect();
    let main = FiguresPage { lookup, lead, gallery: Gallery { cards, is_strip: false }, pager };
    Ok(Page::new(format!("Illustrated parts · {}", lookup.question.text), &main)?
        .query(&lookup.question.text))
}

impl Opened {
    fn page(&self, request: &HttpRequest) -> Result<Page, Problem> {
        let (parameters, picks) = (&Parameters::of(request), &ticked(request)?);
        let Self { manual, choice, figure, sheets } = self;
        let chunks: Vec<&[Row]> = figure.rows.chunks(LINES_A_PAGE).collect();
        let selected = chunks.iter().position(|rows| rows.iter().any(|row| row.selected));
        let page = match (parameters.get("page"), selected) {
            (None, Some(at)) => at + 1,
            _ => page_asked(parameters)?.min(chunks.len().max(1)),
        };
        let pager = Pager::new(page, chunks.len(), |page| {
            let picks = picks.iter().map(|id| ("pick", id.as_str()));
            let more = choice.kept().into_iter().chain([("page", page)]).chain(picks);
            figure.spot.page(&more.collect::<Vec<_>>())
        });
        let source =
            line().number_link(manual.number(), url(PAGE, [("manual", &**manual.number())]));
        let main = FigurePage {
            lookup: &manual.lookup,
            manual,
            figure,
            sheets,
            opened: self,
            source: source.by(figure.site.as_slice()).under(manual.grant(DataKind::Structure)),
            cautions: self.cautions(),
            sheet: self.sheet(parameters.get("sheet")),
            rows: chunks.get(page - 1).copied().unwrap_or_default(),
            pager,
            picks,
            quantities: quantities(request),
        };
        let title = format!("{} · {}", figure.spot.words(), manual.number());
        Ok(Page::new(title, &main)?.script("files.js").script("illustrated.js"))
    }

    /// The one asked for, or else the one that shows the selection.
    fn sheet(&self, asked: Option<&str>) -> usize {
        let plates = &self.sheets.plates;
        let counted = |number: Option<&str>| {
            number?.parse::<usize>().ok()?.checked_sub(1).filter(|at| *at < plates.len())
        };
        let spotted = plates.iter().position(|plate| plate.spots().iter().any(|it| it.is_selected));
        let stated =
            self.figure.rows.iter().find(|row| row.selected).and_then(|it| it.sheet.as_deref());
        counted(asked).or(spotted).or(counted(stated)).unwrap_or(0)
    }

    /// The same figure and selection.
    fn here(&self, more: &[(&str, &str)]) -> String {
        let [callout, part] =
            [&self.choice.item, &self.choice.part].map(|it| it.as_ref().map(Into::into));
        let mut kept = self.choice.kept();
        kept.retain(|(name, _)| more.iter().all(|(other, _)| other != name));
        Spot { callout, part, ..self.figure.spot.clone() }.page(&[&kept, more].concat())
    }

    fn cautions(&self) -> Vec<Line> {
        let Self { manual, choice, figure, sheets } = self;
        let master = manual.grant(DataKind::Structure).map(|grant| grant.site.as_str());
        let is_lost = choice.has_selection() && figure.rows.iter().all(|row| !row.selected);
        let mut cautions = Vec::new();
        if let Some(master) =
            master.filter(|it| figure.site.as_ref().is_some_and(|site| site != it))
        {
            let said = if !manual.lookup.has_answered(master) {
                ", was not heard, so it may be out of date"
            } else if figure.others.iter().all(|other| other.site != master) {
                ", does not list this figure"
            } else {
                ", decides"
            };
            cautions.push(line().text(format!("This list is a copy. The master, {master}{said}.")));
        }
        if is_lost {
            cautions.push(line().text("This list has no line with that item and part number."));
        }
        for other in figure.others.iter().filter(|other| other.differs) {
            let said = match (is_lost && other.has_selection, master) {
                (true, _) => format!("The list at {} has it.", other.site),
                (_, Some(_)) => format!("The list at {} differs.", other.site),
                (_, None) => format!("The list at {} differs, and no master is named.", other.site),
            };
            cautions.push(
                line().text(said).link("Show that list", self.here(&[("from", &other.site)])),
            );
        }
        if sheets.is_cut {
            let said = format!("Only the first {MOST_SHEETS} sheets are shown. The others are on");
            let href = Address::of_number(manual.number()).page();
            cautions.push(line().text(said).link("the manual's page", href));
        }
        cautions
    }
}

impl FigurePage<'_> {
    fn link(&self, spot: &Spot) -> String {
        spot.page(&self.opened.choice.kept())
    }

    #[expect(clippy::needless_pass_by_value, reason = "as the template gives it")]
    fn sheet_link(&self, number: impl ToString) -> String {
        self.opened.here(&[("sheet", &number.to_string())])
    }

    /// The first line of each, and all its lines.
    fn callouts(&self) -> impl Iterator<Item = (&Row, &[Row])> {
        let same = |one: &Row, other: &Row| one.item.is_some() && one.item == other.item;
        self.rows.chunk_by(same).map(|rows| (&rows[0], rows))
    }

    /// The line that the address's fragment leads to.
    fn is_anchor(&self, row: &Row) -> bool {
        row.selected && self.rows.iter().find(|it| it.selected).is_some_and(|it| it.id == row.id)
    }

    /// Those that were ticked in other figures, or are not on this page.
    fn other_picks(&self) -> Vec<&String> {
        self.picks.iter().filter(|id| self.rows.iter().all(|row| row.id != **id)).collect()
    }

    fn left_out(&self) -> String {
        counted(self.figure.left_out, "line")
    }

    /// What the picture can and cannot show of the selection.
    fn hint(&self) -> String {
        let item = self.figure.rows.iter().find(|row| row.selected).and_then(|it| it.item.as_ref());
        let is_spotted = self.sheets.plates.iter().flat_map(Plate::spots).any(|it| it.is_selected);
        match (item, self.sheets.has_hotspots()) {
            (Some(item), true) if is_spotted => format!("Item {item} is marked."),
            (Some(item), true) => format!("Item {item} has no hotspot."),
            (None, true) => "Select a callout or a line.".to_owned(),
            (Some(item), false) => format!("This figure has no hotspots. Look for callout {item}."),
            (None, false) => "This figure has no hotspots.".to_owned(),
        }
    }
}
