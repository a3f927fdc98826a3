//! JUnit XML, which course platforms and CI services read.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

/// One test. Its texts are printable.
pub(crate) struct Test {
    pub(crate) class: String,
    pub(crate) name: String,
    pub(crate) time: Option<Duration>,
    pub(crate) failure: Option<Failure>,
    pub(crate) warnings: String,
}

pub(crate) struct Failure {
    pub(crate) message: String,
    pub(crate) description: String,
}

/// A report with one suite, named after the `command` that made it.
pub(crate) fn report(command: &str, tests: Vec<Test>) -> String {
    // XML has no way to write these two.
    let text = |text: &str| text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let mut suite = TestSuite::new(command);
    suite.time = tests.iter().map(|test| test.time).sum();
    for Test { class, name, time, failure, warnings } in tests {
        let mut status = TestCaseStatus::success();
        if let Some(Failure { message, description }) = failure {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_message(text(&message)).set_description(text(&description));
        }
        let mut test = TestCase::new(text(&name), status);
        test.set_classname(class).time = time;
        if !warnings.is_empty() {
            test.set_system_err(text(&warnings));
        }
        suite.add_test_case(test);
    }
    let mut report = Report::new("enkel");
    report.time = suite.time;
    report.add_test_suite(suite);
    report.to_string().expect("writing to memory cannot fail")
}
