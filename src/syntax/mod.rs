//! Facts about source text. Nothing here touches the disk.

mod guard;
mod import;
mod language;
mod outline;
mod position;
mod script;

pub use guard::{TooComplex, on_roomy_threads};
pub use import::{AttributeSlot, Binding, ComputedImport, Form, Import, Mock, Needs, Quoting, Selection, Usage};
pub use language::{Language, StyleLanguage, Syntax, is_typescript, unread_language};
pub use outline::{Jsx, Outline, outline};
pub use position::{Lines, Position};
pub use script::{Export, Exports, Script, has_module_syntax, scan_script};
