//! The operator's pages of accounts.

use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse, Responder};
use askama::Template;
use pdml_toolkit::marking::Clearance;

use super::body::Body;
use super::{confirmation, mendable};
use crate::accounts::links::{self, Link};
use crate::accounts::profile::Listing;
use crate::accounts::{AccountChange, Profile, change, tokens};
use crate::store::Connection;
use crate::web::links::url;
use crate::web::page::see_other;
use crate::web::request::Parameters;
use crate::web::{Page, origin};
use crate::{Problem, Visit};

const PATH: &str = "/admin/accounts";

/// What the form of rights and roles holds.
#[derive(Default)]
struct Choices {
    rights: Vec<String>,
    is_operator: bool,
    sites: Vec<String>,
    email: String,
    /// Whether a provider decides the rights and the operator's role.
    is_by_groups: bool,
    all_sites: Vec<String>,
}

#[derive(Template)]
#[template(path = "accounts/list.html")]
struct List {
    listing: Listing,
    find: String,
    name: String,
    choices: Choices,
    done: Option<&'static str>,
    fault: Option<String>,
}

#[derive(Template)]
#[template(path = "accounts/one.html")]
struct One {
    profile: Profile,
    choices: Choices,
    revoke_at: String,
    link: Option<Link>,
    done: Option<&'static str>,
    fault: Option<String>,
}

impl Choices {
    fn sent(body: &Body) -> Self {
        Self {
            rights: body.fields("right"),
            is_operator: !body.field("operator").is_empty(),
            sites: body.fields("site"),
            email: body.field("email"),
            ..Self::default()
        }
    }

    fn change(&self, is_by_groups: bool) -> Result<AccountChange, Problem> {
        let may_see = self.rights.join(",").parse::<Clearance>();
        let may_see = may_see.map_err(|error| Problem::InvalidRequest(error.to_string()))?;
        Ok(AccountChange {
            may_see: (!is_by_groups).then_some(may_see),
            operator: (!is_by_groups).then_some(self.is_operator),
            sites: Some(self.sites.clone()),
            email: Some(self.email.clone()),
            disabled: None,
        })
    }

    /// The same page, with what was sent in place of what is stored.
    fn refill(&mut self, body: &Body) {
        let Self { rights, is_operator, sites, email, .. } = Self::sent(body);
        (self.sites, self.email) = (sites, email);
        if !self.is_by_groups {
            (self.rights, self.is_operator) = (rights, is_operator);
        }
    }

    /// Each right that an account may lack, and whether it is ticked.
    fn right_boxes(&self) -> Vec<(&'static str, bool)> {
        let common = Clearance::PUBLIC.signed_in();
        let rights = Clearance::rights().filter(|right| common.held().all(|it| it != *right));
        rights.map(|right| (right, self.rights.iter().any(|it| it == right))).collect()
    }

    fn site_boxes(&self) -> Vec<(&str, bool)> {
        self.all_sites.iter().map(|site| (site.as_str(), self.sites.contains(site))).collect()
    }
}

fn all_sites(store: &Connection) -> Result<Vec<String>, Problem> {
    store.all("SELECT name FROM site ORDER BY name", [])
}

impl List {
    async fn of(visit: &Visit, parameters: &Parameters) -> Result<Self, Problem> {
        let [find, after] =
            ["find", "after"].map(|it| parameters.get(it).unwrap_or_default().to_owned());
        let done = confirmation(parameters.get("done"));
        let list = visit.shared()?.store.read(move |store| {
            let listing = Profile::list(store, &find, &after)?;
            let choices = Choices { all_sites: all_sites(store)?, ..Choices::default() };
            Ok(Self { listing, find, name: String::new(), choices, done, fault: None })
        });
        list.await
    }

    fn more(&self) -> Option<String> {
        let after = self.listing.next.as_deref()?;
        Some(url(PATH, [("find", self.find.as_str()), ("after", after)]))
    }
}

