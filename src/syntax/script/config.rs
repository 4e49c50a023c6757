//! What a bundler's config plainly says about resolution. The config is parsed, and never run.

use foldhash::HashMap;
use oxc_ast::ast::*;
use oxc_ast_visit::{Visit, walk};

use super::parse::{constant_string, dialect_of, parse};
use crate::syntax::guard::within_bounds;
use crate::syntax::{Language, TooComplex};

/// How many parts one path may be made of. It also ends variables that are defined through each other.
const MOST_STEPS: u32 = 64;

/// A path that starts with a dot is taken from the config's folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ConfigSetting {
    /// The target is a path or a module. It is `None` if only running the config would tell.
    Alias {
        key: String,
        target: Option<String>,
    },
    External(String),
    Extension(String),
    Condition(String),
    ModuleFolder(String),
    PublicFolder(String),
    LoadPath(String),
    /// What `<rootDir>` stands for in Jest's paths.
    RootDir(String),
}

/// Finds settings by the names of their keys, wherever they stand. The tools mostly agree on those.
pub fn config_settings(source: &str, language: Language) -> Result<Vec<ConfigSetting>, TooComplex> {
    within_bounds(source, dialect_of(language), |arena| {
        let program = parse(arena, source, language).program;
        let mut reader = Reader::default();
        reader.visit_program(&program);
        reader.settings
    })
}

#[derive(Default)]
struct Reader<'a> {
    settings: Vec<ConfigSetting>,
    /// The values of the variables met so far, whatever their scope.
    variables: HashMap<&'a str, &'a Expression<'a>>,
    /// The key of the property that is being walked.
    parent_key: String,
}

impl<'a> Visit<'a> for Reader<'a> {
    fn visit_variable_declarator(&mut self, variable: &VariableDeclarator<'a>) {
        if let Some((name, value)) = variable.id.get_binding_identifier().zip(variable.init.as_ref()) {
            self.variables.insert(name.name.as_str(), self.alloc(value));
        }
        walk::walk_variable_declarator(self, variable);
    }

    fn visit_object_property(&mut self, property: &ObjectProperty<'a>) {
        let key = property.key.static_name().unwrap_or_default().into_owned();
        self.read_property(&key, self.alloc(&property.value));
        let outer = std::mem::replace(&mut self.parent_key, key);
        walk::walk_object_property(self, property);
        self.parent_key = outer;
    }

    /// `config.resolve.alias = {}`, and `config.resolve.alias['@'] = 'a'`.
    fn visit_assignment_expression(&mut self, assignment: &AssignmentExpression<'a>) {
        let member = assignment.left.as_member_expression();
        match member.and_then(|member| Some((member.object(), member.static_property_name()?))) {
            Some((_, "alias")) => self.read_aliases(self.alloc(&assignment.right)),
            Some((object, key)) if is_alias_table(object) => self.add_alias(key, self.alloc(&assignment.right)),
            _ => {}
        }
        walk::walk_assignment_expression(self, assignment);
    }

    /// `config.resolve.alias.set('@', 'a')` of webpack-chain, and Rollup's `alias({ entries })`.
    fn visit_call_expression(&mut self, call: &CallExpression<'a>) {
        let call = self.alloc(call);
        match (call.callee_name(), arguments(call).collect::<Vec<_>>().as_slice()) {
            (Some("set"), [key, target]) if is_alias_table(&call.callee) => {
                constant_string(key).into_iter().for_each(|key| self.add_alias(key, target));
            }
            (Some("alias"), [options]) => {
                self.field(options, "entries").into_iter().for_each(|entries| self.read_aliases(entries));
            }
            _ => {}
        }
        walk::walk_call_expression(self, call);
    }
}

