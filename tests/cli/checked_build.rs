//! `scripts/test` builds this package with the checks that a release leaves out.

use std::hint::black_box;
use std::panic::catch_unwind;

#[test]
fn overflow_checks_and_debug_assertions_are_on_under_the_test_script() {
    // A plain `cargo test --release` promises neither.
    if std::env::var_os("SPANWRIGHT_EXPECT_CHECKS").is_none() {
        return;
    }
    assert!(catch_unwind(|| black_box(u8::MAX) + 1).is_err(), "overflow checks are off");
    assert!(catch_unwind(|| debug_assert!(black_box(false))).is_err(), "debug assertions are off");
}
