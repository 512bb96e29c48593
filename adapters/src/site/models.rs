//! The geometric models that a site serves, and the extracts that it gives of them.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hasher;
use std::sync::OnceLock;

use pdml_geometry::{About, Document};
use pdml_toolkit::marking::Marking;
use pdml_toolkit::protocol::Closure;
use serde::{Deserialize, Serialize};
use siphasher::sip128::{Hasher128, SipHasher};

use crate::reader::Model;

/// It holds only what is published, so no answer can give more.
#[derive(Default, Serialize, Deserialize)]
pub struct Models {
    served: BTreeMap<String, Served>,
    /// The paths of those of which something is kept back.
    guarded: BTreeSet<String>,
}

#[derive(Serialize, Deserialize)]
struct Served {
    pml: String,
    is_partial: bool,
    /// Read at first use, so that a site of many models starts at once from its kept index.
    #[serde(skip)]
    document: OnceLock<Option<Document>>,
}

impl Models {
    pub fn withhold(&mut self, path: &str) {
        self.guarded.insert(path.to_owned());
    }

    /// Its root is given the marking of its record, and loses what `is_served` says that has lost.
    pub fn serve(&mut self, model: Model, marking: Marking, is_served: impl Fn(&str) -> bool) {
        let own = model.document.about();
        let kept = |field: &str, value: &Option<String>| value.clone().filter(|_| is_served(field));
        let [cage, name, nsn] =
            [("cage_code", &own.cage), ("part_name", &own.name), ("nsn", &own.nsn)]
                .map(|(field, value)| kept(field, value));
        if model.is_partial || (&cage, &name, &nsn) != (&own.cage, &own.name, &own.nsn) {
            self.withhold(&model.path);
        }
        let about = About {
            part: Some(model.part_number()),
            cage,
            name,
            nsn,
            distribution: Some(marking.to_field()).filter(|field| !field.is_empty()),
            export_controlled: None,
            ..own.clone()
        };
        let (pml, is_partial) = (model.document.with_about(about).to_xml(), model.is_partial);
        self.served.insert(model.path, Served { pml, is_partial, document: OnceLock::new() });
    }

    /// `None` alike for what does not exist and for what is not published.
    pub fn closure(&self, model: &str, id: Option<&str>) -> Option<Closure> {
        let served = self.served.get(model)?;
        let (pml, partial) = match id {
            None => (served.pml.clone(), served.is_partial),
            Some(id) => {
                let read = || Document::read(served.pml.as_bytes()).ok();
                let document = served.document.get_or_init(read).as_ref()?;
                // The root's id stands for the whole model.
                let partial = served.is_partial && document.entity(id).is_none();
                (document.has(id).then(|| document.extract(&[id]).to_xml())?, partial)
            }
        };
        let mut hasher = SipHasher::new();
        hasher.write(pml.as_bytes());
        hasher.write_u8(partial.into());
        Some(Closure { etag: format!("{:032x}", hasher.finish128().as_u128()), pml, partial })
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.served
            .iter()
            .map(|it| (it.0, &it.1.pml))
            .eq(other.served.iter().map(|it| (it.0, &it.1.pml)))
    }

    pub fn serves_any(&self) -> bool {
        !self.served.is_empty()
    }

    fn has(&self, model: &str) -> bool {
        self.served.contains_key(model)
    }

    pub fn gives_whole(&self, model: &str) -> bool {
        self.has(model) && !self.guarded.contains(model)
    }

    pub fn keeps_any_back(&self) -> bool {
        !self.guarded.is_empty()
    }
}
