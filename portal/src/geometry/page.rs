//! A model's page: its drawing, beside its constraints, its linked entities and what has changed.

use std::cmp::Reverse;

use askama::Template;
use pdml_geometry::draw::{Scene, Viewpoint, swatch};
use pdml_geometry::{About, Evaluation, Finding, GapKind, Link, Linked, Report, Severity, Verdict};
use pdml_toolkit::wording::counted;

use super::{Followed, Noticed, PAGE, Place, api};
use crate::federation::SiteReport;
use crate::store::rfc3339;
use crate::web::Page;
use crate::web::links::url;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

/// Of constraints, of changes, and of the entities linked from one model.
const MOST_GEOMETRY_ROWS: usize = 500;

#[derive(Template)]
#[template(path = "geometry/page.html")]
struct ModelPage<'a> {
    heading: String,
    place: &'a Place,
    /// Its number, and the address of its page.
    part: Option<(String, String)>,
    units: Option<String>,
    downloads: [(&'static str, String); 2],
    lacks: Vec<String>,
    alarm: Option<String>,
    /// Those in the model itself.
    remarks: Vec<String>,
    notes: Vec<String>,
    figure: Option<Figure>,
    summary: String,
    /// Each with the marks that light its entities.
    constraints: Vec<(&'a Evaluation, Vec<usize>)>,
    /// By when they were noticed, the latest first.
    changes: Vec<(String, Vec<&'a Noticed>)>,
    linked: Vec<Taken>,
    findings: &'a [Finding],
    sites: &'a [SiteReport],
}

struct Figure {
    svg: String,
    /// As JSON, for the script.
    scene: String,
    angles: (f64, f64),
    current: &'static str,
    viewpoints: Vec<(Viewpoint, String)>,
    /// Each owner's swatch and name.
    legend: Vec<(String, String)>,
    has_broken: bool,
}

/// What the design takes from one other model.
struct Taken {
    swatch: String,
    title: String,
    href: Option<String>,
    owner: String,
    entities: Vec<TakenEntity>,
    extent: String,
}

struct TakenEntity {
    kind: String,
    id: String,
    marks: Vec<usize>,
}

pub(super) async fn show(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    let (place, chosen) = (api::place(&parameters)?, viewpoint(&parameters)?);
    let followed = visit.design(&place.site, &place.model).await?;
    let draw = move || {
        let main = ModelPage::of(&place, &followed, chosen)?;
        let query = main.part.as_ref().map_or("", |(number, _)| number);
        Ok(Page::new(format!("Geometry · {}", main.heading), &main)?
            .query(query)
            .script("geometry.js"))
    };
    visit.work(draw).await
}

pub(super) fn viewpoint(parameters: &Parameters) -> Result<Option<Viewpoint>, Problem> {
    let known = |name: &str| {
        Viewpoint::ALL.into_iter().find(|it| it.name() == name).ok_or_else(|| {
            let names = Viewpoint::ALL.map(Viewpoint::name).join(", ");
            Problem::InvalidRequest(format!("from= must be one of {names}"))
        })
    };
    parameters.get("from").filter(|name| !name.is_empty()).map(known).transpose()
}

pub(super) fn address(path: &str, place: &Place, more: Option<(&str, &str)>) -> String {
    url(path, [("site", &*place.site), ("model", &*place.model)].into_iter().chain(more))
}

/// Such as `2 broken constraints, 1 error`.
pub(super) fn alarm(report: &Report) -> Option<String> {
    let counts = [(report.count(Verdict::Broken), "broken constraint"), (report.errors(), "error")];
    let words = counts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(count, noun));
    Some(words.collect::<Vec<_>>().join(", ")).filter(|words| !words.is_empty())
}

pub(super) fn label(name: &str, scene: &Scene) -> String {
    match &scene.owners[1..] {
        [] => format!("A drawing of {name}"),
        owners => format!("A drawing of {name}, with entities linked from {}", owners.join(", ")),
    }
}

impl<'a> ModelPage<'a> {
    fn of(
        place: &'a Place,
        followed: &'a Followed,
        chosen: Option<Viewpoint>,
    ) -> Result<Self, Problem> {
        let Followed { design, report, .. } = followed;
        let (scene, about) = (Scene::new(design, report), design.document().about());
        let heading = about
            .name
            .clone()
            .or_else(|| about.part.clone())
            .unwrap_or_else(|| place.model.clone());
        let mut constraints = Vec::from_iter(&report.constraints);
        constraints.sort_by_key(|it| (it.verdict != Verdict::Broken, it.verdict != Verdict::Holds));
        let constraints = constraints.into_iter().take(MOST_GEOMETRY_ROWS);
        let mut lacks = followed.lacks();
        let partial = (!lacks.is_empty()).then_some(("partial", "true"));
        if design.gaps().iter().any(|gap| gap.kind == GapKind::Refused) {
            lacks.push("Some links were not followed. The warnings below say why.".to_owned());
        }
        Ok(Self {
            part: part(&about),
            downloads: [
                ("Download as PML", address("/api/v1/geometry.pml", place, partial)),
                ("The check as JSON", address("/api/v1/geometry/check", place, None)),
            ],
            lacks,
            alarm: alarm(report)
                .map(|words| format!("This design has {}.", words.replace(", ", " and "))),
            remarks: design.document().notes(),
            notes: notes(followed, &scene),
            figure: (!scene.is_empty())
                .then(|| Figure::of(&scene, chosen, place, &heading, report))
                .transpose()?,
            summary: if report.constraints.is_empty() && !followed.is_whole {
                "Its owner publishes none".to_owned()
            } else {
                report.summary()
            },
            constraints: constraints.map(|it| (it, scene.marks_of(&it.entities))).collect(),
            changes: by_time(&followed.changes),
            linked: design
                .linked()
                .iter()
                .enumerate()
                .map(|(at, it)| Taken::of(at, it, &scene))
                .collect(),
            findings: &report.findings,
            sites: &followed.sites,
            units: about.units,
            heading,
            place,
        })
    }
}

fn by_time(changes: &[Noticed]) -> Vec<(String, Vec<&Noticed>)> {
    let minute = |it: &Noticed| it.seen.map(|seconds| seconds / 60);
    let mut changes = Vec::from_iter(changes);
    changes.sort_by_key(|it| (Reverse(minute(it)), !it.broke));
    changes.truncate(MOST_GEOMETRY_ROWS);
    let groups = changes.chunk_by(|one, next| minute(one) == minute(next)).map(|group| {
        let when = group[0].seen.map(rfc3339).map_or_else(
            || "Since the links were pinned".to_owned(),
            |time| format!("Noticed {} UTC", time.get(..16).unwrap_or(&time).replace('T', " ")),
        );
        (when, group.to_vec())
    });
    groups.collect()
}

fn part(about: &About) -> Option<(String, String)> {
    let number = about.part.as_deref()?;
    let href = match about.cage.as_deref() {
        Some(cage) => url("/lookup", [("cage", cage), ("part", number)]),
        None => url("/lookup", [("q", number)]),
    };
    Some((number.to_owned(), href))
}

fn notes(followed: &Followed, scene: &Scene) -> Vec<String> {
    let mut notes: Vec<String> = followed.withheld().collect();
    let mut note = |applies: bool, words: String| notes.extend(applies.then_some(words));
    note(!followed.is_whole, "Its owner publishes only these entities of the model.".to_owned());
    note(
        scene.is_too_large,
        "The model is too large to draw. It is checked all the same.".to_owned(),
    );
    note(
        scene.undrawn > 0,
        format!(
            "Faces and edges that are curved, faulty or not all here are not drawn. There are {} of them.",
            scene.undrawn
        ),
    );
    let ids = followed.design.linked().into_iter().map(|it| it.ids.len());
    let longest = ids.chain([followed.report.constraints.len(), followed.changes.len()]).max();
    note(
        longest > Some(MOST_GEOMETRY_ROWS),
        format!(
            "A list here ends after {MOST_GEOMETRY_ROWS} lines. The check as JSON has them all."
        ),
    );
    notes
}

impl Figure {
    fn of(
        scene: &Scene,
        chosen: Option<Viewpoint>,
        place: &Place,
        heading: &str,
        report: &Report,
    ) -> Result<Self, Problem> {
        let viewpoint = chosen.unwrap_or(scene.viewpoint);
        let link = |it: Viewpoint| (it, address(PAGE, place, Some(("from", it.name()))));
        let legend = scene.owners.iter().enumerate();
        Ok(Self {
            svg: scene.svg(viewpoint, "drawing", &label(heading, scene)),
            scene: serde_json::to_string(scene).map_err(Problem::internal)?,
            angles: viewpoint.angles(),
            current: viewpoint.name(),
            viewpoints: Viewpoint::ALL.map(link).to_vec(),
            legend: legend.map(|(at, owner)| (swatch(at, "legend"), owner.clone())).collect(),
            has_broken: report.count(Verdict::Broken) > 0,
        })
    }
}

impl Taken {
    fn of(
        position: usize,
        Linked { source, document, ids, whole }: &Linked,
        scene: &Scene,
    ) -> Self {
        let entity = |id: &String| TakenEntity {
            kind: document
                .entity(id)
                .map_or_else(|| "part".to_owned(), |it| it.kind().to_lowercase()),
            marks: scene
                .marks_of(&[Link { document: source.address.clone(), id: Some(id.clone()) }]),
            id: id.clone(),
        };
        let mut entities = ids.iter().take(MOST_GEOMETRY_ROWS).map(entity).collect::<Vec<_>>();
        entities.sort_by_key(|it| (it.kind != "face", it.kind.clone()));
        let colour = scene.owners.iter().rposition(|owner| *owner == source.owner).unwrap_or(0);
        let count = document.entities().len();
        Self {
            swatch: swatch(colour, &format!("taken{position}")),
            title: document.about().name.unwrap_or_else(|| source.name.clone()),
            href: Place::at(&source.address).map(|place| address(PAGE, &place, None)),
            owner: source.owner.clone(),
            entities,
            extent: if *whole {
                format!("All that its owner publishes. Entities sent: {count}.")
            } else {
                format!(
                    "Entities sent, with all that these refer to: {count}. The rest stays with its owner."
                )
            },
        }
    }
}
