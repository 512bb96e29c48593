//! A list of numbers, looked up together.

mod agreement;
mod exports;
mod jobs;
mod reading;

use serde_json::Value;

use crate::ordering::{Desk, each};
use crate::support::Caller;

const SUPPLY: (&str, &str) = (
    "supply.csv",
    r#"nsn,name,cage,part_number,status,replaced_by
5310-00-637-9541,WASHER,96906,MS35338-46,,
5945-00-297-9990,RELAY,02289,MS5757-10,,
5310-00-000-0001,OLD WASHER,,,cancelled,5310-00-637-9541
5310-00-000-0002,LAST WASHER,,,cancelled,
3120-00-000-4410,BEARING,11111,4410,,
5325-00-000-4411,GROMMET,22222,4410,,
5330-00-000-0005,O-RING,11111,"13,60X2",,
5340-00-000-0020,SPACER,11111,020,,
5340-00-000-0021,SHIM,11111,034.50,,
5340-00-000-0022,CLIP,11111,1E234,,
5340-00-000-0023,SCREW,11111,10-24,,
5340-00-000-0024,=HYPERLINK(1),11111,@SUM,,
"#,
);

/// The answer of `/api/v1/batch`, with this query string.
#[track_caller]
fn batch(caller: &Caller, parameters: &str, body: impl Into<Vec<u8>>) -> Value {
    let response = caller.post(&format!("/api/v1/batch{parameters}")).body(body.into());
    let response = response.send().unwrap();
    let (status, answer) = (response.status(), response.json::<Value>().unwrap());
    assert_eq!(status, 200, "{answer}");
    answer
}

/// Each row as its query, its status, and the names of its exact items.
fn brief(answer: &Value) -> Vec<String> {
    let row = |row: &Value| {
        let exact = row["items"].as_array().unwrap().iter().filter(|item| item["exact"] == true);
        let words = [&row["query"], &row["status"]].into_iter().chain(exact.map(|it| &it["name"]));
        words.map(|word| word.as_str().unwrap_or("-")).collect::<Vec<_>>().join("|")
    };
    answer["rows"].as_array().unwrap().iter().map(row).collect()
}
