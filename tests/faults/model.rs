//! A random federation, and what its answers should be, worked out with no code of the portal's.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::support::{Chance, Folder};

pub const SITES: [&str; 3] = ["east", "north", "west"];
const PARTS: usize = 7;

/// Parts are numbers here, and one holds only higher ones.
pub struct Model {
    /// Parent, child and quantity.
    lines: Vec<(usize, usize, u64)>,
    /// For each part, the sites that hold its list, its name and its stock number.
    lists: Vec<BTreeSet<usize>>,
    names: Vec<usize>,
    stock: Vec<usize>,
}

pub fn number(part: usize) -> String {
    format!("P{part}-10")
}

pub fn nsn(part: usize) -> String {
    format!("5310-00-123-450{part}")
}

impl Model {
    pub fn random(seed: u64) -> Self {
        let mut chance = Chance(seed);
        let mut below = |bound: usize| chance.below(bound.try_into().unwrap()) as usize;
        let mut lines = Vec::new();
        for child in 1..PARTS {
            for parent in BTreeSet::from([below(child), below(child)]) {
                lines.push((parent, child, 1 + below(4) as u64));
            }
        }
        let mut site = || below(SITES.len());
        Self {
            lines,
            lists: (0..PARTS).map(|_| BTreeSet::from([site(), site()])).collect(),
            names: (0..PARTS).map(|_| site()).collect(),
            stock: (0..PARTS).map(|_| site()).collect(),
        }
    }

    pub fn write(&self) -> Folder {
        let folder = Folder::with(&[]);
        for (site, name) in SITES.iter().enumerate() {
            let mut lists = "parent,parent_cage,child,cage,quantity\n".to_owned();
            for (parent, child, count) in
                self.lines.iter().filter(|it| self.lists[it.0].contains(&site))
            {
                writeln!(lists, "{},0DEM1,{},0DEM1,{count}", number(*parent), number(*child))
                    .unwrap();
            }
            let mut parts = format!("cage,part_number,name\n0DEM1,OWN-{site},FILLER\n");
            let mut stock =
                format!("nsn,cage,part_number\n5310-00-999-000{site},0DEM1,OWN-{site}\n");
            for part in 0..PARTS {
                if self.names[part] == site {
                    writeln!(parts, "0DEM1,{},NAME {part}", number(part)).unwrap();
                }
                if self.stock[part] == site {
                    writeln!(stock, "{},0DEM1,{}", nsn(part), number(part)).unwrap();
                }
            }
            writeln!(lists, "OWN-{site},0DEM1,OWN-{site}-1,0DEM1,1").unwrap();
            for (file, text) in [("lists", lists), ("parts", parts), ("stock", stock)] {
                folder.write(&format!("{name}/{file}.csv"), text);
            }
            folder.write(&format!("{name}/site.toml"), "distribution = 'A'");
        }
        folder
    }

    /// `parent,child,quantity`, for all below `top`.
    pub fn bill(&self, top: usize) -> BTreeSet<String> {
        let below = self.lines.iter().filter(|(parent, ..)| *parent == top);
        below.flat_map(|line| self.bill(line.1).into_iter().chain([text(line)])).collect()
    }

    /// The same, for all above `part`.
    pub fn uses(&self, part: usize) -> BTreeSet<String> {
        let above = self.lines.iter().filter(|(_, child, _)| *child == part);
        above.flat_map(|line| self.uses(line.0).into_iter().chain([text(line)])).collect()
    }

    /// By walking every path.
    pub fn totals(&self, top: usize) -> BTreeMap<String, u64> {
        let mut totals = BTreeMap::new();
        for (_, child, count) in self.lines.iter().filter(|(parent, ..)| *parent == top) {
            for (part, each) in self.totals(*child).into_iter().chain([(number(*child), 1)]) {
                *totals.entry(part).or_default() += each * count;
            }
        }
        totals
    }

    /// What a look-up of the part's stock number says.
    pub fn item(&self, part: usize) -> BTreeSet<String> {
        let listing = self.lines.iter().filter(|line| line.0 == part || line.1 == part);
        let listing = listing.flat_map(|line| self.lists[line.0].clone());
        let sites = listing.chain([self.names[part], self.stock[part]]);
        let facts = [nsn(part), number(part), format!("NAME {part}")];
        sites.map(|site| SITES[site].to_owned()).chain(facts).collect()
    }
}

fn text((parent, child, count): &(usize, usize, u64)) -> String {
    format!("{},{},{count}", number(*parent), number(*child))
}
