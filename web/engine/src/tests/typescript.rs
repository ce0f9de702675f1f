//! Generates `web/src/protocol.ts` from the message types, and checks the committed copy.

use std::collections::BTreeMap;
use std::{env, fs};

use ts_rs::{Config, TS, TypeVisitor};

use crate::protocol::{Reply, Request};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../src/protocol.ts");
const REGENERATE: &str = "SCAN_BLESS=1 cargo test -p scan-engine";

/// Collects the TypeScript declaration of a type and of every type that it contains.
struct Declarations {
    config: Config,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Only derived types have an output path; numbers, arrays and the like need no declaration.
        if T::output_path().is_none() {
            return;
        }
        let name = T::ident(&self.config);
        let text = format!("{}export {}", T::docs().unwrap_or_default(), T::decl(&self.config));
        match self.by_name.insert(name.clone(), text.clone()) {
            Some(earlier) => assert_eq!(earlier, text, "two message types are called {name}"),
            None => T::visit_dependencies(self),
        }
    }
}

#[test]
fn protocol_ts_matches_the_rust_message_types() {
    let config = Config::new().with_large_int("number");
    let mut declarations = Declarations { config, by_name: BTreeMap::new() };
    declarations.visit::<Request>();
    declarations.visit::<Reply>();
    let mut expected = format!("// Generated from web/engine/src/protocol.rs by `{REGENERATE}`.\n");
    for declaration in declarations.by_name.values() {
        expected += "\n";
        for line in declaration.lines() {
            expected += line.trim_end();
            expected += "\n";
        }
    }
    if env::var_os("SCAN_BLESS").is_some_and(|value| value == "1") {
        fs::write(PATH, &expected).unwrap();
    }
    let found = fs::read_to_string(PATH).unwrap();
    assert!(found == expected, "web/src/protocol.ts is out of date; run `{REGENERATE}`");
}
