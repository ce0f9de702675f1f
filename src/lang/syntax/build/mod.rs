//! Builds the statements of the abstract syntax tree from the parse tree.

mod expressions;

use super::ast::{
    Argument, Assignment, Binding, Block, Command, Definition, Expr, ForLoop, InvalidStatement,
    Operator, Param, Statement, StatementKind, Target, WhileLoop,
};
use super::recovery;
use super::tree::{Node, Rule};
use crate::base::limits;
use crate::base::span::Span;
use crate::lang::diagnostic::Diagnostic;
use crate::lang::vocabulary::{self, STATEMENTS};

/// Builds top-level statements, and returns them with their syntax errors.
pub(super) fn statements<'a>(
    text: &'a str,
    nodes: impl Iterator<Item = Node<'a>>,
) -> (Vec<Statement>, Vec<Diagnostic>) {
    let mut builder = Builder {
        text,
        operator_depth: 0,
        has_syntax_error: false,
        explained_to: 0,
        errors: Vec::new(),
    };
    let statement = |node| match recovery::excess_nesting(node) {
        Some(error) => {
            builder.report(|| error);
            Statement { span: node.span(), kind: StatementKind::Invalid(Box::default()) }
        }
        None => builder.statement(node),
    };
    (nodes.map(statement).collect(), builder.errors)
}

struct Builder<'a> {
    text: &'a str,
    operator_depth: usize,
    /// Whether the latest statement has a syntax error, whose message covers all of it.
    has_syntax_error: bool,
    /// The statements that start before this offset are the rest of a string that has an error.
    explained_to: usize,
    errors: Vec<Diagnostic>,
}

fn is_name(node: &Node<'_>) -> bool {
    matches!(node.rule(), Rule::word | Rule::no_name | Rule::no_field)
}

fn is_value(node: &Node<'_>) -> bool {
    matches!(node.rule(), Rule::value | Rule::nested | Rule::no_value)
}

fn is_block(node: &Node<'_>) -> bool {
    node.rule() == Rule::block
}

/// Returns the first name directly in a node.
fn name(node: Node<'_>) -> Span {
    node.children().find(is_name).unwrap_or(node).span()
}

fn names(node: Node<'_>) -> Box<[Span]> {
    node.children().filter(is_name).map(Node::span).collect()
}

