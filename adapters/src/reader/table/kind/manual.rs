//! A parts manual's list or index, and the side tables that explain its figures and codes.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use pdml_toolkit::identifier::letters_and_digits;

use super::super::line::Line;
use super::super::marking::may_mention;
use super::super::{heading, title};
use super::structure::file_stem;
use super::{
    Column, Draft, Field, Kind, Output, Place, ReadError, Table, description, list, quoted,
};

const VIEW: &str = "tech-order-4";

/// The manuals of a source that have been read so far.
#[derive(Default)]
pub struct Manuals {
    /// Each one's number and file.
    files: BTreeSet<(String, String)>,
    /// The lines of each manual's figures, which may go on in another sheet or file.
    lines: HashMap<(String, String), usize>,
}

/// One line of a figure's list.
struct Entry<'a> {
    line: Line<'a>,
    manual: String,
    figure: String,
    item: String,
    sheet: String,
    depth: Option<usize>,
    /// Whether it fastens the part before it, whose own parts follow it.
    is_attaching: bool,
    part: String,
    cage: String,
    nsn: String,
    name: &'a str,
    description: &'a str,
    marking: String,
}

type Related = Vec<(&'static str, String)>;

fn related(part: &str, cage: &str, name: &str) -> Related {
    let fields = [("part_number", part), ("CAGE", cage), ("nomenclature", name)].into_iter();
    fields.filter(|field| !field.1.is_empty()).map(|(key, value)| (key, value.to_owned())).collect()
}

pub fn read(table: &Table, manuals: &mut Manuals, out: &mut Output) -> Result<(), ReadError> {
    let entries = entries(table);
    let mut by_number = HashMap::<_, Vec<_>>::new();
    for entry in &entries {
        by_number.entry((entry.manual.as_str(), entry.part.as_str())).or_default().push(entry);
    }
    let mut outlines = HashMap::<_, Outline>::new();
    for entry in &entries {
        let Entry { line, manual, figure, marking, description: text, .. } = entry;
        // A line that names no part still ends the callout before it.
        let above = outlines.entry((manual, figure)).or_default().next_higher(entry);
        if entry.part.is_empty() && entry.nsn.is_empty() {
            continue;
        }
        manuals.files.insert((manual.clone(), table.place.file.clone()));
        let part = [
            ("technical_order_number", manual.as_str()),
            ("part_number", &entry.part),
            ("CAGE", &entry.cage),
            ("nsn", &entry.nsn),
        ];
        let fields = [
            ("nomenclature", entry.name),
            ("Name", line.text(Column::Company)),
            ("Address", line.text(Column::Address)),
        ];
        out.fact(Draft::of(VIEW, "ipb", &[&part[..], &fields].concat()), marking)?;

        let count = manuals.lines.entry((manual.clone(), figure.clone())).or_default();
        *count += 1;
        let codes = Some(list(line.text(Column::UsableOn))).filter(|codes| !codes.is_empty());
        let fields = [
            ("figure_index", figure.as_str()),
            ("assembly_index_number", &entry.item),
            ("section", line.text(Column::Section)),
            ("sheet", &entry.sheet),
            ("units", &line.quantity(Column::Quantity)),
            ("unit_of_measure", line.measure()),
            ("use_on_code", &codes.unwrap_or_else(|| description::usable_on(text)).join(",")),
            ("description", text),
            ("indenture", &entry.depth.map(|depth| depth.to_string()).unwrap_or_default()),
            ("smr_code", line.text(Column::Smr)),
            ("page", line.text(Column::Page)),
            ("line", &table.line_number(*count)),
        ];
        let look_up = |numbers: Vec<String>| {
            let own = |number: &String| {
                let lines = by_number.get(&(manual.as_str(), number.as_str()));
                own_line(number, lines.map_or(&[], Vec::as_slice), marking)
            };
            Field::Records(numbers.iter().map(own).collect())
        };
        let draft = Draft::of(VIEW, "figure", &[&part[..], &fields].concat())
            .with("next_higher", Field::Records(above))
            .with("kit", look_up(description::kits(text)))
            .with("make_from", look_up(description::raw_stock(text)));
        out.statement(draft, marking)?;
        if let Some((number, title)) =
            heading_above(*line).filter(|it| it.0 == figure && !it.1.is_empty())
        {
            let fields =
                [("figure_index", number), ("title", title), ("technical_order_number", manual)];
            out.fact(Draft::of(VIEW, "illustration", &fields), marking)?;
        }
    }
    Ok(())
}

/// A part that a description names, with its issuer and name if the manual's lines settle them.
fn own_line(number: &str, lines: &[&Entry], marking: &str) -> Related {
    let mut visible = lines.iter().filter(|line| may_mention(marking, &line.marking));
    match visible.next() {
        Some(first) if visible.all(|line| line.cage == first.cage) => {
            related(number, &first.cage, first.name)
        }
        _ => related(number, "", ""),
    }
}

fn entries(table: &Table) -> Vec<Entry<'_>> {
    let stem = Path::new(&table.place.file).file_stem().unwrap_or_default().to_string_lossy();
    let words = if table.has(Column::Description) { Column::Description } else { Column::Name };
    let described = || table.lines().map(|line| description::split_dots(line.text(words)));
    let cut_short = description::cuts_names(described().map(|(_, text)| text));
    let is_dotted = !table.is_excerpt && described().any(|(dots, _)| dots > 0);

    let mut entries = Vec::new();
    let (mut last_figure, mut has_warned) = (String::new(), false);
    // The row at which a run of attaching parts would go on. A rule, which is left out, ends it.
    let mut attaching = None;
    for (line, (dots, description)) in table.lines().zip(described()) {
        let is_opening = heading::opens_attaching_parts(line.row);
        let is_in_run = attaching == Some(line.row.number);
        attaching = (is_opening || is_in_run).then_some(line.row.number + 1);
        if is_opening {
            continue;
        }
        let (figure, item) = callout(line);
        let (item, sheet) = match (item.split_once('/'), line.text(Column::Sheet)) {
            (Some((item, sheet)), "") if sheet.parse::<u8>().is_ok() => (item.into(), sheet.into()),
            (_, sheet) => (item, sheet.to_owned()),
        };
        let is_carried = figure.is_empty();
        if !is_carried {
            last_figure = figure;
        }
        let (part, nsn) = (line.number(Column::PartNumber), line.nsn(Column::Nsn));
        if part.is_empty() && nsn.is_empty() {
            line.leave_out("it has no part number and no NSN");
        } else if last_figure.is_empty() {
            line.leave_out("it has no figure");
            continue;
        } else if is_carried
            && table.has(Column::Figure)
            && !std::mem::replace(&mut has_warned, true)
        {
            line.warn("this row and any others with no figure were put in the figure above them");
        }
        let name = Some(line.name()).filter(|name| words != Column::Name && !name.is_empty());
        let manual = Some(line.identifier(Column::Manual)).filter(|number| !number.is_empty());
        entries.push(Entry {
            line,
            manual: manual.unwrap_or_else(|| stem.to_string()),
            figure: last_figure.clone(),
            item,
            sheet,
            is_attaching: is_in_run || description.contains("(AP)"),
            depth: indenture(line).or(is_dotted.then_some(dots).filter(|&dots| dots > 0)),
            part,
            cage: line.cage(Column::Cage),
            nsn,
            name: name.unwrap_or_else(|| description::nomenclature(description, cut_short)),
            description,
            marking: line.distribution(),
        });
    }
    // Some lists count their levels from 1.
    if is_dotted || table.has(Column::Indenture) {
        let top = entries.iter().map(|entry| entry.depth.unwrap_or(0)).min().unwrap_or(0).min(1);
        for entry in &mut entries {
            entry.depth = Some(entry.depth.unwrap_or(0) - top);
        }
    }
    entries
}

