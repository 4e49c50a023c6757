//! How a file uses the names that it imports, which decides whether tsc erases an import.

use compact_str::CompactString;
use foldhash::{HashMap, HashSet};
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};
use oxc_semantic::{ReferenceId, Scoping, SemanticBuilder, SymbolId};

use crate::syntax::{Binding, Language, Usage};

#[derive(Default)]
pub struct Uses {
    scoping: Scoping,
    /// Whether imports that no value needs are erased, as in TypeScript.
    erases: bool,
    /// The references that only export a name again.
    exporting: HashSet<ReferenceId>,
    /// The references that look like values, in code that tsc does not emit.
    unemitted: HashSet<ReferenceId>,
    /// The `a` of each `export import a = require('a')`.
    exported_aliases: HashSet<SymbolId>,
    metadata: HashMap<SymbolId, Metadata>,
}

#[derive(Default)]
struct Metadata {
    members: Vec<CompactString>,
    /// Somewhere it stands without `| null` or `| undefined`.
    is_ever_alone: bool,
}

impl Uses {
    pub fn of(program: &Program, language: Language) -> Self {
        if language == Language::Declarations {
            return Self { erases: true, ..Self::default() };
        }
        let scoping = SemanticBuilder::new().build(program).semantic.into_scoping();
        let mut uses = Self { scoping, erases: language.is_typescript(), ..Self::default() };
        if uses.erases {
            // Backwards, so that `import b = a.b` is known to be unused before `a` is looked at.
            program.body.iter().rev().for_each(|statement| uses.read_statement(statement));
            if may_have_decorators(program.source_text) {
                uses.visit_program(program);
            }
        }
        uses
    }

    /// `None` for a global, and for a name that is only declared with `declare`.
    pub fn symbol_of(&self, id: &IdentifierReference) -> Option<SymbolId> {
        let symbol = self.scoping.get_reference(id.reference_id.get()?).symbol_id();
        symbol.filter(|symbol| !self.scoping.symbol_flags(*symbol).is_ambient())
    }

    /// Fills in how the name that `local` declares is used.
    pub fn described(&self, binding: Binding, local: &BindingIdentifier) -> Binding {
        let symbol = local.symbol_id.get();
        let usage =
            if self.erases { symbol.map_or(Usage::NoValue, |id| self.usage_as_value(id)) } else { Usage::Value };
        match symbol.and_then(|symbol| self.metadata.get(&symbol)).filter(|_| usage == Usage::NoValue) {
            Some(Metadata { members, is_ever_alone }) => {
                Binding { usage: Usage::Metadata(members.clone()), is_nullable: !is_ever_alone, ..binding }
            }
            None => Binding { usage, ..binding },
        }
    }

    fn usage_as_value(&self, symbol: SymbolId) -> Usage {
        let mut usage = if self.exported_aliases.contains(&symbol) { Usage::Exported } else { Usage::NoValue };
        for id in self.scoping.get_resolved_reference_ids(symbol) {
            match self.scoping.get_reference(*id).is_value() && !self.unemitted.contains(id) {
                true if self.exporting.contains(id) => usage = Usage::Exported,
                true => return Usage::Value,
                false => {}
            }
        }
        usage
    }

    fn read_statement(&mut self, statement: &Statement) {
        match statement {
            Statement::ExportNamedDeclaration(export) => {
                for item in &export.specifiers {
                    References(&mut self.exporting).visit_module_export_name(&item.local);
                }
            }
            Statement::ExportDefaultDeclaration(export) => {
                if let ExportDefaultDeclarationKind::Identifier(id) = &export.declaration {
                    self.exporting.extend(id.reference_id.get());
                }
            }
            Statement::TSExportAssignment(export) => {
                self.exporting
                    .extend(export.expression.get_identifier_reference().and_then(|id| id.reference_id.get()));
            }
            Statement::ExportDeclaration(export) => match &export.declaration {
                Declaration::TSImportEqualsDeclaration(alias) => self.exported_aliases.extend(alias.id.symbol_id.get()),
                declaration if declaration.declare() => References(&mut self.unemitted).visit_declaration(declaration),
                _ => {}
            },
            Statement::TSImportEqualsDeclaration(alias)
                if alias.id.symbol_id.get().is_some_and(|symbol| self.usage_as_value(symbol) == Usage::NoValue) =>
            {
                References(&mut self.unemitted).visit_statement(statement);
            }
            _ if statement.as_declaration().is_some_and(Declaration::declare) => {
                References(&mut self.unemitted).visit_statement(statement);
            }
            _ => {}
        }
    }

