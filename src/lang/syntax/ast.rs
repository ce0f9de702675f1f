//! The abstract syntax tree. A name is stored as the span of its text.

use crate::base::color::Color;
use crate::base::geometry::Point;
use crate::base::span::Span;

pub(crate) struct Statement {
    pub span: Span,
    pub kind: StatementKind,
}

/// The kinds of statement. The rarer ones are boxed, since a generated script may hold a million
/// commands.
pub(crate) enum StatementKind {
    Command(Command),
    Let(Box<[Binding]>),
    Keep(Box<[Binding]>),
    Param(Box<Param>),
    /// `use`, with the span of its string.
    Use(Span),
    Assign(Box<Assignment>),
    If {
        branches: Box<[(Expr, Block)]>,
        otherwise: Option<Box<Block>>,
    },
    For(Box<ForLoop>),
    While(Box<WhileLoop>),
    Def(Box<Definition>),
    Group(Box<Block>),
    Return(Option<Box<Expr>>),
    Break,
    Continue,
    Invalid(Box<InvalidStatement>),
}

/// A statement with a syntax error, which has been reported.
#[derive(Default)]
pub(crate) struct InvalidStatement {
    /// As much as could be parsed. A missing name is empty, and a missing value is `Invalid`.
    pub partial: Option<StatementKind>,
    /// The blocks that belong to no part of the statement.
    pub blocks: Vec<Block>,
    pub words: Vec<Span>,
}

pub(crate) struct Block {
    /// From brace to brace; empty if the block is missing.
    pub span: Span,
    pub statements: Vec<Statement>,
}

/// A word, its values, and then its clauses. With one value in brackets, it may be a call.
pub(crate) struct Command {
    pub word: Span,
    /// The index of the word in `vocabulary::STATEMENTS`, if it is there.
    pub spec_index: Option<u8>,
    pub arguments: Box<[Argument]>,
}

pub(crate) struct Argument {
    /// The word of a clause; `None` for a plain value.
    pub clause: Option<Span>,
    pub value: Expr,
}

pub(crate) struct Call {
    pub name: Span,
    pub arguments: Box<[Expr]>,
}

/// One `NAMES = VALUE` of a `let` or `keep`. With several names, the value is unpacked.
pub(crate) struct Binding {
    pub names: Box<[Span]>,
    pub value: Expr,
}

pub(crate) struct Param {
    pub name: Span,
    pub default: Expr,
    /// The word and value of each clause.
    pub bounds: Box<[(Span, Expr)]>,
}

pub(crate) struct Assignment {
    pub targets: Box<[Target]>,
    /// The `+` of `+=`.
    pub operator: Option<Arithmetic>,
    pub value: Expr,
}

/// The left side of an assignment: a variable, or a part of one.
pub(crate) struct Target {
    pub name: Span,
    pub path: Vec<Access>,
}

pub(crate) struct ForLoop {
    pub names: Box<[Span]>,
    /// The first number, or the list.
    pub first: Expr,
    pub last: Option<Expr>,
    pub step: Option<Expr>,
    pub body: Block,
}

pub(crate) struct WhileLoop {
    pub condition: Expr,
    pub body: Block,
}

pub(crate) struct Definition {
    pub name: Span,
    pub parameters: Vec<Span>,
    pub body: Block,
}

pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

pub(crate) enum ExprKind {
    Number(f64),
    /// Two plain numbers in brackets.
    Point(Point),
    String(Box<str>),
    Color(Color),
    Name,
    /// One value in brackets is that value, and two or three are a point.
    Brackets(Box<[Expr]>),
    /// A list in square brackets, or several values with commas between after `=` or `return`.
    List(Box<[Expr]>),
    /// The name and value of each field.
    Record(Box<[(Span, Expr)]>),
    Call(Box<Call>),
    Access(Box<AccessPath>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Invert(Box<Expr>),
    Conditional(Box<Conditional>),
    Chain(Box<Chain>),
    /// An expression with a syntax error, which has been reported.
    Invalid,
}

/// Binary operators of one precedence, applied from the left. It is flat, so that a long sum does
/// not make a deep tree.
pub(crate) struct Chain {
    pub first: Expr,
    /// Each operator with its right operand. There is at least one.
    pub rest: Vec<(Operator, Expr)>,
}

/// An expression followed by indexes and fields, as in `xs[i].y`.
pub(crate) struct AccessPath {
    pub base: Expr,
    pub path: Box<[Access]>,
}

/// `a ? b : c ? d : e`, which is flat as `else if` is.
pub(crate) struct Conditional {
    /// Each condition, and the value if it holds.
    pub branches: Vec<(Expr, Expr)>,
    pub otherwise: Expr,
}

pub(crate) enum Access {
    /// `[value]`, with the span of the brackets.
    Index(Span, Expr),
    /// `.name`, with the span of the name.
    Field(Span),
}

impl Statement {
    /// Returns the function that this statement defines, if it is a `def`.
    pub fn definition(&self) -> Option<&Definition> {
        if let StatementKind::Def(definition) = &self.kind { Some(definition) } else { None }
    }

