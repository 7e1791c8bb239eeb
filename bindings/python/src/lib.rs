//! The native half of the Python package. Each function gives JSON, and works without the GIL.

mod arguments;
#[path = "../../../src/bin/apib/commands/check/json.rs"]
mod diagnostics;
mod source;
#[path = "../../../src/bin/apib/text.rs"]
#[expect(dead_code, reason = "the command uses the rest")]
mod text;
mod workspace;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::time::Instant;

    use apib::{OpenApiOptions, Output, Stream};
    use pyo3::prelude::*;
    use pyo3::types::PyBytes;

    use crate::source::Source;
    use crate::{arguments, diagnostics, workspace};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn parse<'py>(
        py: Python<'py>,
        source: Source,
        sourcemap: bool,
        offsets: Option<&str>,
        bodies: bool,
        schemas: bool,
        require_name: bool,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let options = source.options()?.bodies(bodies).schemas(schemas).require_name(require_name);
        let mut output = Output::json().source_maps(sourcemap);
        if let Some(unit) = offsets {
            output = output.offsets(arguments::offsets(unit)?);
        }
        workspace::run(py, &source, |arena, input, out| {
            Stream::new(arena, input, &options).write_elements(out, &output)?;
            Ok(())
        })
    }

    #[pyfunction]
    fn check<'py>(
        py: Python<'py>,
        source: Source,
        allow: Vec<String>,
        deny: Vec<String>,
        require_name: bool,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let options = source.options()?.require_name(require_name);
        let levels = arguments::levels(source.settings()?, &allow, &deny)?;
        workspace::run(py, &source, |arena, input, out| {
            diagnostics::write(Stream::new(arena, input, &options).check(&levels).into_iter(), false, out)
        })
    }

    /// Gives the document, and the diagnostics that say where it falls short of the blueprint.
    #[pyfunction]
    fn to_openapi<'py>(
        py: Python<'py>,
        source: Source,
        version: &str,
        inferred_schemas: bool,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        // The converter makes its own schemas from the named types.
        let options = source.options()?.schemas(false);
        let conversion =
            OpenApiOptions::default().version(arguments::openapi_version(version)?).inferred_schemas(inferred_schemas);
        let mut report = Vec::new();
        let json = workspace::run(py, &source, |arena, input, out| {
            let document = apib::parse_input(arena, input, &options);
            let mut found: Vec<_> = document.diagnostics().filter(|found| found.rule().may_change_contract()).collect();
            found.extend(document.write_openapi_with(out, &Output::json(), &conversion)?);
            diagnostics::write(found.into_iter(), false, &mut report)
        })?;
        Ok((json, PyBytes::new(py, &report)))
    }

    #[pyfunction]
    fn index(py: Python<'_>, source: Source) -> PyResult<Bound<'_, PyBytes>> {
        let options = source.options()?;
        workspace::run(py, &source, |arena, input, out| {
            let started = Instant::now();
            let document = apib::parse_input(arena, input, &options);
            document.write_index(out, started.elapsed(), &Output::json())
        })
    }
}
