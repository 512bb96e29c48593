//! Headings, rows and cells.

use pdml_library::capture::{Column, DecimalMark, Holds, Page};

use super::{assert_remark, captured, guessed, parts, read};

const OLD_PAGE: &str = r#"<HTML><BODY bgcolor=white>
<TABLE width=100%><TR><TD><A href=/>Home</A><TD>Search
<TR><TD>Menu<TD><FONT face=Arial><B>Needle rollers</B>
<table border=1><tfoot><tr><td colspan=999>1) While stocks last</tfoot><tbody>
<tr><td colspan=6>Series NK
<tr><td rowspan=3><b>Part&nbsp;No.<td colspan=2>Boundary dimensions<td>Load rating<td rowspan=2>Speed<sup>2)</sup><td rowspan=2>Area
<tr><td>d<td>D<td>C<sub>0r</sub>
<tr><td colspan=2>mm<td>kN<td>min<sup>-1</sup><td>mm<sup>2</sup>
<tr><td colspan=6><i>Open
<tr><td><font color=red>NK&#8209;10<sup>1</sup><td rowspan="2px">10<td>17<td>5,5<td>28&thinsp;000<td>1.250
<tr><td>NK-11 *<td><span style="display: NONE">0019</span>19<td><s>6,1</s> 6,4<td>&mdash;<td><script>document.write("<td>9")</script>7
<tr><td>&nbsp;<td><td><td><td><td>
<tr><td colspan=6>Sealed
<tr><td rowspan=3>Part No.<td colspan=2>Boundary dimensions<td>Load rating<td rowspan=2>Speed<td rowspan=2>Area
<tr><td>d<td>D<td>C0r
<tr><td colspan=2>mm<td>kN<td>min⁻¹<td>mm²
<tr><td>NK-12<td>12<td>&quot;<td>7<td>n/a<td>8<!-- <td>9 -->
</table></TABLE>"#;

fn meanings(html: &str) -> Vec<String> {
    let tables = Page::read(html.as_bytes()).unwrap().tables().unwrap();
    let line = |it: &Column| format!("{:?}|{}|{}|{}", it.holds, it.name, it.symbol, it.unit);
    tables[0].layout(None).likely_columns(&[]).iter().map(line).collect()
}

#[test]
fn an_old_page_with_layout_tables_and_unclosed_tags_gives_its_parts() {
    assert_eq!(Page::read(OLD_PAGE.as_bytes()).unwrap().tables().unwrap().len(), 1);
    assert_eq!(
        meanings(OLD_PAGE),
        [
            "PartNumber|Part No.|part_no|",
            "Number|d|d|mm",
            "Number|D|D|mm",
            "Number|Load rating|C0r|kN",
            "Number|Speed|speed|r/min",
            "Number|Area|area|mm^2"
        ]
    );
    let seal = Column { name: "seal".into(), symbol: "seal".into(), ..Column::default() };
    let reading = read(captured(OLD_PAGE.as_bytes(), |it| it.sections = Some(seal)).bytes());
    assert_eq!(
        parts(&reading),
        ["NK-10|10|17|5.5|28000|1250|Open", "NK-11|10|19|6.4|_|7|Open", "NK-12|12|19|7|_|8|Sealed"]
    );
    assert_remark(
        &reading,
        "Column(0) 6: the value under \"Part No.\" has a footnote's mark, here and in 1 more",
    );
    assert!(reading.is_sound(), "{:?}", reading.remarks);
}

#[test]
fn headings_give_names_symbols_and_units() {
    for (heading, meaning) in [
        ("Bore d (mm)", "Bore|d|mm"),
        ("Bore (d)", "Bore|d|"),
        ("d [mm]", "d|d|mm"),
        ("Height (h)", "Height|h|"),
        ("Life (h)", "Life|life|h"),
        ("Life L10<br>h", "Life|L10|h"),
        ("Mass (t)", "Mass|mass|t"),
        ("Thickness (t)", "Thickness|t|"),
        ("Time (min)", "Time|time|min"),
        ("Temp (F)", "Temp|temp|°F"),
        ("Hardness (HRC)", "Hardness|hardness|HRC"),
        ("Life [h]", "Life|life|h"),
        ("Mass, kg", "Mass|mass|kg"),
        ("Mass in g", "Mass|mass|g"),
        ("Mass (kg)<sup>3</sup>", "Mass|mass|kg"),
        ("Torque<br>M<sub>A</sub><br>Nm", "Torque|MA|N.m"),
        ("&Oslash;D (inches)", "D|D|in"),
        ("N", "N|N|"),
        ("Rate (lbf/in)", "Rate|rate|lbf/in"),
        ("Length (max)", "Length (max)|length_max|"),
        ("Ix<br>cm<sup>4</sup>", "Ix|Ix|cm⁴"),
        ("Area<br>A<br>cm <sup>2</sup>", "Area|A|cm^2"),
        ("Weight<br>W<br>kg/m", "Weight|W|kg/m"),
        ("Torque<br>kgf<br>cm", "Torque|torque|kgf·cm"),
        ("Threads per<br>inch", "Threads per inch|threads_per_inch|"),
        ("Dimensions (mm)<br>Weight (g)", "Weight|weight|g"),
        ("Dimensions (mm)<br>Weight", "Weight|weight|"),
        ("Dimensions (mm)<br>N", "N|N|mm"),
        ("Dimensions (mm)<br>Height (h)", "Height|h|mm"),
        ("Load (kN)<br>C0 (N)", "Load|C0|N"),
        ("Load (kN)<br>T", "Load|T|kN"),
        ("Load (kN)<br>at 1500 rpm", "Load at 1500 rpm|load_at_1500_rpm|kN"),
        ("tol-", "tol-|tol_minus|"),
    ] {
        let html = format!("<table><tr><th>NSN<th>{heading}<tr><td>5310-00-637-9541<td>1</table>");
        assert_eq!(meanings(&html), ["Nsn|NSN|nsn|".to_owned(), format!("Number|{meaning}")]);
    }
}

