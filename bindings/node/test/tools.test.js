import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';

import * as apib from 'apib';

const NOTES = '# Notes\n## Note [/notes/{id}]\n+ Parameters\n    + id\n### Read [GET]\n+ Response 204\n';
const UNINDENTED = '# é🔥\r\n## GET /🔥\r\n+ Response 200\r\n    {}\r\n';

test('require and import give the same functions', () => {
  assert.equal(createRequire(import.meta.url)('apib').check, apib.check);
  assert.equal(apib.default.check, apib.check);
});

test('diagnostics and their edits count UTF-16 units', () => {
  for (const source of [UNINDENTED, `\ufeff${UNINDENTED}`, UNINDENTED.replace('é', '\ud800 \ufffd \udc00')]) {
    const found = apib.check(source).find(({ rule }) => rule === 'asset-indentation');
    assert.equal(source.slice(found.start.offset, found.end.offset).trim(), 'Response 200\r\n    {}');
    assert.equal(found.start.line, 3);
    let text = source;
    for (const edit of found.fix.reverse()) {
      text = text.slice(0, edit.start.offset) + edit.text + text.slice(edit.end.offset);
    }
    assert.equal(text, source.replace('    {}', '\r\n        {}'));
    assert.equal(apib.fix(source), text);
  }
  const [invalid] = apib.check('# GET /\n+ Response 200 (application/json)\n\n        ["🔥" 2]\n');
  assert.deepEqual([invalid.rule, invalid.start.column, invalid.fix], ['invalid-json', 15, null]);
});

test('rules can be allowed and denied', () => {
  assert.equal(apib.check('# GET /\n')[0].severity, 'warning');
  assert.equal(apib.check('# GET /\n', { deny: ['missing-response'] })[0].severity, 'error');
  assert.deepEqual(apib.check('# GET /\n', { allow: ['missing-response'] }), []);
  assert.equal(apib.fix(UNINDENTED, { allow: ['asset-indentation'] }), UNINDENTED);
  assert.throws(() => apib.check('', { allow: ['missing-respons'] }), { name: 'TypeError', message: /did you mean/ });
});

test('each result comes as objects or as text', () => {
  for (const name of ['parseSync', 'toOpenApi', 'tokens', 'tree']) {
    const result = apib[name](NOTES);
    assert.equal(apib[name](NOTES, { format: 'json' }), JSON.stringify(result));
    assert.equal(apib[name](NOTES, { format: 'json', pretty: true }), JSON.stringify(result, null, 2));
  }
  assert.match(apib.toOpenApi(NOTES, { format: 'yaml', version: '3.0' }), /^openapi: 3\.0\.3\n/);
  assert.equal(apib.toOpenApi(NOTES, { version: '3.2' }).openapi, '3.2.0');
  assert.deepEqual(Object.keys(apib.toOpenApi(NOTES).paths), ['/notes/{id}']);
  assert.equal(apib.tree(NOTES).text, NOTES);
  assert.equal(apib.tokens(NOTES, { layout: 'objects' }).length, apib.tokens(NOTES).token.length);
  assert.match(apib.tokens(NOTES, { layout: 'html' }), /^<!doctype html>/i);
  const { symbols, time_parsing } = apib.index(NOTES, { name: 'notes.apib' });
  assert.deepEqual([symbols[0].spelling, symbols[0].location], ['Note', 'notes.apib:2:4']);
  assert.ok(time_parsing >= 0);
});

test('toOpenApi writes an editable document if asked', () => {
  const { paths } = apib.toOpenApi('# GET /notes\n+ Response 204\n', { editable: true });
  assert.equal(paths['/notes'].get.operationId, 'listNotes');
});

test('toOpenApi tells what is wrong', () => {
  const rules = [];
  apib.toOpenApi('# GET /\n', { onDiagnostic: ({ rule }) => rules.push(rule) });
  assert.ok(rules.includes('missing-response'));
});

test('a bad argument is a TypeError', () => {
  const others = ['init', 'findEntries', 'checkProject', 'fixProject', 'bundle'];
  for (const [name, call] of Object.entries(apib.default).filter(([name]) => !others.includes(name))) {
    const cases = [[], [1], [Buffer.from('')], ['', 1], ['', []], ['', { dialekt: 1 }], ['', { dialect: 'x' }]];
    for (const args of [...cases, ['', { loader: 'x' }], ['', { toString: 1 }]]) {
      assert.throws(() => call(...args), TypeError, `${name}(${args.length})`);
    }
  }
});
