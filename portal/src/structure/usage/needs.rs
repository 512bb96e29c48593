//! How much of the part each end item holds.
//!
//! Amounts flow up, so that a shared sub-assembly is visited once. They come to what the totals of
//! the end item give for the part.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pdml_toolkit::Text;

use super::super::graph::Use;
use super::super::identity::Kind;
use super::super::order;
use super::super::quantity::measure;
use super::super::totals::{Amount, Budget, Caveat, is_optional};
use super::{EndItem, How, Link, Usage};
use crate::Problem;

pub(in crate::structure) struct Need {
    pub unit: Option<Text>,
    /// Empty where it only stands in, and where no number can be given.
    pub quantity: String,
    /// The most that it comes to if it stands in wherever it may, where that is more.
    pub standing_in: Option<String>,
    pub notes: Vec<String>,
}

/// By the unit in lower case.
type Amounts = BTreeMap<String, Amount>;

impl Usage {
    /// `upwards` has each node after those that it holds, and `parents` all that holds each node.
    pub(super) fn count(
        &mut self,
        upwards: &[usize],
        parents: &[Vec<usize>],
    ) -> Result<(), Problem> {
        let mut budget = Budget::default();
        let plain = self.amounts(upwards, |how| !how.stands_in(), &mut budget)?;
        let has_stand_ins = self.links.iter().any(|link| link.how.stands_in());
        let most =
            has_stand_ins.then(|| self.amounts(upwards, |_| true, &mut budget)).transpose()?;
        let most = most.as_ref().unwrap_or(&plain);

        let above = |starts: &mut dyn Iterator<Item = usize>| {
            let mut is_above = vec![false; self.nodes.len()];
            starts.for_each(|start| order::reach(parents, start, &mut is_above));
            is_above
        };
        let waits = above(&mut self.undecided.iter().copied());
        let circles =
            above(&mut self.links.iter().filter(|it| it.closes_cycle).map(|it| it.parent));
        let mut spellings = HashMap::new();
        for unit in self.links.iter().filter_map(|link| measure(self.line_of(link)?.line())) {
            spellings.entry(unit.to_lowercase()).or_insert(unit);
        }
        let needs = |node: usize| {
            let withheld = [(waits[node], "waits for a choice"), (circles[node], "above a cycle")];
            if let Some((_, note)) = withheld.into_iter().find(|(applies, _)| *applies) {
                let notes = vec![note.to_owned()];
                return vec![Need {
                    unit: None,
                    quantity: String::new(),
                    standing_in: None,
                    notes,
                }];
            }
            let need = |(unit, most): (&String, &Amount)| {
                let plain = plain[node].get(unit);
                let only = plain.is_none().then(|| "only in place of another part".to_owned());
                Need {
                    unit: spellings.get(unit).cloned(),
                    quantity: plain.map(Amount::text).unwrap_or_default(),
                    standing_in: (plain != Some(most)).then(|| most.text()),
                    notes: only.into_iter().chain(most.notes()).collect(),
                }
            };
            most[node].iter().map(need).collect()
        };
        let ends = self.ends().into_iter();
        self.end_items = ends.map(|node| EndItem { node, needs: needs(node) }).collect();
        Ok(())
    }

    /// What no assembly holds, and the figures that show the part under no assembly.
    fn ends(&self) -> Vec<usize> {
        let links = || self.links.iter().filter(|link| link.how != How::Reference);
        let is_figure = |at: usize| self.nodes[at].thing.kind == Kind::Document;
        let held: BTreeSet<usize> =
            links().filter(|link| !is_figure(link.parent)).map(|link| link.child).collect();
        let holders =
            links().filter(|it| !is_figure(it.parent) || self.levels[it.child] == Some(0));
        let mut ends =
            Vec::from_iter(&holders.map(|it| it.parent).collect::<BTreeSet<_>>() - &held);
        ends.sort_by(|one, other| {
            (is_figure(*one).cmp(&is_figure(*other)))
                .then_with(|| self.nodes[*one].thing.order(&self.nodes[*other].thing))
        });
        ends
    }

    /// For each node, how much of the part lies below one of it.
    fn amounts(
        &self,
        upwards: &[usize],
        takes: fn(How) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<Amounts>, Problem> {
        let mut lines: HashMap<usize, BTreeMap<Option<usize>, Vec<&Link>>> = HashMap::new();
        for link in self.links.iter().filter(|it| it.how != How::Reference && !it.closes_cycle) {
            if takes(link.how) {
                lines.entry(link.parent).or_default().entry(link.line).or_default().push(link);
            }
        }
        let mut amounts = vec![Amounts::new(); self.nodes.len()];
        for node in upwards {
            let (mut sum, mut optional, mut each) = (Amounts::new(), Vec::new(), Vec::new());
            for links in lines.remove(node).unwrap_or_default().into_values() {
                // A line holds its part or one that stands in for it, and never both.
                let mut line = Amounts::new();
                for link in &links {
                    raise(&mut line, self.through(link, &amounts[link.child]));
                }
                budget.spend(line.values().map(Amount::weight).sum())?;
                match self.line_of(links[0]).filter(|used| is_optional(used)) {
                    Some(used) => {
                        optional.push(Use { child: each.len(), ..used.clone() });
                        each.push(line);
                    }
                    None => add(&mut sum, &line),
                }
            }
            for options in budget.options(&optional)? {
                let mut most = Amounts::new();
                for option in options {
                    let mut all = Amounts::new();
                    for used in option {
                        add(&mut all, &each[used.child]);
                    }
                    raise(&mut most, all);
                }
                add(&mut sum, &most);
            }
            amounts[*node] = sum;
        }
        Ok(amounts)
    }

    /// What a link brings its parent, where one of its child holds `below`.
    fn through(&self, link: &Link, below: &Amounts) -> Amounts {
        let used = self.line_of(link);
        let unknown = || Amount { known: None, caveats: [Caveat::Unknown(Text::default())].into() };
        let own = used.map_or_else(unknown, Amount::of);
        let unit = used.and_then(|used| measure(used.line()));
        let mut count = own.clone();
        count.caveats.extend(unit.as_ref().map(|_| Caveat::Measured));
        let mut amounts: Amounts =
            below.iter().map(|(unit, each)| (unit.clone(), count.times(each))).collect();
        if self.levels[link.child] == Some(0) {
            amounts.entry(unit.unwrap_or_default().to_lowercase()).or_default().add(&own);
        }
        amounts
    }
}

fn add(sum: &mut Amounts, more: &Amounts) {
    for (unit, amount) in more {
        sum.entry(unit.clone()).or_default().add(amount);
    }
}

fn raise(most: &mut Amounts, other: Amounts) {
    for (unit, amount) in other {
        most.entry(unit).or_default().raise_to(amount);
    }
}
