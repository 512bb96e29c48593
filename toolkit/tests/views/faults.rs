//! A mistake in a view's files is refused with its file, its line and its cause.

use std::fs;

use pdml_toolkit::Fault;
use tempfile::TempDir;

use crate::VIEWS;
use crate::generated::Random;
use crate::new_view::{FILES, folder};

const SCHEMA: &str = "SCHEMA shop;
  ENTITY tool;
    number : STRING;
    count : OPTIONAL INTEGER;
    tags : OPTIONAL LIST [1:?] OF STRING;
  END_ENTITY;
END_SCHEMA;";

fn first_fault(folder: &TempDir) -> Fault {
    let mut views = VIEWS.clone();
    let faults = views.add_folder(folder).unwrap_err();
    assert_eq!(views.iter().count(), VIEWS.iter().count());
    faults.as_slice()[0].clone()
}

fn assert_fault(folder: &TempDir, file: &str, line: Option<usize>, cause: &str) {
    let fault = first_fault(folder);
    assert_eq!(fault.file.as_deref(), folder.path().join(file).to_str(), "{fault}");
    assert!(fault.line == line && fault.cause.contains(cause), "{fault}, not {line:?}: {cause}");
}

fn shop(mapping: &str) -> TempDir {
    folder(|name, text| match name {
        "to-4.exp" => SCHEMA.to_owned(),
        "to-4.map" => mapping.to_owned(),
        _ => text,
    })
}

/// A sound mapping, with a declaration on line 2 and a clause on line 5.
fn mapping(declaration: &str, clause: &str) -> String {
    format!(
        "TITLE 'Shop';\n{declaration}\nRULE tool;\np = part($number, NONE);\n{clause}\nIGNORE $count, $tags;\nEND_RULE;"
    )
}

#[test]
fn a_mistake_in_a_clause_is_found_on_its_line() {
    VIEWS.clone().add_folder(shop(&mapping("", ""))).unwrap();
    for (clause, cause) in [
        ("has(p, \"a\", $count);", "single quotes"),
        ("has(p, 'a, $count);", "no closing quote"),
        ("has(p, ' ', $count);", "a constant is empty"),
        ("has(p, 'a', $count) % 2;", "'%' has no meaning"),
        ("has(p, 'a', $count)", "expected `;`"),
        ("has(p, 'a' $count);", "expected `,` or `)`"),
        ("has(p, 'a', );", "expected a $field"),
        ("has(p, 'a');", "takes 3 values and was given 2"),
        ("has(p, 'a', $cuont);", "did you mean count?"),
        ("has(p, 'a', count);", "the field is written $count"),
        ("has(q, 'a', $count);", "there is no variable q"),
        ("prodcut(id: $count);", "did you mean product?"),
        ("source_record(source: $count);", "neither an entity"),
        ("product(id: $count, nmae: 'a');", "has no attribute nmae"),
        ("product($count);", "say which attribute"),
        ("product(id: $count, id: $number);", "given twice"),
        ("product(name: $count);", "needs its attribute id"),
        ("product(id: p);", "takes a $field or a 'constant'"),
        ("product(id: $count, issuer: p);", "an instance of organization"),
        ("has($count, 'a', $count);", "takes an instance"),
        ("has(p, 'a', $tags);", "use EACH $tags"),
        ("has(p, 'a', EACH $tags $tags);", "put the EACH before the whole clause"),
        ("EACH $count has(p, 'a', $count);", "is not a list"),
        ("EACH WORD $tags has(p, 'a', $tags);", "without WORD"),
        ("EACH $tags t = has(p, 'a', $tags);", "cannot be named within EACH"),
        ("p = part($count, NONE);", "this name is taken"),
        ("q = $count;", "only an entity can be named"),
        ("$count;", "a clause is an entity"),
        ("KNOWN part($count, NONE);", "must use a variable"),
        ("has(p, 'a', NSN('1'));", "NSN takes a $field"),
        ("has(p, 'a', KNOWN($count, $count));", "takes one value"),
        ("has(p, 'a', UNLESS($count));", "UNLESS takes"),
        ("WHERE $size;", "tool has no field size"),
        ("WHERE $count <> 1;", "expected a 'constant'"),
        ("ORDER $size;", "tool has no field size"),
        ("ORDER UNLESS($count);", "the field to sort by"),
        ("IGNORE $size;", "tool has no field size"),
        ("RULE tool;", "expected END_RULE"),
        (&"has(".repeat(5_000), "nested more than"),
    ] {
        assert_fault(&shop(&mapping("", clause)), "to-4.map", Some(5), cause);
    }
}