/// The figure and the item, from their own columns or from one such as `2-57`, or `-58` below it.
fn callout(line: Line) -> (String, String) {
    let both = line.identifier(Column::FigureAndItem);
    let (figure, item) = both.rsplit_once('-').unwrap_or(("", &both));
    let own = |column, shared: &str| {
        Some(line.identifier(column)).filter(|it| !it.is_empty()).unwrap_or(shared.trim().into())
    };
    let table = line.table;
    let figure = match heading_above(line) {
        Some((headed, _)) if figure.is_empty() && !table.has(Column::Figure) => headed,
        None if !table.has(Column::Figure) && !table.has(Column::FigureAndItem) => {
            let name = table.place.sheet.as_deref().unwrap_or(file_stem(&table.place.file));
            title::figure(name).map_or(name, |found| found.0)
        }
        _ => figure,
    };
    (own(Column::Figure, figure), own(Column::Item, item))
}

/// The figure whose heading a line stands under, and its title.
fn heading_above(line: Line<'_>) -> Option<(&str, &str)> {
    let table = line.table;
    match table.section(line.row).checked_sub(1) {
        Some(last) => heading::figure(&table.headings[last]),
        None => table.titles.last().and_then(heading::figure),
    }
}

/// A number, a run of dots, both (`..2`), or a letter from A for the top.
fn indenture(line: Line) -> Option<usize> {
    let text = line.text(Column::Indenture);
    let (dots, rest) = description::split_dots(text);
    let depth = match rest.as_bytes() {
        [] => return Some(dots).filter(|&dots| dots > 0),
        [letter @ b'A'..=b'Z'] => Some(letter - b'A'),
        _ => rest.trim_end_matches(".0").trim_start_matches('.').parse::<u8>().ok(),
    };
    if depth.is_none() {
        line.warn(format!(
            "the indenture {} is no number, so it was read as a top line",
            quoted(text)
        ));
    }
    depth.map(usize::from)
}

