//! The `--junit` and `--vcd` files.

use std::fs;

use super::{run, words};
use crate::support::sample;

/// The exit status, and the report if it was written over an older one.
fn report(line: &str, flag: &str, input: &str) -> (i32, Option<String>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report");
    fs::write(&path, "stale").unwrap();
    let status = run(&[&words(line)[..], &[flag, path.to_str().unwrap()]].concat(), input).status;
    assert!(folder.path().read_dir().unwrap().count() <= 1);
    (status.code().unwrap(), fs::read_to_string(path).ok())
}

#[test]
fn junit_has_one_case_for_each_check() {
    let stream = ["fga.hoa", "gfa.hoa", "bba.hoa"]
        .map(sample)
        .concat()
        .replace("\"GFa\"", "\"<\\\"&\u{1}>\"")
        .replace("Fin(0)\n--BODY--", "f\n--BODY--")
        + "HOA: v1 ]";
    let (status, xml) = report("incl -q --max-states 2 fga.hoa", "--junit", &stream);
    assert_eq!(status, 2);
    insta::assert_snapshot!(xml.unwrap());
}

#[test]
fn every_checking_command_writes_junit() {
    for line in [
        "equiv gfa.hoa fga.hoa",
        "empty gfa.hoa",
        "accepts gfa.hoa cycle{!a}",
        "colors gfa.hoa gfa.hoa 0 1",
        "rightcon until.hoa --states 0 1",
        "verify arbiter/wrong.hoa arbiter/spec.hoa",
    ] {
        let (status, xml) = report(line, "--junit", "");
        assert!(
            status == 1 && xml.unwrap().contains(r#"tests="1" failures="1" errors="0""#),
            "{line}"
        );
    }
}

#[test]
fn the_waveform_shows_the_first_failure_and_is_absent_without_one() {
    let controllers =
        ["right.hoa", "wrong.hoa", "blocked.hoa"].map(|name| sample(&format!("arbiter/{name}")));
    let (status, waveform) = report("verify arbiter/spec.hoa", "--vcd", &controllers.concat());
    assert_eq!(
        (status, report("verify arbiter/spec.hoa", "--vcd", &controllers[0])),
        (1, (0, None))
    );
    insta::assert_snapshot!(waveform.unwrap().replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn a_usage_error_leaves_no_older_report() {
    assert_eq!(report("accepts gfa.hoa cycle{", "--junit", ""), (2, None));
}

#[test]
fn a_report_that_cannot_be_written_stops_the_run_before_any_check() {
    let output = run(&words("incl fga.hoa gfa.hoa --junit missing/report.xml"), "");
    assert!(output.status.code() == Some(2) && output.stdout.is_empty());
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_no_report_behind() {
    use std::io::{BufRead, BufReader, Write};

    let folder = tempfile::tempdir().unwrap();
    let [junit, vcd] = ["junit.xml", "trace.vcd"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let mut child = super::streams::start(&[
        "verify",
        "--json",
        "--junit",
        &junit,
        "--vcd",
        &vcd,
        "arbiter/spec.hoa",
    ]);
    let mut producer = child.stdin.take().unwrap();
    producer.write_all(sample("arbiter/wrong.hoa").as_bytes()).unwrap();
    assert!(BufReader::new(child.stdout.as_mut().unwrap()).lines().next().is_some());
    assert_cmd::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .assert()
        .success();
    assert_eq!(
        (child.wait().unwrap().code(), folder.path().read_dir().unwrap().count()),
        (Some(130), 0)
    );
}