    /// Returns the span of the statement up to its first block.
    pub fn header(&self) -> Span {
        Span { end: self.kind.block().map_or(self.span.end, |block| block.span.start), ..self.span }
    }
}

impl StatementKind {
    /// Returns whether the statement only declares names, as those of a library do.
    pub fn only_declares(&self) -> bool {
        matches!(self, Self::Def(_) | Self::Let(_) | Self::Keep(_) | Self::Param(_) | Self::Use(_))
    }

    /// Returns the variables that a `let`, `keep` or `for` declares.
    pub fn declared_names(&self) -> Vec<Span> {
        match self {
            Self::Let(bindings) | Self::Keep(bindings) => {
                bindings.iter().flat_map(|it| &it.names).copied().collect()
            }
            Self::For(for_loop) => for_loop.names.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Returns what an assignment changes, or nothing for another statement.
    pub fn targets(&self) -> &[Target] {
        if let Self::Assign(assignment) = self { &assignment.targets } else { &[] }
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If { branches, otherwise } => {
                branches.iter().map(|(_, block)| block).chain(otherwise.as_deref()).collect()
            }
            _ => self.block().into_iter().collect(),
        }
    }

    /// Returns the statement's expressions, outside any block.
    pub fn values(&self) -> Vec<&Expr> {
        match self {
            Self::Command(command) => command.arguments.iter().map(|it| &it.value).collect(),
            Self::Let(bindings) | Self::Keep(bindings) => {
                bindings.iter().map(|it| &it.value).collect()
            }
            Self::Param(param) => {
                [&param.default].into_iter().chain(param.bounds.iter().map(|it| &it.1)).collect()
            }
            Self::Assign(assignment) => {
                let accesses = assignment.targets.iter().flat_map(|target| &target.path);
                accesses.filter_map(Access::index).chain([&assignment.value]).collect()
            }
            Self::If { branches, .. } => branches.iter().map(|(condition, _)| condition).collect(),
            Self::For(for_loop) => {
                [&for_loop.first].into_iter().chain(&for_loop.last).chain(&for_loop.step).collect()
            }
            Self::While(while_loop) => vec![&while_loop.condition],
            Self::Return(value) => value.as_deref().into_iter().collect(),
            Self::Def(_)
            | Self::Use(_)
            | Self::Group(_)
            | Self::Break
            | Self::Continue
            | Self::Invalid(_) => Vec::new(),
        }
    }

    fn block(&self) -> Option<&Block> {
        match self {
            Self::If { branches, .. } => Some(&branches[0].1),
            Self::For(for_loop) => Some(&for_loop.body),
            Self::While(while_loop) => Some(&while_loop.body),
            Self::Def(definition) => Some(&definition.body),
            Self::Group(block) => Some(block),
            Self::Invalid(invalid) => {
                invalid.partial.iter().flat_map(Self::block).chain(&invalid.blocks).next()
            }
            Self::Command(_)
            | Self::Let(_)
            | Self::Keep(_)
            | Self::Param(_)
            | Self::Use(_)
            | Self::Assign(_)
            | Self::Return(_)
            | Self::Break
            | Self::Continue => None,
        }
    }
}

impl Command {
    /// Returns whether this is a function call, and not a statement with one value in brackets.
    /// `parameters` is their number, if the script has a function of this name. Only for
    /// `point (3, 4)` and the like is there doubt.
    pub fn is_call(&self, parameters: Option<usize>) -> bool {
        let [only] = &self.arguments[..] else { return false };
        let given = match &only.value.kind {
            ExprKind::Point(_) => 2,
            ExprKind::Brackets(items) => items.len(),
            _ => return false,
        };
        let touches = self.word.end == only.value.span.start;
        self.spec_index.is_none() || parameters.is_some_and(|count| touches || count == given)
    }

