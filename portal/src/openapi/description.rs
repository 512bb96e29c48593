//! The files that describe the API, read for one kind of portal.

use std::collections::{BTreeMap, btree_map};

use serde::Deserialize;

use super::notation::{Field, Glossary, Kind, columns};

const COMMON: &str = include_str!("common.toml");
const SUBJECTS: [&str; 15] = [
    include_str!("subjects/find.toml"),
    include_str!("subjects/views.toml"),
    include_str!("subjects/ordering.toml"),
    include_str!("subjects/structure.toml"),
    include_str!("subjects/units.toml"),
    include_str!("subjects/changes.toml"),
    include_str!("subjects/library.toml"),
    include_str!("subjects/figures.toml"),
    include_str!("subjects/geometry.toml"),
    include_str!("subjects/package.toml"),
    include_str!("subjects/watches.toml"),
    include_str!("subjects/sites.toml"),
    include_str!("subjects/authority.toml"),
    include_str!("subjects/accounts.toml"),
    include_str!("subjects/service.toml"),
];

pub(super) struct Description {
    pub is_shared: bool,
    /// A paragraph a line.
    pub about: String,
    pub subjects: Vec<Subject>,
    /// Those that the operations lead to.
    pub objects: BTreeMap<String, Vec<Field>>,
    /// Those that any operation may give.
    pub errors: Vec<Error>,
    /// Those of answers.
    pub headers: Vec<Field>,
}

pub(super) struct Subject {
    pub title: String,
    pub about: String,
    pub operations: Vec<Operation>,
}

pub(super) struct Operation {
    pub method: String,
    pub path: String,
    pub id: String,
    pub summary: String,
    pub about: String,
    pub who: Who,
    pub parameters: Vec<Field>,
    pub body: Option<Kind>,
    /// Each is named by its status.
    pub answers: Vec<Field>,
    /// The names of those that its answers may have.
    pub headers: Vec<String>,
    pub errors: Vec<Error>,
    /// Addresses that work on the demo's data, and the body that goes with them.
    pub examples: Vec<String>,
    pub sends: Option<String>,
}

#[derive(Clone)]
pub(super) struct Error {
    pub code: String,
    pub status: String,
    pub about: String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Who {
    /// A token is not even looked at.
    Unidentified,
    #[default]
    Anyone,
    /// The address is the secret.
    Key,
    Account,
    Administrator,
    Operator,
}

#[derive(Deserialize)]
struct Common {
    about: String,
    general_errors: String,
    personal_errors: String,
    shared_errors: String,
    errors: String,
    headers: String,
    #[serde(flatten)]
    glossary: Glossary,
}

#[derive(Deserialize)]
struct SubjectFile {
    title: String,
    about: String,
    operation: Vec<Entry>,
    #[serde(flatten)]
    glossary: Glossary,
}

/// An operation as it is written.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Entry {
    route: String,
    id: String,
    summary: String,
    about: String,
    who: Who,
    /// Although a shared portal restricts it.
    is_personal_too: bool,
    has_no_etag: bool,
    parameters: String,
    body: Option<String>,
    answers: String,
    headers: String,
    errors: String,
    examples: Vec<String>,
    sends: Option<String>,
}

impl Description {
    pub fn read(is_shared: bool) -> Result<Self, String> {
        let mut common: Common = toml::from_str(COMMON).map_err(|it| it.to_string())?;
        let mut files = Vec::new();
        for text in SUBJECTS {
            let file: SubjectFile = toml::from_str(text).map_err(|it| it.to_string())?;
            common.glossary.add(file.glossary)?;
            files.push((file.title, file.about, file.operation));
        }
        let mut subjects = Vec::new();
        for (title, about, mut entries) in files {
            entries.retain(|it| is_shared || it.who <= Who::Anyone || it.is_personal_too);
            let operations = entries.into_iter().map(|it| common.operation(it, is_shared));
            subjects.push(Subject {
                title,
                about,
                operations: operations.collect::<Result<_, _>>()?,
            });
        }
        subjects.retain(|subject| !subject.operations.is_empty());
        let own = if is_shared { &common.shared_errors } else { &common.personal_errors };
        Ok(Self {
            is_shared,
            objects: objects(&subjects, &common.glossary)?,
            subjects,
            errors: common.errors(&format!("{} {own}", common.general_errors))?,
            headers: common.glossary.fields(&common.headers)?,
            about: common.about,
        })
    }
}

