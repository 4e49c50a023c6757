//! A module resolver for JavaScript and TypeScript.

pub mod syntax;
