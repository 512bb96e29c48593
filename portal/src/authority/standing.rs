//! Whether what a site says is the master or a copy.

use askama::Template;
use serde::ser::SerializeMap;

use super::Grant;

/// `{{ standing|safe }}` draws its badge, which is nothing where no site has authority. Flattened
/// into JSON, it gives `standing` and, for a copy, `master`.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Template)]
#[template(path = "authority/badge.html")]
pub(crate) enum Standing {
    Master,
    Copy {
        master: String,
    },
    #[default]
    NoAuthority,
}

impl Standing {
    /// That of `site` on something that `grant` covers.
    pub fn of(site: &str, grant: Option<&Grant>) -> Self {
        Self::under(site, grant.map(|grant| grant.site.as_str()))
    }

    pub fn under(site: &str, master: Option<&str>) -> Self {
        match master {
            Some(master) if master == site => Self::Master,
            Some(master) => Self::Copy { master: master.to_owned() },
            None => Self::NoAuthority,
        }
    }

    /// `master`, `copy`, or nothing.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Master => "master",
            Self::Copy { .. } => "copy",
            Self::NoAuthority => "",
        }
    }

    /// The site that holds the master, if this is a copy.
    pub fn master(&self) -> Option<&str> {
        if let Self::Copy { master } = self { Some(master) } else { None }
    }
}

impl serde::Serialize for Standing {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut members = serializer.serialize_map(None)?;
        if *self != Self::NoAuthority {
            members.serialize_entry("standing", self.word())?;
        }
        if let Some(master) = self.master() {
            members.serialize_entry("master", master)?;
        }
        members.end()
    }
}
