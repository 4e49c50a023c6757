//! What is read ahead in `node_modules`, and what is left alone.

use std::sync::Arc;

use resolvent::cache::Access;
use resolvent::resolve::{Kind, Mode, Resolver};

use crate::support::memory::{Memory, System};
use crate::support::{answer, resolver};

const PACKAGES: usize = 200;

fn installed() -> (Arc<Memory>, Resolver) {
    let disk = Memory::with(System::Linux, &[("/p/package.json", "{}")]);
    for number in 0..PACKAGES {
        disk.write(&format!("/p/node_modules/dep{number}/package.json"), r#"{"main":"lib/a.js"}"#);
        disk.write(&format!("/p/node_modules/dep{number}/lib/a.js"), "");
        disk.write(&format!("/p/node_modules/dep{number}/lib/deep/b.js"), "");
    }
    let resolver = resolver(&disk, Mode::Node);
    (disk, resolver)
}

/// Makes a request, and then does on this thread what another would. Tells whether there was anything.
fn ask(resolver: &Resolver, specifier: &str, importer: &str) -> bool {
    let wish = resolver.session(Access::Disk, |session| {
        session.view.note_importer_in(session.file(importer).unwrap().folder);
        assert!(session.resolve(specifier, importer, Some(Kind::Require)).is_ok());
        session.view.take_wish()
    });
    wish.inspect(|&wish| resolver.cache().read_ahead(wish)).is_some()
}

fn use_packages(resolver: &Resolver, count: usize) -> usize {
    (0..count).filter(|number| ask(resolver, &format!("dep{number}"), "/p/main.js")).count()
}

#[test]
fn a_short_run_reads_nothing_ahead() {
    let (_, resolver) = installed();
    assert_eq!(use_packages(&resolver, 40), 0);
    assert!(!ask(&resolver, "./a", "/p/node_modules/dep0/lib/a.js"));
}

#[test]
fn the_other_packages_are_read_once_many_are_in_use() {
    let (disk, resolver) = installed();
    assert_eq!(use_packages(&resolver, 70), 1);
    disk.take_calls();
    assert_eq!(answer(&resolver, "dep199", "/p/main.js", Kind::Require), "/p/node_modules/dep199/lib/a.js");
    assert_eq!(disk.take_calls(), []);
}

#[test]
fn a_package_is_read_whole_once_its_files_import() {
    let (disk, resolver) = installed();
    use_packages(&resolver, 70);
    let importer = "/p/node_modules/dep3/lib/a.js";
    assert!(ask(&resolver, "./a", importer));
    disk.take_calls();
    assert!(!ask(&resolver, "./deep/b", importer));
    assert_eq!(disk.take_calls(), []);
}