    fn add_signature(&mut self, function: &Function) {
        for parameter in &function.params.items {
            self.add_annotation(parameter.type_annotation.as_deref());
        }
        let rest = function.params.rest.as_ref().and_then(|rest| rest.type_annotation.as_ref());
        if let Some(element) = rest.and_then(|rest| element_type(&rest.type_annotation)) {
            self.add_type(element);
        }
        self.add_annotation(function.return_type.as_deref());
    }

    fn add_annotation(&mut self, annotation: Option<&TSTypeAnnotation>) {
        if let Some(annotation) = annotation {
            self.add_type(&annotation.type_annotation);
        }
    }

    /// Follows tsc's `getEntityNameForDecoratorMetadata`: a union counts if all its members are one and the same name.
    fn add_type(&mut self, whole: &TSType) {
        let (mut pending, mut names, mut is_nullable) = (vec![whole], Vec::new(), false);
        while let Some(part) = pending.pop() {
            match part {
                TSType::TSUnionType(union) => pending.extend(&union.types),
                TSType::TSIntersectionType(intersection) => pending.extend(&intersection.types),
                TSType::TSConditionalType(choice) => pending.extend([&choice.true_type, &choice.false_type]),
                TSType::TSParenthesizedType(inner) => pending.push(&inner.type_annotation),
                TSType::TSNullKeyword(_) | TSType::TSUndefinedKeyword(_) => is_nullable = true,
                TSType::TSNeverKeyword(_) => {}
                TSType::TSTypeReference(reference) => names.push(root_and_member(&reference.type_name)),
                _ => return,
            }
        }
        let Some(&Some((root, member))) = names.first() else { return };
        let is_same = |other: &Option<(&IdentifierReference, Option<&str>)>| matches!(other, Some((IdentifierReference { name, .. }, None)) if *name == root.name);
        if let Some(symbol) = self.symbol_of(root).filter(|_| names.len() == 1 || names.iter().all(is_same)) {
            let metadata = self.metadata.entry(symbol).or_default();
            metadata.members.extend(member.map(CompactString::new));
            metadata.is_ever_alone |= !is_nullable;
        }
    }
}

/// Finds the types that `emitDecoratorMetadata` writes out, as tsc's `markDecoratorAliasReferenced` does.
impl<'a> Visit<'a> for Uses {
    fn visit_class(&mut self, class: &Class<'a>) {
        for element in &class.body.body {
            match element {
                ClassElement::MethodDefinition(method) if method.value.body.is_some() => {
                    let is_decorated = !method.decorators.is_empty()
                        || method.value.params.items.iter().any(|parameter| !parameter.decorators.is_empty())
                        || (method.kind.is_constructor() && !class.decorators.is_empty());
                    if is_decorated {
                        self.add_signature(&method.value);
                    }
                }
                ClassElement::PropertyDefinition(field) if !field.decorators.is_empty() => {
                    self.add_annotation(field.type_annotation.as_deref());
                }
                ClassElement::AccessorProperty(field) if !field.decorators.is_empty() => {
                    self.add_annotation(field.type_annotation.as_deref());
                }
                _ => {}
            }
        }
        walk::walk_class(self, class);
    }
}

/// Spares most files a walk over their tree. The `@` of a scope or an alias follows a quote.
fn may_have_decorators(source: &str) -> bool {
    let bytes = source.as_bytes();
    memchr::memchr_iter(b'@', bytes).any(|at| !matches!(bytes[..at], [.., b'\'' | b'"']))
        && memchr::memmem::find(bytes, b"class").is_some()
}

/// The `A` of `A[]` or `Array<A>`.
fn element_type<'t, 'a>(list: &'t TSType<'a>) -> Option<&'t TSType<'a>> {
    match list {
        TSType::TSArrayType(array) => Some(&array.element_type),
        TSType::TSTypeReference(reference) => reference.type_arguments.as_ref()?.params.first(),
        _ => None,
    }
}

/// The `a` and `b` of `a.b.c`.
fn root_and_member<'t, 'a>(mut name: &'t TSTypeName<'a>) -> Option<(&'t IdentifierReference<'a>, Option<&'a str>)> {
    let mut member = None;
    loop {
        match name {
            TSTypeName::IdentifierReference(root) => return Some((root, member)),
            TSTypeName::QualifiedName(path) => (name, member) = (&path.left, Some(path.right.name.as_str())),
            TSTypeName::ThisExpression(_) => return None,
        }
    }
}

/// Collects each reference that it visits.
struct References<'s>(&'s mut HashSet<ReferenceId>);

impl<'a> Visit<'a> for References<'_> {
    fn visit_identifier_reference(&mut self, id: &IdentifierReference<'a>) {
        self.0.extend(id.reference_id.get());
    }
}
