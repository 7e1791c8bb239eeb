#!/usr/bin/env bash
# The action's check. It writes a SARIF log, shows what was found, and exits as `apib check` does.
set -euo pipefail

if [[ $UPLOAD != true && $UPLOAD != false ]]; then
    echo "error: the input 'upload' must be true or false, not '$UPLOAD'" >&2
    exit 2
fi

arguments=()
set -o noglob
for word in $ARGS; do arguments+=("$word"); done
arguments+=(--)
while read -r path; do
    if [[ -n $path ]]; then arguments+=("$path"); fi
done <<<"$PATHS"
# With no path, apib would check an empty standard input and pass.
if [[ -z ${PATHS//[[:space:]]/} ]]; then
    echo "error: the input 'paths' names nothing to check" >&2
    exit 2
fi

sarif="$RUNNER_TEMP/apib-$$-$RANDOM.sarif"
status=0
"$APIB" check --format sarif --output "$sarif" "${arguments[@]}" || status=$?
# After a run that did not finish, an upload would close the alerts of the files that were not read.
if ((status > 1)); then exit "$status"; fi
echo "sarif-file=$sarif" >>"$GITHUB_OUTPUT"

# The report quotes the blueprints, and the runner must not take a line of theirs for a command.
token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "::stop-commands::$token"
"$APIB" check "${arguments[@]}" || status=$?
echo "::$token::"
exit "$status"
