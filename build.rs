use std::env;

fn main() {
    napi_build::setup();

    // What follows only shortens start-up, and not every linker that someone may have chosen takes it.
    let is_default_linker = env::var_os("RUSTC_LINKER").is_none()
        && env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| !flags.contains("link"));
    if !is_default_linker || !env::var("TARGET").is_ok_and(|target| target == "x86_64-unknown-linux-gnu") {
        return;
    }
    // See src/binding/early.rs.
    println!("cargo::rustc-link-arg-cdylib=-Wl,-init=resolvent_announce");
    // valgrind finds no names in the section that the script adds, so a build for profiling does without.
    if env::var_os("CARGO_PROFILE_RELEASE_STRIP").is_none() {
        println!("cargo::rerun-if-changed=startup.ld");
        println!("cargo::rustc-link-arg-cdylib=-T{}/startup.ld", env!("CARGO_MANIFEST_DIR"));
    }
}