impl<'a> Reader<'a> {
    fn read_property(&mut self, key: &str, value: &'a Expression<'a>) {
        let setting = match (self.parent_key.as_str(), key) {
            (_, "alias") => return self.read_aliases(value),
            (_, "moduleNameMapper") => {
                let plain =
                    self.fields(value).into_iter().filter_map(|(key, target)| Some((plain_prefix(&key)?, target)));
                return plain.collect::<Vec<_>>().into_iter().for_each(|(key, target)| self.add_alias(&key, target));
            }
            (_, "moduleDirectories" | "modulePaths") => ConfigSetting::ModuleFolder,
            (_, "rootDir") => ConfigSetting::RootDir,
            (_, "external" | "externals") => ConfigSetting::External,
            ("resolve", "extensions") => ConfigSetting::Extension,
            ("resolve", "conditions" | "conditionNames") => ConfigSetting::Condition,
            ("resolve", "modules") => ConfigSetting::ModuleFolder,
            // Babel's module-resolver has a list, where the `root` of other tools is one folder.
            (_, "root") if matches!(value, Expression::ArrayExpression(_)) => ConfigSetting::ModuleFolder,
            (_, "publicDir") => ConfigSetting::PublicFolder,
            (_, "loadPaths" | "includePaths") | ("less" | "lessOptions", "paths") => ConfigSetting::LoadPath,
            _ => return,
        };
        for item in self.items(value) {
            // webpack's `externals` has the names as keys.
            let names = self.fields(item).into_iter().map(|(name, _)| name).filter(|_| key == "externals");
            let texts: Vec<_> = names.chain(self.text(item, &mut { MOST_STEPS })).collect();
            self.settings.extend(texts.into_iter().map(setting));
        }
    }

    /// Takes an object, or a list of `{ find, replacement }` or of `{ name, alias }`.
    fn read_aliases(&mut self, table: &'a Expression<'a>) {
        if !matches!(self.value_of(table), Expression::ArrayExpression(_)) {
            return self.fields(table).into_iter().for_each(|(key, target)| self.add_alias(&key, target));
        }
        for entry in self.items(table) {
            let field = |names: [&str; 2]| names.into_iter().find_map(|name| self.field(entry, name));
            let Some((key, target)) = field(["find", "name"]).zip(field(["replacement", "alias"])) else { continue };
            let key = match key {
                Expression::RegExpLiteral(literal) => plain_prefix(&literal.regex.pattern.text),
                _ => self.text(key, &mut { MOST_STEPS }),
            };
            key.into_iter().for_each(|key| self.add_alias(&key, target));
        }
    }

    fn add_alias(&mut self, key: &str, targets: &'a Expression<'a>) {
        for target in self.items(targets) {
            let target = self.text(target, &mut { MOST_STEPS });
            self.settings.push(ConfigSetting::Alias { key: key.to_owned(), target });
        }
    }

    /// Looks through a variable, and through `as const` and the like.
    fn value_of(&self, expression: &'a Expression<'a>) -> &'a Expression<'a> {
        let inner = expression.get_inner_expression();
        let variable = inner.get_identifier_reference().and_then(|id| self.variables.get(id.name.as_str()));
        variable.map_or(inner, |value| value.get_inner_expression())
    }

    /// The elements of an array, or else the value itself.
    fn items(&self, value: &'a Expression<'a>) -> Vec<&'a Expression<'a>> {
        let Expression::ArrayExpression(array) = self.value_of(value) else { return vec![value] };
        array.elements.iter().filter_map(ArrayExpressionElement::as_expression).collect()
    }

    fn fields(&self, value: &'a Expression<'a>) -> Vec<(String, &'a Expression<'a>)> {
        let Expression::ObjectExpression(object) = self.value_of(value) else { return Vec::new() };
        let properties = object.properties.iter().filter_map(ObjectPropertyKind::as_property);
        properties.filter_map(|field| Some((field.key.static_name()?.into_owned(), &field.value))).collect()
    }

    fn field(&self, value: &'a Expression<'a>, name: &str) -> Option<&'a Expression<'a>> {
        self.fields(value).into_iter().find_map(|(key, field)| (key == name).then_some(field))
    }

