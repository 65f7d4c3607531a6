//! Programs that were written against a release still compile. `.ci/freeze.py` writes one for each release.

#[test]
#[allow(dead_code, unused_imports, unused_lifetimes, clippy::all)]
fn every_released_item_keeps_its_path_signature_and_traits() {
    include!("../../../../fixtures/released/0f7612f.rs");
    include!("../../../../fixtures/released/29b9801.rs");

    // A trait may gain only methods that have a default.
    struct Own;
    impl todd_report::Report for Own {
        fn write(
            &self,
            _: todd_report::Format,
            out: &mut dyn std::io::Write,
        ) -> std::io::Result<()> {
            out.write_all(b"own\n")
        }
    }
    let report: &dyn todd_report::Report = &Own;
    assert_eq!(report.render(todd_report::Format::Text).unwrap(), "own\n");
}
