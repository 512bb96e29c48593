//! The description as an OpenAPI 3.1 document.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::description::{Description, Error, Operation, Who};
use super::notation::{Field, Kind};

const JSON: &str = "application/json";

pub(super) fn of(description: &Description) -> Value {
    let mut paths = json!({});
    for subject in &description.subjects {
        for it in &subject.operations {
            paths[&it.path][it.method.to_lowercase()] = operation(it, &subject.title, description);
        }
    }
    let tags = description.subjects.iter();
    let tags = tags.map(|it| json!({ "name": it.title, "description": it.about }));
    let schemas = description.objects.iter().map(|(name, fields)| (name, object(fields)));
    let headers = (description.headers.iter())
        .map(|it| (&it.name, json!({ "description": it.about, "schema": schema(&it.kind) })));
    let general: Vec<&Error> = description.errors.iter().collect();
    let mut components = json!({
        "schemas": schemas.collect::<Value>(),
        "headers": headers.collect::<Value>(),
        "responses": { "Refusal": refusal(&general) },
    });
    if description.is_shared {
        let about = "A token from the account's page, or from `pdml token create`. Without one, \
                     only Distribution A is shown.";
        let bearer = json!({ "type": "http", "scheme": "bearer", "description": about });
        components["securitySchemes"] = json!({ "token": bearer });
    }
    json!({
        "openapi": "3.1.0",
        "info": {
            "title": "pdml",
            "version": env!("CARGO_PKG_VERSION"),
            "description": description.about.trim().replace('\n', "\n\n"),
        },
        "servers": [{ "url": "/" }],
        "tags": tags.collect::<Value>(),
        "paths": paths,
        "components": components,
    })
}

fn operation(operation: &Operation, tag: &str, description: &Description) -> Value {
    let parameters = operation.parameters.iter().map(|it| parameter(it, operation));
    let examples = operation.examples.iter().map(|url| json!(url));
    let mut value = json!({
        "operationId": operation.id,
        "tags": [tag],
        "summary": operation.summary,
        "parameters": parameters.collect::<Value>(),
        "responses": responses(operation, description),
        "x-examples": examples.collect::<Value>(),
    });
    describe(&mut value, &format!("{} {}", operation.who.sentence(), operation.about));
    if description.is_shared {
        value["security"] = match operation.who {
            Who::Unidentified | Who::Key => json!([]),
            Who::Anyone => json!([{ "token": [] }, {}]),
            Who::Account => json!([{ "token": [] }]),
            Who::Administrator => {
                json!([{ "token": ["operator"] }, { "token": ["administrator"] }])
            }
            Who::Operator => json!([{ "token": ["operator"] }]),
        };
    }
    if let Some(body) = &operation.body {
        let mut content = content(body);
        if let Some(text) = &operation.sends {
            let (media, example) = match body.alternatives().first() {
                Some(Kind::Media(media)) => (media.as_str(), json!(text)),
                _ => (JSON, serde_json::from_str(text).unwrap_or_default()),
            };
            content[media]["example"] = example;
        }
        value["requestBody"] = json!({ "required": true, "content": content });
    }
    value
}

fn parameter(field: &Field, operation: &Operation) -> Value {
    let mut value = json!({
        "name": field.name,
        "in": operation.place_of(field),
        "required": !field.is_optional,
        "schema": schema(&field.kind),
    });
    describe(&mut value, &field.about);
    if let Some(text) = example_of(&field.name, operation) {
        value["example"] = match field.kind {
            Kind::Plain("integer" | "boolean") => serde_json::from_str(&text).unwrap_or_default(),
            Kind::List(_) => json!([text]),
            _ => json!(text),
        };
    }
    value
}

/// From the first example alone, so that the values go together.
fn example_of(name: &str, operation: &Operation) -> Option<String> {
    let url = operation.examples.first()?;
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let mut segments = operation.path.split('/').zip(path.split('/'));
    let in_path = segments.find_map(|(pattern, segment)| {
        segment.strip_suffix(pattern.strip_prefix(&format!("{{{name}}}"))?).map(str::to_owned)
    });
    let mut pairs = form_urlencoded::parse(query.as_bytes());
    in_path.or_else(|| pairs.find(|(given, _)| given == name).map(|(_, value)| value.into_owned()))
}

