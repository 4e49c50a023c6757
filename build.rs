use std::env;

fn main() {
    napi_build::setup();

    // Not every linker that someone may have chosen reads such a script, and the addon works without it.
    let is_default_linker = env::var_os("RUSTC_LINKER").is_none()
        && env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| !flags.contains("link"));
    // valgrind finds no names in the section that the script adds, so a build for profiling does without.
    let keeps_names = env::var_os("CARGO_PROFILE_RELEASE_STRIP").is_some();
    if is_default_linker && !keeps_names && env::var("TARGET").is_ok_and(|target| target == "x86_64-unknown-linux-gnu")
    {
        println!("cargo::rerun-if-changed=startup.ld");
        println!("cargo::rustc-link-arg-cdylib=-T{}/startup.ld", env!("CARGO_MANIFEST_DIR"));
    }
}
