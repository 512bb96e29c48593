//! Each target on its samples, and on the same mutations of them at every run.

#![cfg(test)]

use std::panic::catch_unwind;

use pdml_fuzz::{Dice, Target, mutate};

fn try_mutations(name: &str, cases: u64) {
    let target = Target::named(name).unwrap();
    let samples = (target.samples)();
    for sample in &samples {
        assert!((target.check)(sample), "refused: {}", String::from_utf8_lossy(sample));
    }
    let (mut dice, mut accepted) = (Dice::new(52), 0);
    for case in 0..cases {
        let mut bytes = samples[dice.below(samples.len())].clone();
        for _ in 0..=dice.below(3) {
            mutate(&mut bytes, &mut dice);
        }
        let Ok(is_accepted) = catch_unwind(|| (target.check)(&bytes)) else {
            let file = std::env::temp_dir().join(format!("pdml-fuzz-{name}-{case}"));
            std::fs::write(&file, bytes).unwrap();
            panic!("a law is broken by {}", file.display());
        };
        accepted += u64::from(is_accepted);
    }
    // Most laws are about what is accepted.
    assert!((cases / 40..cases).contains(&accepted), "{accepted} of {cases} were accepted");
}

#[test]
fn express() {
    try_mutations("express", 300);
}

#[test]
fn identifier() {
    try_mutations("identifier", 5000);
}

#[test]
fn jedmics() {
    try_mutations("jedmics", 500);
}

#[test]
fn library() {
    try_mutations("library", 200);
}

#[test]
fn mapping() {
    try_mutations("mapping", 300);
}

#[test]
fn part21() {
    try_mutations("part21", 1000);
}

#[test]
fn pml() {
    try_mutations("pml", 300);
}

#[test]
fn raster() {
    try_mutations("raster", 200);
}

#[test]
fn xml() {
    try_mutations("xml", 500);
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let starts = [
        ("express", "SCHEMA s; ENTITY e; a : ", "LIST OF "),
        ("express", "SCHEMA s; ENTITY e SUPERTYPE OF ", "(ONEOF"),
        ("express", "SCHEMA s; ", "FUNCTION f; "),
        ("express", "", "(* "),
        ("mapping", "RULE r; ", "f("),
        ("mapping", "RULE r; ", "EACH $a b = "),
        ("part21", "ISO-10303-21; DATA; #1=A", "("),
        ("part21", "ISO-10303-21; DATA; #1=", "A("),
        ("pml", "<PART>", "<FEATURE>"),
        ("xml", "<dip3>", "<item>"),
        ("xml", "<pdml_answer><dip3>", "<a>"),
        ("xml", "<!DOCTYPE dip3 ", "[<!"),
    ];
    for (name, start, level) in starts {
        let input = [start, &level.repeat(30_000), "; ENDSEC; END-ISO-10303-21;"].concat();
        assert!(!(Target::named(name).unwrap().check)(input.as_bytes()), "{start}{level}");
    }
}
