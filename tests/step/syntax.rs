use super::listing::assert_survives_mangling;
use super::{Folder, Listing, class, file, listing, named, part, refers, uses};
use crate::support::Run;

#[test]
fn names_are_readable_in_every_escape() {
    let names = [
        (r"\X2\30CD30B8\X0\ M4", "ネジ M4"),
        (r"\X2\D842DFB7\X0\\X4\00020BB7\X0\", "𠮷𠮷"),
        (r"Gr\X\F6\X\DFe", "Größe"),
        (r"\S\Dste \S\'", "Äste §"),
        (r"\PE\\S\0", "А"),
        ("Bob''s; /* not */ part", "Bob's; /* not */ part"),
        ("Ann's part", "Ann's part"),
        ("bro\r\nken \\X2\\00\nE9\\X0\\'\n'", "broken é'"),
        (r"C:\Parts\\X2\x", r"C:\Parts\X2\x"),
        ("<a>&\\X\\00ü", "<a>& ü"),
    ];
    let parts = names.iter().zip(1..).map(|(name, n)| named(n, &format!("{n:02}"), name.0, ""));
    let rows =
        listing(&parts.collect::<Vec<_>>()).rows("product", "product_identifier product_name");
    let expected = names.iter().zip(1..).map(|(name, n)| format!("{n:02}|{}", name.1));
    assert_eq!(rows, expected.collect::<Vec<_>>());
}

#[test]
fn raw_bytes_are_read_in_their_own_encoding() {
    // The second byte of 表 and of ソ is a backslash.
    let names: [(&str, &[u8], &str); 4] = [
        ("sjis", b"\x95\x5c\x8e\xa6\x83\x5c\x83\x50\x83\x62\x83\x67", "表示ソケット"),
        ("gb", b"\xc1\xf9\xbd\xc7\xc2\xdd\xcb\xa8", "六角螺栓"),
        ("latin", b"D\xe9faut", "Défaut"),
        ("set", b"\xc1\xee\xeb\xf2", "Болт"),
    ];
    let folder = Folder::with(&[("site.toml", "[[table]]\nfile = 'set.stp'\nencoding = 'cp1251'")]);
    for (id, bytes, _) in names {
        let text = file(&[named(1, id, "@", "")]);
        let (before, after) = text.split_once('@').unwrap();
        folder.write(&format!("{id}.stp"), [before.as_bytes(), bytes, after.as_bytes()].concat());
    }
    let mut expected = names.map(|(id, _, name)| format!("{id}|{name}"));
    expected.sort();
    assert_eq!(
        Listing::of(folder.path()).rows("product", "product_identifier product_name"),
        expected
    );
}

#[test]
fn comments_spaces_case_and_line_ends_change_nothing() {
    let plain = file(&[part(1, "A"), part(2, "B"), uses(&[(1, 2), (1, 2)])]);
    let wrapped: Vec<_> = plain.as_bytes().chunks(7).map(String::from_utf8_lossy).collect();
    let forms = [
        format!("\u{FEFF}/* it's; #1=X( */ {}", plain.replace('=', " /* ; ' */ = ")),
        plain.replace(',', " ,\t").replace('(', " ( ").replace('\n', "\r"),
        plain.replace("PRODUCT(", "PRODUCT\u{A0}(").replace("OCCURRENCE(", "OCCURRENCE\u{B}("),
        plain.replace("PRODUCT", "product").replace("DATA;", "DATA('one',('S'));"),
        plain.replace("#21=", "ENDSEC;DATA;#5=(B_SPLINE_CURVE(1,(#1))CURVE());#21="),
        plain.trim_end_matches([';', '\n']).to_owned(),
        wrapped.join("\r\n"),
    ];
    for form in forms {
        assert_eq!(Listing::with(&[("a.STEP", &form)]).lines(), ["A|B|2"], "{form}");
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_wherever_it_ends() {
    let text = file(&[part(1, "A;"), "/* a */".into(), part(2, "B"), uses(&[(1, 2)])]);
    let folder = Folder::with(&[("whole.stp", &text)]);
    for length in (0..text.len() - 3).step_by(11) {
        folder.write("cut.stp", &text[..length]);
        folder.pdml(&["site", "check", "."]).exits(2).says("cut.stp: at line").says("cut short");
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let deep = format!("#5=PRODUCT{};", "(".repeat(100_000));
    let faults = [
        ("#11=PRODUCT('B','','',());", "at line 9, #11 is defined twice"),
        ("#5=PRODUCT('B','','',()) #6=X();", "at line 9, #5 lacks a semicolon"),
        ("#5=PRODUCT('B','',',());\n#6=PRODUCT('C');", "at line 9, a string is not closed"),
        ("PRODUCT('B');", "at line 9, an instance should begin here"),
        (&deep, "lists more than 64 deep"),
    ];
    for (fault, message) in faults {
        let folder = Folder::with(&[("a.stp", &file(&[part(1, "A"), fault.into()]))]);
        folder.pdml(&["site", "check", "a.stp"]).exits(2).says(message);
    }
}

#[test]
fn other_files_are_named_and_a_pipe_is_read() {
    let text = file(&[part(1, "A")]);
    let files = [("a.stp", &*text), ("a.stp.bak", &text), ("b.stp", "PK"), ("c.p21", &file(&[]))];
    let folder = Folder::with(&files);
    (folder.pdml(&["site", "check", "."]).exits(1))
        .prints("Passed over:\n  a.stp.bak\n  c.p21")
        .prints("b.stp: left out: this is not a STEP file");
    let mut command = folder.command(&["site", "check", "/dev/stdin"]);
    Run::of(&mut command, text.as_bytes()).exits(0).prints("STEP AP203");
}

#[test]
fn a_damaged_file_is_read_or_refused() {
    let parts = [named(1, "A", r"\X2\00E9\X0\\S\a", "1"), part(2, "B"), refers(2, "a.stp")];
    let text = file(&[parts.concat(), uses(&[(1, 2), (2, 1)]), class("secret", "#22")]);
    assert_survives_mangling("a.stp", &text, b"'(),;#$\\/*123\x00\x83\xff");
}
