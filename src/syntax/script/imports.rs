//! Finding every import in a file.

use std::mem;

use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ScopeFlags, Scoping, SemanticBuilder, SymbolId};
use oxc_span::GetSpan;

use super::comments::Directives;
use super::exports::{Exports, imported_name, is_marked_type};
use super::parse::{constant_string, fatal_error, parse};
use crate::syntax::guard::{TooComplex, guarded};
use crate::syntax::position::Lines;
use crate::syntax::{Form, Import, Language, Needs, Outline, Quoting};

pub fn outline(source: &str, language: Language) -> Result<Outline, TooComplex> {
    guarded(source, |arena| {
        let parsed = parse(arena, source, language);
        let mut lines = Lines::new(source);
        if let Some((offset, message)) = fatal_error(&parsed) {
            return Outline { syntax_error: Some((lines.position(offset), message)), ..Outline::default() };
        }
        let program = &parsed.program;
        let is_ambient = language == Language::Declarations;
        let scoping = (!is_ambient).then(|| SemanticBuilder::new().build(program).semantic.into_scoping());
        let mut finder = Finder {
            scoping: scoping.unwrap_or_default(),
            language,
            source,
            erases: language.is_typescript(),
            is_ambient,
            is_guarded: false,
            require_functions: Vec::new(),
            lines,
            imports: Vec::new(),
        };
        finder.visit_program(program);
        finder.imports.sort_by_key(|import| import.position);
        Outline {
            imports: finder.imports,
            exports: Exports::of(program),
            ambient_modules: ambient_modules(program),
            directives: Directives::of(program),
            ..Outline::default()
        }
    })
}

fn ambient_modules(program: &Program) -> Vec<String> {
    if program.body.iter().any(Statement::is_module_declaration) {
        return Vec::new();
    }
    let names = program.body.iter().filter_map(|statement| match statement {
        Statement::TSExternalModuleDeclaration(module) => Some(module.id.value.to_string()),
        _ => None,
    });
    names.collect()
}

struct Finder<'s> {
    scoping: Scoping,
    language: Language,
    source: &'s str,
    /// Whether imports that no value needs are erased, as in TypeScript.
    erases: bool,
    is_ambient: bool,
    is_guarded: bool,
    /// Variables that hold `createRequire(import.meta.url)`.
    require_functions: Vec<SymbolId>,
    lines: Lines<'s>,
    imports: Vec<Import>,
}

impl Finder<'_> {
    fn add(&mut self, specifier: &str, at: Span, form: Form, needs: Needs, attributes: Option<Vec<(String, String)>>) {
        let needs = match needs {
            _ if self.is_ambient => Needs::Types,
            _ if !self.erases => Needs::Module,
            needs => needs,
        };
        let position = self.lines.position(at.start);
        let is_guarded = self.is_guarded;
        let quoting = Quoting::Script(self.source.as_bytes()[at.start as usize].into());
        let plain = Import::new(specifier, at.start + 1..at.end - 1, quoting, form, self.language.into());
        self.imports.push(Import { position, needs, attributes, is_guarded, ..plain });
    }

    fn add_static(&mut self, source: &StringLiteral, form: Form, needs: Needs, clause: Option<&WithClause>) {
        let entries = clause.iter().flat_map(|clause| &clause.with_entries);
        let attributes = entries.map(|entry| (entry.key.as_arena_str().to_string(), entry.value.value.to_string()));
        self.add(&source.value, source.span, form, needs, Some(attributes.collect()));
    }

    fn is_used_as_value(&self, binding: &BindingIdentifier) -> bool {
        let symbol = binding.symbol_id.get();
        symbol.is_some_and(|symbol| self.scoping.get_resolved_references(symbol).any(|used| used.is_value()))
    }

    fn needs_of(&self, items: &[ImportDeclarationSpecifier]) -> Needs {
        let used = items.iter().filter(|item| !is_marked_type(item) && self.is_used_as_value(item.local()));
        let names: Option<_> = used.map(|item| imported_name(item).map(str::to_owned)).collect();
        names.map_or(Needs::Module, Needs::Names)
    }

    /// Bundles and AMD modules have parameters called `require`, which are not Node's.
    fn is_require(&self, callee: &Expression) -> bool {
        let Expression::Identifier(id) = callee else { return false };
        match id.reference_id.get().and_then(|reference| self.scoping.get_reference(reference).symbol_id()) {
            Some(symbol) if !self.scoping.symbol_flags(symbol).is_ambient() => self.require_functions.contains(&symbol),
            _ => id.name == "require",
        }
    }

    fn with_guard(&mut self, is_guarded: bool, visit: impl FnOnce(&mut Self)) {
        let outer = mem::replace(&mut self.is_guarded, is_guarded);
        visit(self);
        self.is_guarded = outer;
    }
}

