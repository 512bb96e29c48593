//! `pdml bom` and `/api/v1/bom`.

mod api;
mod effectivity;
mod exports;
mod foreign;
mod lists;
mod manuals;
mod orders;
mod shapes;
mod sites;
mod units;
mod variants;
mod xml;

use crate::support::{Folder, Run};

const DOORS: &str = "parent,child,quantity\nCAR,DOOR,3\nDOOR,HINGE,5\nHINGE,SCREW,4\n";

/// `pdml bom`, with arguments that hold no spaces.
fn bom(folder: &Folder, arguments: &str) -> Run {
    folder.pdml(&["bom"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>())
}

/// The same on one table, as CSV.
fn on_table(table: &str, arguments: &str) -> Run {
    let arguments = format!("{arguments} --from list.csv --format csv");
    bom(&Folder::with(&[("list.csv", table)]), arguments.trim())
}

/// Some columns of each row, joined by spaces.
#[track_caller]
fn columns(csv: &str, names: &[&str]) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(csv.as_bytes());
    let headers = reader.headers().unwrap().clone();
    let place = |name: &&str| headers.iter().position(|header| header == *name);
    let places: Vec<usize> = names.iter().map(|name| place(name).expect(csv)).collect();
    let row = |row: csv::StringRecord| {
        places.iter().map(|at| &row[*at]).collect::<Vec<_>>().join(" ").trim_end().to_owned()
    };
    reader.records().map(Result::unwrap).map(row).collect()
}

#[track_caller]
fn lines(run: Run) -> Vec<String> {
    columns(&run.exits(0).stdout, &["parent", "child", "quantity"])
}

#[track_caller]
fn totals(run: Run) -> Vec<String> {
    columns(&run.exits(0).stdout, &["part", "quantity"])
}

#[test]
fn the_manual_pages_examples_give_what_they_show() {
    let page = include_str!("../../docs/structure.md");
    let blocks = |kind: &'static str| {
        page.split(kind).skip(1).map(|block| block.split_once("```").unwrap().0)
    };
    let folder = Folder::with(&[("car.csv", blocks("```csv\n").next().unwrap())]);
    let examples: Vec<_> =
        blocks("```console\n").flat_map(|it| it.split("$ pdml bom ").skip(1)).collect();
    assert_eq!(examples.len(), 3);
    for example in examples {
        let (arguments, output) = example.split_once('\n').unwrap();
        assert_eq!(bom(&folder, arguments).exits(0).stdout, output);
    }
}
