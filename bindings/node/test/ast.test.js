import assert from 'node:assert/strict';
import { test } from 'node:test';

import { parse, parseSync } from 'apib';

const ast = (text, options) => parseSync(text, { type: 'ast', ...options });

const NOTES = `HOST: http://localhost

# Notes

## GET /a
+ Response 204

## GET /b
+ Response 204

# Group Kept
About them.

## Note [/notes/{id}]
+ Parameters
    + id: 1 (number, optional) - Which
        + Default: 2
+ Model (text/plain)

        hello

### Read [GET]
+ Request A
+ Request B
+ Response 200

    [Note][]

+ Response 404
+ Request C
+ Response 200 (application/json)
    + Attributes
        + kind: b (enum, required)
            + a
            + b

# Data Structures
## Base
+ *key*: 1
## Derived
+ Include Base
`;

test('resources come in groups, with models and examples', () => {
  const { metadata, resourceGroups, content } = ast(NOTES).ast;
  assert.deepEqual(metadata, [{ name: 'HOST', value: 'http://localhost' }]);
  assert.deepEqual(
    resourceGroups.map(({ name, description, resources }) => [name, description, resources.length]),
    [['', '', 2], ['Kept', 'About them.', 1]],
  );
  const [note] = resourceGroups[1].resources;
  assert.deepEqual(content[1].content, [{ element: 'copy', content: 'About them.' }, note]);
  assert.deepEqual(note.parameters, [
    { name: 'id', description: 'Which', type: 'number', required: false, default: '2', example: '1', values: [] },
  ]);
  const { examples } = note.actions[0];
  const names = examples.map(({ requests, responses }) => [...requests, ...responses].map(({ name }) => name).join());
  assert.deepEqual(names, ['A,B,200,404', 'C,200']);
  assert.deepEqual(examples[0].responses[0], { ...note.model, name: '200', reference: { id: 'Note' } });
  assert.equal(note.model.body, 'hello\n');
});

test('data structures have the older shape', () => {
  const { resourceGroups, content } = ast(NOTES).ast;
  const string = (text) => ({ element: 'string', content: text });
  const [response] = resourceGroups[1].resources[0].actions[0].examples[1].responses;
  assert.deepEqual(JSON.parse(response.body), { kind: 'b' });
  const value = { element: 'enum', attributes: { samples: [[string('b')]] }, content: [string('a'), string('b')] };
  assert.deepEqual(response.content[0].content[0].content, [
    { element: 'member', attributes: { typeAttributes: ['required'] }, content: { key: string('kind'), value } },
  ]);
  const [base, derived] = content[2].content.map((structure) => structure.content[0]);
  assert.deepEqual(base.content[0].content.key, { ...string('key'), attributes: { variable: true } });
  const included = { element: 'ref', content: { href: 'Base', path: 'content' } };
  assert.deepEqual(derived, { element: 'object', meta: { id: 'Derived' }, content: [included] });
});

test('a warning has its place in the string, or names its file', () => {
  const text = '# 🔥\n# GET /\n';
  const [{ code, location }] = ast(text).warnings;
  assert.deepEqual([code, location[0].index], [6, text.indexOf('# GET')]);
  const [imported] = ast('# A\n# Import b.apib\n', { loader: () => '# GET /\n' }).warnings;
  assert.match(imported.message, /^b\.apib:1:1: /);
  assert.deepEqual(imported.location, []);
});

test('an error is thrown, or goes to the callback with the result', async () => {
  const text = '# GET /\n+ Response 200\n    + Attributes (Unknown)\n';
  assert.throws(() => ast(text), { name: 'Error', code: 4, message: /Unknown/ });
  const [error, result] = await new Promise((resolve) => parse(text, { type: 'ast' }, (...all) => resolve(all)));
  assert.equal(error.result, result);
  assert.deepEqual([result.error.code, result.ast], [4, undefined]);
});

test('options that the AST cannot honour are refused', () => {
  for (const options of [{ exportSourcemap: true }, { dialect: 'crafter' }, { format: 'yaml' }, { type: 'refract' }]) {
    assert.throws(() => ast('', options), TypeError);
  }
});
