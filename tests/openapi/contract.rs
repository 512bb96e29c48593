//! Holds requests and answers against the OpenAPI document.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use reqwest::blocking::Response;
use serde_json::Value;

use crate::support::Caller;

pub struct Contract {
    pub document: Value,
    /// By id.
    pub operations: BTreeMap<String, Operation>,
    /// The ids of those that have been seen to succeed.
    pub proven: RefCell<BTreeSet<String>>,
}

pub struct Operation {
    pub method: String,
    pub path: String,
    pub terms: Value,
}

impl Operation {
    pub fn examples(&self) -> Vec<&str> {
        list(&self.terms["x-examples"]).iter().filter_map(Value::as_str).collect()
    }

    /// Its path, with these in place of the parameters.
    pub fn at(&self, values: &[&str]) -> String {
        let mut pieces = self.path.split('{');
        let start = pieces.next().unwrap().to_owned();
        let filled =
            pieces.zip(values).flat_map(|(it, value)| [*value, it.split_once('}').unwrap().1]);
        start + &filled.collect::<String>()
    }

    pub fn example_body(&self) -> Option<&Value> {
        self.terms["requestBody"]["content"].as_object()?.values().find_map(|it| it.get("example"))
    }

    pub fn send(&self, caller: &Caller, url: &str, body: Option<&Value>) -> Response {
        let request = caller.request(self.method.parse().unwrap(), url);
        let request = match body {
            Some(Value::String(text)) => request.body(text.clone()),
            Some(json) => request.json(json),
            None => request,
        };
        request.send().unwrap()
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Contract {
    pub fn of(caller: &Caller) -> Self {
        let (document, mut operations) = (caller.json("/api/v1/openapi.json"), BTreeMap::new());
        for (path, methods) in document["paths"].as_object().unwrap() {
            for (method, terms) in methods.as_object().unwrap() {
                let id = terms["operationId"].as_str().unwrap().to_owned();
                let (method, path) = (method.to_uppercase(), path.clone());
                let twin = operations.insert(id, Operation { method, path, terms: terms.clone() });
                assert!(twin.is_none(), "{} names two operations", terms["operationId"]);
            }
        }
        Self { document, operations, proven: RefCell::default() }
    }

    pub fn resolved<'a>(&'a self, value: &'a Value) -> &'a Value {
        let Some(target) = value["$ref"].as_str() else { return value };
        self.document.pointer(&target[1..]).unwrap_or_else(|| panic!("there is no {target}"))
    }

    /// Each of its examples must succeed. Gives the last one's answer.
    #[track_caller]
    pub fn examples(&self, caller: &Caller, id: &str) -> Value {
        let operation = &self.operations[id];
        let mut answers = Vec::new();
        for url in operation.examples() {
            answers.push(self.succeeds(caller, id, url, operation.example_body()));
        }
        answers.pop().unwrap_or_else(|| panic!("{id} has no example"))
    }

    #[track_caller]
    pub fn succeeds(&self, caller: &Caller, id: &str, url: &str, body: Option<&Value>) -> Value {
        let (status, answer) = self.call(caller, id, url, body);
        assert!((200..300).contains(&status), "{url}: {status} {answer}");
        self.proven.borrow_mut().insert(id.to_owned());
        answer
    }

    /// Whatever comes back must be as described. Gives its status, and its JSON if it has any.
    #[track_caller]
    pub fn call(&self, caller: &Caller, id: &str, url: &str, body: Option<&Value>) -> (u16, Value) {
        let (operation, mut faults) = (&self.operations[id], Vec::new());
        let query = url.split_once('?').unwrap_or_default().1;
        for (name, _) in url::form_urlencoded::parse(query.as_bytes()) {
            if list(&operation.terms["parameters"]).iter().all(|it| it["name"] != *name) {
                faults.push(format!("the parameter {name} is not described"));
            }
        }
        if let Some(body) = body.filter(|body| body.is_object()) {
            let schema = &operation.terms["requestBody"]["content"]["application/json"]["schema"];
            faults.extend(self.faults(schema, body, "body"));
        }

        let response = operation.send(caller, url, body);
        let (status, headers) = (response.status(), response.headers().clone());
        let responses = &operation.terms["responses"];
        let terms = self.resolved(responses.get(status.as_str()).unwrap_or(&responses["default"]));
        assert!(headers.contains_key("x-request-id"), "{url}");
        for name in self.document["components"]["headers"].as_object().unwrap().keys() {
            if status.is_success() && headers.contains_key(name) && terms["headers"][name].is_null()
            {
                faults.push(format!("the header {name} is not described"));
            }
        }
        let media = headers.get("content-type").map_or("", |it| it.to_str().unwrap());
        let media = media.split(';').next().unwrap();
        let content = terms["content"].get(media).or(terms["content"].get("*/*"));
        if content.is_none() && !(media.is_empty() && terms["content"].is_null()) {
            faults.push(format!("the media type {media:?} is not described"));
        }
        let answer = if media.ends_with("json") { response.json().unwrap() } else { Value::Null };
        if let Some(schema) = content.and_then(|it| it.get("schema")) {
            faults.extend(self.faults(schema, &answer, ""));
        }
        assert!(faults.is_empty(), "{} {url}: {status} {faults:#?}", operation.method);
        (status.as_u16(), answer)
    }

    /// For the keywords that the document uses. A member that an object's schema lacks is a fault.
    pub fn faults(&self, schema: &Value, value: &Value, at: &str) -> Vec<String> {
        let schema = self.resolved(schema);
        let each = |keyword: &str| -> Vec<Vec<String>> {
            list(&schema[keyword]).iter().map(|it| self.faults(it, value, at)).collect()
        };
        let mut faults = each("allOf").concat();
        faults.extend(each("anyOf").into_iter().min_by_key(Vec::len).unwrap_or_default());
        let allows =
            |name: &str| schema["type"] == name || list(&schema["type"]).contains(&name.into());
        let has_type = match value {
            Value::Null => allows("null"),
            Value::Bool(_) => allows("boolean"),
            Value::Number(number) => allows("number") || (allows("integer") && !number.is_f64()),
            Value::String(text) => allows("string") && has_format(text, &schema["format"]),
            Value::Array(_) => allows("array"),
            Value::Object(_) => allows("object"),
        };
        let is_listed = schema["enum"].is_null() || list(&schema["enum"]).contains(value);
        if !is_listed || !(has_type || schema["type"].is_null()) {
            return vec![format!("{at} is {value}, and not {schema}")];
        }
        if let Some(items) = schema.get("items") {
            faults.extend(
                list(value).iter().flat_map(|it| self.faults(items, it, &format!("{at}[]"))),
            );
        }
        let required = list(&schema["required"]).iter().filter_map(Value::as_str);
        let missing = required.filter(|name| value.get(name).is_none());
        faults.extend(missing.map(|name| format!("{at}.{name} is missing")));
        for (name, member) in value.as_object().into_iter().flatten() {
            match schema["properties"].get(name) {
                Some(own) => faults.extend(self.faults(own, member, &format!("{at}.{name}"))),
                None if allows("object") => faults.push(format!("{at}.{name} is not described")),
                None => {}
            }
        }
        faults
    }
}

fn has_format(text: &str, format: &Value) -> bool {
    let shape = text.replace(|it: char| it.is_ascii_digit(), "9");
    match format.as_str() {
        Some("date") => shape == "9999-99-99",
        Some("date-time") => shape.starts_with("9999-99-99T99:99:99") && shape.ends_with('Z'),
        _ => true,
    }
}
