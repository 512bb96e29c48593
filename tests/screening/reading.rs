//! Lists as people paste and save them.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::Value;

use super::{Desk, SUPPLY, batch, brief, each};
use crate::support::answers::assert_has;

#[test]
fn the_numbers_are_found_however_the_list_was_saved() {
    let desk = Desk::of(&[SUPPLY]);
    let read =
        |list: &[u8]| each(&batch(&desk.caller, "?table=true", list)["rows"], "query").join("|");
    let pair = "96906 MS35338-46|02289 MS5757-10";
    let nsns = "5310-00-637-9541|5945002979990";
    for (list, expected) in [
        ("Part No.,CAGE Code,Qty\nMS35338-46,96906,4\nMS5757-10,2289,1\n", pair),
        ("\u{FEFF}Qty;CAGEC;P/N\r\n4;96906;MS35338-46\r\n;;\r\n1;2289;MS5757-10", pair),
        ("Spares for May\n\nCAGE\tPart Number\n96906\tMS35338-46\r2289\tMS5757-10\r", pair),
        ("sep=|\n\"part\"|\"cage\"\n\"MS35338-46\"|96906\nMS5757-10|=\"02289\"\n", pair),
        ("PF;CFF;NOME\nMS35338-46;96906;WASHER,LOCK\nMS5757-10;2289;RELAY\n", pair),
        ("1,96906,MS35338-46,4\n2,02289,MS5757-10,1\n", pair),
        ("96906,MS35338-46", "96906 MS35338-46"),
        ("NSN list, May\nLine,NSN\n1,5310-00-637-9541\nLine,NSN\n2,5945002979990\n", nsns),
        ("5310-00-637-9541\nNSN\n5945002979990\n", nsns),
        ("3/8\" BOLT,5310-00-637-9541\n\"O RING,5945002979990\n", nsns),
        ("5310-00-637-9541, 5945002979990", nsns),
        ("5310-00-637-9541 5945002979990\n", nsns),
        (
            "NSN,Part,CAGE\n6379541,W,1\nN/A,MS5757-10,2289\n5.31001E+12,020,\n",
            "6379541|02289 MS5757-10|020",
        ),
        ("Part Number\n13,60X2\n", "13,60X2"),
        ("5,31001E+12\n5,310,006,379,541\n", "5,31001E+12|5,310,006,379,541"),
        ("WASHER\n020\n034.50\n1E234\n10-24\n", "WASHER|020|034.50|1E234|10-24"),
    ] {
        assert_eq!(read(list.as_bytes()), expected, "{list}");
    }
    let text = "NSN\tName\r\n5310-00-637-9541\tRondelle é\r\n5945002979990\t\r\n";
    let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let western: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    for bytes in [[&[0xFF, 0xFE], &wide[..]].concat(), wide, western] {
        let answer = batch(&desk.caller, "?table=true", bytes);
        assert_eq!(each(&answer["rows"], "query").join("|"), nsns);
        assert_eq!(answer["rows"][0]["cells"][1], "Rondelle é");
    }
    let ragged = "name,nsn\nWASHER,LOCK,6379541\n\"O RING,020\nBOLT 3/8\",10-24\nPIN,4410\n";
    let rows = batch(&desk.caller, "?table=true", ragged)["rows"].take();
    assert_has(&rows[0]["notes"].to_string(), &["more cells than there are headings"]);
    assert_has(&rows[1]["notes"].to_string(), &["runs over several lines"]);
    let chosen = batch(&desk.caller, "?column=new", "old,new\n5310-00-000-0001,020\n");
    assert_eq!(brief(&chosen), ["020|found|SPACER"]);
}

#[test]
fn a_workbook_has_lost_zeros_and_digits_and_made_dates() {
    let mut workbook = Workbook::new();
    workbook.add_worksheet();
    let sheet = workbook.add_worksheet();
    sheet.write(0, 0, "Requisitions").unwrap().write_row(2, 1, ["Number", "CAGE"]).unwrap();
    sheet.write(3, 1, 6_379_541).unwrap().write(4, 1, 5_310_006_379_541_i64).unwrap();
    sheet.write(5, 1, "MS5757-10").unwrap().write(5, 2, 2289).unwrap();
    sheet.write_with_format(6, 1, 34.5, &Format::new().set_num_format("000.00")).unwrap();
    let date = ExcelDateTime::from_ymd(2024, 10, 24).unwrap();
    sheet.write_with_format(7, 1, &date, &Format::new().set_num_format("d-mmm")).unwrap();
    sheet.write(900, 1, 5.310_01e12).unwrap();
    workbook.add_worksheet().set_name("More").unwrap().write(0, 0, "4410").unwrap();

    let answer = batch(&Desk::of(&[SUPPLY]).caller, "", workbook.save_to_buffer().unwrap());
    assert_eq!(
        brief(&answer),
        [
            "6379541|found|WASHER",
            "5310006379541|found|WASHER",
            "02289 MS5757-10|found|RELAY",
            "034.50|found|SHIM",
            "2024-10-24|invalid",
            "5310010000000|not_found",
        ]
    );
    assert_eq!(answer["rows"][5]["line"], 901);
    assert_has(&answer.to_string(), &["into a date", "may have rounded it", "“More” was not read"]);
}

#[test]
fn what_cannot_be_screened_is_refused_with_its_cause() {
    let desk = Desk::of(&[SUPPLY]);
    for (parameters, body, status, words) in [
        ("", "4410\n".repeat(10_001).into_bytes(), 413, "more than 10,000 numbers"),
        ("?table=true", "4410\n".repeat(20_000).into_bytes(), 413, "more than 10,000 numbers"),
        ("", vec![b'7'; 9 << 20], 413, "larger than 8 MB"),
        ("", b"PK\x03\x04 and no more".to_vec(), 422, "cannot be read as an XLSX workbook"),
        ("", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR".to_vec(), 422, "neither text nor a workbook"),
        ("?table=true", b"NSN\n\n".to_vec(), 422, "has no numbers"),
        ("?column=part", b"a,b\n1,2".to_vec(), 422, "no column “part”"),
        ("?format=pdf", b"4410".to_vec(), 400, "json, csv and xlsx"),
    ] {
        let response = desk.caller.post(&format!("/api/v1/batch{parameters}")).body(body);
        let response = response.send().unwrap();
        assert_eq!(response.status(), status, "{words}");
        assert_has(response.json::<Value>().unwrap()["detail"].as_str().unwrap(), &[words]);
    }
    let full = batch(&desk.caller, "", "NOWHERE\n".repeat(10_000));
    assert_eq!(full["rows"][9_999]["line"], 10_000);
    assert_eq!(batch(&desk.caller, "", "")["rows"], Value::Array(Vec::new()));
}
