//! One target for each parser.

mod express;
mod identifier;
mod jedmics;
mod library;
mod mapping;
mod pml;
mod raster;
mod step;
mod xml;

use pdml_toolkit::Faults;

pub struct Target {
    pub name: &'static str,
    /// Panics if the parser breaks a law on these bytes, and says whether it accepted them.
    pub check: fn(&[u8]) -> bool,
    /// Inputs that the parser accepts.
    pub samples: fn() -> Vec<Vec<u8>>,
}

pub static TARGETS: [Target; 9] = [
    Target { name: "express", check: express::check, samples: express::samples },
    Target { name: "identifier", check: identifier::check, samples: identifier::samples },
    Target { name: "jedmics", check: jedmics::check, samples: jedmics::samples },
    Target { name: "library", check: library::check, samples: library::samples },
    Target { name: "mapping", check: mapping::check, samples: mapping::samples },
    Target { name: "part21", check: step::check, samples: step::samples },
    Target { name: "pml", check: pml::check, samples: pml::samples },
    Target { name: "raster", check: raster::check, samples: raster::samples },
    Target { name: "xml", check: xml::check, samples: xml::samples },
];

impl Target {
    pub fn named(name: &str) -> Option<&'static Self> {
        TARGETS.iter().find(|target| target.name == name)
    }
}

/// A refusal has a cause, and any line that it names is one of the input's.
fn check_faults(faults: &Faults, input: &[u8]) {
    assert!(!faults.as_slice().is_empty());
    for fault in faults.as_slice() {
        assert!(!fault.cause.is_empty());
        assert!(fault.line.is_none_or(|line| has_line(input, line)), "no such line: {fault}");
    }
}

/// Whichever way the input ends its lines.
fn has_line(input: &[u8], line: usize) -> bool {
    (1..=input.split(|byte| matches!(byte, b'\n' | b'\r')).count()).contains(&line)
}
