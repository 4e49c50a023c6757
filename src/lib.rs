//! A module resolver for JavaScript and TypeScript.
