//! The page of a document: one sheet of one revision, and the way to all the others.

use actix_web::http::header::CONTENT_SECURITY_POLICY;
use actix_web::{CustomizeResponder, HttpRequest, Responder};
use askama::Template;
use pdml_toolkit::access::languages::language_name;
use pdml_toolkit::access::revisions::{Revision, RevisionCopy};

use super::current::called;
use super::versions::{Tree, Version};
use super::{Current, Document, Doubt, Image, Languages, Status, VARIES};
use crate::files::{Link, Pager, Plate, SiteFile, Wanted, page_asked};
use crate::overview::{Facts, Line, Table, capitalised, line};
use crate::web::Page;
use crate::web::request::Parameters;
use crate::{Lookup, Problem, Visit};

#[derive(Template)]
#[template(path = "drawings/drawing.html")]
struct DrawingPage<'a> {
    lookup: &'a Lookup,
    heading: &'a str,
    number: Line,
    /// What the revision that is shown is, and whether that is all to the good.
    verdict: (Line, bool),
    /// That it is not in the reader's language.
    fallback: Option<&'a str>,
    titles: Option<Facts>,
    cautions: Vec<String>,
    /// Revisions, sheets, and the files of the sheet, each under its name.
    choices: Vec<(&'static str, Vec<Link>)>,
    shown: Option<(Plate, Pager)>,
    contents: Option<Table>,
    trees: Vec<Tree>,
    history: Option<Table>,
}

#[derive(Template)]
#[template(path = "drawings/several.html")]
struct SeveralPage<'a> {
    lookup: &'a Lookup,
    documents: Option<Table>,
}

/// One revision of a document.
struct Showing<'a> {
    lookup: &'a Lookup,
    document: &'a Document,
    current: Current<'a>,
    revision: &'a Revision,
    images: Vec<Image<'a>>,
    fallback: Option<String>,
}

pub(super) async fn show(
    visit: Visit,
    request: HttpRequest,
    parameters: Parameters,
) -> Result<CustomizeResponder<Page>, Problem> {
    let lookup = visit.look_up(&parameters.question()?).await;
    let languages = Languages::of(&request);
    let page = match Document::asked(&lookup, &parameters)?.as_slice() {
        [one] => {
            let showing = Showing::new(&lookup, one, &parameters, &languages)?;
            showing.page(&visit, &parameters).await?
        }
        several => {
            let documents = list(&lookup, several, &languages);
            let title = format!("Drawings · {}", lookup.question.text);
            Page::new(title, &SeveralPage { lookup: &lookup, documents })?
        }
    };
    let page = page.query(&lookup.question.text).customize().insert_header(VARIES);
    Ok(page.insert_header((CONTENT_SECURITY_POLICY, Plate::policy())))
}

fn list(lookup: &Lookup, documents: &[Document], languages: &Languages) -> Option<Table> {
    let rows = documents.iter().filter_map(|document| {
        let (current, name) = (document.current(lookup).preferring(languages), &document.name);
        let revision = *document.ranked(&current).first()?;
        Some([
            vec![line().number_link(&name.number, document.page(&[])).issuer(name.cage.as_deref())],
            vec![line().text(capitalised(document.kind()))],
            vec![line().text(document.title_of(revision, &current).unwrap_or_default())],
            vec![
                current.status(revision).after(line().number(name_of(revision))),
                line().aside(current.fallback(languages).unwrap_or_default()),
            ],
            vec![sheets(&current, revision)],
        ])
    });
    Table::new("Documents", ["Number", "Kind", "Title", "Revision", "Sheets"], rows)
}

fn name_of(revision: &Revision) -> &str {
    revision.name.as_deref().unwrap_or_default()
}

fn sheets(current: &Current, revision: &Revision) -> Line {
    let missing = current.missing_sheets(revision);
    if revision.copies.iter().all(|copy| copy.files().next().is_none()) {
        return line().flag("No file");
    }
    let count = Some(current.expected_sheets(revision).len()).filter(|count| *count > 0);
    let count = line().text(count.map_or("One file".to_owned(), |count| count.to_string()));
    if missing.is_empty() { count } else { count.flag(format!("{} missing", missing.len())) }
}

