//! From a link in a cell to a file in the site's folder.

use percent_encoding::percent_decode_str;

pub fn without_query(link: &str) -> &str {
    link.split(['?', '#']).next().unwrap_or_default()
}

/// `folder` is the page's, below the site's. A link that starts with `/` starts from the site's.
pub fn path(link: &str, folder: &str) -> Result<String, &'static str> {
    let target = without_query(link).replace('\\', "/");
    if target.starts_with("//") || target.contains(':') {
        return Err("is an address, and a site serves only the files in its folder");
    }
    let target = percent_decode_str(&target).decode_utf8_lossy().replace('\\', "/");
    if !target.rsplit('/').next().is_some_and(|name| name.trim_matches('.').contains('.')) {
        return Err("names no file");
    }
    let start = if target.starts_with('/') { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop().ok_or("leads out of the site's folder")?),
            _ => steps.push(step),
        }
    }
    Ok(steps.join("/"))
}
