// `apib` must be on the PATH.

import assert from 'node:assert/strict';
import { Buffer } from 'node:buffer';
import { basename, dirname } from 'node:path';
import { test } from 'node:test';

import { buildSync } from 'esbuild';

const [{ contents }] = buildSync({ entryPoints: ['src/command.ts'], format: 'esm', write: false }).outputFiles;
const { findCommand, tryServer } = await import(`data:text/javascript;base64,${Buffer.from(contents).toString('base64')}`);
const APIB = findCommand('apib', undefined);

test('the setting is a name, a whole path, or one from the workspace folder', () => {
  const [above, folder] = [dirname(dirname(APIB)), basename(dirname(APIB))];
  for (const setting of ['', APIB, `${folder}/apib`, `\${workspaceFolder}/${folder}/apib`]) {
    assert.equal(findCommand(setting, above), APIB);
  }
});

test('a command that is missing is named, with what to do', () => {
  assert.throws(() => findCommand('no-apib', undefined), /'no-apib' is not on the PATH\. Install it .* set apib\.path/);
  assert.throws(() => findCommand('bin/apib', '/nowhere'), /There is no command at \/nowhere\/bin\/apib/);
  assert.throws(() => findCommand('bin/apib', undefined), /needs a workspace folder/);
});

test('a server that cannot start gives its own reason', async () => {
  await tryServer(APIB, ['lsp']);
  await assert.rejects(tryServer(APIB, ['lsp', '--dialect', 'other']), /cannot start the language server: .*'other'/);
});
