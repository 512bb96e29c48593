//! What the sites have said, filed by number and not yet by identity.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use pdml_toolkit::access::definitions::Definition;
use pdml_toolkit::access::stand_ins::StandIn;
use pdml_toolkit::access::structure::{Goods, Line, Naming, Structures};
use pdml_toolkit::access::units::Exchange;
use pdml_toolkit::identifier::{Key, KeyKind, StockNumber};
use pdml_toolkit::protocol::{Intent, RecordsRequest, Wanted};
use pdml_toolkit::{HashMap, HashSet, Text};

use crate::units::Retrofits;

/// A number as it is spelt, whoever issued it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Drawer(pub KeyKind, pub Text);

/// A line under one of its holders.
pub(super) struct Filed {
    pub line: Arc<Line>,
    /// Its place among the line's holders; `None` under a document.
    holder: Option<usize>,
}

/// A site's use of a part number.
pub(super) struct Mention {
    pub site: Text,
    pub cage: Option<Text>,
    pub name: Option<Text>,
    /// That of the record which gave the name.
    pub distribution: Option<Text>,
}

#[derive(Default)]
pub(super) struct Lines {
    /// In the order in which each site gave them.
    drawers: HashMap<Drawer, Vec<Filed>>,
    mentions: HashMap<Text, Vec<Mention>>,
    pub units: HashMap<Text, BTreeSet<Goods>>,
    exchanges: Vec<Exchange>,
    /// Worked out once all is filed.
    retrofits: OnceLock<Retrofits>,
    pub titles: HashMap<(Text, Text), Text>,
    /// Every line of each document that was asked for.
    pub documents: BTreeMap<Text, Vec<Arc<Line>>>,
    /// For each key that was asked for with no intent: the lines that call it out, and the places
    /// where it may stand in.
    pub calls: BTreeMap<Key, Vec<Arc<Line>>>,
    pub stand_ins: BTreeMap<Key, Vec<StandIn>>,
    /// By part number: revisions, variants, parameters and constraints.
    pub definitions: HashMap<Text, Vec<Definition>>,
    /// By site, manual, figure and part: the lines at which the figure calls the part out.
    callouts: HashMap<[Option<Text>; 4], BTreeSet<u64>>,
    has_figures: bool,
    pub authority: crate::authority::Authority,
}

impl Drawer {
    pub fn key(&self) -> Key {
        Key::folded(self.0, &self.1)
    }

    /// Where to find what the goods of a line hold. What is installed in a unit is never taken from
    /// the list of its design.
    pub fn of(goods: &Goods, is_stay: bool) -> Option<Self> {
        if is_stay {
            Some(Self(KeyKind::Serial, goods.serial.clone()?))
        } else {
            Some(Self(KeyKind::Part, goods.number.clone()?))
        }
    }
}

impl Filed {
    pub fn holder(&self) -> Option<&Goods> {
        self.line.holders.get(self.holder?)
    }
}

/// The manual or parts list to which a line with no holder belongs. An unnamed one goes by its site.
pub(super) fn document_of(line: &Line) -> &Text {
    let parts_list = line.list.parts_list.as_ref().filter(|_| line.list.figure.is_none());
    line.list.manual.as_ref().or(parts_list).unwrap_or(&line.source)
}

