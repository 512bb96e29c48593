//! Parts libraries, from exchange files and from descriptions.

use pdml_library::description::Description;
use pdml_library::model::Library;
use pdml_library::part21;

/// Every file that a description names.
const TABLE: &str = "Size|Screw_Type|Unit|Nominal_Sizes|iso4762:short|iso4762:long|d|C|Designation
M3-0.5|iso4762|mm|8,10|5|30|3|0,54|623
1/4-20|iso4762|mm|–|3/16|1 1/2||wide|623";

fn described(bytes: &[u8]) -> Option<Library> {
    let rows = || TABLE.lines().map(|line| line.split('|').map(String::from).collect()).collect();
    Some(Description::parse(str::from_utf8(bytes).ok()?).ok()?.build(&mut |_| Ok(rows())).0)
}

pub fn samples() -> Vec<Vec<u8>> {
    let descriptions = crate::samples::files("examples/library", &["toml"]);
    let exchanges =
        descriptions.iter().filter_map(|it| Some(part21::write(&described(it)?).into_bytes()));
    exchanges.collect::<Vec<_>>().into_iter().chain(descriptions).collect()
}

pub fn check(bytes: &[u8]) -> bool {
    let Some(library) = described(bytes).or_else(|| Some(part21::read(bytes).ok()?.0)) else {
        return false;
    };
    assert!(pdml_library::check::check(&library).iter().all(|it| !it.message.is_empty()));
    assert_eq!(library.tree().len(), library.families.len());

    let (read, _) =
        part21::read(part21::write(&library).as_bytes()).expect("what is written can be read");
    let shape = |library: &Library| {
        let families = library.families.values();
        families
            .map(|it| (it.id.clone(), it.parent.clone(), it.distribution.clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(shape(&read), shape(&library));

    let twice = Library::joined(["one", "other"].map(|site| (site.to_owned(), library.clone())));
    assert!(twice.families.keys().eq(library.families.keys()), "a copy stands apart");
    true
}
