//! The pages on which an operator lists, makes, ends and transfers grants.

use actix_web::web::Path;
use actix_web::{Either, HttpResponse};
use askama::Template;
use jiff::civil::Date;
use serde::de::DeserializeOwned;

use super::api::{Body, bytes};
use super::changes::{Ending, Granting, Transfer, no_such_grant};
use super::grant::{Grant, LifeCycleRole};
use super::scope::{KINDS, Scope};
use crate::overview::capitalised;
use crate::registry::today;
use crate::store::values;
use crate::web::Page;
use crate::web::page::see_other;
use crate::{Problem, Visit};

const LIST: &str = "/admin/grants";

/// The list on success, and otherwise the form again with what was wrong.
type Outcome = Result<Either<HttpResponse, Page>, Problem>;

/// What was typed.
#[derive(Default)]
struct Form(Vec<(String, String)>);

/// What both pages need for their forms.
struct Forms {
    is_operator: bool,
    /// Those that can hold authority. Empty for anyone but an operator.
    sites: Vec<String>,
    today: Date,
    typed: Form,
    fault: Option<Problem>,
}

#[derive(Template)]
#[template(path = "authority/grants.html")]
struct ListPage {
    grants: Vec<Grant>,
    forms: Forms,
}

#[derive(Template)]
#[template(path = "authority/grant.html")]
struct GrantPage {
    grant: Grant,
    forms: Forms,
}

pub(super) async fn list(visit: Visit) -> Result<Page, Problem> {
    list_page(&visit, Form::default(), None).await
}

pub(super) async fn show(visit: Visit, id: Path<String>) -> Result<Page, Problem> {
    grant_page(&visit, &id, Form::default(), None).await
}

pub(super) async fn grant(visit: Visit, body: Body) -> Outcome {
    let form = Form::read(body)?;
    match async { form.granting()?.carry_out(&visit).await }.await {
        Ok(_) => Ok(Either::Left(see_other(LIST))),
        Err(fault) => list_page(&visit, form, Some(fault)).await.map(Either::Right),
    }
}

pub(super) async fn end(visit: Visit, id: Path<String>, body: Body) -> Outcome {
    let form = Form::read(body)?;
    let ending = Ending { last_day: form.given("last_day") };
    match ending.carry_out(&visit, id.clone()).await {
        Ok(_) => Ok(Either::Left(see_other(LIST))),
        Err(fault) => grant_page(&visit, &id, form, Some(fault)).await.map(Either::Right),
    }
}

pub(super) async fn transfer(visit: Visit, id: Path<String>, body: Body) -> Outcome {
    let form = Form::read(body)?;
    match async { form.transfer()?.carry_out(&visit, id.clone()).await }.await {
        Ok(_) => Ok(Either::Left(see_other(LIST))),
        Err(fault) => grant_page(&visit, &id, form, Some(fault)).await.map(Either::Right),
    }
}

async fn list_page(visit: &Visit, typed: Form, fault: Option<Problem>) -> Result<Page, Problem> {
    let (mut grants, forms) = (visit.grants().await?, Forms::new(visit, typed, fault).await?);
    grants.sort_by_key(|it| (it.has_ended(forms.today), it.first_day > forms.today));
    let main = ListPage { grants, forms };
    Ok(main.forms.status(Page::new("Authority", &main)?))
}

async fn grant_page(
    visit: &Visit,
    id: &str,
    typed: Form,
    fault: Option<Problem>,
) -> Result<Page, Problem> {
    let grant = visit.grants().await?.into_iter().find(|grant| grant.id.to_string() == id);
    let grant = grant.ok_or_else(|| no_such_grant(id))?;
    let main = GrantPage { grant, forms: Forms::new(visit, typed, fault).await? };
    Ok(main.forms.status(Page::new(format!("Grant {id}"), &main)?))
}

impl Forms {
    async fn new(visit: &Visit, typed: Form, fault: Option<Problem>) -> Result<Self, Problem> {
        let is_operator = visit.signed_in()?.is_operator;
        let sites = visit.shared()?.store.read(move |store| {
            let names = "SELECT name FROM site WHERE ? AND state <> 'applied' ORDER BY name";
            store.all(names, values![is_operator])
        });
        Ok(Self { is_operator, sites: sites.await?, today: today(), typed, fault })
    }

    fn status(&self, page: Page) -> Page {
        match &self.fault {
            Some(fault) => page.status(fault.kind().0),
            None => page,
        }
    }

    /// Each role's name and words, and whether it is chosen.
    fn roles(&self, usual: Option<&Grant>) -> [(&'static str, String, bool); 3] {
        let typed = self.typed.given("role");
        let chosen = typed.as_deref().or(usual.map(|grant| grant.role.name()));
        LifeCycleRole::ALL
            .map(|it| (it.name(), capitalised(&it.to_string()), chosen == Some(it.name())))
    }

    /// Likewise each kind of data. At first, all are chosen.
    fn kinds(&self) -> [(&'static str, String, bool); 5] {
        KINDS.map(|(_, name, noun)| {
            let is_chosen = self.fault.is_none() || self.typed.all("kinds").any(|it| it == name);
            (name, capitalised(noun), is_chosen)
        })
    }

    fn has_ended(&self, grant: &Grant) -> bool {
        grant.has_ended(self.today)
    }

    fn state(&self, grant: &Grant) -> String {
        capitalised(&grant.state(self.today).replace('_', " "))
    }
}

impl Form {
    fn read(body: Body) -> Result<Self, Problem> {
        Ok(Self(form_urlencoded::parse(&bytes(body)?).into_owned().collect()))
    }

    fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    fn given(&self, name: &str) -> Option<String> {
        self.all(name).next().map(str::to_owned)
    }

    fn text(&self, name: &str) -> String {
        self.given(name).unwrap_or_default()
    }

    fn list(&self, name: &str, separators: &[char]) -> Vec<String> {
        let members = self.all(name).flat_map(|text| text.split(separators)).map(str::trim);
        members.filter(|it| !it.is_empty()).map(str::to_owned).collect()
    }

    fn granting(&self) -> Result<Granting, Problem> {
        let mut kinds = self.all("kinds").map(choice).collect::<Result<Vec<_>, _>>()?;
        if kinds.is_empty() {
            return Err(Problem::InvalidRequest("choose at least one kind of data".to_owned()));
        }
        if KINDS.iter().all(|(kind, ..)| kinds.contains(kind)) {
            kinds.clear();
        }
        // A part number may have a space in it.
        let numbers = self.list("numbers", &[',', '\n']);
        let [cages, classes] = ["cages", "classes"].map(|it| self.list(it, &[',', ';', ' ']));
        Ok(Granting {
            site: self.text("site"),
            role: choice(&self.text("role"))?,
            scope: Scope { kinds, cages, numbers, classes },
            first_day: self.given("first_day"),
            last_day: self.given("last_day"),
        })
    }

    fn transfer(&self) -> Result<Transfer, Problem> {
        let role = self.all("role").next().map(choice).transpose()?;
        Ok(Transfer { site: self.text("site"), role, first_day: self.given("first_day") })
    }
}

fn choice<T: DeserializeOwned>(name: &str) -> Result<T, Problem> {
    serde_json::from_value(name.into()).map_err(|cause| Problem::InvalidRequest(cause.to_string()))
}
