- id: apib-check
  name: apib check
  description: Check API Blueprint files. Builds apib with Rust on its first run.
  language: rust
  entry: apib check
  files: \.apib$
  # apib uses all cores itself, and must see all the files to tell entries from parts.
  require_serial: true
  minimum_pre_commit_version: "2.21.0"

- id: apib-check-installed
  name: apib check
  description: Check API Blueprint files with the apib that is on the PATH.
  language: system
  entry: apib check
  files: \.apib$
  require_serial: true
