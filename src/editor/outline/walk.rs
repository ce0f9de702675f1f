//! Walks a syntax tree, looking names up by the same rules as `eval::compile`.

use std::collections::HashMap;

use csscolorparser::Color as CssColor;

use super::{Meaning, Mention, Outline, Symbol, SymbolKind, composed};
use crate::base::color::Color;
use crate::base::span::Span;
use crate::editor::topic::Topic;
use crate::lang::syntax::Tree;
use crate::lang::syntax::ast::{
    Access, Block, Call, Command, Definition, Expr, ExprKind, ForLoop, Statement, StatementKind,
};
use crate::lang::vocabulary::{self, Builtin, Parameter, Values};

struct Walker<'a> {
    text: &'a str,
    outline: Outline,
    /// For each name, its symbols from the outermost in.
    variables: HashMap<String, Vec<usize>>,
    /// The names in `variables`, in the order made.
    made: Vec<String>,
    /// For each name, its symbol and how many parameters it has.
    functions: HashMap<String, (usize, usize)>,
    /// The inside of the innermost open block.
    block: Option<Span>,
}

pub(super) fn outline(tree: &Tree<'_>) -> Outline {
    let mut walker = Walker {
        text: &tree.text,
        outline: Outline::default(),
        variables: HashMap::new(),
        made: Vec::new(),
        functions: HashMap::new(),
        block: None,
    };
    let definitions = || {
        tree.body.statements().filter_map(|statement| match &statement.kind {
            StatementKind::Def(definition) => {
                Some((definition, heading(statement, &definition.body)))
            }
            _ => None,
        })
    };
    for (definition, heading) in definitions() {
        let symbol = walker.add_symbol(SymbolKind::Function, definition.name, heading, 0);
        let name = composed(walker.source(definition.name));
        walker.functions.insert(name, (symbol, definition.parameters.len()));
    }
    let is_definition = |statement: &&Statement| matches!(statement.kind, StatementKind::Def(_));
    tree.body.statements().filter(|it| !is_definition(it)).for_each(|it| walker.statement(it));
    // Functions come last, as they see every variable made outside a block.
    definitions().for_each(|(definition, heading)| walker.function(definition, heading));
    walker.outline
}

fn heading(statement: &Statement, body: &Block) -> Span {
    Span { end: body.span.start, ..statement.span }
}

impl<'a> Walker<'a> {
    fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    fn add_symbol(&mut self, kind: SymbolKind, name: Span, heading: Span, from: u32) -> usize {
        let end = self.block.map_or(self.text.len() as u32, |block| block.end);
        let (scope, index) = (Span { start: from, end }, self.outline.symbols.len());
        let is_global = self.block.is_none();
        self.outline.symbols.push(Symbol { kind, name, heading, scope, is_global });
        self.mention(name, Meaning::Own(index));
        index
    }

    fn declare(&mut self, kind: SymbolKind, name: Span, heading: Span) {
        let symbol = self.add_symbol(kind, name, heading, heading.end);
        let name = composed(self.source(name));
        self.variables.entry(name.clone()).or_default().push(symbol);
        self.made.push(name);
    }

    fn variable(&self, typed: &str) -> Option<usize> {
        self.variables.get(&composed(typed))?.last().copied()
    }

    fn mention(&mut self, span: Span, meaning: Meaning) {
        self.outline.mentions.push(Mention { span, meaning, needs_its_case: false });
    }

    /// `is_own` tells whether a name in this place would be one of the script's.
    fn built_in(&mut self, span: Span, topic: Topic, is_own: impl Fn(&Self, &str) -> bool) {
        let needs_its_case = is_own(self, &self.source(span).to_ascii_lowercase());
        let meaning = Meaning::BuiltIn(topic);
        self.outline.mentions.push(Mention { span, meaning, needs_its_case });
    }

    fn built_in_value(&mut self, span: Span, topic: Topic) {
        self.built_in(span, topic, |walker, name| walker.variable(name).is_some());
    }

    fn block(&mut self, block: &Block) {
        self.block_with(block, |_| {});
    }

