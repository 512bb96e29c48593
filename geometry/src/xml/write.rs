//! From a tree to text, with the usual prefixes whatever the file had.

use pdml_toolkit::binding::xml::escape_into;

use super::{Element, Name, Node, USUAL_PREFIXES, XML};

/// The start tag that declares the usual prefixes, on a line of its own.
pub fn root_tag(root: &Element, out: &mut String) {
    open(root, out);
    for (prefix, namespace) in USUAL_PREFIXES.iter().filter(|(_, it)| *it != XML) {
        attribute(&format!("xmlns:{prefix}"), namespace, out);
    }
    out.push_str(">\n");
}

pub fn start_tag(element: &Element, depth: usize, out: &mut String) {
    indent(depth, out);
    open(element, out);
    out.push_str(">\n");
}

pub fn end_tag(element: &Element, depth: usize, out: &mut String) {
    indent(depth, out);
    out.extend(["</", &spelt(&element.name, &mut Vec::new()), ">\n"]);
}

/// With no `depth`, nothing is indented: white space counts where text and elements mix.
pub fn write(element: &Element, depth: Option<usize>, out: &mut String) {
    indent(depth.unwrap_or(0), out);
    let name = open(element, out);
    if element.children.is_empty() {
        out.push_str("/>");
    } else {
        let depth = depth.filter(|_| !element.has_text());
        out.push_str(if depth.is_some() { ">\n" } else { ">" });
        for child in &element.children {
            match child {
                Node::Element(child) => write(child, depth.map(|depth| depth + 1), out),
                Node::Text(text) => escape_into(text, out),
            }
        }
        indent(depth.unwrap_or(0), out);
        out.extend(["</", &name, ">"]);
    }
    if depth.is_some() {
        out.push('\n');
    }
}

/// All of a start tag but its end. Other people's namespaces are declared where they are used.
fn open(element: &Element, out: &mut String) -> String {
    let mut foreign = Vec::new();
    let name = spelt(&element.name, &mut foreign);
    out.extend(["<", &name]);
    for (name, value) in &element.attributes {
        attribute(&spelt(name, &mut foreign), value, out);
    }
    for (prefix, namespace) in foreign {
        attribute(&format!("xmlns:{prefix}"), namespace, out);
    }
    name
}

fn spelt<'a>(name: &'a Name, foreign: &mut Vec<(String, &'a str)>) -> String {
    if name.namespace.is_empty() {
        return name.local.to_string();
    }
    let declared = foreign.iter().map(|(prefix, namespace)| (prefix.as_str(), *namespace));
    let known = || USUAL_PREFIXES.into_iter().chain(declared.clone());
    if let Some((prefix, _)) = known().find(|(_, namespace)| name.namespace == *namespace) {
        return format!("{prefix}:{}", name.local);
    }
    let mut prefix = if name.prefix.is_empty() { "ns" } else { &name.prefix }.to_owned();
    while prefix == "xmlns" || known().any(|(taken, _)| taken == prefix) {
        prefix.push('_');
    }
    let spelt = format!("{prefix}:{}", name.local);
    foreign.push((prefix, &name.namespace));
    spelt
}

fn attribute(name: &str, value: &str, out: &mut String) {
    out.extend([" ", name, "=\""]);
    escape_into(value, out);
    out.push('"');
}

fn indent(depth: usize, out: &mut String) {
    out.extend(std::iter::repeat_n("  ", depth));
}
