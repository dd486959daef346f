//! Import and export, as a program uses them.

use borel::{
    Control, Dialect, Error, ExportError, ExportOptions, Format, ImportOptions, Session,
    SymbolTable, Target, export, import, import_file,
};

fn session(daut: &str) -> Session {
    import(daut, &ImportOptions::default()).unwrap().session
}

#[test]
fn what_is_exported_is_imported_with_no_file() {
    let session = session("0 1 0|01\n0 0 1|\n1 0 0|1, 1|0");
    for (target, format) in [
        (Target::Ron, Format::Ron),
        (Target::Daut, Format::Daut),
        (Target::Dot, Format::Dot),
        (Target::Att, Format::Att),
        (Target::Openfst, Format::Att),
    ] {
        let written = export(&session, target, &ExportOptions::default(), &Control::new()).unwrap();
        let mut tables = written
            .companions
            .into_iter()
            .map(|(_, text)| SymbolTable::Text(text));
        let mut options = ImportOptions::default();
        (options.isymbols, options.osymbols) = (tables.next(), tables.next());
        let found = import(written.text, &options).unwrap();
        assert_eq!((found.format, &found.session), (format, &session));
        assert_eq!(
            found.dialect,
            (target == Target::Dot).then_some(Dialect::Borel)
        );
    }
}

#[test]
fn each_failure_has_its_type() {
    let options = ImportOptions::default();
    let error = import(&b"digraph {\n a -> }"[..], &options).unwrap_err();
    assert_eq!(error.position(), Some((2, 7)));
    let error = import_file("no such file", &options).unwrap_err();
    assert!(error.is_missing() && error.read_error().is_none());

    let mut options = ExportOptions::default();
    options.matrix = Some("M".into());
    let matrix = |daut, options: &_| export(&session(daut), Target::Csv, options, &Control::new());
    assert!(matches!(
        matrix("p p 0|0, 0|1", &options),
        Err(ExportError::Ambiguous(_))
    ));
    options.digits = Some(0);
    assert!(matches!(
        matrix("p p 0|0", &options),
        Err(ExportError::Refused(Error::Invalid(_)))
    ));
}
