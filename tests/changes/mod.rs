//! Changes, variances and audits, and the table of units against changes.

mod against_units;
mod browser;
mod cases;
mod doubts;
mod fleet;
mod identity;
mod tables;

use serde_json::Value;

/// Each unit as `SERIAL: STATE/BASIS STATE/BASIS ...`.
#[track_caller]
fn states(table: &Value) -> Vec<String> {
    let word = |value: &Value| value.as_str().unwrap_or("-").to_owned();
    let unit = |unit: &Value| {
        let cells = unit["changes"].as_array().unwrap().iter();
        let cells: Vec<_> =
            cells.map(|it| format!("{}/{}", word(&it["state"]), word(&it["basis"]))).collect();
        format!("{}: {}", word(&unit["serial"]), cells.join(" "))
    };
    table["units"].as_array().unwrap().iter().map(unit).collect()
}