#[test]
fn a_scaled_column_has_no_unit_and_a_warning() {
    let reading = guessed(
        "<table><tr><th>Model<th>Speed<br>×10<sup>3</sup><br>min<sup>-1</sup><tr><td>A<td>2</table>",
    );
    assert_eq!(reading.semantics.families[0].columns[1].unit, "");
    assert_remark(&reading, "scales the numbers by ×10³");
}

#[test]
fn codes_keep_their_zeros_and_a_struck_cell_has_no_value() {
    let reading = guessed(
        "<table><tr><th>Dash<th>d (mm)<tr><td>-012<td>05<tr><td>1<td>6\
         <tr><td>2<td style='text-decoration:line-through'>7</table>",
    );
    assert_eq!(parts(&reading), ["-012|5", "1|6", "2|_"]);
}

#[test]
fn no_part_is_taken_for_headings_in_silence() {
    let page =
        |rows: &str| guessed(&format!("<table><tr><td>Size<td>Thread<td>Bore (mm){rows}</table>"));
    let reading = page(
        "<tr><td>S<td>M6<td>-<tr><td>M<td>M8<td>on request<tr><td>L<td>M10<td>12<tr><td>X<td>M12<td>14",
    );
    assert_eq!(parts(&reading), ["S|M6|_", "M|M8|_", "L|M10|12", "X|M12|14"]);
    assert_remark(&page("<tr><td>S<td>M6<td>X<tr><td>L<td>M10<td>12"), "2: it is read as headings");
    assert_remark(
        &page("<tr><td>L<td>M10<td>12<tr><th>S<th>M6<th>ask"),
        "LeftOut Whole 3: it is read as headings",
    );
}

#[test]
fn a_total_is_no_part() {
    let html = "<table><tr><th>Part no.<th>Mass (kg)<tr><td>A-1<td>2<tr><td>Total:<td>2</table>";
    let reading = guessed(html);
    assert_eq!(parts(&reading), ["A-1|2"]);
    assert_remark(&reading, "Warning Whole 3: it is a total");
}

#[test]
fn a_cell_is_one_number_in_its_columns_unit_or_is_reported() {
    for (cell, value) in [
        ("1,250.50", "1250.50"),
        ("1'250", "1250"),
        (".375", "0.375"),
        ("&minus;4", "-4"),
        ("5/64", "0.078125"),
        ("1-1/4&quot;", "1.25"),
        ("2&frac12; in.", "2.5"),
        ("1<sup>3</sup>&frasl;<sub>16</sub>", "1.1875"),
        ("1<small>3/16</small>", "1.1875"),
        ("1<small>3</small>/<small>16</small>", "1.1875"),
        ("1<b>3/16</b>", "_"),
        ("<b>1</b>2", "12"),
        ("<span style='text-decoration: red line-through'>12</span>14", "14"),
        ("<span style='VISIBILITY:hidden !important'>1</span>8", "8"),
        ("<span style='opacity:0'>1</span><span style='opacity:0.5'>8</span>", "8"),
        ("&Oslash; 12", "12"),
        ("1.2 &times; 10<sup>-3</sup>", "0.0012"),
        ("1.5E+03", "1500"),
        ("12<sup>3</sup>", "12"),
        ("12<a href=#n>1</a>", "12"),
        ("12<br>in", "12"),
        ("10<sup>3</sup>", "_"),
        ("10<br>200", "_"),
        ("10<sup>+0.1</sup>", "_"),
        ("10&ndash;12", "_"),
        ("10-12", "_"),
        ("20/25", "_"),
        ("1/4-20", "_"),
        ("1 25", "_"),
        ("12,5", "_"),
        ("&lt;5", "_"),
        ("12 mm", "_"),
        ("on request", "_"),
    ] {
        let html = format!(
            "<table><tr><th>Model<th>L (in)<tr><td>A<td>1<tr><td>B<td>2<tr><td>C<td>{cell}</table>"
        );
        let reading = read(
            captured(html.as_bytes(), |it| it.decimal_mark = Some(DecimalMark::Point)).bytes(),
        );
        assert_eq!(parts(&reading)[2], format!("C|{value}"), "{cell}");
        if value == "_" {
            assert_remark(&reading, "Warning Column(1) 4: ");
        }
    }
}

