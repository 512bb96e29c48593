//! The rows of an index file. Fields have their numbers in the RST specification, from 1.

use std::fmt;

use pdml_toolkit::identifier::Cage;
use pdml_toolkit::marking::Marking;

use crate::reader::error::quoted;
use crate::reader::table::marking;

/// As far as the revision of an accompanying document, after which versions differ.
const FEWEST_FIELDS: usize = 54;
const MOST_FIELDS: usize = 67;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Layout {
    /// With its version in hundredths, if it states one.
    Rst(Option<u16>),
    /// IMAGE rows without their first field.
    Dlf,
}

impl Layout {
    /// `None` if the text is not an index file.
    pub fn of(text: &str, extension: &str) -> Option<Self> {
        let rows = || text.split(['\r', '\n']).map(|line| Row::new(line, Self::Rst(None)));
        let version = rows().find_map(|row| {
            let (whole, part) = row.field(2).split_once('.')?;
            let is_version = row.kind() == "VERSION" && row.0.len() <= 3 && part.len() <= 2;
            format!("{whole}{part:0<2}").parse().ok().filter(|_| is_version)
        });
        let is_image = |row: &Row| row.0.len() >= FEWEST_FIELDS;
        let first = rows().find(|row| row.0.len() > 1)?;
        let starts_as_rst =
            ["VERSION", "COMMENT", "IMAGE", "PARTN", "RLTNSHP"].contains(&first.kind().as_str());
        if starts_as_rst
            && (version.is_some()
                || extension == "rst"
                || rows().any(|row| row.kind() == "IMAGE" && is_image(&row)))
        {
            return Some(Self::Rst(version));
        }
        (extension == "dlf" || first.0.len() <= 58 && first.field(57) == "1.0").then_some(Self::Dlf)
    }

    fn fields_of_image(self) -> usize {
        match self {
            Self::Dlf => 58,
            Self::Rst(Some(..220)) => 57,
            Self::Rst(Some(220..230)) => 61,
            Self::Rst(Some(230..240)) => 64,
            Self::Rst(_) => MOST_FIELDS,
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rst(Some(version)) => write!(f, "RST {}.{:02}", version / 100, version % 100),
            Self::Rst(None) => f.write_str("RST"),
            Self::Dlf => f.write_str("DLF"),
        }
    }
}

pub(super) struct Row<'a>(pub Vec<&'a str>);

impl<'a> Row<'a> {
    pub fn new(line: &'a str, layout: Layout) -> Self {
        let kind = (layout == Layout::Dlf).then_some("IMAGE");
        Self(kind.into_iter().chain(line.split('|').map(str::trim)).collect())
    }

    pub fn kind(&self) -> String {
        self.field(1).to_ascii_uppercase()
    }

    /// Empty if the row ends before it.
    pub fn field(&self, number: usize) -> &'a str {
        self.0.get(number - 1).copied().unwrap_or_default()
    }

    /// Whether a last row that has no line end still has all its fields.
    pub fn is_whole(&self, layout: Layout) -> bool {
        match self.kind().as_str() {
            "IMAGE" => self.0.len() >= layout.fields_of_image(),
            "PARTN" if self.field(6).is_empty() => self.field(10).len() == 5,
            "PARTN" => self.0.len() > 10 && matches!(self.field(11).len(), 0 | 5),
            "RLTNSHP" => self.0.iter().rev().take(2).any(|it| super::links::relation(it).is_some()),
            "COMMENT" | "WSC" | "DRFLD" => true,
            "VERSION" => self.field(2).len() > 2,
            _ => false,
        }
    }
}

/// A document at a revision, as the views name it.
#[derive(Debug, Clone)]
pub(super) struct Document {
    pub number: String,
    pub cage: String,
    pub kind: String,
    pub revision: String,
}

impl Document {
    /// A drawing's lists bear its number, and differ from it only in their type.
    pub fn base(number: &str, cage: &str, code: &str, revision: &str) -> Self {
        let kind = match code.to_ascii_uppercase().as_str() {
            "PL" => "parts list",
            "DL" => "data list",
            "IL" => "index list",
            "WL" => "wire list",
            _ => "drawing",
        };
        let (number, revision) = (number.to_owned(), revision.to_owned());
        Self { number, cage: cage_code(cage), kind: kind.to_owned(), revision }
    }

    /// Its number need be unique only among those of one kind that accompany this document.
    pub fn accompanying(&self, number: &str, cage: &str, code: &str, revision: &str) -> Self {
        let name = if code.is_empty() { "document" } else { code };
        Self {
            number: number.to_owned(),
            cage: if cage.is_empty() { self.cage.clone() } else { cage_code(cage) },
            kind: format!("{name} accompanying {} {}", self.kind, self.number),
            revision: revision.to_owned(),
        }
    }

    pub fn is_drawing(&self) -> bool {
        self.kind == "drawing"
    }