impl Status {
    pub fn after(self, line: Line) -> Line {
        if self == Self::Current { line.aside(self.words()) } else { line.flag(self.words()) }
    }
}

impl<'a> Showing<'a> {
    fn new(
        lookup: &'a Lookup,
        document: &'a Document,
        parameters: &Parameters,
        languages: &Languages,
    ) -> Result<Self, Problem> {
        let current = document.current(lookup).preferring(languages);
        let (ranked, asked) = (document.ranked(&current), parameters.get("revision"));
        let is_asked = |it: &&Revision| {
            asked.is_none_or(|name| name_of(it).to_uppercase() == name.to_uppercase())
        };
        let named = ranked.iter().copied().find(is_asked);
        // `C` stands for its latest approved edition in the reader's language.
        let meant = || {
            let all = ranked
                .iter()
                .copied()
                .filter(|it| asked.is_some_and(|name| it.id.answers_to(name)));
            all.min_by_key(|it| {
                (!current.is_approved(it), languages.rank(it.id.language.as_deref()))
            })
        };
        let revision = named.or_else(meant).ok_or_else(|| {
            lookup
                .lacking(format!("no site holds a revision {:?} of it", asked.unwrap_or_default()))
        })?;
        let images = Image::all(revision, current.master.as_deref());
        let current = current.in_language_of(revision);
        let is_chosen_for_reader = asked.is_none() || named.is_none();
        let fallback = current.fallback(languages).filter(|_| is_chosen_for_reader);
        Ok(Self { lookup, document, current, revision, images, fallback })
    }

    async fn page(&self, visit: &Visit, parameters: &Parameters) -> Result<Page, Problem> {
        let (Self { lookup, document, .. }, name) = (self, &self.document.name);
        let image = self.image(parameters)?;
        // The verdict says so already.
        let is_said = |doubt: &Doubt| {
            self.current.status(self.revision) == Status::ApprovalNotStated
                && *doubt == Doubt::ApprovalUnstated(called(self.revision))
        };
        let doubts = self.current.doubts.iter().filter(|doubt| !is_said(doubt));
        let mut cautions: Vec<String> = doubts.map(ToString::to_string).collect();
        cautions.extend(self.revision.faults.iter().map(ToString::to_string));
        cautions.extend(self.missing());
        cautions.extend(image.and_then(|it| self.staleness(it)));
        let mut shown = None;
        if let Some(image) = image {
            let page = page_asked(parameters)?;
            let plate = self.plate(visit, image, page, &mut cautions).await?;
            let address =
                |page: &str| document.page_of_image(self.revision, image, &[("page", page)]);
            let pager = Pager::new(page, plate.pages, address);
            shown = Some((plate, pager));
        }
        let title = document.title_of(self.revision, &self.current);
        let heading = title.as_deref().unwrap_or(&name.number);
        let number = line().aside(capitalised(document.kind()));
        let page = DrawingPage {
            lookup,
            heading,
            number: number
                .number_link(&name.number, document.address.page())
                .issuer(name.cage.as_deref()),
            verdict: self.verdict(),
            fallback: self.fallback.as_deref(),
            titles: self.version().titles(),
            cautions,
            choices: self.choices(image),
            shown,
            contents: self.version().contents(&self.images),
            trees: self.version().trees(),
            history: self.history(),
        };
        Ok(Page::new(format!("{} {}", name.number, called(self.revision)), &page)?
            .script("files.js"))
    }

