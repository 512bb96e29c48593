//! Grants of authority, made through the API.

use serde_json::{Value, json};

use super::Caller;

impl Caller {
    /// As an operator, makes `site` the master from today, and gives the grant's id. A scope is such
    /// as `{"cages": ["0DEM1"], "numbers": ["8-65*"], "classes": ["53"], "kinds": ["documents"]}`;
    /// `{}` covers everything.
    #[track_caller]
    pub fn grants(&self, site: &str, scope: &Value) -> i64 {
        let grant = json!({ "site": site, "role": "developer", "scope": scope });
        let (status, grant) = self.sends("/api/v1/grants", &grant);
        assert_eq!(status, 201, "{grant}");
        grant["id"].as_i64().unwrap()
    }
}
