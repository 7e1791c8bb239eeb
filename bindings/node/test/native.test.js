// The package against the native command.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readFileSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

import * as apib from 'apib';

import { CORPUS, NATIVE, NEEDS_SUITES, SUITES, blueprintsIn, run, scratch } from './support.js';

const COMMAND = join(dirname(createRequire(import.meta.url).resolve('apib')), 'cli.cjs');
const ours = (args, options) => run(process.execPath, [COMMAND, ...args], options);
// Help shows the name by which the program was called.
const native = (args, options) => run(NATIVE, args, { argv0: 'apib', ...options });

const withoutTimes = (text) => text.replace(/("time_\w+": ?)[-+.e\d]+/g, '$10');

function compareFolder(cwd) {
  const commands = ['parse --sourcemap', 'parse --dialect crafter -s', 'check', 'check --fix --diff', 'openapi', 'index'];
  for (const command of commands) {
    const [got, expected] = [ours, native].map((program) => program([...command.split(' '), '.'], { cwd }));
    assert.ok(expected.stdout.length > 0, command);
    assert.equal(got.status, expected.status, command);
    for (const stream of ['stdout', 'stderr']) {
      const [gotLines, lines] = [got, expected].map((result) => withoutTimes(result[stream]).split('\n'));
      const at = lines.findIndex((line, number) => line !== gotLines[number]);
      assert.equal(at, -1, `${command}: ${stream} differs at ${lines[at]?.slice(0, 200)}`);
      assert.equal(gotLines.length, lines.length, command);
    }
  }
}

test('the command prints the same for the corpus', () => compareFolder(CORPUS));
test('the command prints the same for the outside suites', NEEDS_SUITES, () => compareFolder(SUITES));

test('the functions give the same for the corpus', () => {
  const commands = { parseSync: 'parse', toOpenApi: 'openapi', index: 'index', tokens: 'tokens', tree: 'tree' };
  for (const name of blueprintsIn(CORPUS)) {
    const loader = (path) => readFileSync(join(dirname(name), path));
    for (const [call, command] of Object.entries(commands)) {
      const got = JSON.stringify(apib[call](readFileSync(name, 'utf8'), { name, loader }));
      const expected = JSON.stringify(JSON.parse(native([command, name], { cwd: CORPUS }).stdout));
      assert.equal(withoutTimes(got), withoutTimes(expected), `${command} ${name}`);
    }
  }
});

const CLEAN = '# Café\n## GET /\n+ Response 204\n';
const FILES = {
  'clean.apib': CLEAN,
  'warned.apib': '# A\r\n## GET /\r\n+ Response 200\r\n    {}\r\n',
  'broken.apib': '# A\n## LINK /\n+ Response 200\n    + Attributes (Unknown)\n',
  'latin.apib': Buffer.from(CLEAN, 'latin1'),
  'imports.apib': '# A\n# Import part.apib\n',
  'parts/part.apib': '# GET /part\n+ Response 204\n',
  'parts/outward.apib': '# A\n# Import ../clean.apib\n',
  'strict/apib.toml': 'deny = ["missing-response"]\n',
  'strict/a.apib': '# GET /\n',
  'unreadable/apib.toml': 'deny = [\n',
  'unreadable/a.apib': CLEAN,
  'tree/.gitignore': 'skipped/\n*.old.apib\n!kept.old.apib\n',
  'tree/skipped/a.apib': CLEAN,
  'tree/a.old.apib': CLEAN,
  'tree/kept.old.apib': CLEAN,
  'tree/.hidden.apib': CLEAN,
  'empty/notes.md': CLEAN,
  'project/api.apib': '# A\n<!-- include(parts/one.apib) -->\n\n# Data Structures\n## Kiln\n+ id\n',
  'project/parts/one.apib': '## GET /a\n+ Response 200\n    {}\n\n## GET /b\n+ Response 200\n    + Attributes (Kiln)\n',
  'list.txt': 'clean.apib\r\nmissing.apib\nproject/api.apib\n',
};

