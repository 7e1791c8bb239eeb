name: apib check
description: Check API Blueprint files, and upload what is found to code scanning as SARIF.
branding:
  icon: check-circle
  color: blue

inputs:
  paths:
    description: Files and folders to check, one on each line.
    default: .
  args:
    description: Further options of `apib check`, such as `--deny-warnings`. Spaces or line ends part them.
    default: ""
  upload:
    description: "Whether to upload the SARIF log, `true` or `false`. It needs `security-events: write`."
    default: "true"
  category:
    description: Tells this upload apart from others for the same commit.
    default: apib
  command:
    description: An `apib` that is already installed. Without one, the action builds its own version and caches it.
    default: ""

outputs:
  sarif-file:
    description: The path of the SARIF log.
    value: ${{ steps.check.outputs.sarif-file }}

runs:
  using: composite
  steps:
    - id: sources
      name: Hash the sources
      if: inputs.command == ''
      shell: bash
      # `hashFiles` sees only the workspace, and the action lies outside it.
      run: bash "$GITHUB_ACTION_PATH/.github/scripts/action-hash.sh"

    - id: cache
      name: Look for an earlier build
      if: inputs.command == ''
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/apib/bin
        key: apib-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.hash }}

    - name: Build apib
      if: inputs.command == '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      # Not in the workspace, whose own Rust settings would apply.
      working-directory: ${{ github.action_path }}
      run: cargo install --locked --force --path . --root "$RUNNER_TEMP/apib" --target-dir "$RUNNER_TEMP/apib/target"

    # Saved now, since a job that fails saves nothing at its end.
    - name: Keep the build
      if: inputs.command == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/apib/bin
        key: ${{ steps.cache.outputs.cache-primary-key }}

    - id: check
      name: Check the blueprints
      shell: bash
      env:
        APIB: ${{ inputs.command || format('{0}/apib/bin/apib', runner.temp) }}
        PATHS: ${{ inputs.paths }}
        ARGS: ${{ inputs.args }}
        UPLOAD: ${{ inputs.upload }}
      run: bash "$GITHUB_ACTION_PATH/.github/scripts/action-check.sh"

    - name: Upload the SARIF log
      if: ${{ !cancelled() && inputs.upload == 'true' && steps.check.outputs.sarif-file != '' }}
      uses: github/codeql-action/upload-sarif@v4
      with:
        sarif_file: ${{ steps.check.outputs.sarif-file }}
        category: ${{ inputs.category }}
