//! `scan new`.

use std::{fs, thread};

use crate::support::scan;

#[test]
fn the_starter_is_formatted_and_runs_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| scan().current_dir(&folder).args(args).assert().success();
    run(&["new", "boats"]).stdout("Wrote boats.scan. See it with: scan watch boats.scan\n");
    run(&["check", "boats.scan"]).stderr("");
    run(&["fmt", "--check", "boats.scan"]);
    run(&["new", "-"]).stdout(fs::read(folder.path().join("boats.scan")).unwrap());
}

#[test]
fn new_overwrites_no_file() {
    let folder = tempfile::tempdir().unwrap();
    let mine = folder.path().join("mine.scan");
    fs::write(&mine, "print 1").unwrap();
    for name in ["mine.scan", "mine", "mine/", ".", "missing/a.scan"] {
        scan().current_dir(&folder).args(["new", name]).assert().code(1).stdout("");
    }
    assert_eq!(fs::read_to_string(mine).unwrap(), "print 1");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn only_one_of_several_concurrent_runs_of_new_writes_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let create = || scan().current_dir(&folder).args(["new", "a.scan"]).ok().is_ok();
    let written =
        thread::scope(|scope| [(); 6].map(|()| scope.spawn(create)).map(|it| it.join().unwrap()));
    assert_eq!(written.into_iter().filter(|&written| written).count(), 1);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