const RUNS = `
  --version
  check clean.apib
  check warned.apib --deny-warnings
  check warned.apib --allow asset-indentation
  check warned.apib --deny asset-indentation -f short
  check broken.apib --format=json
  check broken.apib missing.apib clean.apib -f json
  check --fix warned.apib broken.apib
  check --fix --diff
  check strict
  check strict --allow missing-response
  check unreadable/a.apib
  check imports.apib
  check imports.apib -I parts
  check parts/outward.apib --root parts
  check latin.apib
  check --require-name strict/a.apib
  parse
  parse broken.apib --pretty
  parse clean.apib -f yaml -s --offsets utf16
  parse clean.apib -f compact --no-bodies --no-schemas --tolerant
  parse latin.apib --encoding latin1 -o out.json
  parse clean.apib -o clean.apib
  parse clean.apib -o nowhere/out.json
  parse missing.apib -o warned.apib
  parse clean.apib --max-size 10
  parse tree
  parse tree/skipped
  openapi broken.apib
  openapi clean.apib -f yaml --openapi-version 3.0 --no-inferred-schemas
  tokens clean.apib -f html
  tokens clean.apib -f objects
  tree warned.apib -f source
  check project
  check project --fix
  check project --fix --diff
  check project --statistics
  check project warned.apib -f sarif
  check project --write-baseline known.json
  check project --baseline missing.json
  check --files-from list.txt -f json
  check --fix link.apib
  parse project --entries -j 4
  parse project clean.apib --out-dir out/deep
  parse clean.apib --out-dir warned.apib
  parse clean.apib -o link.apib
  parse clean.apib -o dangling.json
  parse clean.apib -o loop.apib
  parse clean.apib -o parts
  parse clean.apib -o clean.apib/out.json
  parse clean.apib -o /dev/null
  parse project/api.apib -o project/parts/one.apib
  parse loop.apib clean.apib/a.apib
  tokens parts
  openapi project/api.apib -o api.yaml
  bundle project
  bundle project/api.apib clean.apib -o whole.apib
  drafter clean.apib -f json
  crafter clean.apib
  check --help`;

const MISUSES = `
  unknown
  check --unknown
  check --allow unknown clean.apib
  check --diff clean.apib
  check --fix
  check empty
  parse --format
  parse --format toml
  parse --encoding unknown clean.apib
  parse --max-size much clean.apib
  parse --root missing clean.apib
  parse -f yaml clean.apib warned.apib
  tree clean.apib warned.apib`;

const lines = (text) => text.trim().split(/\n */);

/** What a run prints, and the files that it leaves. */
function outcome(t, program, line) {
  const cwd = scratch(t, FILES);
  chmodSync(join(cwd, 'warned.apib'), 0o640);
  const links = { 'link.apib': 'warned.apib', 'dangling.json': 'parts/new.json', 'loop.apib': 'loop.apib' };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, join(cwd, name));
  const result = program(line.split(' '), { cwd, input: line.includes('.apib') ? undefined : '' });
  return { ...result, files: contentOf(cwd) };
}

function contentOf(path) {
  const stats = lstatSync(path);
  if (stats.isSymbolicLink()) return readlinkSync(path);
  if (stats.isFile()) return [stats.mode, readFileSync(path, 'latin1')];
  return Object.fromEntries(readdirSync(path).map((name) => [name, contentOf(join(path, name))]));
}

for (const line of lines(RUNS)) {
  test(`apib ${line}`, (t) => assert.deepEqual(outcome(t, ours, line), outcome(t, native, line)));
}

test('standard input is a blueprint', () => {
  const options = { input: FILES['broken.apib'] };
  assert.deepEqual(ours(['check', '-'], options), native(['check', '-'], options));
});

test('bad usage gets a message and the status 2', (t) => {
  for (const line of lines(MISUSES)) {
    const got = outcome(t, ours, line);
    assert.notEqual(got.stderr, '', line);
    assert.deepEqual(got, { ...outcome(t, native, line), status: 2 }, line);
  }
});

test('a baseline hides what it has recorded', (t) => {
  const options = { cwd: scratch(t, FILES) };
  const check = (...flags) => ours(['check', 'project', '--deny-warnings', ...flags], options).status;
  assert.deepEqual([check(), check('--write-baseline', 'known.json'), check('--baseline', 'known.json')], [1, 0, 0]);
});

test('a list of rules may have a comma too many', () => {
  assert.equal(ours(['check', '--deny-warnings', '--allow', 'missing-response,'], { input: '# GET /\n' }).status, 0);
});

test('the commands that are not here say so', () => {
  for (const command of ['lsp', 'completions']) assert.match(ours([command]).stderr, /needs the native apib/);
});

test('a closed pipe ends the run quietly', async () => {
  const child = spawn(process.execPath, [COMMAND, 'parse']);
  let stderr = '';
  child.stderr.on('data', (text) => (stderr += text));
  child.stdout.destroy();
  child.stdin.end(CLEAN);
  assert.deepEqual([await once(child, 'close'), stderr], [[0, null], '']);
});
