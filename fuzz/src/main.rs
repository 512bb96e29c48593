//! Gives libFuzzer the target that `PDML_FUZZ_TARGET` names. `scripts/fuzz` builds and runs it.

#![no_main]
#![allow(clippy::expect_used, reason = "nothing can be fuzzed without these")]

use std::path::Path;
use std::sync::LazyLock;
use std::{env, fs, panic};

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use pdml_fuzz::{Dice, Target, mutate};

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("PDML_FUZZ_TARGET").unwrap_or_default();
    Target::named(&name).expect("PDML_FUZZ_TARGET should name a target")
});

fn prepare() {
    // libFuzzer's hook ends the run at any panic, but the portal catches those of the `tiff` crate.
    let abort = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("/tiff-")) {
            abort(panic);
        }
    }));
    if let Some(folder) = env::var_os("PDML_FUZZ_INPUTS") {
        for (number, sample) in (TARGET.samples)().iter().enumerate() {
            let file = Path::new(&folder).join(format!("sample-{number}"));
            fs::write(file, sample).expect("PDML_FUZZ_INPUTS should be a folder");
        }
    }
}

fuzz_target!(init: prepare(), |bytes: &[u8]| {
    (TARGET.check)(bytes);
});

// libFuzzer knows nothing of words and lines, so half the edits are ours.
fuzz_mutator!(|buffer: &mut [u8], length: usize, longest: usize, seed: u32| {
    if seed.is_multiple_of(2) {
        return fuzzer_mutate(buffer, length, longest);
    }
    let mut bytes = buffer[..length].to_vec();
    mutate(&mut bytes, &mut Dice::new(seed.into()));
    bytes.truncate(longest);
    buffer[..bytes.len()].copy_from_slice(&bytes);
    bytes.len()
});
