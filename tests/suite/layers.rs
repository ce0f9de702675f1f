//! Each layer of `src/` uses only those below it, and no sibling modules use each other in a cycle.
//!
//! The source is read as tokens, so paths in expressions and macros count, and comments do not.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// Lowest first. Modules in one layer may not use each other.
const LAYERS: [&[&str]; 11] = [
    &["base"],
    &["import", "raster"],
    &["render"],
    &["lang"],
    &["export", "trace"],
    &["debug"],
    &["diagram"],
    &["grading"],
    &["inspect"],
    &["editor", "preview"],
    &["cli"],
];
const ITEMS: [&str; 8] = ["fn", "struct", "enum", "trait", "type", "const", "static", "impl"];

type Names = Vec<String>;
/// Gives the text of a file, by its path within `src/`.
type Files<'a> = &'a dyn Fn(&str) -> Option<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// Every path in the code, as written.
    paths: Vec<Names>,
    /// The name that each `use` binds, which may be `*`, and its path.
    imports: Vec<(String, Names)>,
    defined: BTreeSet<String>,
}

/// The modules that are not only for tests, by their paths from the crate's root.
#[derive(Default)]
struct Tree(BTreeMap<Names, Module>);

/// The text of a token, or nothing for a group or the end.
fn word(tokens: &[TokenTree], at: usize) -> String {
    let token = tokens.get(at).filter(|token| !matches!(token, TokenTree::Group(_)));
    token.map(ToString::to_string).unwrap_or_default()
}

fn inside(tokens: &[TokenTree], at: usize, delimiter: Delimiter) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = tokens.get(at)? else { return None };
    (group.delimiter() == delimiter).then(|| group.stream().into_iter().collect())
}

fn is_test_attribute(tokens: &[TokenTree], at: usize) -> bool {
    let text = || tokens[at + 1].to_string().replace(' ', "");
    word(tokens, at) == "#"
        && inside(tokens, at + 1, Delimiter::Bracket).is_some()
        && (text() == "[cfg(test)]" || text().starts_with("[cfg(all(test,"))
}

/// The place after the item, statement or field that starts at `start`.
fn end_of_item(tokens: &[TokenTree], start: usize) -> usize {
    let mut is_item = false;
    let last = (start..tokens.len()).find(|&at| {
        let word = word(tokens, at);
        is_item |= ITEMS.contains(&&*word);
        word == ";" || (word == "," && !is_item) || inside(tokens, at, Delimiter::Brace).is_some()
    });
    last.map_or(tokens.len(), |last| last + 1)
}

/// Reads a path or a `use` tree, and gives each path in it with the name that it would bind.
fn read_paths(tokens: &[TokenTree], at: &mut usize, mut path: Names) -> Vec<(String, Names)> {
    loop {
        *at += 1;
        if let Some(group) = inside(tokens, *at - 1, Delimiter::Brace) {
            let branches = group.split(|token| token.to_string() == ",").filter(|b| !b.is_empty());
            return branches.flat_map(|branch| read_paths(branch, &mut 0, path.clone())).collect();
        }
        path.push(word(tokens, *at - 1));
        if word(tokens, *at) != ":" || word(tokens, *at + 1) != ":" {
            break;
        }
        *at += 2;
    }
    let last = path.iter().rfind(|name| *name != "self").cloned().unwrap_or_default();
    let name = if word(tokens, *at) == "as" { word(tokens, *at + 1) } else { last };
    vec![(name, path)]
}

impl Tree {
    fn load(&mut self, files: Files<'_>, id: &[String]) {
        let stem = if id.is_empty() { "lib".to_owned() } else { id.join("/") };
        let (file, text) = [format!("{stem}.rs"), format!("{stem}/mod.rs")]
            .into_iter()
            .find_map(|file| Some((format!("src/{file}"), files(&file)?)))
            .unwrap_or_else(|| panic!("the module {stem} has no file"));
        let tokens: TokenStream = text.parse().unwrap_or_else(|error| panic!("{file}: {error}"));
        self.read_module(files, id, file, &Vec::from_iter(tokens));
    }

