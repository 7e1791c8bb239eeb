//! The native half of the Python package. Each function works without the GIL.

mod arguments;
mod project;
mod source;
mod workspace;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::path::PathBuf;
    use std::time::Instant;

    use apib::project::{Disk, write_json};
    use apib::{OpenApiOptions, Output, Rule, Stream};
    use pyo3::prelude::*;
    use pyo3::types::PyBytes;

    use crate::project::{self, WithFile, exception, file_path, file_paths};
    use crate::source::{Reading, Source};
    use crate::{arguments, workspace};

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
        let options = source.reading.options()?.bodies(bodies).schemas(schemas).require_name(require_name);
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
        let options = source.reading.options()?.require_name(require_name);
        let rules = arguments::rules(&allow, &deny)?;
        workspace::run(py, &source, |arena, input, out| {
            let Some(path) = source.path.as_deref().map(file_path) else {
                return Ok(write_json(&Stream::new(arena, input, &options).check(&rules), out)?);
            };
            let files = WithFile { path, content: &source.content };
            let failure = match project::check(&source.reading.project(&files, &options).rules(rules), &[path], out)? {
                Err(failure) if project::is_too_large(&failure) => failure,
                outcome => return outcome.map_err(exception),
            };
            // A project refuses a blueprint that is over the size limit. Here that is a diagnostic, as it is for text.
            let document = apib::parse_input(arena, input, &options);
            let excess: Vec<_> = document.diagnostics().filter(|found| found.rule() == Rule::InputTooLarge).collect();
            if excess.is_empty() { Err(exception(failure)) } else { Ok(write_json(&excess, out)?) }
        })
    }

    /// Gives the document, and the diagnostics that say where it falls short of the blueprint.
    #[pyfunction]
    fn to_openapi<'py>(
        py: Python<'py>,
        source: Source,
        version: &str,
        inferred_schemas: bool,
        editable: bool,
    ) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        // The converter makes its own schemas from the named types.
        let options = source.reading.options()?.schemas(false);
        let conversion =
            OpenApiOptions::default().version(arguments::openapi_version(version)?).inferred_schemas(inferred_schemas);
        let conversion = conversion.editable(editable);
        let mut report = Vec::new();
        let json = workspace::run(py, &source, |arena, input, out| {
            let document = apib::parse_input(arena, input, &options);
            Ok(write_json(&document.convert_to_openapi(out, &Output::json(), &conversion)?, &mut report)?)
        })?;
        Ok((json, PyBytes::new(py, &report)))
    }

    #[pyfunction]
    fn index(py: Python<'_>, source: Source) -> PyResult<Bound<'_, PyBytes>> {
        let options = source.reading.options()?;
        workspace::run(py, &source, |arena, input, out| {
            let started = Instant::now();
            let document = apib::parse_input(arena, input, &options);
            Ok(document.write_index(out, started.elapsed(), &Output::json())?)
        })
    }

    /// Gives a line of JSON for each file.
    #[pyfunction]
    fn check_project(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        reading: Reading,
        allow: Vec<String>,
        deny: Vec<String>,
        require_name: bool,
        baseline: Option<PathBuf>,
    ) -> PyResult<Bound<'_, PyBytes>> {
        let options = reading.options()?.require_name(require_name);
        let mut project = reading.project(&Disk, &options).rules(arguments::rules(&allow, &deny)?);
        if let Some(baseline) = baseline {
            project = project.baseline(baseline);
        }
        let mut out = workspace::Buffer::default();
        py.detach(|| project::check(&project, &file_paths(&paths), &mut out))?.map_err(exception)?;
        workspace::to_bytes(py, &out.0)
    }

    #[pyfunction]
    fn fix_project(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        reading: Reading,
        allow: Vec<String>,
    ) -> PyResult<Vec<(PathBuf, Bound<'_, PyBytes>)>> {
        let project = reading.project(&Disk, &reading.options()?).rules(arguments::rules(&allow, &[])?);
        let changes = py.detach(|| project.fix(&file_paths(&paths))).map_err(exception)?;
        let mut files = Vec::new();
        for change in changes {
            files.push((change.path().to_owned(), workspace::to_bytes(py, change.fixed().bytes())?));
        }
        Ok(files)
    }

    #[pyfunction]
    fn bundle(py: Python<'_>, paths: Vec<PathBuf>, reading: Reading) -> PyResult<String> {
        let project = reading.project(&Disk, &reading.options()?);
        py.detach(|| project.bundle(&file_paths(&paths))).map_err(exception)
    }
}
