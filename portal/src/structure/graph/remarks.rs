//! What the reader of a graph must be told about how it was built.

use std::collections::BTreeSet;

use pdml_toolkit::Text;
use pdml_toolkit::formula::is_same;

use super::builder::Builder;
use super::{Graph, Use, scoped};
use crate::structure::configuration::{self, Status, Verdict};
use crate::structure::effectivity::{Basis, split};
use crate::structure::identity::Kind;
use crate::structure::request::is_among;
use crate::structure::wording::{first_of, some_of};
use crate::structure::{Caller, Request, lists};

impl Graph {
    /// Another revision's list is no answer to a reader who names one.
    pub(super) fn check_revision(&mut self, asked: &str) {
        let tops = self.nodes[..self.tops].iter().filter(|top| top.thing.kind == Kind::Part);
        for top in tops.filter(|top| top.list().is_some() && top.configuration().revision.is_none())
        {
            let listed = top.all_lists.iter().filter_map(|it| it.name.assembly_revision.as_ref());
            let listed: BTreeSet<&Text> = listed.collect();
            if listed.is_empty() {
                self.warnings.push(format!(
                    "No list of {} names a revision, so it may not be that of revision {asked}.",
                    top.thing
                ));
            } else if !listed.iter().any(|own| is_same(own, asked)) {
                self.unresolved.push(format!(
                    "{} has no list of revision {asked}. It has {}.",
                    top.thing,
                    some_of(listed)
                ));
            }
        }
    }
}

impl Builder<'_> {
    pub fn finish(mut self) -> Graph {
        let mut warnings = Vec::new();
        let advises = self.request.caller != Caller::Page;
        if self.graph.is_dated && self.request.as_of.is_none() && advises {
            warnings.push(format!(
                "Dated lines are taken as of today, {}. For another day, add {}.",
                self.graph.day,
                self.request.caller.option("as-of", "DATE")
            ));
        }
        let mut warn = |lead: &str, things: Vec<String>| {
            warnings.extend((!things.is_empty()).then(|| format!("{lead}: {}.", some_of(things))));
        };
        let nodes = &self.graph.nodes;
        let linked = nodes.iter().filter(|node| node.by_number_alone);
        warn("Followed from site to site by number alone", texts(linked.map(|it| &it.thing)));
        for (lead, things) in self.remarks_on_units() {
            warn(&lead, things);
        }
        for (lead, things) in self.configurator.remarks() {
            warn(lead, texts(things));
        }
        let drawers = self.identity.lines.drawers_by_key();
        let leaves = nodes
            .iter()
            .filter_map(|node| node.thing.drawer())
            .filter(|own| self.identity.lines.in_drawer(own).is_empty());
        let respelt = leaves.filter_map(|own| {
            Some(format!("{} (as {})", own.1, drawers.get(&own.key())?.first()?.1))
        });
        warn(
            "Not followed, since the list is under another spelling of the number",
            texts(respelt),
        );
        warn("The list is of another revision than is called for", texts(&self.other_revisions));
        warn(
            "Units are left out whose records do not say which of the bearers of a serial they \
             are installed in",
            texts(&self.unattributed),
        );
        let mut places = vec![0_usize; nodes.len()];
        self.graph.uses().for_each(|(_, used)| places[used.child] += 1);
        let twice = nodes.iter().zip(places).filter(|(it, n)| it.thing.serial.is_some() && *n > 1);
        warn("Installed in several places at once", texts(twice.map(|(node, _)| &node.thing)));
        let markings = self.graph.uses().filter_map(|(_, used)| used.line().distribution.as_ref());
        warn("Lines bear the distribution statements", texts(markings.filter(|it| *it != "A")));
        let idle = self.request.preferences.iter().filter(|it| advises && !self.is_known(it));
        warn("No list, site or issuer here goes by the preference", texts(idle));

        for node in nodes {
            self.doubts.note_revision(node, self.identity);
        }
        warnings.extend(self.doubts.sentences());
        warnings.extend(lists::standings(nodes));
        let (has_order, is_named) =
            (!self.request.order.is_empty(), self.request.question.is_some());
        let verdict = has_order.then(|| Verdict::of(nodes, &self.configurator.unset)).flatten();
        let is_told = |it: &&Verdict| advises && it.status == Status::Incomplete;
        warnings.extend(verdict.iter().filter(is_told).map(Verdict::sentence));
        let unordered = if has_order { 0 } else { self.graph.tops };
        self.graph.unresolved =
            configuration::unresolved(nodes, unordered, is_named, self.request.caller, &|_| true);
        (self.graph.warnings, self.graph.verdict) = (warnings, verdict);
        self.graph.choices = first_of(std::mem::take(&mut self.graph.choices), "choices");
        self.graph
    }

    /// What a list for no one unit or order holds, each with the parts or codes that it concerns.
    fn remarks_on_units(&self) -> Vec<(String, Vec<String>)> {
        let Request { caller, usable_on, order, .. } = self.request;
        let parts = |test: &dyn Fn(&Use) -> bool| {
            let uses = self.graph.uses().filter(|(_, used)| *caller != Caller::Page && test(used));
            texts(uses.map(|(_, used)| &used.entry.held))
        };
        let mut remarks = Vec::new();
        for basis in [Basis::Serial, Basis::Lot].into_iter().filter(|it| self.graph.bases.has(*it))
        {
            let (noun, option) = (basis.noun(), caller.option(basis.parameter(), "N"));
            let lead = format!(
                "The lines for every {noun} are taken. Add {option} to pick among those for"
            );
            remarks.push((lead, parts(&|used| used.open.has(basis))));
        }
        if order.is_empty() {
            let option = if *caller == Caller::Command { "--set " } else { "set=" };
            let lead = format!(
                "The rows for every order are taken. Add {option}NAME=VALUE to pick among those for"
            );
            remarks.push((lead, parts(&|used| used.depends_on_order)));
        }
        let asked = split(usable_on.as_deref().unwrap_or_default());
        for code in asked.filter(|code| !self.codes.contains(&code.to_uppercase())) {
            let lead = format!("No line here is for the usable-on code {code}. The codes are");
            remarks.push((lead, texts(&self.codes)));
        }
        remarks
    }

    fn is_known(&self, preference: &str) -> bool {
        self.lists.iter().any(|(thing, lists)| {
            let preference = scoped(thing, preference).unwrap_or(preference);
            let own = thing.cage.iter().chain(&thing.local_to).chain([&thing.number]);
            let own: Vec<String> = own.map(Text::to_string).chain([thing.to_string()]).collect();
            is_among(preference, &own)
                || is_among(preference, &self.configurator.names(thing))
                || lists.iter().any(|it| is_among(preference, &it.names()))
        })
    }
}

/// Each once, in order.
fn texts<T: ToString>(things: impl IntoIterator<Item = T>) -> Vec<String> {
    Vec::from_iter(things.into_iter().map(|it| it.to_string()).collect::<BTreeSet<_>>())
}
