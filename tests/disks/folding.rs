//! Disks that take several spellings for one name.

use resolvent::resolve::{Kind, Mode, Resolver};

use crate::support::memory::{Call, Memory, System};
use crate::support::{MODES, answer, resolver};

const COMPOSED: &str = "caf\u{e9}";
const DECOMPOSED: &str = "cafe\u{301}";

/// A resolver that has listed the folder, and so could be tempted to answer from the listing.
fn after_listing(system: System, mode: Mode, folder: &str, file: &str) -> Resolver {
    let disk = Memory::with(system, &[(&format!("{folder}{file}"), "")]);
    let resolver = resolver(&disk, mode);
    for number in 0..50 {
        answer(&resolver, &format!("./missing{number}.js"), folder, Kind::Require);
    }
    assert!(
        disk.take_calls()
            .iter()
            .any(|(call, path)| *call == Call::List && folder.starts_with(path.as_str()) && path.ends_with('p'))
    );
    resolver
}

#[test]
fn the_disk_decides_whether_two_spellings_are_one_name() {
    let spellings =
        [("Button", "button"), (COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED), ("Émile", "émile"), ("\u{212a}", "k")];
    for mode in MODES {
        for (saved, asked) in spellings {
            for tail in [".js", "/index.js"] {
                let ask = |system| {
                    let resolver = after_listing(system, mode, "/p/", &format!("{saved}{tail}"));
                    answer(&resolver, &format!("./{asked}"), "/p/", Kind::Require)
                };
                // As from Node, the answer is spelled as the request was.
                assert_eq!(ask(System::Mac), format!("/p/{asked}{tail}"), "{mode:?}");
                assert_eq!(ask(System::Linux), "MODULE_NOT_FOUND", "{mode:?}: {asked}");
            }
        }
    }
}

#[test]
fn windows_ignores_a_dot_that_ends_a_name() {
    let resolver = after_listing(System::Windows, Mode::Node, r"C:\p\", "a.js");
    assert_eq!(answer(&resolver, "./a.js.", r"C:\p\", Kind::Require), r"C:\p\a.js.");
}

#[test]
fn a_manifest_is_noticed_in_any_letter_case() {
    let disk = Memory::with(System::Mac, &[("/p/dep/index.js", ""), ("/p/dep/main.js", "")]);
    let resolver = resolver(&disk, Mode::Node);
    // Enough misses to have the folder listed.
    answer(&resolver, "./dep/missing", "/p/", Kind::Require);
    assert_eq!(answer(&resolver, "./dep", "/p/", Kind::Require), "/p/dep/index.js");
    disk.write("/p/dep/Package.json", r#"{"main":"main.js"}"#);
    resolver.cache().invalidate(&["/p/DEP/Package.json".into()]);
    assert_eq!(answer(&resolver, "./dep", "/p/", Kind::Require), "/p/dep/main.js");
}