    /// Gives `visit` the arguments of a command that [is a call](Self::is_call).
    pub fn with_call_arguments(&self, text: &str, visit: impl FnOnce(&[Expr])) {
        let brackets = &self.arguments[0].value;
        match &brackets.kind {
            ExprKind::Point(point) => {
                let bytes = brackets.span.range();
                let (x, y) = text[bytes.clone()].split_once(',').unwrap_or_default();
                let x = Span::new(bytes.start + 1, bytes.start + x.len());
                let y = Span::new(bytes.end - y.trim_start().len(), bytes.end - 1);
                let number = |span, value| Expr { span, kind: ExprKind::Number(value) };
                visit(&[number(x, point.x), number(y, point.y)]);
            }
            ExprKind::Brackets(items) => visit(items),
            _ => visit(&[]),
        }
    }
}

impl Access {
    /// Returns the expression in the square brackets, unless this is a field.
    pub fn index(&self) -> Option<&Expr> {
        if let Self::Index(_, index) = self { Some(index) } else { None }
    }

    pub fn span(&self) -> Span {
        let (Self::Index(span, _) | Self::Field(span)) = self;
        *span
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Or,
    And,
    Compare(Comparison),
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Bitwise(Bitwise),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bitwise {
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    /// `~`, which ignores its second value.
    Invert,
}

impl Expr {
    /// Returns whether this expression, or any inside it, passes a test.
    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.any_child(|child| child.contains(test))
    }

    /// Tests the expressions directly inside this one, from the left, until one passes.
    pub fn any_child(&self, mut test: impl FnMut(&Self) -> bool) -> bool {
        match &self.kind {
            ExprKind::Brackets(items) | ExprKind::List(items) => items.iter().any(test),
            ExprKind::Call(call) => call.arguments.iter().any(test),
            ExprKind::Negate(inner) | ExprKind::Not(inner) | ExprKind::Invert(inner) => test(inner),
            ExprKind::Record(fields) => fields.iter().any(|(_, value)| test(value)),
            ExprKind::Conditional(choice) => {
                choice.branches.iter().any(|(a, b)| test(a) || test(b)) || test(&choice.otherwise)
            }
            ExprKind::Access(access) => {
                test(&access.base) || access.path.iter().filter_map(Access::index).any(test)
            }
            ExprKind::Chain(chain) => {
                test(&chain.first) || chain.rest.iter().any(|(_, next)| test(next))
            }
            _ => false,
        }
    }

    /// Returns the `xs` of `xs[i].y`, or the expression itself if it has no index or field.
    pub fn root(&self) -> &Self {
        match &self.unwrapped().kind {
            ExprKind::Access(access) => &access.base,
            _ => self.unwrapped(),
        }
    }

    /// Returns the operator that is applied first in a chain.
    pub fn top_operator(&self) -> Option<Operator> {
        if let ExprKind::Chain(chain) = &self.kind { Some(chain.rest[0].0) } else { None }
    }

    /// Returns the two sides and the operator, if this is one comparison.
    pub fn as_comparison(&self) -> Option<(&Self, Comparison, &Self)> {
        let ExprKind::Chain(chain) = &self.unwrapped().kind else { return None };
        let [(Operator::Compare(comparison), right)] = &chain.rest[..] else { return None };
        Some((&chain.first, *comparison, right))
    }

    pub fn is_pop_call(&self, text: &str) -> bool {
        let ExprKind::Call(call) = &self.kind else { return false };
        text[call.name.range()].eq_ignore_ascii_case("pop")
    }

    /// Returns the expression inside any brackets that only group it.
    pub fn unwrapped(&self) -> &Self {
        match &self.kind {
            ExprKind::Brackets(items) if items.len() == 1 => items[0].unwrapped(),
            _ => self,
        }
    }
}