fn objects(
    subjects: &[Subject],
    glossary: &Glossary,
) -> Result<BTreeMap<String, Vec<Field>>, String> {
    let operations = subjects.iter().flat_map(|subject| &subject.operations);
    let kinds = operations.flat_map(|it| it.answers.iter().map(|it| &it.kind).chain(&it.body));
    let names = kinds.flat_map(Kind::objects).chain(["Problem"]);
    let mut pending: Vec<String> = names.map(str::to_owned).collect();
    let mut objects = BTreeMap::new();
    while let Some(name) = pending.pop() {
        if let btree_map::Entry::Vacant(object) = objects.entry(name) {
            let fields = glossary.fields(&format!("+{}", object.key()))?;
            pending.extend(fields.iter().flat_map(|it| it.kind.objects()).map(str::to_owned));
            object.insert(fields);
        }
    }
    Ok(objects)
}

impl Common {
    /// Adds what follows from who may call it, and how.
    fn operation(&self, entry: Entry, is_shared: bool) -> Result<Operation, String> {
        let [method, path, _] = columns(&entry.route);
        let who = if is_shared { entry.who } else { entry.who.min(Who::Anyone) };
        let mut parameters = self.glossary.fields(&entry.parameters)?;
        let mut answers = self.glossary.fields(&entry.answers)?;
        let mut headers: Vec<&str> = entry.headers.split_whitespace().collect();
        if method == "GET" && path.starts_with("/api/") && !entry.has_no_etag {
            parameters.extend(self.glossary.fields("+Polled")?);
            answers.extend(self.glossary.fields("304 - It is as it was.")?);
            headers.push("ETag");
        }
        if is_shared && !matches!(who, Who::Unidentified | Who::Key) {
            headers.extend(["PDML-Access-Level", "PDML-Marking", "PDML-Paused-Sites"]);
        }
        parameters.extend(self.glossary.fields("+Traced")?);
        headers.push("X-Request-Id");
        let refusal = if who >= Who::Administrator { "forbidden" } else { "" };
        Ok(Operation {
            method: method.to_owned(),
            path: path.to_owned(),
            who,
            parameters,
            body: entry.body.as_deref().map(|body| self.glossary.kind(body)).transpose()?,
            answers,
            headers: headers.into_iter().map(str::to_owned).collect(),
            errors: self.errors(&format!("{} {refusal}", entry.errors))?,
            id: entry.id,
            summary: entry.summary,
            about: entry.about,
            examples: entry.examples,
            sends: entry.sends,
        })
    }

    /// By status.
    fn errors(&self, codes: &str) -> Result<Vec<Error>, String> {
        let error = |code: &str| -> Result<Error, String> {
            let found = self.errors.lines().map(columns).find(|it| it[0] == code);
            let found = found.ok_or_else(|| format!("there is no error {code}"))?;
            let [code, status, about] = found.map(str::to_owned);
            Ok(Error { code, status, about })
        };
        let mut errors: Vec<Error> =
            codes.split_whitespace().map(error).collect::<Result<_, _>>()?;
        errors.sort_by(|one, other| one.status.cmp(&other.status));
        Ok(errors)
    }
}

impl Operation {
    /// Where a parameter goes, as OpenAPI calls it.
    pub fn place_of(&self, parameter: &Field) -> &'static str {
        if self.path.contains(&format!("{{{}}}", parameter.name)) {
            "path"
        } else if parameter.name.contains(char::is_uppercase) {
            "header"
        } else {
            "query"
        }
    }
}

impl Who {
    pub fn sentence(self) -> &'static str {
        match self {
            Self::Unidentified | Self::Anyone => "",
            Self::Key => "Needs no token: the address is the secret.",
            Self::Account => "Needs an account.",
            Self::Administrator => "For operators and the site's administrators.",
            Self::Operator => "For operators.",
        }
    }
}