impl One {
    async fn of(visit: &Visit, name: &str) -> Result<Self, Problem> {
        let name = name.to_owned();
        let one = visit.shared()?.store.read(move |store| {
            let profile = Profile::named(store, &name)?;
            let choices = Choices {
                rights: profile.may_see.held().map(str::to_owned).collect(),
                is_operator: profile.operator,
                sites: profile.sites.clone(),
                email: profile.email.clone().unwrap_or_default(),
                is_by_groups: profile.provider.is_some(),
                all_sites: all_sites(store)?,
            };
            let revoke_at = format!("{PATH}/{}/tokens/revoke", profile.name);
            Ok(Self { profile, choices, revoke_at, link: None, done: None, fault: None })
        });
        one.await
    }

    fn page(&self) -> Result<Page, Problem> {
        Page::new(format!("Account {}", self.profile.name), self)
    }
}

pub(super) async fn list(visit: Visit, parameters: Parameters) -> Result<Page, Problem> {
    Page::new("Accounts", &List::of(&visit, &parameters).await?)
}

/// Shows the new account, with the link for its owner.
pub(super) async fn add(visit: Visit, request: HttpRequest, body: Body) -> Result<Page, Problem> {
    let name = body.field("name").trim().to_owned();
    let (new_name, origin) = (name.clone(), origin::own(&request, &visit));
    let change = Choices::sent(&body).change(false);
    let added = super::act(&visit, move |store, actor| {
        change::add(store, actor, &new_name, &change?)?;
        links::issue(store, actor, &new_name, &origin)
    });
    match added.await {
        Ok(link) => One { link: Some(link), ..One::of(&visit, &name).await? }.page(),
        Err(problem) => {
            let problem = mendable(problem)?;
            let mut list = List::of(&visit, &Parameters::of(&request)).await?;
            list.choices.refill(&body);
            (list.name, list.fault) = (name, Some(problem.sentence()));
            Ok(Page::new("Accounts", &list)?.status(problem.kind().0))
        }
    }
}

pub(super) async fn show(
    visit: Visit,
    name: Path<String>,
    parameters: Parameters,
) -> Result<Page, Problem> {
    One { done: confirmation(parameters.get("done")), ..One::of(&visit, &name).await? }.page()
}

/// Does what the button `do` says.
pub(super) async fn act(
    visit: Visit,
    request: HttpRequest,
    name: Path<String>,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (mut one, deed) = (One::of(&visit, &name).await?, body.field("do"));
    let (name, origin) = (one.profile.name.clone(), origin::own(&request, &visit));
    let state = |disabled| AccountChange { disabled: Some(disabled), ..AccountChange::default() };
    let mut next = format!("{PATH}/{name}?done=saved");
    if deed == "save" {
        one.choices.refill(&body);
    } else if deed == "remove" {
        next = format!("{PATH}?done=removed");
    }
    let chosen = one.choices.change(one.choices.is_by_groups);
    let done = super::act(&visit, move |store, actor| {
        let change = match deed.as_str() {
            "link" => return links::issue(store, actor, &name, &origin).map(Some),
            "remove" => return change::remove(store, actor, &name).map(|()| None),
            "save" => chosen?,
            "disable" => state(true),
            "enable" => state(false),
            _ => return Err(Problem::InvalidRequest("use one of the page's buttons".to_owned())),
        };
        change::apply(store, actor, &name, &change).map(|_| None)
    });
    let page = match done.await {
        Ok(None) => return Ok(see_other(&next)),
        Ok(link) => One { link, ..one }.page()?,
        Err(problem) => {
            let problem = mendable(problem)?;
            One { fault: Some(problem.sentence()), ..one }.page()?.status(problem.kind().0)
        }
    };
    Ok(page.respond_to(&request))
}

pub(super) async fn revoke_token(
    visit: Visit,
    name: Path<String>,
    body: Body,
) -> Result<HttpResponse, Problem> {
    let (id, next) = (body.field("id"), format!("{PATH}/{name}?done=revoked"));
    super::act(&visit, move |store, actor| tokens::revoke(store, actor, &name, &id)).await?;
    Ok(see_other(&next))
}
