//! An identifier as one text that can be read back, whatever signs its codes hold.

use super::{FamilyId, PropertyId};

fn joined(parts: &[&str]) -> String {
    let escaped = parts.iter().map(|part| part.replace('%', "%25").replace('#', "%23"));
    escaped.collect::<Vec<_>>().join("#")
}

/// Parts that the text lacks are empty, and any beyond stay in the last.
fn split<const N: usize>(token: &str) -> [String; N] {
    let mut parts = token.splitn(N, '#').map(|part| part.replace("%23", "#").replace("%25", "%"));
    std::array::from_fn(|_| parts.next().unwrap_or_default())
}

impl FamilyId {
    /// Such as `INA#PAW#001`.
    pub fn token(&self) -> String {
        joined(&[&self.supplier, &self.code, &self.version])
    }

    /// A text without `#` is a code alone.
    pub fn of_token(token: &str) -> Self {
        if !token.contains('#') {
            return Self::new("", token, "");
        }
        let [supplier, code, version] = split(token);
        Self { supplier, code, version }
    }
}

impl PropertyId {
    /// Such as `INA#PAW#001#e#001`.
    pub fn token(&self) -> String {
        format!("{}#{}", self.family.token(), joined(&[&self.code, &self.version]))
    }

    /// A text without `#` is a code alone.
    pub fn of_token(token: &str) -> Self {
        if !token.contains('#') {
            return Self { code: token.to_owned(), ..Self::default() };
        }
        let [supplier, family, edition, code, version] = split(token);
        Self { family: FamilyId { supplier, code: family, version: edition }, code, version }
    }
}