fn responses(operation: &Operation, description: &Description) -> Value {
    let mut responses = json!({ "default": { "$ref": "#/components/responses/Refusal" } });
    for answer in &operation.answers {
        let headers = headers(operation.headers.iter().map(String::as_str));
        let mut response = json!({ "description": answer.about, "headers": headers });
        if !answer.kind.alternatives().is_empty() {
            response["content"] = content(&answer.kind);
        }
        responses[&answer.name] = response;
    }
    // A status that is listed is no longer covered by the default.
    let is_listed = |error: &&Error| operation.errors.iter().any(|it| it.status == error.status);
    let mut by_status: BTreeMap<&str, Vec<&Error>> = BTreeMap::new();
    for error in operation.errors.iter().chain(description.errors.iter().filter(is_listed)) {
        by_status.entry(&error.status).or_default().push(error);
    }
    for (status, errors) in by_status {
        responses[status] = refusal(&errors);
    }
    responses
}

fn refusal(errors: &[&Error]) -> Value {
    let lines = errors.iter().map(|it| format!("- `{}` ({}): {}", it.code, it.status, it.about));
    let codes: Vec<&str> = errors.iter().map(|error| error.code.as_str()).collect();
    let may_pass = errors.iter().any(|error| matches!(error.status.as_str(), "429" | "503"));
    let narrowed = json!({ "properties": { "code": { "enum": codes } } });
    let schema = json!({ "allOf": [{ "$ref": "#/components/schemas/Problem" }, narrowed] });
    json!({
        "description": lines.collect::<Vec<_>>().join("\n"),
        "headers": headers(may_pass.then_some("Retry-After").into_iter().chain(["X-Request-Id"])),
        "content": { "application/problem+json": { "schema": schema } },
    })
}

fn headers<'a>(names: impl Iterator<Item = &'a str>) -> Value {
    names.map(|name| (name, json!({ "$ref": format!("#/components/headers/{name}") }))).collect()
}

fn content(kind: &Kind) -> Value {
    let (mut content, mut objects) = (json!({}), Vec::new());
    for alternative in kind.alternatives() {
        match alternative {
            Kind::Media(media) => content[media] = json!({}),
            other => objects.push(other.clone()),
        }
    }
    if !objects.is_empty() {
        content[JSON] = json!({ "schema": schema(&Kind::Either(objects)) });
    }
    content
}

fn object(fields: &[Field]) -> Value {
    let properties = fields.iter().map(|field| {
        let mut value = schema(&field.kind);
        describe(&mut value, &field.about);
        (&field.name, value)
    });
    let required = fields.iter().filter(|it| !it.is_optional).map(|it| it.name.as_str());
    json!({
        "type": "object",
        "properties": properties.collect::<Value>(),
        "required": required.collect::<Value>(),
    })
}

fn schema(kind: &Kind) -> Value {
    match kind {
        Kind::Plain("date") => json!({ "type": "string", "format": "date" }),
        Kind::Plain("time") => json!({ "type": "string", "format": "date-time" }),
        Kind::Plain(name) => json!({ "type": name }),
        Kind::Values(values) => json!({ "type": "string", "enum": values }),
        Kind::Object(name) => json!({ "$ref": format!("#/components/schemas/{name}") }),
        Kind::Media(media) => json!({ "type": "string", "contentMediaType": media }),
        Kind::List(each) => json!({ "type": "array", "items": schema(each) }),
        Kind::Either(each) => match each.as_slice() {
            [only] => schema(only),
            [plain @ Kind::Plain(_), Kind::Plain("null")] => {
                let mut value = schema(plain);
                value["type"] = json!([value["type"], "null"]);
                value
            }
            _ => json!({ "anyOf": each.iter().map(schema).collect::<Value>() }),
        },
    }
}

fn describe(value: &mut Value, about: &str) {
    if !about.trim().is_empty() {
        value["description"] = json!(about.trim());
    }
}