/// The callouts that the next line of a figure may be under, the deepest last, each with its lines.
#[derive(Default)]
struct Outline<'a>(Vec<Vec<&'a Entry<'a>>>);

impl<'a> Outline<'a> {
    /// Enters a line, and gives the parts that hold it.
    fn next_higher(&mut self, entry: &'a Entry<'a>) -> Vec<Related> {
        while self.0.pop_if(|callout| callout[0].depth > entry.depth).is_some() {}
        let before = self.0.pop_if(|callout| callout[0].depth == entry.depth);
        let above = self.0.last().map_or(&[][..], Vec::as_slice);
        let mut parts = Vec::new();
        for holder in above.iter().filter(|holder| !holder.part.is_empty()) {
            if may_mention(&entry.marking, &holder.marking) {
                parts.push(related(&holder.part, &holder.cage, holder.name));
            } else {
                entry.line.warn(format!(
                    "it is under a line marked {}, which its own marking would disclose, so the \
                     two were not linked. Give it the same marking",
                    holder.marking
                ));
            }
        }
        if entry.depth > Some(0) && above.iter().all(|holder| holder.part.is_empty()) {
            entry.line.warn("it is indented under no part, so it belongs to the figure itself");
        }
        if entry.is_attaching && before.is_some() {
            self.0.extend(before);
            return parts;
        }
        let mut own = before
            .filter(|callout| !entry.item.is_empty() && callout[0].item == entry.item)
            .unwrap_or_default();
        if !own.iter().any(|it| {
            (&it.part, &it.cage, &it.marking) == (&entry.part, &entry.cage, &entry.marking)
        }) {
            own.push(entry);
        }
        self.0.push(own);
        parts
    }
}

pub fn read_side(
    kind: Kind,
    table: &Table,
    manuals: &Manuals,
    out: &mut Output,
) -> Result<(), ReadError> {
    let (record, [(key, key_column), (words, words_column)]) = match kind {
        Kind::FigureTitles => {
            ("illustration", [("figure_index", Column::Figure), ("title", Column::Title)])
        }
        _ => ("use_on_code", [("code", Column::UsableOn), ("definition", Column::Definition)]),
    };
    let beside = manuals.beside(&table.place);
    let mut has_warned = false;
    for line in table.lines() {
        let (value, text) = (line.identifier(key_column), line.text(words_column));
        if value.is_empty() || text.is_empty() {
            line.leave_out(&format!("it has no {} or no {words}", key_column.name()));
            continue;
        }
        let own = line.identifier(Column::Manual);
        let manual = match beside.as_slice() {
            [only] if own.is_empty() => only,
            _ => own.as_str(),
        };
        if manual.is_empty() && !std::mem::replace(&mut has_warned, true) {
            let found = if beside.is_empty() { "none".to_owned() } else { beside.join(", ") };
            table.warn(format!(
                "nothing says which manual this belongs to (beside it: {found}). Set \
                 technical_order_number in site.toml, under [table.constants]"
            ));
        }
        let fields = [(key, value.as_str()), (words, text), ("technical_order_number", manual)];
        out.fact(Draft::of(VIEW, record, &fields), &line.distribution())?;
    }
    Ok(())
}

impl Manuals {
    /// The manuals that a side table may belong to: those in its workbook, else those that its
    /// name mentions, else those in its folder, else all.
    fn beside(&self, place: &Place) -> Vec<&str> {
        type Test<'a> = &'a dyn Fn(&str, &str) -> bool;
        let name = letters_and_digits(&place.file);
        let tests: [Test; 4] = [
            &|_, file| file == place.file,
            &|number, _| number.len() > 3 && name.contains(&letters_and_digits(number)),
            &|_, file| Path::new(file).parent() == Path::new(&place.file).parent(),
            &|_, _| true,
        ];
        let passing = |test: Test| {
            let found = self.files.iter().filter(|(number, file)| test(number, file));
            let mut numbers: Vec<_> = found.map(|(number, _)| number.as_str()).collect();
            numbers.dedup();
            numbers
        };
        tests.into_iter().map(passing).find(|numbers| !numbers.is_empty()).unwrap_or_default()
    }
}