#[test]
fn a_decimal_mark_that_nothing_settles_is_asked_for() {
    let page =
        |other: &str| format!("<table><tr><th>n (rpm)<th>m (kg)<tr><td>1,250<td>{other}</table>");
    assert_remark(&guessed(&page("2")), "Unreadable DecimalMark 2: \"1,250\"");
    assert_eq!(parts(&guessed(&page("0.250"))), ["1250|0.250"]);
    assert_eq!(parts(&guessed(&page("2,5"))), ["1.250|2.5"]);
    let stated = captured(page("2").as_bytes(), |it| it.decimal_mark = Some(DecimalMark::Comma));
    assert_eq!(parts(&read(stated.bytes())), ["1.250|2"]);
}

#[test]
fn rows_that_may_stand_under_other_headings_are_left_out() {
    let reading = guessed(
        "<table><tr><th>Model<th>d (mm)<th>D (mm)<tr><td>A<td>1<td>2<tr><td>B<td>4\
         <tr><td>C<td>5<td>6<td>7<tr><td colspan=3>Sizes in inches<tr><td>D<td>8<td>9\
         <tr><th>Model<th>D (mm)<th>d (mm)<tr><td>E<td>11<td>10</table>",
    );
    assert_eq!(parts(&reading), ["A|1|2", "D|8|9"]);
    assert_remark(&reading, "LeftOut Whole 3: it has 2 cells");
    assert_remark(&reading, "LeftOut Whole 4: it has 4 cells");
    assert_remark(&reading, "Warning Whole 5: \"Sizes in inches\" speaks of in");
    assert_remark(&reading, "LeftOut Whole 8: it stands under the headings of row 7");
}

#[test]
fn a_spreadsheets_table_has_sections_and_headings_in_plain_cells() {
    let reading = guessed(
        "<table><tr><td>Model<td>d<td>D<tr><td><td>mm<td>mm<tr><td>A<td>1<td>2\
         <tr><td>Heavy<td><td><tr><td>B<td>3<td>4<tr><td>Model<td>D<td>d<tr><td>C<td>6<td>5</table>",
    );
    assert_eq!(parts(&reading), ["A|1|2", "B|3|4"]);
    assert_remark(&reading, "Warning Whole 4: \"Heavy\" has no values");
    assert_remark(&reading, "LeftOut Whole 7: it stands under the headings of row 6");
}

#[test]
fn links_become_files_below_the_sites_folder() {
    let html = "<table><tr><th>Model<th>CAD\
        <tr><td>A<td><a href='cad/a%201.STP?v=2'><img src=x alt=3D></a> <a href=../a.dxf>2D</a>\
        <tr><td>B<td><a href=/b.step>3D</a><tr><td>C<td><a href=../../c.stp>3D</a>\
        <tr><td>D<td><a href=https://example.com/d.stp>3D</a><tr><td>E<td>-</table>";
    let reading = guessed(html);
    assert_eq!(reading.semantics.families[0].columns[1].holds, Holds::File);
    assert_eq!(
        parts(&reading),
        ["A|shop/cad/a 1.STP|a.dxf", "B|b.step|_", "C|_|_", "D|_|_", "E|_|_"]
    );
    assert_remark(&reading, "4: \"../../c.stp\" leads out of the site's folder");
    assert_remark(&reading, "5: \"https://example.com/d.stp\" is an address");
}

#[test]
fn pages_that_would_take_too_much_are_refused() {
    let spanning = format!("<table><tr><td colspan=200 rowspan=0>x{}", "<tr>".repeat(1_300));
    for (html, cause) in [
        ("<div>".repeat(600), "nest more than 512"),
        (format!("<p {}>", "a='>' ".repeat(2_100)), "more than 2000 attributes"),
        (format!("<table><tr>{}", "<td>1".repeat(201)), "more than 200 columns"),
        (spanning, "more than 250000 cells"),
        (" ".repeat(9 << 20), "larger than 8 MB"),
        ("%PDF-1.4".to_owned(), "not a web page"),
    ] {
        let refusal = Page::read(html.as_bytes()).and_then(|it| it.tables()).err().unwrap();
        assert!(refusal.contains(cause), "{refusal}");
    }
    let drawing = format!("<svg><path d='{}'/></svg>", "1 2 ".repeat(3_000));
    assert!(Page::read(drawing.as_bytes()).is_ok());
}
