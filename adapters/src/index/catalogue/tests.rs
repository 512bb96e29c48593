//! The same files go into a catalogue and into the general index, which must answer alike.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use pdml_toolkit::Views;
use pdml_toolkit::identifier::{Key, KeyKind};
use pdml_toolkit::protocol::{Intent, SearchRequest, Wanted};
use serde_json::json;
use tempfile::TempDir;

use crate::index::{Index, Loader, Selection};
use crate::reader::{Draft, ReadError, Report, Sink, read_source};
use crate::settings::Settings;
use crate::site::{Intake, Release};

/// Takes entries as any other records.
struct General<'a>(&'a mut dyn Sink);

impl Sink for General<'_> {
    fn record(&mut self, draft: Draft) -> Result<(), ReadError> {
        self.0.record(draft)
    }

    fn document(&mut self, file: &str, bytes: &[u8]) -> Result<Option<usize>, ReadError> {
        self.0.document(file, bytes)
    }
}

/// Numbers recur at different strides, so that rows repeat, disagree and lead nowhere.
fn catalogue(rows: usize) -> TempDir {
    let niin = |at: usize| match at % (rows * 3 / 4) {
        at if at % 31 == 0 => format!("00A{at:06}"),
        at => format!("{:09}", at * 7_919 % 100_003),
    };
    let pick = |at: usize, texts: &str| texts.split(';').cycle().nth(at).unwrap().to_owned();
    let cage = |at| pick(at, "96906;2289;;7X677;TOO LONG;81349;96906");
    let part = |at: usize| match at % 23 {
        0 => format!("1680{}", niin(at * 5 + rows)),
        1 => pick(at, "--;0;00;É-1;<&>;ms 1"),
        _ => format!("{}{}-{}", pick(at, "MS;0;;NAS"), at % (rows / 2), at % 3),
    };
    let name = |at: usize| match at % 3 {
        0 => format!("PANEL NO {at} {}", "LONG ".repeat(at % 40)),
        _ => pick(at, "WASHER,LOCK;\u{A0}NUT\u{A0};;WASHER,FLAT;ÉCROU"),
    };
    let folder = TempDir::new().unwrap();
    let write = |file: &str, header: &str, row: &dyn Fn(usize) -> String| {
        let mut text = format!("{header}\n");
        for at in (0..rows).chain((0..rows).step_by(9)) {
            writeln!(text, "{}", row(at)).unwrap();
        }
        fs::write(folder.path().join(file), text).unwrap();
    };
    write("P_FLIS_NSN.CSV", "FSC|NIIN|ITEM_NAME|CANCELLED_NIIN", &|at| {
        let cancelled = if at % 11 == 0 { niin(at * 3 + 1) } else { String::new() };
        format!("{}|{}|{}|{cancelled}", pick(at, "5310;;2950;5310;100;5305;"), niin(at), name(at))
    });
    write("V_FLIS_MANAGEMENT.CSV", "NIIN|UI|UNIT_PRICE", &|at| {
        format!("{}|EA|{}.5", niin(at * 4), at % 2)
    });
    write("V_FLIS_PART.CSV", "NIIN|PART_NUMBER|CAGE_CODE|RNCC", &|at| {
        let unlisted = if at % 17 == 0 { format!("{at:09}") } else { niin(at * 5 + rows) };
        format!("{unlisted}|{}|{}|{}", part(at), cage(at), at % 2)
    });
    write("V_CHARACTERISTICS.CSV", "NIIN|REQUIREMENTS_STATEMENT|CLEAR_TEXT_REPLY", &|at| {
        format!("{}|COLOR|{}", niin(at % 9), "RED".repeat(if at == 5 { 3_000 } else { 1 }))
    });
    write("P_CAGE.CSV", "CAGE_CODE|COMPANY", &|at| format!("{}|{}", cage(at), pick(at, "A;;B")));
    folder
}

fn indexed(folder: &TempDir, views: &Views, is_general: bool) -> (Index, Report) {
    let source = folder.path();
    let release = Release::of_files(&Settings::for_source(source).unwrap().terms(), views).unwrap();
    let mut intake = Intake::new(views, release, Loader::new(source, views).unwrap());
    let sink: &mut dyn Sink = if is_general { &mut General(&mut intake) } else { &mut intake };
    let mut report = read_source(source, sink).unwrap();
    (intake.finish(&mut report).unwrap(), report)
}

