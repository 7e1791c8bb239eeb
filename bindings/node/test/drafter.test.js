// The behaviour of drafter.js 3.2 and protagonist 2.3.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { parse, parseSync, validate, validateSync } from 'apib';

import { run } from './support.js';

const CLEAN = '# A\n## GET /\n+ Response 200 (application/json)\n    + Attributes\n        + a\n';
const WARNED = '# GET /\n';
const BROKEN = CLEAN.replace('+ a', '+ a (Unknown)');

const classes = (result) => result.content.map(({ meta }) => meta.classes.content[0].content);
const has = (result, word) => JSON.stringify(result).includes(`"${word}"`);

test('a fault in a blueprint is an annotation', () => {
  assert.deepEqual(classes(parseSync('')), ['api']);
  assert.deepEqual(classes(parseSync(WARNED)), ['api', 'warning']);
  assert.deepEqual(classes(parseSync(BROKEN)), ['api', 'error']);
  assert.equal(validateSync(CLEAN), null);
  assert.deepEqual(classes(validateSync(WARNED)), ['warning']);
  assert.deepEqual(validateSync(BROKEN), { element: 'parseResult', content: parseSync(BROKEN).content.slice(1) });
});

test('promises and callbacks get the same result, and no error', async () => {
  for (const [later, now] of [
    [parse, parseSync],
    [validate, validateSync],
  ]) {
    for (const text of [CLEAN, WARNED, BROKEN]) {
      for (const rest of [[], [null], [{}], [{}, null]]) assert.deepEqual(await later(text, ...rest), now(text));
      for (const rest of [[], [undefined], [null], [{}]]) {
        let returned = 'not yet';
        const got = await new Promise((resolve) => (returned = later(text, ...rest, (...all) => resolve([returned, ...all]))));
        assert.deepEqual(got, [undefined, null, now(text)]);
      }
    }
  }
});

test('what a callback throws is an uncaught exception', () => {
  const script = `
    process.on('uncaughtException', (error, origin) => console.log(origin, error.message));
    require('apib').parse('', () => { throw new Error('mine'); });`;
  assert.equal(run(process.execPath, ['-e', script]).stdout, 'uncaughtException mine\n');
});

test('options count by their truth, and may be inherited', () => {
  const found = (options) =>
    ['messageBody', 'messageBodySchema', 'sourceMap'].filter((word) => has(parseSync(CLEAN, options), word)).join();
  assert.equal(found({ generateMessageBody: undefined }), 'messageBody,messageBodySchema');
  assert.equal(found({ generateMessageBody: false }), 'messageBodySchema');
  assert.equal(found({ generateMessageBodySchema: null }), 'messageBody');
  for (const options of [{ generateSourceMap: 1 }, { exportSourcemap: true }, Object.create({ generateSourceMap: true })]) {
    assert.equal(found(options), 'messageBody,messageBodySchema,sourceMap');
  }
  assert.ok(classes(validateSync(WARNED, { requireBlueprintName: true })).includes('error'));
});

test('a bad argument throws at once, also where a promise or a callback is due', () => {
  const callback = () => assert.fail('the callback was called');
  for (const later of [parse, validate]) {
    for (const args of [[1, callback], ['', { unknown: 1 }, callback], ['', {}, 1], ['', {}, callback, 1]]) {
      assert.throws(() => later(...args), TypeError);
    }
  }
  for (const now of [parseSync, validateSync]) assert.throws(() => now('', {}, callback), TypeError);
  assert.throws(() => validateSync('', { generateSourceMap: true }), TypeError);
});

test('text beyond ASCII arrives whole, wherever it stands', () => {
  for (let length = 0; length < 140; length++) {
    const title = `é${'a'.repeat(length)}"🔥語\u2028z`;
    assert.equal(parseSync(`# ${title}\n`).content[0].meta.title.content, title);
  }
});
