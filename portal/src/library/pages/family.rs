//! A family's page: what it is, the families below it, and the form that selects its parts.

use actix_web::http::StatusCode;
use askama::Template;
use pdml_library::model::Family;
use pdml_library::selection::{Form, Role};

use super::Surround;
use super::dictionary::Dictionary;
use super::fields::{self, Field};
use super::results::{Results, capitalised_word};
use super::tree::Entry;
use crate::library::asked::Asked;
use crate::library::holdings::Holdings;
use crate::library::{EXPORT_API, FAMILY_PAGE};
use crate::web::Page;
use crate::{Problem, Visit};

/// The other properties' fields are folded away.
const FIELDS_SHOWN: usize = 6;

#[derive(Template)]
#[template(path = "library/family.html")]
struct FamilyPage<'a> {
    surround: Surround,
    family: &'a Family,
    name: String,
    supplier: &'a str,
    definition: &'a str,
    note: &'a str,
    /// How it stands to another family.
    kin: Vec<(&'static str, Entry<'a>)>,
    below: Vec<Entry<'a>>,
    disagreements: Vec<&'a str>,
    selector: Option<Selector>,
    /// What is wrong with what was asked.
    fault: Option<String>,
    results: Option<Results<'a>>,
    dictionary: Dictionary<'a>,
    export: String,
}

struct Selector {
    hidden: Vec<(String, String)>,
    context: Vec<Field>,
    usual: Vec<Field>,
    others: Vec<Field>,
    conditions: Vec<String>,
    /// The address of the empty form.
    blank: String,
}

pub(in crate::library) async fn show(visit: Visit, asked: Asked) -> Result<Page, Problem> {
    visit.name_subject(asked.family()?);
    let holdings = visit.holdings().await?;
    visit.work(move || draw(&holdings, &asked)).await
}

fn draw(holdings: &Holdings, asked: &Asked) -> Result<Page, Problem> {
    let (catalogue, library) = (&holdings.catalogue, &holdings.catalogue.library);
    let (family, counts) = (holdings.family(asked.family()?)?, catalogue.counts());
    let mut surround = Surround::new(&holdings.sites)
        .below(&library.lineage(&family.id)[1..], asked)
        .translated(library, asked, FAMILY_PAGE);
    let partial = [("family", &*family.id.to_string()), ("partial", "true")];
    let export =
        asked.elsewhere(EXPORT_API, &partial[..if surround.lacks.is_empty() { 1 } else { 2 }]);

    let form = catalogue.form(family).map_err(Problem::from);
    surround.lacks.extend(form.iter().flat_map(Form::faults).cloned());
    let with_parts = form.as_ref().ok().filter(|form| form.count() > 0);
    let selection = with_parts.map(|form| Ok::<_, Problem>(form.select(&asked.query(form)?)?));
    let answered = with_parts.zip(selection.as_ref().and_then(|it| it.as_ref().ok()));
    let is_complete = surround.lacks.is_empty();
    let results =
        answered.map(|(form, selection)| Results::new(form, selection, asked, is_complete));
    let refusal = selection.as_ref().and_then(|it| it.as_ref().err());

    let entry = |other| Entry::new(other, &counts, asked);
    let cases = library.families.values().filter(|it| it.case_of.contains(&family.id));
    let kin = family
        .case_of
        .iter()
        .map(|id| ("A case of", id))
        .chain(family.view_of.iter().map(|id| ("Represents", id)));
    let disagreements =
        library.disagreements.iter().filter(|it| it.family == family.id && answered.is_none());
    let page = FamilyPage {
        family,
        name: capitalised_word(asked.name_of(family)),
        supplier: library.suppliers.get(&family.id.supplier).map_or("", |it| &it.name),
        definition: family.definition.in_language(&asked.language),
        note: family.note.in_language(&asked.language),
        kin: kin.filter_map(|(how, id)| Some((how, entry(library.families.get(id)?)))).collect(),
        below: library.children(&family.id).into_iter().chain(cases).map(entry).collect(),
        disagreements: disagreements.map(|it| it.message.as_str()).collect(),
        selector: with_parts.map(|form| Selector::new(form, &asked.by_keys(form))),
        fault: refusal.or(form.as_ref().err()).map(Problem::sentence),
        results: results.transpose()?,
        dictionary: Dictionary::of(library, family, asked),
        surround,
        export,
    };
    let status = if refusal.is_some() { StatusCode::BAD_REQUEST } else { StatusCode::OK };
    Ok(Page::new(format!("{} · Library", page.name), &page)?.status(status))
}

impl Selector {
    fn new(form: &Form, asked: &Asked) -> Self {
        let (mut context, mut usual, mut others) = (Vec::new(), Vec::new(), Vec::new());
        let mut shown = 0;
        for (at, column) in
            form.columns.iter().enumerate().filter(|it| !it.1.names_files && form.is_stated(it.0))
        {
            let field = Field::new(at, column, asked);
            let has_room = shown < FIELDS_SHOWN && !column.is_free_text();
            match column.role {
                Role::Parameter => context.push(field),
                Role::Dependent => usual.push(field),
                Role::Characteristic if has_room || field.is_set() => {
                    shown += usize::from(has_room);
                    usual.push(field);
                }
                Role::Characteristic => others.push(field),
            }
        }
        let hidden = fields::hidden(asked, |name| ["family", "lang", "sort"].contains(&name));
        let conditions = asked.all("where").map(str::to_owned).collect();
        Self {
            hidden,
            context,
            usual,
            others,
            conditions,
            blank: asked.family_page(&form.family.id),
        }
    }
}