    fn read_module(&mut self, files: Files<'_>, id: &[String], file: String, tokens: &[TokenTree]) {
        let items = (0..tokens.len()).filter(|&at| ITEMS.contains(&&*word(tokens, at)));
        let defined = items.map(|at| word(tokens, at + 1)).collect();
        let mut module = Module { file, defined, ..Module::default() };
        self.read(files, id, &mut module, tokens);
        self.0.insert(id.to_vec(), module);
    }

    fn read(&mut self, files: Files<'_>, id: &[String], module: &mut Module, tokens: &[TokenTree]) {
        let mut at = 0;
        while at < tokens.len() {
            match &tokens[at] {
                _ if is_test_attribute(tokens, at) => at = end_of_item(tokens, at),
                TokenTree::Ident(name) if name == "mod" => {
                    let child = [id, &[word(tokens, at + 1)]].concat();
                    match inside(tokens, at + 2, Delimiter::Brace) {
                        Some(body) => self.read_module(files, &child, module.file.clone(), &body),
                        None => self.load(files, &child),
                    }
                    at += 3;
                }
                TokenTree::Ident(name) => {
                    at += usize::from(name == "use");
                    let found = read_paths(tokens, &mut at, Names::new());
                    // A lone lower-case word is more likely a variable than a module.
                    let is_path =
                        |path: &Names| path.len() > 1 || path[0] != path[0].to_lowercase();
                    module.paths.extend(found.iter().map(|(_, path)| path.clone()).filter(is_path));
                    if name == "use" {
                        module.imports.extend(found);
                    }
                }
                TokenTree::Group(group) => {
                    self.read(files, id, module, &Vec::from_iter(group.stream()));
                    at += 1;
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => at += 1,
            }
        }
    }

    /// The first module that `path` reaches from `at` which does not hold `user`. `hops` bounds the
    /// imports that are followed, since globs can lead in a circle.
    fn follow(&self, user: &[String], at: &[String], path: &[String], hops: u8) -> Option<Names> {
        if !user.starts_with(at) {
            return Some(at.to_vec());
        }
        let (name, rest) = path.split_first()?;
        let child = [at, &path[..1]].concat();
        match name.as_str() {
            "crate" => self.follow(user, &[], rest, hops),
            "super" => self.follow(user, at.split_last()?.1, rest, hops),
            "self" => self.follow(user, at, rest, hops),
            _ if self.0.contains_key(&child) => self.follow(user, &child, rest, hops),
            _ if self.0[at].defined.contains(name) => None,
            _ => self.0[at].imports.iter().find_map(|(bound, source)| {
                let follow = |path: Names| self.follow(user, at, &path, hops.checked_sub(1)?);
                if bound == "*" && hops > 0 {
                    let target = follow([&source[..source.len() - 1], path].concat())?;
                    let is_there = source[0] == "super" || self.offers(&target, name);
                    return is_there.then_some(target);
                }
                (bound == name).then(|| follow([source, rest].concat()))?
            }),
        }
    }

    fn offers(&self, id: &[String], name: &str) -> bool {
        self.0.iter().any(|(other, module)| other.starts_with(id) && module.defined.contains(name))
    }

    /// Each pair of siblings of which the first uses the second, with one place where it does.
    fn uses(&self) -> BTreeMap<(Names, Names), String> {
        let mut uses = BTreeMap::new();
        for (id, module) in &self.0 {
            for path in &module.paths {
                let Some(to) = self.follow(id, id, path, 4) else { continue };
                let Some(from) = id.get(..to.len()) else { continue }; // a parent, using its child
                let place = || format!("{} uses {}", module.file, path.join("::"));
                uses.entry((from.to_vec(), to)).or_insert_with(place);
            }
        }
        uses
    }
}

fn faults(files: Files<'_>) -> Vec<String> {
    let mut tree = Tree::default();
    tree.load(files, &[]);
    let layer = |name: &String| LAYERS.iter().position(|layer| layer.contains(&name.as_str()));
    let strays = tree.0.iter().filter(|(id, _)| id.len() == 1 && layer(&id[0]).is_none());
    let mut faults: Vec<String> =
        strays.map(|(id, module)| format!("{} is in no layer: {}", id[0], module.file)).collect();

    let uses = tree.uses();
    let reaches = |start: &Names, goal: &Names| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(next) = pending.pop() {
            let onward = uses.keys().filter(|(from, to)| from == next && seen.insert(to));
            pending.extend(onward.map(|(_, to)| to));
        }
        seen.contains(goal)
    };
    for ((from, to), place) in &uses {
        let (user, used) = (from.join("::"), to.join("::"));
        if from.len() > 1 && reaches(to, from) {
            faults.push(format!("{user} -> {used} is part of a cycle: {place}"));
        } else if from.len() == 1 && layer(&user) <= layer(&used) {
            faults.push(format!("{user} may not use {used}: {place}"));
        }
    }
    faults
}

