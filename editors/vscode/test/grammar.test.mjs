import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';

import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const [{ scopeName, path }] = JSON.parse(read('../package.json')).contributes.grammars;
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: () => JSON.parse(read(`../${path}`)) });
const grammar = await registry.loadGrammar(scopeName);

/** For each line, its coloured words as `text=scope`. Markers are left out. */
function colours(text) {
  let state = textmate.INITIAL;
  return text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const words = tokens.map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex).trim(), scopes.at(-1)]);
    const coloured = words.filter(([word, scope]) => word && scope !== scopeName && !scope.startsWith('punctuation'));
    return coloured.map(([word, scope]) => `${word}=${scope.replace(/\.apib$/, '')}`);
  });
}

const MEMBERS = '+ Attributes\n';
const LAST_LINES = [
  ['FORMAT: 1A\nHOST: a', 'HOST=entity.other.attribute-name', 'a=string.unquoted'],
  ['# API\nNote: prose'],
  ['# Group Notes', 'Group=keyword.control', 'Notes=entity.name.namespace'],
  ['## Note [/notes/{id}]', 'Note=entity.name.class', '/notes/=string.unquoted.uri', '{id}=variable.parameter'],
  ['### Read [GET]', 'Read=entity.name.function', 'GET=keyword.control.method'],
  ['# PUT /a', 'PUT=keyword.control.method', '/a=string.unquoted.uri'],
  ['# Import a.apib', 'Import=keyword.control.import', 'a.apib=string.unquoted.path'],
  ['# Import data', 'Import data=markup.heading'],
  ['+ Response 200 (text/plain)', 'Response=keyword.control', '200=constant.numeric.status', '(text/plain)=string.other.media-type'],
  ['+ Response times are short'],
  ['+ a: prose (string)'],
  ['+ Request\n    + Headers\n\n            Accept: */*', 'Accept=entity.other.attribute-name', '*/*=string.unquoted'],
  ['+ Response 200\n\n        {"a": -1.5}', '"a"=support.type.property-name.json', '-1.5=constant.numeric'],
  ['+ Response 200\n\n\t\t[null, "b"]', 'null=constant.language', '"b"=string.quoted.double'],
  ['+ Response 200\n\n        {"open\n\n+ Response 404', 'Response=keyword.control', '404=constant.numeric.status'],
  ['+ Response 200\n    [Note][]', 'Note=entity.name.class'],
  [`${MEMBERS}    + on: 2031-05-02 (string, required) - A day`, 'on=variable.other.property', '2031-05-02=string.unquoted', 'string=support.type', 'required=storage.modifier'],
  [`${MEMBERS}  - tags (array[Note Tag])`, 'tags=variable.other.property', 'array=support.type', 'Note Tag=entity.name.type'],
  [`${MEMBERS}    + a - Prose: (with marks)`, 'a=variable.other.property'],
  [`${MEMBERS}    + Include Note`, 'Include=keyword.control', 'Note=entity.name.type'],
  [`${MEMBERS}    + a (open\n+ prose`],
  ['# Data Structures\n## Note (Base)', 'Note=entity.name.type', 'Base=entity.name.type'],
  ['# Data Structures\n## Note\n+ One Of', 'One Of=keyword.control'],
  ['# Data Structures\n## Tags (array[Tag])\n+ a', 'a=variable.other.property'],
  ['# Data Structures\n## Note\n# Group A\n+ prose'],
  ['```\n# GET /a', '# GET /a=markup.raw.block'],
  ['```\na\n```\n# GET', 'GET=keyword.control.method'],
  ['<!--\n# GET /a', '# GET /a=comment.block'],
  ['<!-- include(a.md) -->', '<!-- include(=keyword.control.import', 'a.md=string.unquoted.path', ') -->=keyword.control.import'],
];

for (const [text, ...expected] of LAST_LINES) {
  test(JSON.stringify(text), () => assert.deepEqual(colours(text).at(-1), expected));
}

test('every response of the corpus is found, whatever comes before it', () => {
  const names = readdirSync(new URL('../../../corpus', import.meta.url)).filter((name) => name.endsWith('.apib'));
  let found = 0;
  for (const name of names) {
    const text = read(`../../../corpus/${name}`).replaceAll('\r', '');
    const lines = colours(text);
    for (const [at, line] of text.split('\n').entries()) {
      if (!/^\+ Response \d+/.test(line)) continue;
      assert.equal(lines[at][0], 'Response=keyword.control', `${name}:${at + 1}`);
      found++;
    }
  }
  assert.ok(found > 20);
});