impl<'a> Visit<'a> for Finder<'_> {
    fn visit_import_declaration(&mut self, import: &ImportDeclaration<'a>) {
        let (form, needs) = match &import.specifiers {
            None => (Form::SideEffect, Needs::Module),
            Some(_) if import.import_kind.is_type() => (Form::Static, Needs::Types),
            Some(items) => (Form::Static, self.needs_of(items)),
        };
        self.add_static(&import.source, form, needs, import.with_clause.as_deref());
    }

    fn visit_export_from_declaration(&mut self, export: &ExportFromDeclaration<'a>) {
        let values = export.specifiers.iter().filter(|item| item.export_kind.is_value());
        let names = values.map(|item| item.local.name().to_string()).collect();
        let needs = if export.export_kind.is_type() { Needs::Types } else { Needs::Names(names) };
        self.add_static(&export.source, Form::Static, needs, export.with_clause.as_deref());
    }

    fn visit_export_all_declaration(&mut self, export: &ExportAllDeclaration<'a>) {
        let needs = if export.export_kind.is_type() { Needs::Types } else { Needs::Module };
        self.add_static(&export.source, Form::Static, needs, export.with_clause.as_deref());
    }

    fn visit_ts_import_equals_declaration(&mut self, import: &TSImportEqualsDeclaration<'a>) {
        let TSModuleReference::ExternalModuleReference(reference) = &import.module_reference else { return };
        let needs = match import.import_kind {
            ImportOrExportKind::Type => Needs::Types,
            ImportOrExportKind::Value if self.is_used_as_value(&import.id) => Needs::Module,
            ImportOrExportKind::Value => Needs::Names(Vec::new()),
        };
        self.add_static(&reference.expression, Form::ImportEquals, needs, None);
    }

    fn visit_export_declaration(&mut self, export: &ExportDeclaration<'a>) {
        let known = self.imports.len();
        walk::walk_export_declaration(self, export);
        // `export import a = require('a')` is a use of `a`.
        if let (Declaration::TSImportEqualsDeclaration(_), Some(import)) =
            (&export.declaration, self.imports.get_mut(known))
            && import.needs != Needs::Types
        {
            import.needs = Needs::Module;
        }
    }

    fn visit_ts_import_type(&mut self, import: &TSImportType<'a>) {
        let attributes = import.options.as_deref().and_then(attributes_in);
        self.add(&import.source.value, import.source.span, Form::Static, Needs::Types, attributes);
        walk::walk_ts_import_type(self, import);
    }

    fn visit_import_expression(&mut self, import: &ImportExpression<'a>) {
        if let Some(specifier) = constant_string(&import.source) {
            let attributes = match &import.options {
                None => Some(Vec::new()),
                Some(Expression::ObjectExpression(options)) => attributes_in(options),
                Some(_) => None,
            };
            self.add(specifier, import.source.span(), Form::Dynamic, Needs::Module, attributes);
        }
        walk::walk_import_expression(self, import);
    }

    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        if let [argument] = call.arguments.as_slice()
            && let Some(specifier) = argument.as_expression().and_then(constant_string)
            && self.is_require(&call.callee)
        {
            self.add(specifier, argument.span(), Form::Require, Needs::Module, None);
        }
        let method = call.callee.as_member_expression().and_then(MemberExpression::static_property_name);
        let catches = method == Some("catch") || (method == Some("then") && call.arguments.len() == 2);
        self.with_guard(self.is_guarded || catches, |finder| finder.visit_expression(&call.callee));
        if let Some(types) = &call.type_arguments {
            self.visit_ts_type_parameter_instantiation(types);
        }
        self.visit_arguments(&call.arguments);
    }

    fn visit_variable_declarator(&mut self, variable: &VariableDeclarator<'a>) {
        if variable.init.as_ref().is_some_and(creates_own_require) {
            self.require_functions.extend(variable.id.get_binding_identifier().and_then(|id| id.symbol_id.get()));
        }
        walk::walk_variable_declarator(self, variable);
    }

    fn visit_try_statement(&mut self, statement: &TryStatement<'a>) {
        let is_guarded = self.is_guarded || statement.handler.is_some();
        self.with_guard(is_guarded, |finder| finder.visit_block_statement(&statement.block));
        if let Some(handler) = &statement.handler {
            self.visit_catch_clause(handler);
        }
        if let Some(finalizer) = &statement.finalizer {
            self.visit_block_statement(finalizer);
        }
    }

    // A function may run long after the `try` around it has ended.
    fn visit_function(&mut self, function: &Function<'a>, flags: ScopeFlags) {
        self.with_guard(false, |finder| walk::walk_function(finder, function, flags));
    }

    fn visit_arrow_function_expression(&mut self, function: &ArrowFunctionExpression<'a>) {
        self.with_guard(false, |finder| walk::walk_arrow_function_expression(finder, function));
    }

    fn visit_ts_external_module_declaration(&mut self, module: &TSExternalModuleDeclaration<'a>) {
        let outer = mem::replace(&mut self.is_ambient, true);
        walk::walk_ts_external_module_declaration(self, module);
        self.is_ambient = outer;
    }
}

/// Whether this is `createRequire` for the very file it stands in.
fn creates_own_require(expression: &Expression) -> bool {
    let Expression::CallExpression(call) = expression else { return false };
    let base = call.arguments.first().and_then(Argument::as_expression);
    call.callee_name() == Some("createRequire")
        && base.is_some_and(|base| match base {
            Expression::StaticMemberExpression(member) => {
                matches!(member.object, Expression::ImportMeta(_))
                    && matches!(&*member.property.name, "url" | "filename")
            }
            _ => base.is_specific_id("__filename"),
        })
}

/// Reads `{ with: { type: 'json' } }`.
fn attributes_in(options: &ObjectExpression) -> Option<Vec<(String, String)>> {
    let Expression::ObjectExpression(attributes) = &options.properties.first()?.as_property()?.value else {
        return None;
    };
    let entries = attributes.properties.iter().map(|entry| {
        let entry = entry.as_property()?;
        Some((entry.key.static_name()?.into_owned(), constant_string(&entry.value)?.to_owned()))
    });
    entries.collect()
}