    /// `declare` makes the names that the block starts with.
    fn block_with(&mut self, block: &Block, declare: impl FnOnce(&mut Self)) {
        let (outer, made) = (self.block.replace(self.inside(block)), self.made.len());
        declare(self);
        block.statements.iter().for_each(|statement| self.statement(statement));
        for name in self.made.drain(made..) {
            self.variables.get_mut(&name).and_then(Vec::pop);
        }
        self.block = outer;
    }

    /// A block that is still being typed has no `}`, and runs to the end.
    fn inside(&self, block: &Block) -> Span {
        let is_closed = self.source(block.span).ends_with('}');
        Span { end: block.span.end - u32::from(is_closed), ..block.span }
    }

    fn function(&mut self, definition: &Definition, heading: Span) {
        self.outline.function_bodies.push(self.inside(&definition.body));
        self.block_with(&definition.body, |walker| {
            for &parameter in &definition.parameters {
                walker.declare(SymbolKind::Parameter, parameter, heading);
            }
        });
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Command(command) => self.command(command),
            StatementKind::Call(call) => self.call(call),
            StatementKind::Let { name, value } => {
                self.expression(value);
                self.declare(SymbolKind::Variable, *name, statement.span.to(value.span));
            }
            StatementKind::Assign(assignment) => {
                self.name(assignment.name);
                self.path(&assignment.path);
                self.expression(&assignment.value);
            }
            StatementKind::If { branches, otherwise } => {
                for (condition, block) in branches {
                    self.expression(condition);
                    self.block(block);
                }
                otherwise.iter().for_each(|block| self.block(block));
            }
            StatementKind::For(each) => {
                let ForLoop { name, first, last, step, body } = &**each;
                [first].into_iter().chain(last).chain(step).for_each(|it| self.expression(it));
                self.block_with(body, |walker| {
                    walker.declare(SymbolKind::LoopVariable, *name, heading(statement, body));
                });
            }
            StatementKind::While(parts) => {
                self.expression(&parts.0);
                self.block(&parts.1);
            }
            StatementKind::Def(definition) => {
                self.function(definition, heading(statement, &definition.body));
            }
            StatementKind::Group(block) => self.block(block),
            StatementKind::Return(value) => value.iter().for_each(|value| self.expression(value)),
            StatementKind::Broken(blocks) => blocks.iter().for_each(|block| self.block(block)),
            StatementKind::Break | StatementKind::Continue => {}
        }
    }

    fn command(&mut self, command: &Command) {
        let typed = self.source(command.word);
        let called = self.called_by(command, typed);
        let known = vocabulary::statement(typed).filter(|_| called.is_none());
        if let Some(symbol) = called {
            self.mention(command.word, Meaning::Own(symbol));
        } else if let Some(known) = known {
            self.built_in(command.word, Topic::Statement(known), |walker, name| {
                walker.called_by(command, name).is_some()
            });
        }
        for (position, argument) in command.arguments.iter().enumerate() {
            let parameter = known.and_then(|known| match (argument.clause, &known.values) {
                (Some(word), _) => known.clause(self.source(word)),
                (None, Values::Fixed(wanted)) => wanted.get(position).copied(),
                (None, _) => None,
            });
            if let Some((word, clause)) = argument.clause.zip(parameter) {
                self.mention(word, Meaning::BuiltIn(Topic::clause(clause)));
            }
            match parameter.and_then(|parameter| self.choice(parameter, &argument.value)) {
                Some(choice) => self.built_in_value(argument.value.span, choice),
                None => self.expression(&argument.value),
            }
        }
    }

    /// A command such as `point(3, 4)` is a call, if the script has a function of that name.
    fn called_by(&self, command: &Command, name: &str) -> Option<usize> {
        let [only] = &command.arguments[..] else { return None };
        let &(symbol, parameters) = self.functions.get(&composed(name))?;
        let given = match &only.value.kind {
            ExprKind::Point(_) => 2,
            ExprKind::Brackets(items) => items.len(),
            _ => return None,
        };
        (given == parameters || command.word.end == only.value.span.start).then_some(symbol)
    }

    fn choice(&self, parameter: &'static Parameter, value: &Expr) -> Option<Topic> {
        let typed = self.source(value.span);
        let name = parameter.choice_names().find(|name| vocabulary::spells(typed, name))?;
        self.variable(typed).is_none().then_some(Topic::Choice(parameter, name))
    }

    fn expression(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name => self.name(expr.span),
            ExprKind::Color(color) => self.outline.colors.push((expr.span, *color)),
            ExprKind::Call(call) => {
                self.call(call);
                self.outline.colors.extend(self.plain_color(call).map(|color| (expr.span, color)));
            }
            ExprKind::Brackets(items) | ExprKind::List(items) => {
                items.iter().for_each(|item| self.expression(item));
            }
            ExprKind::Access(access) => self.access(&access.0, &access.1),
            ExprKind::Negate(inner) | ExprKind::Not(inner) => self.expression(inner),
            ExprKind::Chain(chain) => {
                self.expression(&chain.0);
                chain.1.iter().for_each(|(_, next)| self.expression(next));
            }
            ExprKind::Number(_) | ExprKind::Point(_) | ExprKind::String(_) | ExprKind::Broken => {}
        }
    }

    fn name(&mut self, span: Span) {
        let typed = self.source(span);
        if let Some(symbol) = self.variable(typed) {
            self.mention(span, Meaning::Own(symbol));
        } else if let Some(topic) = Topic::value(typed) {
            self.built_in_value(span, topic);
            self.outline.colors.extend(Color::named(typed).map(|color| (span, color)));
        }
    }

    fn call(&mut self, call: &Call) {
        let typed = self.source(call.name);
        let foreign = || vocabulary::foreign_call(typed).map(Topic::Foreign);
        if let Some(&(symbol, _)) = self.functions.get(&composed(typed)) {
            self.mention(call.name, Meaning::Own(symbol));
        } else if let Some(topic) =
            vocabulary::function(typed).map(Topic::Function).or_else(foreign)
        {
            self.built_in(call.name, topic, |walker, name| walker.functions.contains_key(name));
        }
        call.arguments.iter().for_each(|argument| self.expression(argument));
    }

    /// The colour of a call such as `rgb(255, 136, 0)`, whose values are all plain numbers.
    fn plain_color(&self, call: &Call) -> Option<Color> {
        let typed = self.source(call.name);
        let is_own = self.functions.contains_key(typed);
        let builtin = vocabulary::function(typed).filter(|_| !is_own)?.builtin;
        let numbers = call.arguments.iter().map(|argument| match argument.kind {
            ExprKind::Number(number) => Some(number as f32),
            _ => None,
        });
        let rgba = |[r, g, b]: [f32; 3], a| CssColor::new(r / 255.0, g / 255.0, b / 255.0, a);
        let color = match (builtin, &numbers.collect::<Option<Vec<_>>>()?[..]) {
            (Builtin::Rgb, &[r, g, b]) => rgba([r, g, b], 1.0),
            (Builtin::Rgba, &[r, g, b, a]) => rgba([r, g, b], a),
            (Builtin::Hsl, &[h, s, l]) => CssColor::from_hsla(h, s / 100.0, l / 100.0, 1.0),
            _ => return None,
        };
        let [red, green, blue, alpha] = color.to_rgba8();
        Some(Color::rgba(red, green, blue, alpha))
    }

    fn access(&mut self, base: &Expr, path: &[Access]) {
        let typed = self.source(base.span);
        if let [Access::Field(field), rest @ ..] = path
            && typed.eq_ignore_ascii_case("canvas")
            && self.variable(typed).is_none()
            && let Some(side) = Topic::value(&format!("canvas.{}", self.source(*field)))
        {
            self.built_in_value(base.span, side);
            self.mention(*field, Meaning::BuiltIn(side));
            self.path(rest);
        } else {
            self.expression(base);
            self.path(path);
        }
    }

    fn path(&mut self, path: &[Access]) {
        for step in path {
            match step {
                Access::Index(_, index) => self.expression(index),
                Access::Field(field) => self.mention(*field, Meaning::Coordinate),
            }
        }
    }
}
