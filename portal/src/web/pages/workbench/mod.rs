//! The page on which someone integrates view documents of their own.

mod upload;

use actix_multipart::Multipart;
use actix_web::web::{Data, Path};
use actix_web::{Either, HttpResponse, ResponseError};
use askama::Template;
use pdml_toolkit::{Conversion, Highlight, Loss};

pub(in crate::web) use upload::Uploads;
use upload::{IDLE_MINUTES, MOST_FILES, MOST_MEGABYTES, Upload};

use super::drawing::{Drawing, Tab, Tabs};
use crate::overview::{Table, counted, line};
use crate::web::page::{Page, see_other};
use crate::web::request::Parameters;
use crate::web::response;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "integrate.html")]
struct FormPage {
    faults: Vec<String>,
}

#[derive(Template)]
#[template(path = "integrated.html")]
struct ResultPage {
    heading: String,
    files: Option<Table>,
    tabs: Tabs,
    lack: Option<String>,
    losses: Vec<Loss>,
    drawing: Drawing,
}

impl FormPage {
    fn page(faults: Vec<String>) -> Result<Page, Problem> {
        Page::new("Integrate documents", &Self { faults })
    }
}

pub async fn form() -> Result<Page, Problem> {
    FormPage::page(Vec::new())
}

pub(in crate::web) async fn upload(
    visit: Visit,
    uploads: Data<Uploads>,
    form: Multipart,
) -> Result<Either<Page, HttpResponse>, Problem> {
    let kept = async {
        let (files, views) = (upload::receive(form).await?, visit.views.clone());
        uploads.keep(visit.work(move || Upload::of(&files, &views)).await?).await
    };
    Ok(match kept.await {
        Ok(id) => Either::Right(see_other(&format!("/integrate/{id}"))),
        Err(problem) => {
            let faults = problem.to_string().lines().map(str::to_owned).collect();
            Either::Left(FormPage::page(faults)?.status(problem.status_code()))
        }
    })
}

pub(in crate::web) async fn show(
    visit: Visit,
    uploads: Data<Uploads>,
    id: Path<String>,
    parameters: Parameters,
) -> Result<Page, Problem> {
    let upload = uploads.get(&id).await?;
    let first = upload
        .files
        .iter()
        .map(|file| &file.view)
        .find(|view| !view.is_integration())
        .map(|view| view.name());
    let name = parameters.get("view").or(first).or(upload.views.first().map(String::as_str));
    let view = visit.any_view(name.unwrap_or("integration"))?;
    let href = |view: &str| format!("/integrate/{id}?view={view}");
    let mut tabs = Tabs::of(&visit.views, &upload.views, Some(&view), href);
    let integration = visit.any_view("integration")?;
    tabs.0.push(Tab {
        title: integration.title().to_owned(),
        href: href(integration.name()),
        is_current: view.is_integration(),
    });
    let download = format!("/integrate/{id}/{}.xml", view.name());
    let result = move || {
        let Conversion { document, losses, .. } = upload.integration.to_view(&view);
        let (heading, lack) = (
            format!("{}, integrated", counted(upload.files.len(), "document")),
            document.incomplete().map(str::to_owned),
        );
        let (drawing, files) =
            (Drawing::of(document, &Highlight::default(), download), files(&upload));
        Page::new(heading.clone(), &ResultPage { heading, files, tabs, lack, losses, drawing })
    };
    visit.work(result).await
}

pub(in crate::web) async fn download(
    visit: Visit,
    uploads: Data<Uploads>,
    path: Path<(String, String)>,
) -> Result<HttpResponse, Problem> {
    let (id, name) = path.into_inner();
    let (upload, view) = (uploads.get(&id).await?, visit.any_view(&name)?);
    let xml = visit.work(move || Ok(upload.integration.to_view(&view).document.to_xml())).await?;
    Ok(response::download("integrated", &name, xml))
}

fn files(upload: &Upload) -> Option<Table> {
    let rows = upload.files.iter().map(|file| {
        [
            vec![line().text(&file.name)],
            vec![line().by(&[&file.source])],
            vec![line().text(file.view.title())],
            vec![line().text(counted(file.records, "record"))],
            file.warnings.iter().map(|warning| line().flag(warning)).collect(),
        ]
    });
    Table::new("Documents", ["File", "Shown as", "View", "Holds", "Warnings"], rows)
}
