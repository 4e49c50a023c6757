//! Entry points that are not code, such as style sheets. A bundler loads them, and tsc has no need of their types.

use super::manifest::exists;
use super::subject::Subject;
use crate::manifest::{Shape, Target};
use crate::resolve::is_declaration;

const CODE_EXTENSIONS: [&str; 9] = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts", "json"];

/// Whether the subpath leads to assets under every condition. Declarations for them may come along.
pub fn is_asset(subject: &Subject, subpath: &str) -> bool {
    let manifest = &subject.package.manifest;
    let mut targets = Vec::new();
    match manifest.exports() {
        Some(exports) if exports.shape() == Shape::Sugar => collect_paths(exports.whole().target, &mut targets),
        Some(exports) => exports.exact(subpath).into_iter().for_each(|found| collect_paths(found.target, &mut targets)),
        // `main` may leave out the extension, as in "jquery.min".
        None => targets.extend(manifest.string("main").filter(|main| subpath == "." && exists(subject, main))),
    }
    targets.retain(|target| !is_declaration(target));
    !targets.is_empty() && targets.into_iter().all(has_asset_extension)
}

fn has_asset_extension(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').is_some_and(|(_, extension)| !CODE_EXTENSIONS.contains(&extension))
}

fn collect_paths<'m>(target: &'m Target, paths: &mut Vec<&'m str>) {
    match target {
        Target::Path(path) => paths.push(path),
        Target::List(items) => items.iter().for_each(|item| collect_paths(item, paths)),
        Target::Conditions(branches) => branches.iter().for_each(|(_, branch)| collect_paths(branch, paths)),
        Target::Null | Target::Invalid(_) => {}
    }
}