impl Lines {
    /// A site may answer with more than was asked. Such lines are not their holder's whole list, and
    /// come again with it.
    pub fn file(&mut self, site: &str, batch: &RecordsRequest, answer: Vec<Structures>) {
        if answer.is_empty() {
            return;
        }
        let keys = |intent: Option<Intent>| {
            let wanted = batch.keys.iter().filter(move |wanted| wanted.intent == intent);
            wanted.map(|wanted| &wanted.key)
        };
        let asked: HashSet<&Key> = keys(Some(Intent::Children)).chain(keys(None)).collect();
        let traced: HashSet<&Key> = keys(None).collect();
        let has_documents = asked.iter().any(|key| key.kind == KeyKind::Document);
        let site = Text::from(site);
        // An assembly's lines mostly come together.
        let mut last_drawer: Option<(Drawer, bool)> = None;
        let mut is_asked = |drawer: &Drawer| match &last_drawer {
            Some((last, is_asked)) if last == drawer => *is_asked,
            _ => last_drawer.insert((drawer.clone(), asked.contains(&drawer.key()))).1,
        };
        self.retrofits.take();
        for Structures { lines, parts, units, exchanges, titles, stand_ins, definitions } in answer
        {
            self.exchanges.extend(exchanges);
            for definition in definitions {
                let number = definition.part.number.clone().unwrap_or_default();
                if batch.all || is_asked(&Drawer(KeyKind::Part, number.clone())) {
                    self.definitions.entry(number).or_default().push(definition);
                }
            }
            for stand_in in stand_ins {
                if let Some(key) = key_of(&stand_in.part).filter(|key| traced.contains(key)) {
                    self.stand_ins.entry(key).or_default().push(stand_in);
                }
            }
            for part in parts {
                self.mention(&site, part);
            }
            for unit in units {
                self.units.entry(unit.serial.clone().unwrap_or_default()).or_default().insert(unit);
            }
            for (manual, figure, title) in titles {
                self.titles.entry((manual, figure)).or_insert(title);
            }
            // With a condition, a line for nothing leaves its position empty on purpose.
            let says_something = |line: &Arc<Line>| {
                line.held != Goods::default() || line.terms().condition.is_some()
            };
            for line in lines.into_iter().filter(says_something) {
                self.has_figures |= line.list.figure.is_some();
                if let Some(sequence) = line.sequence.filter(|_| line.list.figure.is_some()) {
                    self.callouts.entry(place(&line, &line.held)).or_default().insert(sequence);
                }
                let documents = line.list.manual.iter().chain(&line.list.parts_list);
                for number in documents.filter(|_| has_documents) {
                    if asked.contains(&Key::folded(KeyKind::Document, number)) {
                        self.documents.entry(number.clone()).or_default().push(Arc::clone(&line));
                    }
                }
                let call = (!traced.is_empty()).then(|| key_of(&line.held)).flatten();
                let call = call.filter(|key| traced.contains(key));
                // A list that has no name cannot be asked for, so its lines are taken as they come.
                let is_loose =
                    call.is_some() && line.holders.is_empty() && *document_of(&line) == site;
                if let Some(key) = call {
                    self.calls.entry(key).or_default().push(Arc::clone(&line));
                }
                for (drawer, holder) in drawers_of(&line) {
                    if batch.all || is_loose || is_asked(&drawer) {
                        let filed = Filed { line: Arc::clone(&line), holder };
                        self.drawers.entry(drawer).or_default().push(filed);
                    }
                }
            }
        }
    }

    fn mention(&mut self, site: &Text, Naming { number, cage, name, distribution }: Naming) {
        let mentions = self.mentions.entry(number).or_insert_with(|| Vec::with_capacity(1));
        match mentions.iter_mut().find(|known| known.site == *site && known.cage == cage) {
            Some(known) if known.name.is_some() => {}
            Some(known) => (known.name, known.distribution) = (name, distribution),
            None => mentions.push(Mention { site: site.clone(), cage, name, distribution }),
        }
    }

    pub fn retrofits(&self) -> &Retrofits {
        let mentions = |serial: &str| self.units.get(serial).cloned().unwrap_or_default();
        self.retrofits.get_or_init(|| Retrofits::among(self.exchanges.iter().cloned(), mentions))
    }

    pub fn in_drawer(&self, drawer: &Drawer) -> &[Filed] {
        self.drawers.get(drawer).map_or(&[], Vec::as_slice)
    }

    /// The drawers that hold lines, by their keys.
    pub fn drawers_by_key(&self) -> HashMap<Key, BTreeSet<&Drawer>> {
        let mut by_key: HashMap<_, BTreeSet<_>> = HashMap::default();
        for (drawer, _) in self.drawers.iter().filter(|(_, lines)| !lines.is_empty()) {
            by_key.entry(drawer.key()).or_default().insert(drawer);
        }
        by_key
    }

    pub fn all(&self) -> impl Iterator<Item = &Filed> {
        self.drawers.values().flatten()
    }

