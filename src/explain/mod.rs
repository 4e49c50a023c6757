//! Why a request gets its answer.

use crate::cache::{Access, Dependencies, Step};
use crate::resolve::{Kind, Resolution, Resolver, Session};

pub struct Explanation<T> {
    pub resolution: T,
    pub steps: Vec<Step>,
    pub dependencies: Dependencies,
}

/// Resolves with an observer attached. `keep` copies the answer out of the cache.
pub fn explain<T>(
    resolver: &Resolver,
    specifier: &str,
    importer: &str,
    kind: Option<Kind>,
    keep: impl FnOnce(&Session, &Resolution) -> T,
) -> Explanation<T> {
    resolver.session(Access::Traced, |session| {
        let resolution = session.resolve(specifier, importer, kind);
        let trace = session.view.take_trace();
        let dependencies = trace.dependencies(session.view.style());
        Explanation { resolution: keep(session, &resolution), steps: trace.steps, dependencies }
    })
}