#[test]
fn a_mistake_in_a_declaration_is_found_on_its_line() {
    let doubling: Vec<String> = (1..40)
        .map(|n| {
            format!("PATTERN a{n}() = relationship(relating: a{0}(), related: a{0}());", n - 1)
        })
        .collect();
    for (declaration, cause) in [
        ("TITEL 'Shop';", "expected TITLE"),
        ("SOURCES stated_by;", "no record has a field stated_by"),
        ("SOURCES number;", "must be an OPTIONAL LIST OF STRING"),
        ("DISTRIBUTION count;", "must be a STRING"),
        ("SHOW tol;", "did you mean tool?"),
        ("SHOW tool.size;", "tool has no field size"),
        ("FILL tool.number FROM box.number;", "has no record box"),
        ("FILL tool.number FROM tool.count;", "not of the same type"),
        ("FILL tool.number FROM tool.number WHERE size = count;", "has no field size"),
        ("RULE box; product(id: 'a'); END_RULE;", "has no record box"),
        ("RULE tool; END_RULE;", "has no clause"),
        ("RULE tool; part($number, NONE); END_RULE;", "does not map $count"),
        ("RULE tool; OUTWARD part($number, NONE); END_RULE;", "first clause"),
        (&doubling.concat(), "grows too large"),
    ] {
        assert_fault(&shop(&mapping(declaration, "")), "to-4.map", Some(2), cause);
    }
}

#[test]
fn a_record_has_exactly_one_rule() {
    assert_fault(&shop("TITLE 'Shop';\n--\n"), "to-4.map", Some(2), "tool has no rule");
    let twice = mapping("", "") + "\n" + &mapping("", "");
    assert_fault(&shop(&twice), "to-4.map", Some(10), "has a rule already");
}

#[test]
fn a_mistake_in_any_of_the_three_files_is_found_on_its_line() {
    for (file, right, wrong, line, cause) in [
        ("to-4.exp", "nomenclature : STRING;", "nomenclature STRING;", 7, "expected"),
        ("to-4.exp", "nomenclature : STRING;", "nomenclature : label;", 7, "label"),
        ("to-4.exp", "ENTITY part;", "ENTITY part SUBTYPE OF (part);", 5, "part"),
        ("to-4.map", "figure_of_manual(f", "figure_of_manual(g", 19, "no variable g"),
        ("to-4.xsl", "\"index_number\"/></td>", "\"index_number\"/></th>", 19, "th"),
        ("to-4.xsl", "select=\"nomenclature\"", "select=\"nomenclature[\"", 26, "nomenclature["),
        ("to-4.xsl", "href=\"common.xsl\"", "href=\"comon.xsl\"", 2, "common.xsl"),
    ] {
        let folder = folder(|_, text| text.replace(right, wrong));
        assert_fault(&folder, file, Some(line), cause);
    }
}

#[test]
fn a_missing_file_is_named() {
    for name in &FILES[..3] {
        let folder = folder(|_, text| text);
        fs::remove_file(folder.path().join(name)).unwrap();
        assert_fault(&folder, name, None, "A view is three files");
    }
    assert!(first_fault(&tempfile::tempdir().unwrap()).cause.contains("there is no view here"));
}

#[test]
fn a_view_cannot_take_the_name_or_root_of_another_or_an_unsafe_name() {
    let same_root = folder(|_, text| text.replace("SCHEMA to_4", "SCHEMA dip1"));
    assert_fault(&same_root, "to-4.exp", None, "has the root <dip1> already");
    for (name, cause) in [("dip1", "named dip1 already"), ("a b", "only letters")] {
        let folder = folder(|_, text| text);
        for file in &FILES[..3] {
            fs::rename(folder.path().join(file), folder.path().join(file.replace("to-4", name)))
                .unwrap();
        }
        assert_fault(&folder, &format!("{name}.exp"), None, cause);
    }
}

#[test]
fn a_mangled_mapping_is_refused_with_a_line_or_else_gives_valid_documents() {
    let folder = folder(|_, text| text);
    let path = folder.path().join("to-4.map");
    let sound = fs::read_to_string(&path).unwrap();
    let sample = fs::read(folder.path().join("sample.xml")).unwrap();
    let tokens: Vec<&str> = sound.split_inclusive([' ', '(', ')', ',', ';']).collect();
    let mut accepted = 0;
    for seed in 0..400 {
        let mut random = Random(seed);
        let mut mangled = tokens.clone();
        mangled[random.below(tokens.len())] = *random.pick(&tokens);
        fs::write(&path, mangled.concat()).unwrap();
        let mut views = VIEWS.clone();
        if let Err(faults) = views.add_folder(&folder) {
            assert!(faults.as_slice().iter().all(|fault| fault.line.is_some()), "{faults}");
            continue;
        }
        accepted += 1;
        for target in ["to-4", "integration", "tech-order-4"] {
            let converted = views.read(&sample).unwrap().convert(&views, target).unwrap();
            views.validate(converted.document.to_xml()).unwrap();
        }
    }
    assert!((10..390).contains(&accepted), "{accepted}");
}