#[test]
fn the_source_keeps_its_layers_and_has_no_cycle() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let faults = faults(&|file| std::fs::read_to_string(source.join(file)).ok());
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

fn faults_of(files: &[(&str, &str)]) -> Vec<String> {
    faults(&|wanted| files.iter().find(|file| file.0 == wanted).map(|file| file.1.to_owned()))
}

#[test]
fn a_use_against_the_order_is_named() {
    let root = "mod base {} mod raster; mod render {} pub use render::Canvas; mod extra {}
        mod editor { use crate::preview::Key; } mod preview { use crate::{base, raster}; }";
    let raster = "use crate::base::Point; fn f() { vec![crate::Canvas::new()]; }";
    assert_eq!(
        faults_of(&[("lib.rs", root), ("raster/mod.rs", raster)]),
        [
            "extra is in no layer: src/lib.rs",
            "editor may not use preview: src/lib.rs uses crate::preview::Key",
            "raster may not use render: src/raster/mod.rs uses crate::Canvas::new",
        ]
    );
}

/// The faults of a tree in which `a` uses `b`, which uses `c`, which holds `code`.
fn faults_with(code: &str) -> Vec<String> {
    let parent = "mod a { use super::b::B; pub struct A; pub fn globbed() {} }
        mod b { use super::c::C; } mod c; pub use a::A as Renamed; pub use a::*; struct Shared;";
    let root = "mod lang { mod deep; }";
    faults_of(&[("lib.rs", root), ("lang/deep.rs", parent), ("lang/deep/c.rs", code)])
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    for code in [
        "use super::a::A;",
        "use crate::lang::{deep::{Shared, a::{self}}};",
        "use super::Renamed;",
        "use super::globbed;",
        "use super::*; fn f(_: Renamed) {}",
        "use crate::lang::deep::{self as up}; type T = up::a::A;",
        "mod inner { fn f() { super::super::a::globbed::<u8>() } }",
        "macro_rules! m { () => { $crate::lang::deep::a::A } }",
        "struct S { #[cfg(test)] x: u8, y: super::a::A }",
        "#[cfg(any(feature = \"lsp\", test))] use super::a::A;",
    ] {
        let faults = faults_with(code);
        assert_eq!(faults.len(), 3, "{code}: {faults:?}");
        let start = "lang::deep::c -> lang::deep::a is part of a cycle: src/lang/deep/c.rs uses ";
        assert!(faults[2].starts_with(start), "{code}: {faults:?}");
    }
}

#[test]
fn tests_comments_and_a_parents_own_items_make_no_cycle() {
    for code in [
        "use super::Shared;",
        "use super::*; fn f(a: Shared) -> Vec<u8> {}",
        "/// [`super::a::A`]\nconst S: &str = \"super::a::A\";",
        "#[cfg(test)] mod tests;",
        "#[cfg(test)] use super::{a::A, b::B};",
        "#[cfg(test)] impl<T, U> super::a::A {}",
    ] {
        assert_eq!(faults_with(code), [""; 0], "{code}");
    }
}
