//! The static files are built into the program, and cargo does not see that by itself.

fn main() {
    println!("cargo::rerun-if-changed=../static");
}