fn keys(index: &Index) -> BTreeSet<Key> {
    let mut keys = BTreeSet::new();
    index.each_key(&mut |kind, value| keys.extend([Key { kind, value: value.into() }])).unwrap();
    assert_eq!(index.key_count().unwrap(), keys.len());
    keys
}

fn searches(keys: &BTreeSet<Key>) -> Vec<SearchRequest> {
    let prefixes = "0 00 0000 00A 1 5310 53100000 531000A 0100 1680 MS MS1 É ZZ".split(' ');
    let patterns = "*1 *0*7* 5*3 53*1* 5310*9 *5310*1 *0012 MS*2 0* *É* *Q*".split(' ');
    let words = ["WASHER", "WASH* LOCK", "*", "*1* PANEL", "NUT", "ÉCROU", "LOCK FLAT"];
    let mut all: Vec<_> = prefixes.map(|it| json!({ "prefix": it })).collect();
    all.extend(patterns.map(|it| json!({ "pattern": it })));
    all.extend(words.map(|it| json!({ "words": it.split(' ').collect::<Vec<_>>() })));
    for cage in ["96906", "02289", "9690"] {
        all.extend([json!({ "cage": cage }), json!({ "cage": cage, "pattern": "*1" })]);
    }
    all.extend(keys.iter().step_by(50).map(|key| json!({ "alike": key.value.replace('0', "O") })));
    all.into_iter().map(|it| serde_json::from_value(it).unwrap()).collect()
}

/// Says whether the source was kept as a catalogue.
fn compare(folder: &TempDir, views: &Views) -> bool {
    let ((own, own_report), (general, report)) =
        (indexed(folder, views, false), indexed(folder, views, true));
    assert!(general.catalogue.is_none() && general.record_count() > 20);
    assert_eq!((own_report, own.record_count()), (report, general.record_count()));
    let keys = keys(&general);
    assert_eq!(self::keys(&own), keys);

    let same_page = |selection: &Selection, start, limit| {
        let [own, general] = [&own, &general].map(|it| {
            it.page(selection, &pdml_toolkit::protocol::ViewChoice::default(), start, limit)
                .unwrap()
        });
        assert_eq!((own.documents, own.end), (general.documents, general.end));
        assert_eq!(own.total, general.total);
    };
    for start in 0..general.record_count() + 2 {
        same_page(&Selection::All, start, if start % 100 == 0 { 150 } else { 1 });
    }
    let strangers = ["", "0\0", "MS", "zz"].map(|it| Key { kind: KeyKind::Part, value: it.into() });
    let intents = [None, Some(Intent::Identify), None, Some(Intent::Children)].into_iter().cycle();
    let wanted = keys.iter().cloned().chain(strangers).zip(intents);
    let wanted: Vec<_> = wanted.map(|(key, intent)| Wanted { key, intent }).collect();
    for (size, start) in [(1, 0), (7, 3), (wanted.len(), 0)] {
        for batch in wanted.chunks(size) {
            same_page(&Selection::Keys(batch.iter().cloned().collect()), start, 10_000);
        }
    }

    for mut request in searches(&keys) {
        for limit in [3, 40, 10_000] {
            let answer = general.search(&request, limit).unwrap();
            assert_eq!(own.search(&request, limit).unwrap(), answer, "{request:?}");
            request.after = answer.keys.last().cloned();
        }
    }
    own.catalogue.inspect(|it| assert!(it.repeat_count() > 0)).is_some()
}

#[test]
fn a_catalogue_answers_as_the_general_index_does() {
    assert!(compare(&catalogue(800), &Views::built_in().unwrap()));
}

#[test]
fn so_it_does_under_any_terms_and_beside_other_data() {
    let views = Views::built_in().unwrap();
    let withholding = "[withhold]\nrecords = ['price']\nfields = ['item_name']\nnumbers = ['MS1*']";
    let cases = [
        ("site.toml", "distribution = 'C'", true),
        ("site.toml", "distribution = 'D'\nexport_control = true", true),
        ("site.toml", withholding, true),
        ("site.toml", "[withhold]\nfields = ['part_reference.cage_code']", true),
        ("site.toml", "[withhold]\nfields = ['part_number', 'replaced_by']", false),
        ("parts.csv", "NSN,Part number,CAGE,Name\n5310-00-000-7919,MS4-1,96906,WASHER\n", false),
    ];
    for (name, text, is_catalogue) in cases {
        let folder = catalogue(60);
        fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(compare(&folder, &views), is_catalogue, "{text}");
    }
}
