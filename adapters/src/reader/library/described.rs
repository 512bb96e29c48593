//! Descriptions, and the tables that they name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use pdml_library::description::{Description, Fetched, TableDescription};

use crate::reader::table::sizes::{self, Plain};
use crate::reader::{Input, ReadError, Reading, Run};
use crate::settings;

/// A TOML file that has a family.
pub fn is_description(name: &str, head: &[u8]) -> bool {
    let has_family = |text: &str| {
        let mut lines =
            text.lines().map(|line| line.trim_start_matches('\u{FEFF}').replace([' ', '\t'], ""));
        lines.any(|line| {
            line.starts_with("[[family]]")
                || line.starts_with("[family]")
                || line.starts_with("family=[")
        })
    };
    has_toml_name(name) && has_family(&text_of(head))
}

fn has_toml_name(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|it| it.eq_ignore_ascii_case("toml"))
}

/// An editor may have saved it in another encoding than TOML's.
fn text_of(bytes: &[u8]) -> String {
    let (text, _, is_faulty) = encoding_rs::UTF_8.decode(bytes);
    if is_faulty { encoding_rs::WINDOWS_1252.decode(bytes).0 } else { text }.into_owned()
}

/// One at fault stops the site, since its tables would else be served without its markings.
pub fn read(input: Input) -> Result<Description, ReadError> {
    let name = input.name.clone();
    Description::parse(&text_of(&input.into_bytes()?))
        .map_err(|cause| ReadError::unreadable(&name, cause, "Mend the description"))
}

/// The name in the source of a file that a description names. `None` if it leads out of the source.
fn located(description: &str, file: &str) -> Option<String> {
    let mut parts: Vec<&str> = description.split('/').collect();
    parts.pop();
    for part in file.split(['/', '\\']).filter(|it| *it != ".") {
        match part {
            "" => return None,
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// The tables of every description, which must be known before any of them is met.
pub fn named_files(files: &[(String, PathBuf)]) -> BTreeSet<String> {
    let mut named = BTreeSet::new();
    for (name, path) in files.iter().filter(|it| has_toml_name(&it.0)) {
        let input =
            Input::open(name.clone(), path, false).ok().filter(|it| is_description(name, &it.head));
        let families = input.and_then(|it| read(it).ok()).map(|it| it.families).unwrap_or_default();
        let tables = families.iter().flat_map(|it| &it.tables);
        named.extend(tables.filter_map(|it| located(name, it.file.as_ref()?)));
    }
    named
}

/// The files that have been read for descriptions.
#[derive(Default)]
pub struct Tables {
    /// The folder of a description that is the whole source.
    home: Option<PathBuf>,
    /// Each sheet, and whether it has been used.
    read: BTreeMap<String, Vec<(Plain, bool)>>,
    fault: Option<ReadError>,
}

impl Tables {
    pub fn beside(&mut self, description: &Input) {
        self.home = description.alone.then(|| settings::folder_of(&description.path).to_owned());
    }

    pub fn cells(
        &mut self,
        description: &str,
        table: &TableDescription,
        run: &mut Run,
    ) -> Result<Fetched, String> {
        let file = table.file.as_ref().ok_or("it has neither `file` nor `rows`. Give it one")?;
        let name = located(description, file)
            .ok_or("it lies outside the source's folder. Copy it there")?;
        if run.settings.table(&name, table.sheet.as_deref()).skip == Some(true) {
            return Err("site.toml skips it. Remove the one or the other".to_owned());
        }
        if !self.read.contains_key(&name) {
            let listed = run.files.iter().find(|it| it.0 == name).map(|it| it.1.clone());
            let path =
                listed.or_else(|| Some(self.home.as_ref()?.join(&name)).filter(|it| it.is_file()));
            let path = path.ok_or("there is no such file. Check its name")?;
            let sheets = Input::open(name.clone(), &path, false)
                .and_then(|input| sizes::of_file(input, run));
            let sheets = sheets.map_err(|fault| self.fault.insert(fault).to_string())?;
            self.read.insert(name.clone(), sheets.into_iter().map(|it| (it, false)).collect());
        }
        let sheets = self.read.entry(name).or_default();
        let names: Vec<String> =
            sheets.iter().filter_map(|it| it.0.reading.place.sheet.clone()).collect();
        let position = match &table.sheet {
            Some(wanted) => names.iter().position(|it| it.eq_ignore_ascii_case(wanted)),
            None => (sheets.len() == 1).then_some(0),
        };
        let (plain, is_used) = match position.and_then(|at| sheets.get_mut(at)) {
            Some(sheet) => sheet,
            None if names.is_empty() => {
                return Err("it has no such table. Add its rows, or remove `sheet`".to_owned());
            }
            None => {
                return Err(format!("its sheets are {}. Name one with `sheet`", names.join(", ")));
            }
        };
        *is_used = true;
        Ok(plain.cells.clone())
    }

    /// Reports what was read.
    pub fn finish(&mut self, run: &mut Run) -> Result<(), ReadError> {
        for (plain, is_used) in std::mem::take(&mut self.read).into_values().flatten() {
            if is_used {
                run.report.read.push(Reading { kind: "table of a family", ..plain.reading });
            } else {
                run.report.leave_out(
                    plain.reading.place,
                    "no description names this sheet. Name it, or move it to a file of its own",
                );
            }
        }
        self.fault.take().map_or(Ok(()), Err)
    }
}
