//! Links by which a file names itself.

use percent_encoding::percent_decode_str;

use super::{Document, Entity};

impl Document {
    /// With `#id` for each link to `path`, its own. An extract then brings what those lead to.
    #[must_use]
    pub fn at_path(mut self, path: &str) -> Self {
        for entity in &mut self.entities {
            if !entity.references.iter().any(|it| leads_back(path, &it.link.document)) {
                continue;
            }
            let mut element = (*entity.element).clone();
            element.edit(&mut |it| {
                for (_, href) in it.attributes.iter_mut().filter(|(name, _)| name.local == "href") {
                    if let Some((uri, id)) = href.trim().split_once('#')
                        && leads_back(path, uri)
                    {
                        *href = format!("#{id}").into();
                    }
                }
            });
            *entity = Entity::new(element, entity.sections.clone());
        }
        self
    }
}

fn leads_back(path: &str, uri: &str) -> bool {
    if uri.is_empty() || uri.starts_with("//") {
        return false;
    }
    let own: Vec<&str> = path.split('/').filter(|it| !it.is_empty()).collect();
    let folders = if uri.starts_with('/') { 0 } else { own.len().saturating_sub(1) };
    let mut reached: Vec<String> = own[..folders].iter().map(|it| (*it).to_owned()).collect();
    for step in uri.split(['/', '\\']).map(|it| percent_decode_str(it).decode_utf8_lossy()) {
        match &*step {
            "" | "." => {}
            ".." if reached.is_empty() => return false,
            ".." => drop(reached.pop()),
            _ => reached.push(step.into_owned()),
        }
    }
    reached == own
}