    /// What is the same at every revision.
    pub fn key(&self) -> [String; 3] {
        [self.number.clone(), self.cage.clone(), self.kind.clone()]
    }

    /// As the records of `dip1` name it.
    pub fn fields(&self) -> [(&'static str, &str); 4] {
        [
            ("document_number", &self.number),
            ("cage_code", &self.cage),
            ("kind", &self.kind),
            ("revision", &self.revision),
        ]
    }
}

pub(super) fn cage_code(text: &str) -> String {
    Cage::parse(text).map_or_else(|_| text.to_owned(), |cage| cage.to_string())
}

/// One frame of one sheet.
pub(super) struct Image<'a>(pub Row<'a>);

impl<'a> Image<'a> {
    /// Refuses a row whose fields have slipped, which would lose its markings.
    pub fn new(row: Row<'a>) -> Result<Self, String> {
        if row.0.len() < FEWEST_FIELDS {
            return Err("it has too few fields for an image. Export the index again".to_owned());
        }
        let is_flag = |flag: &&str| ["", "Y", "N"].iter().any(|it| flag.eq_ignore_ascii_case(it));
        let misfit = ([29, 30, 31].map(|number| row.field(number)).into_iter())
            .find(|flag| !is_flag(flag))
            .or(Some(row.field(27)).filter(|security| security.len() > 1))
            .or(row.0.iter().skip(MOST_FIELDS).copied().find(|field| !field.is_empty()));
        if let Some(misfit) = misfit {
            return Err(format!(
                "its fields are out of place, at {}. Look for a | in its title, or a lost one",
                quoted(misfit)
            ));
        }
        if row.field(2).is_empty() {
            return Err("it has no document number".to_owned());
        }
        Ok(Self(row))
    }

    pub fn field(&self, number: usize) -> &'a str {
        self.0.field(number)
    }

    pub fn is_accompanying(&self) -> bool {
        !self.field(52).is_empty()
    }

    /// The drawing, at the revision that the image shows or accompanies; none stands for all.
    pub fn base(&self) -> Document {
        let revision = match (self.is_accompanying(), self.field(48), self.field(6)) {
            (true, "+", _) => "",
            (true, "", _) | (false, _, "") => self.field(11),
            (true, revision, _) | (false, _, revision) => revision,
        };
        Document::base(self.field(2), self.field(3), self.field(4), revision)
    }

    /// What the image shows.
    pub fn document(&self) -> Document {
        let [code, number, cage, revision] = [51, 52, 53, 54].map(|number| self.field(number));
        let base = self.base();
        if self.is_accompanying() { base.accompanying(number, cage, code, revision) } else { base }
    }

    pub fn file_name(&self) -> String {
        match self.field(22).trim_start_matches('.') {
            "" => self.field(21).to_owned(),
            extension => format!("{}.{extension}", self.field(21)),
        }
    }

    pub fn path(&self) -> String {
        let folder = self.field(23).trim_end_matches(['/', '\\']);
        let separator = if folder.contains(['\\', ':']) { "\\" } else { "/" };
        if folder.is_empty() {
            self.file_name()
        } else {
            [folder, &self.file_name()].join(separator)
        }
    }

    pub fn export_control(&self) -> &'a str {
        if self.field(50).eq_ignore_ascii_case("X") { "Y" } else { self.field(64) }
    }

    /// Its distribution statement. Where that restricts nothing and another field does, it is that
    /// restriction, so that neither an A nor the site's usual marking releases the image.
    pub fn marking(&self) -> String {
        let (stated, all) = (marking(self.field(50)), self.restrictions());
        let is_open = stated.is_empty() || Marking::read(&stated).is_public();
        if is_open && !all.is_empty() { all.join(", ") } else { stated }
    }

    /// Its statement with every restriction, for records that have no fields for those.
    pub fn whole_marking(&self, usual: Option<&str>) -> String {
        let stated = Some(marking(self.field(50))).filter(|stated| !stated.is_empty());
        let (stated, all) = (stated.as_deref().or(usual), self.restrictions());
        let stated = stated.filter(|stated| *stated != "A" || all.is_empty());
        stated.into_iter().chain(all).collect::<Vec<_>>().join(", ")
    }

    fn restrictions(&self) -> Vec<&'static str> {
        let is_set = |flag: &str| flag.eq_ignore_ascii_case("Y");
        let is_any_but = |field: usize, open: &[&str]| {
            !open.iter().any(|it| self.field(field).eq_ignore_ascii_case(it))
        };
        let restrictions = [
            (is_any_but(27, &["", "N", "U"]), "classified"),
            (self.field(28).eq_ignore_ascii_case("L"), "limited rights"),
            (self.field(28).eq_ignore_ascii_case("G"), "government purpose rights"),
            (is_set(self.field(29)), "no foreign release"),
            (is_set(self.field(30)), "nuclear"),
            (is_set(self.export_control()), "export controlled"),
        ];
        restrictions.iter().filter(|it| it.0).map(|it| it.1).collect()
    }
}