    pub fn mentions(&self, number: &str) -> &[Mention] {
        self.mentions.get(number).map_or(&[], Vec::as_slice)
    }

    /// The next level down.
    pub fn below(&self, drawer: &Drawer) -> Vec<Drawer> {
        let lines = self.in_drawer(drawer).iter().map(|filed| &filed.line);
        let held = lines.filter_map(|line| Drawer::of(&line.held, line.is_stay));
        let listed = self.documents.get(&drawer.1).filter(|_| drawer.0 == KeyKind::Document);
        let assemblies = listed.into_iter().flatten().flat_map(|line| &line.holders);
        held.chain(assemblies.filter_map(|holder| Drawer::of(holder, false))).collect()
    }

    /// The next level up: whatever may hold what has this key.
    pub fn above(&self, key: &Key) -> Vec<Key> {
        let lines = self.calls.get(key).into_iter().flatten();
        let holders = lines.flat_map(|line| {
            let is_named = |(drawer, holder): &(Drawer, Option<usize>)| {
                holder.is_some() || drawer.1 != line.source
            };
            drawers_of(line).filter(is_named).map(|(drawer, _)| drawer.key())
        });
        let stand_ins = self.stand_ins.get(key).into_iter().flatten();
        let places = stand_ins.filter_map(|it| key_of(it.assembly.as_ref().or(it.usual.as_ref())?));
        holders.chain(places).collect()
    }

    /// What else must be asked before the lines of this number can be trusted: whether it has other
    /// bearers, if it is to be linked by number alone, whether a unit has been retrofitted, and
    /// where a manual's figures call it out.
    pub fn doubts(&self, drawer: &Drawer) -> Vec<Wanted> {
        let is_linked = drawer.0 == KeyKind::Serial || {
            let mentions = self.mentions(&drawer.1);
            mentions.len() > 1 && mentions.iter().any(|mention| mention.cage.is_none())
        };
        let is_in_figure = drawer.0 == KeyKind::Part
            && self.has_figures
            && self.in_drawer(drawer).iter().any(|filed| filed.line.list.figure.is_some());
        let intents = [(is_linked, Intent::Identify), (is_in_figure, Intent::Parents)].into_iter();
        let needed = intents.filter(|(is_needed, _)| *is_needed);
        needed.map(|(_, intent)| Wanted { key: drawer.key(), intent: Some(intent) }).collect()
    }

    /// The line of a figure under which this one is indented. A figure that calls an assembly out
    /// twice may spell it out twice, and those are two lists.
    pub fn heading(&self, filed: &Filed) -> Option<u64> {
        filed.line.list.figure.as_ref()?;
        let callouts = self.callouts.get(&place(&filed.line, filed.holder()?))?;
        callouts.range(..filed.line.sequence?).next_back().copied()
    }
}

/// The key of the most particular of their numbers.
pub(super) fn key_of(goods: &Goods) -> Option<Key> {
    match goods {
        Goods { serial: Some(serial), .. } => Some(Key::folded(KeyKind::Serial, serial)),
        Goods { number: Some(number), .. } => Some(Key::folded(KeyKind::Part, number)),
        Goods { nsn, .. } => Some(StockNumber::stated(nsn.as_ref()?).key()),
    }
}

fn place(line: &Line, part: &Goods) -> [Option<Text>; 4] {
    let list = &line.list;
    [Some(line.source.clone()), list.manual.clone(), list.figure.clone(), part.number.clone()]
}

fn drawers_of(line: &Line) -> impl Iterator<Item = (Drawer, Option<usize>)> {
    let document = || (Drawer(KeyKind::Document, document_of(line).clone()), None);
    // A callout may give one part twice, and its lines are not doubled by that.
    let mut seen = HashSet::default();
    let holders = line.holders.iter().enumerate();
    let holders = holders.filter(move |(_, it)| line.holders.len() == 1 || seen.insert(*it));
    let drawers =
        holders.filter_map(|(at, holder)| Some((Drawer::of(holder, line.is_stay)?, Some(at))));
    drawers.chain(line.holders.is_empty().then(document))
}
