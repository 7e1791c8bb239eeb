import assert from 'node:assert/strict';
import { test } from 'node:test';

import { bundle, check, checkProject, findEntries, fix, fixProject, parseSync } from 'apib';

const PART = '## GET /a\n+ Response 200\n    {}\n\n## GET /b\n+ Response 200\n    + Attributes (Kiln)\n';
const entry = (name) => `# ${name}\n<!-- include(parts/one.apib) -->\n\n# Data Structures\n## Kiln\n+ id\n`;
const FILES = { 'a.apib': entry('A'), 'b.apib': entry('B'), 'parts/one.apib': PART };

const places = (found) => found.map(({ file, start, rule }) => `${file}:${start.line} ${rule}`);

test('a part is checked through its entries, once', () => {
  assert.deepEqual(findEntries(FILES), ['a.apib', 'b.apib']);
  for (const options of [undefined, { paths: ['b.apib'] }]) {
    const found = checkProject(new Map(Object.entries(FILES)), options);
    assert.deepEqual(places(found), ['parts/one.apib:2 asset-indentation']);
    assert.equal(found[0].fix[0].file, 'parts/one.apib');
  }
});

test('results name a file as its key does', () => {
  const files = { '/a.apib': entry('A'), './parts//one.apib': PART };
  assert.deepEqual(findEntries(files), ['/a.apib']);
  assert.equal(checkProject(files)[0].file, './parts//one.apib');
  assert.deepEqual(Object.keys(fixProject(files)), ['./parts//one.apib']);
  assert.throws(() => checkProject({ ...files, 'a.apib': '' }), { name: 'TypeError', message: /the same path/ });
});

test('one file gives what check and fix give', () => {
  const text = '# é🔥 \ud800\r\n## GET /🔥\r\n+ Response 200\r\n    {}\r\n';
  for (const source of [text, `\ufeff${text}`]) {
    assert.deepEqual(checkProject({ 'a.apib': source }), check(source, { name: 'a.apib' }));
    assert.deepEqual(fixProject({ 'a.apib': source }), { 'a.apib': fix(source) });
  }
});

test('fixProject gives only the files that change', () => {
  const changed = fixProject(FILES);
  assert.deepEqual(changed, { 'parts/one.apib': PART.replace('    {}', '\n        {}') });
  assert.deepEqual(checkProject({ ...FILES, ...changed }), []);
  assert.deepEqual(fixProject(FILES, { allow: ['asset-indentation'] }), {});
});

test('apib.toml counts, and options win over it', () => {
  const files = { ...FILES, 'apib.toml': 'deny = ["asset-indentation"]\n' };
  assert.equal(checkProject(files)[0].severity, 'error');
  assert.deepEqual(checkProject(files, { allow: ['asset-indentation'] }), []);
  assert.throws(() => checkProject({ ...FILES, 'apib.toml': 'deny = [' }), { name: 'Error', message: /apib\.toml:1/ });
});

test('a bundle reads as the same API', () => {
  const whole = bundle(FILES, { paths: ['a.apib'] });
  const inParts = parseSync(FILES['a.apib'], { loader: (path) => FILES[path] });
  assert.deepEqual(parseSync(whole).content[0], inParts.content[0]);
  const clash = { 'a.apib': '# Data Structures\n## Kiln\n+ id\n', 'b.apib': '# Data Structures\n## Kiln\n+ name\n' };
  assert.throws(() => bundle(clash), { name: 'Error', message: /a\.apib:2.*b\.apib:2|b\.apib:2.*a\.apib:2/ });
});

test('ignoreFolders finds an import by its last name', () => {
  const [flat, options] = [{ 'one.apib': PART, 'z.apib': entry('A') }, { ignoreFolders: true }];
  assert.deepEqual(findEntries(flat), ['one.apib', 'z.apib']);
  assert.deepEqual(findEntries(flat, options), ['z.apib']);
  assert.deepEqual(places(checkProject(flat, { ...options, paths: ['z.apib'] })), ['one.apib:2 asset-indentation']);
  assert.deepEqual(fixProject(flat, options), { 'one.apib': fixProject(FILES)['parts/one.apib'] });
  assert.equal(bundle(flat, options), bundle(FILES, { paths: ['a.apib'] }));
  assert.throws(() => bundle(FILES, options), { name: 'TypeError', message: /parts\/one\.apib/ });
});

test('a bad argument is a TypeError, and a missing file an Error', () => {
  const cases = [[], [''], [[]], [{ 'a.apib': 1 }], [{ '.': '' }], [FILES, { loader() {} }], [FILES, { paths: 'a' }]];
  for (const call of [checkProject, fixProject, bundle, findEntries]) {
    for (const args of cases) assert.throws(() => call(...args), TypeError);
    assert.throws(() => call({}), { name: 'Error', message: /it has no blueprint/ });
    assert.throws(() => call(FILES, { paths: ['c.apib'] }), { name: 'Error', message: /cannot read c\.apib/ });
  }
});