    fn version(&self) -> Version<'_> {
        Version { document: self.document, current: &self.current, revision: self.revision }
    }

    /// That the file in view is stale, or that a rendition of its sheet is.
    fn staleness(&self, shown: Image) -> Option<String> {
        let mut same = self.images.iter().filter(|it| it.number() == shown.number());
        let stale = Some(&shown).filter(|it| it.file.is_stale());
        let stale = stale.or_else(|| same.find(|it| it.file.is_stale()))?;
        let file = SiteFile::from(&stale.file.offer);
        Some(format!(
            "{} is stale: its primary file has changed since it was made.",
            file.own_name()
        ))
    }

    /// `None` where the revision has no file.
    fn image(&self, parameters: &Parameters) -> Result<Option<Image<'a>>, Problem> {
        let asked = ["sheet", "from", "file"].map(|name| parameters.get(name));
        let mut fitting = self.images.iter().filter(|image| {
            let own = [image.number(), &image.copy.site, &image.file.offer.name];
            asked.iter().zip(own).all(|(asked, own)| asked.is_none_or(|asked| asked == own))
        });
        let found = fitting.next().map(|first| {
            let is_better = |it: &&Image| !it.file.is_stale() && it.copy.site == first.copy.site;
            Some(first).into_iter().chain(fitting).find(is_better).unwrap_or(first)
        });
        if found.is_none() && asked.iter().any(Option::is_some) {
            let cause = format!("no site offers that sheet or file of {}", called(self.revision));
            return Err(self.lookup.lacking(cause));
        }
        Ok(found.copied())
    }

    async fn plate(
        &self,
        visit: &Visit,
        image: Image<'_>,
        page: usize,
        cautions: &mut Vec<String>,
    ) -> Result<Plate, Problem> {
        let (file, site) = (SiteFile::from(&image.file.offer), image.copy.site.as_str());
        let format = image.file.format.as_deref().map(str::to_owned);
        let wanted = Wanted { file: file.clone(), format, page, objects: None };
        let mut plate = Plate::of(visit, &wanted).await?;

        let master = self.current.master.as_deref();
        let is_masters = |other: &&Image| {
            Some(other.copy.site.as_str()) == master.filter(|master| *master != site)
                && (other.number(), &other.file.frame) == (image.number(), &image.file.frame)
                && other
                    .file
                    .representation
                    .zip(image.file.representation)
                    .is_none_or(|(a, b)| a == b)
        };
        let mut differences = self.current.differences(self.revision, image.copy);
        if let Some(masters) = self.images.iter().find(is_masters)
            && file.differs_from(&SiteFile::from(&masters.file.offer), visit).await == Some(true)
        {
            differences.push("this file is not byte for byte the master's".to_owned());
        }
        let status = Some(self.current.status(self.revision)).filter(|it| *it != Status::Current);
        let mut stamps = Vec::from_iter(status.map(Status::words));
        stamps.extend(image.file.is_stale().then_some("Stale rendition"));
        if !differences.is_empty() {
            cautions.push(format!("The copy at {site} differs: {}.", differences.join("; ")));
            stamps.push(master.map_or("Sites differ", |_| "Copy that differs from its master"));
        }
        plate.stamp = (!stamps.is_empty()).then(|| stamps.join(" · "));
        let label = format!("{} {}", self.document.name.number, image.place(self.revision));
        label.trim_end().clone_into(&mut plate.label);
        let marking = image.file.marking | image.copy.marking;
        let shared = image.sheet.shared_with.as_ref().map(|it| format!("(unchanged since {it})"));
        let caption = line().text(&plate.label).text(shared.unwrap_or_default());
        plate.caption = self.held(caption.aside(marking.to_string()), image.copy);
        Ok(plate)
    }

    fn held(&self, line: Line, copy: &RevisionCopy) -> Line {
        line.by(&[&copy.site]).under(self.lookup.mastery.over_document(&self.document.name))
    }

    fn verdict(&self) -> (Line, bool) {
        let (status, name) =
            (self.current.status(self.revision), capitalised(&called(self.revision)));
        if status == Status::Current {
            let language = self.current.language().map(|it| format!(" in {}", language_name(it)));
            let language = language.unwrap_or_default();
            return (
                line().text(format!("{name} is the latest approved revision{language}.")),
                true,
            );
        }
        let verdict = line().text(format!("{name}: {}.", status.words().to_lowercase()));
        let other = self.current.revision.filter(|_| !self.current.is(self.revision));
        let verdict = other.into_iter().fold(verdict, |verdict, other| {
            let which = if self.current.is_certain() { "current one" } else { "likeliest one" };
            let has_languages = self.current.languages().next().is_some();
            let href = if has_languages {
                self.document.page_of(other, &[])
            } else {
                self.document.page(&[])
            };
            verdict.link(format!("Go to the {which}, {}", called(other)), href)
        });
        (verdict, false)
    }

    fn missing(&self) -> Option<String> {
        let (missing, name) = (self.current.missing_sheets(self.revision), called(self.revision));
        let sites = if self.lookup.is_complete() { "No site" } else { "No site that answered" };
        match missing.as_slice() {
            _ if self.images.is_empty() => Some(format!("{sites} offers a file of {name}.")),
            [] => None,
            [one] => Some(format!("{sites} offers sheet {one} of {name}.")),
            several => Some(format!("{sites} offers sheets {} of {name}.", several.join(", "))),
        }
    }

    fn choices(&self, shown: Option<Image>) -> Vec<(&'static str, Vec<Link>)> {
        let Self { document, current, revision, images, .. } = self;
        let mut revisions = document.ranked(current);
        revisions.retain(|other| other.id.language == revision.id.language);
        let revisions = revisions.into_iter().map(|other| Link {
            title: other.name.as_deref().unwrap_or("Unnamed").to_owned(),
            note: current.status(other).words().to_lowercase(),
            href: Some(document.page_of(other, &[])),
            is_current: other.name == revision.name,
        });
        let of_sheet = |number: &str, is_offered: bool| Link {
            title: if number.is_empty() { "All" } else { number }.to_owned(),
            note: if is_offered { "" } else { "missing" }.to_owned(),
            href: is_offered.then(|| document.page_of(revision, &[("sheet", number)])),
            is_current: shown.is_some_and(|shown| shown.number() == number),
        };
        let offered = images.chunk_by(|one, other| one.number() == other.number());
        let mut sheets: Vec<Link> = offered.map(|same| of_sheet(same[0].number(), true)).collect();
        sheets.extend(current.missing_sheets(revision).iter().map(|it| of_sheet(it, false)));
        sheets.sort_by(|one, other| {
            pdml_toolkit::identifier::natural_order(&one.title, &other.title)
        });
        let files =
            images.iter().filter(|it| shown.is_some_and(|shown| shown.number() == it.number()));
        let files = files.map(|image| Link {
            title: SiteFile::from(&image.file.offer).own_name().to_owned(),
            note: [image.notes(), vec![image.copy.site.as_str()]].concat().join(", "),
            href: Some(document.page_of_image(revision, *image, &[])),
            is_current: shown.is_some_and(|shown| shown.file.offer == image.file.offer),
        });
        let all = [
            ("Language", self.version().languages()),
            ("Revision", revisions.collect()),
            ("Sheet", sheets),
            ("File", files.collect()),
        ];
        all.into_iter().filter(|(_, links)| links.len() > 1).collect()
    }

    fn history(&self) -> Option<Table> {
        let Self { document, current, .. } = self;
        let rows = document.ranked(current).into_iter().map(|revision| {
            let copies = revision.copies.iter().flat_map(|copy| {
                let said = copy.statuses.iter().chain(copy.date()).map(ToString::to_string);
                let said = line().text(said.collect::<Vec<_>>().join(", "));
                let is_unissued = document.by_number_alone.iter().any(|site| *site == copy.site);
                let said = said.aside(copy.marking.to_string());
                let said = if is_unissued { said.flag("by number alone") } else { said };
                let differences = current.differences(revision, copy).into_iter();
                [self.held(said, copy)].into_iter().chain(differences.map(|it| line().flag(it)))
            });
            let name = revision.name.as_deref().unwrap_or("Unnamed");
            [
                vec![line().number_link(name, document.page_of(revision, &[]))],
                vec![current.status(revision).after(line())],
                vec![sheets(current, revision)],
                copies.collect(),
            ]
        });
        Table::new("Revisions", ["Revision", "Status", "Sheets", "As each site holds it"], rows)
    }
}