    /// A string, or a path that is put together in one of the usual ways.
    fn text(&self, expression: &'a Expression<'a>, steps_left: &mut u32) -> Option<String> {
        *steps_left = steps_left.checked_sub(1)?;
        let mut text = |inner| self.text(inner, steps_left);
        match expression.get_inner_expression() {
            Expression::StringLiteral(string) => Some(string.value.to_string()),
            Expression::Identifier(id) if id.name == "__dirname" => Some(".".into()),
            Expression::Identifier(id) if id.name == "__filename" => Some("./config".into()),
            Expression::Identifier(id) => text(self.variables.get(id.name.as_str())?),
            Expression::StaticMemberExpression(member) => match (&member.object, member.property.name.as_str()) {
                (Expression::ImportMeta(_), "dirname") => Some(".".into()),
                (Expression::ImportMeta(_), "url" | "filename") => Some("./config".into()),
                (url, "pathname") => text(url),
                _ => None,
            },
            Expression::BinaryExpression(sum) if sum.operator == BinaryOperator::Addition => {
                Some(text(&sum.left)? + &text(&sum.right)?)
            }
            Expression::TemplateLiteral(template) => {
                let values = template.expressions.iter().map(text).chain([Some(String::new())]);
                template
                    .quasis
                    .iter()
                    .zip(values)
                    .map(|(fixed, value)| Some(fixed.value.raw.to_string() + &value?))
                    .collect()
            }
            Expression::NewExpression(new) if new.callee.is_specific_id("URL") => {
                Some(format!("./{}", text(new.arguments.first()?.as_expression()?)?))
            }
            Expression::CallExpression(call) => {
                let parts =
                    call.arguments.iter().map(|part| text(part.as_expression()?)).collect::<Option<Vec<_>>>()?;
                let object = call.callee.as_member_expression().map(MemberExpression::object);
                match (call.callee_name()?, parts.as_slice()) {
                    ("resolve", [module]) if object.is_some_and(|object| object.is_specific_id("require")) => {
                        Some(module.clone())
                    }
                    ("dirname", [path]) if path.starts_with('.') => Some(format!("{path}/..")),
                    ("resolve" | "join" | "cwd" | "fileURLToPath" | "normalizePath", _) => Some(from_config(&parts)),
                    // A config's own helper, such as `here('src')`, nearly always does the same.
                    (_, [_]) if object.is_none() => Some(from_config(&parts)),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

fn from_config(parts: &[String]) -> String {
    format!("./{}", parts.join("/"))
}

fn arguments<'a>(call: &'a CallExpression<'a>) -> impl Iterator<Item = &'a Expression<'a>> {
    call.arguments.iter().filter_map(Argument::as_expression)
}

/// Whether this is some `.alias`, or a chain of `set` on one.
fn is_alias_table(mut expression: &Expression) -> bool {
    loop {
        expression = match (expression, expression.as_member_expression()) {
            (Expression::CallExpression(call), _) => &call.callee,
            (_, Some(member)) if member.static_property_name() == Some("set") => member.object(),
            (_, member) => return member.is_some_and(|member| member.static_property_name() == Some("alias")),
        };
    }
}

/// The text for which a regular expression such as `^@\/` or `^@/(.*)$` stands, if it is no more than that.
fn plain_prefix(pattern: &str) -> Option<String> {
    let rest = ["(.*)$", "(.+)$", "(.*)", "(.+)"].into_iter().find_map(|group| pattern.strip_suffix(group));
    // Jest's users often leave out the `^` before such a prefix.
    let text = rest.map(|rest| rest.trim_start_matches('^')).or_else(|| pattern.strip_prefix('^'))?.replace("\\/", "/");
    let text = if rest.is_some() && !text.ends_with('/') { text + "/" } else { text };
    let is_plain = !text.trim_end_matches('$').contains(|mark| r"\.*+?()[]{}|$".contains(mark));
    (is_plain && text.ends_with(['/', '$'])).then_some(text)
}
