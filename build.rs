//! Links the unwinder into the `apib` binary on Linux, which then loads one shared library less at every start.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_some() && is_plain_linux_build() && has_static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--push-state,-Bstatic,--whole-archive,-lgcc_eh,--pop-state");
    }
}

/// Any other build is left as it is: its linker may not know the options, or it has the unwinder already.
fn is_plain_linux_build() -> bool {
    let variable = |name: &str| env::var(name).unwrap_or_default();
    variable("TARGET") == variable("HOST")
        && variable("TARGET").ends_with("-linux-gnu")
        && variable("RUSTC_LINKER").is_empty()
        && variable("CARGO_ENCODED_RUSTFLAGS").is_empty()
}

/// The compiler prints a bare name for a file that it does not have.
fn has_static_unwinder() -> bool {
    let Ok(output) = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output() else { return false };
    Path::new(String::from_utf8_lossy(&output.stdout).trim()).is_absolute()
}