impl Builder<'_> {
    fn report(&mut self, error: impl FnOnce() -> Diagnostic) {
        if self.errors.len() <= limits::DIAGNOSTICS {
            self.errors.push(error());
        }
    }

    fn statement(&mut self, node: Node<'_>) -> Statement {
        let span = node.span();
        if span.range().start < self.explained_to {
            return Statement { span, kind: StatementKind::Invalid(Box::default()) };
        }
        if node.rule() == Rule::plain_line {
            return Statement { span, kind: self.plain_line(node) };
        }
        let form = node.children().next().unwrap_or(node);
        // An invalid statement such as `true = 1` can still have the form of an assignment.
        let is_misnamed = matches!(form.rule(), Rule::command | Rule::assignment)
            && vocabulary::is_reserved(&self.text[name(form).range()]);
        let error_node = node.first_error().or(is_misnamed.then_some(form));
        self.has_syntax_error = error_node.is_some();
        let text = self.text;
        if let Some((error, quote)) =
            error_node.and_then(|_| recovery::broken_path_data(text, node))
        {
            self.report(|| error);
            self.explained_to = quote + 1;
        } else if let Some(error_node) = error_node {
            self.report(|| recovery::explain(text, node, error_node));
        }
        let kind = match (self.statement_kind(form), error_node) {
            (Some(kind), None) => kind,
            (partial, _) => {
                let stray = node
                    .outside_blocks()
                    .filter(|&block| {
                        is_block(&block) && !recovery::is_foreign_block(text, node, block)
                    })
                    .filter(|block| partial.is_none() || block.parent().rule() == Rule::leftover);
                let blocks = stray.map(|block| self.block(block)).collect();
                let words = node.outside_blocks().filter(|word| word.rule() == Rule::word);
                let words = words.map(Node::span).collect();
                StatementKind::Invalid(Box::new(InvalidStatement { partial, blocks, words }))
            }
        };
        Statement { span, kind }
    }

    /// Builds a statement, or returns `None` for text that does not even start like one.
    fn statement_kind(&mut self, node: Node<'_>) -> Option<StatementKind> {
        Some(match node.rule() {
            Rule::command => self.command(node),
            Rule::declaration => {
                let bindings = node.children().filter(|part| part.rule() == Rule::binding);
                let binding = |part| Binding { names: names(part), value: self.assigned(part) };
                let is_keep = node.children().any(|word| word.rule() == Rule::KEEP);
                let kind = if is_keep { StatementKind::Keep } else { StatementKind::Let };
                kind(bindings.map(binding).collect())
            }
            Rule::param => {
                let bounds = node.children().filter(|part| part.rule() == Rule::bound);
                StatementKind::Param(Box::new(Param {
                    name: name(node),
                    default: self.value_in(node),
                    bounds: bounds.map(|part| (name(part), self.value_in(part))).collect(),
                }))
            }
            Rule::assignment => StatementKind::Assign(Box::new(self.assignment(node))),
            Rule::choice => self.if_statement(node),
            Rule::for_loop => {
                let mut values = node.children().filter(is_value).skip(1);
                StatementKind::For(Box::new(ForLoop {
                    names: names(node),
                    first: self.value_in(node),
                    last: values.next().map(|last| self.value(last)),
                    step: values.next().map(|step| self.value(step)),
                    body: self.body(node),
                }))
            }
            Rule::while_loop => StatementKind::While(Box::new(WhileLoop {
                condition: self.value_in(node),
                body: self.body(node),
            })),
            Rule::definition => {
                let list = node.children().filter(|list| list.rule() == Rule::parameters);
                StatementKind::Def(Box::new(Definition {
                    name: name(node),
                    parameters: list
                        .flat_map(Node::children)
                        .filter(is_name)
                        .map(Node::span)
                        .collect(),
                    body: self.body(node),
                }))
            }
            Rule::group => StatementKind::Group(Box::new(self.body(node))),
            Rule::return_value => StatementKind::Return(
                node.children().find(is_value).map(|_| Box::new(self.values_in(node))),
            ),
            Rule::BREAK => StatementKind::Break,
            Rule::CONTINUE => StatementKind::Continue,
            _ => return None,
        })
    }

    fn block(&mut self, node: Node<'_>) -> Block {
        let statements = node.children().filter(|&child| child.is_statement());
        Block { span: node.span(), statements: statements.map(|it| self.statement(it)).collect() }
    }

    fn body(&mut self, node: Node<'_>) -> Block {
        node.children().find(is_block).map_or_else(|| no_block(node), |block| self.block(block))
    }

    fn if_statement(&mut self, node: Node<'_>) -> StatementKind {
        let mut branches = Vec::new();
        let mut otherwise = None;
        let mut is_else = false;
        for part in node.children() {
            match part.rule() {
                Rule::ELSE => is_else = true,
                _ if is_value(&part) => {
                    branches.push((self.value(part), no_block(part)));
                    is_else = false;
                }
                Rule::block => match (self.block(part), branches.last_mut()) {
                    (block, Some((_, body))) if !is_else => *body = block,
                    (block, _) => otherwise = Some(Box::new(block)),
                },
                _ => {}
            }
        }
        StatementKind::If { branches: branches.into(), otherwise }
    }

    fn command(&mut self, node: Node<'_>) -> StatementKind {
        // `use` may be a name too, but no call has a bare string.
        if self.text[name(node).range()].eq_ignore_ascii_case("use")
            && let [_, (string, _)] =
                node.tokens().filter(|it| !it.0.is_trivia()).collect::<Vec<_>>()[..]
            && string.rule() == Rule::string
        {
            return StatementKind::Use(string.span());
        }
        let argument = |part: Node<'_>| match part.rule() {
            Rule::clause => Some(Argument { clause: Some(name(part)), value: self.value_in(part) }),
            _ => is_value(&part).then(|| Argument { clause: None, value: self.value(part) }),
        };
        let arguments = node.children().filter_map(argument).collect();
        self.command_of(name(node), arguments)
    }

    fn plain_line(&mut self, node: Node<'_>) -> StatementKind {
        let mut parts = node.children();
        let mut clause = None;
        let word = parts.next().unwrap_or(node).span();
        let count = parts.clone().filter(|part| part.rule() != Rule::plain_word).count();
        let mut arguments = Vec::with_capacity(count);
        for part in parts {
            match part.rule() {
                Rule::plain_word => clause = Some(part.span()),
                _ => arguments.push(Argument { clause, value: self.primary(part) }),
            }
        }
        self.command_of(word, arguments)
    }

    fn command_of(&self, word: Span, arguments: Vec<Argument>) -> StatementKind {
        let lexeme = &self.text[word.range()];
        let index = STATEMENTS.iter().position(|spec| vocabulary::spells(lexeme, spec.name));
        let spec_index = index.map(|index| index as u8);
        StatementKind::Command(Command { word, spec_index, arguments: arguments.into() })
    }

    fn assignment(&mut self, node: Node<'_>) -> Assignment {
        let mut targets = Vec::new();
        for part in node.children() {
            if part.rule() == Rule::word {
                targets.push(Target { name: part.span(), path: Vec::new() });
            } else if let Some(target) = targets.last_mut() {
                target.path.extend(self.access(part));
            }
        }
        let sign = node.children().find(|sign| sign.rule() == Rule::assign);
        let operator =
            match sign.and_then(|it| Operator::from_symbol(it.text().trim_end_matches('='))) {
                Some(Operator::Arithmetic(operator)) => Some(operator),
                _ => None,
            };
        Assignment { targets: targets.into(), operator, value: self.assigned(node) }
    }

    /// Builds what follows the `=` of a binding or assignment. It reports `x = 2,5`, which is far
    /// more often meant as 2.5 than as a list.
    fn assigned(&mut self, node: Node<'_>) -> Expr {
        let value = self.values_in(node);
        let mut commas = node.children().filter(|part| part.rule() == Rule::comma);
        if let (Some(comma), None) = (commas.next(), commas.next())
            && self.text[comma.span().range().end..].starts_with(|it: char| it.is_ascii_digit())
            && !self.has_syntax_error
            && self.errors.len() <= limits::DIAGNOSTICS
            && let Some(error) = recovery::decimal_comma(self.text, node.span())
            && let Some(statement) = node.ancestors().find(|&it| it.is_statement())
        {
            let in_full = recovery::decimal_comma(self.text, statement.span());
            self.report(|| in_full.unwrap_or(error));
        }
        value
    }
}

/// Returns an empty placeholder for a block that should follow a node.
fn no_block(after: Node<'_>) -> Block {
    Block { span: Span { start: after.span().end, ..after.span() }, statements: Vec::new() }
}
