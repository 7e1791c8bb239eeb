// What the command does with paths on Windows.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

import { ROOT } from './support.js';

const PATHS = pathToFileURL(join(ROOT, 'bindings/node/lib/cli/paths.js'));
const { hostPath, hostTarget, modulePath, moduleWord } = await import(PATHS);

test('a Windows path crosses to the module and back', () => {
  for (const [given, inModule, onHost] of [
    ['docs\\a.apib', 'docs/a.apib', 'docs/a.apib'],
    ['c:\\docs\\a.apib', '/C:/docs/a.apib', 'C:/docs/a.apib'],
    ['\\\\?\\C:\\', '/C:/', 'C:/'],
    ['\\\\host\\share\\a', '/UNC:/host/share/a', '//host/share/a'],
  ]) {
    assert.deepEqual([modulePath(given, true), hostPath(inModule, true)], [inModule, onHost]);
    assert.deepEqual([modulePath(given, false), hostPath(inModule, false)], [given, inModule]);
  }
  assert.deepEqual([hostPath('/C:', true), hostPath('./D:/a', true)], ['C:/', 'D:/a']);
});

test('a mirrored drive stays inside the folder of results', () => {
  const targets = ['out/D:/a.json', '/C:/out/D:', '/C:/a.json'].map((path) => hostTarget(path, true));
  assert.deepEqual(targets, ['out/a.json', 'C:/out/', 'C:/a.json']);
});

test('a path may be joined to its flag', () => {
  const words = ['--root=C:\\a', '-IC:\\a', '-so=C:\\a', '--fix', '-'].map((word) => moduleWord(word, true));
  assert.deepEqual(words, ['--root=/C:/a', '-I/C:/a', '-so=/C:/a', '--fix', '-']);
});
