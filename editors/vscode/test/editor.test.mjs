// Installs apib.vsix in code-server, which is VS Code in a browser, and works with it in Chromium.
// `apib`, `code-server` and `chromium` must be on the PATH.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

import { chromium } from 'playwright-core';

const BLUEPRINT = '# Notes\n## GET /note\n+ Response 200 (application/json)\n    + Attributes (Not)\n\n# Data Structures\n## Note\n+ id: 7\n';
const SETTINGS = {
  'files.autoSave': 'off',
  'chat.disableAIFeatures': true,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};

const which = (name) => execFileSync('which', [name], { encoding: 'utf8' }).trim();

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Gives its address. It has no extension gallery, and listens to this machine alone. */
async function startEditor(t, home) {
  // It needs the Node that lies beside it.
  const env = { PATH: `${dirname(which('code-server'))}:${process.env.PATH}`, HOME: home, EXTENSIONS_GALLERY: '{}' };
  const folders = ['--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  const common = [...folders, '--disable-telemetry', '--disable-update-check'];
  execFileSync('code-server', [...common, '--install-extension', 'apib.vsix'], { env });
  const args = [...common, '--auth', 'none', '--bind-addr', '127.0.0.1:0', '--disable-workspace-trust'];
  const server = spawn('code-server', args, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  t.after(async () => {
    process.kill(-server.pid, 'SIGKILL');
    await once(server, 'exit');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  for await (const line of createInterface(server.stdout)) {
    const address = /listening on (http:\S+)/.exec(line)?.[1];
    if (address) return address;
  }
  assert.fail('code-server has ended');
}

test('the extension works in VS Code', { timeout: 300_000 }, async (t) => {
  const home = mkdtempSync(join(tmpdir(), 'apib-'));
  const folder = join(home, 'project');
  write(join(folder, 'api.apib'), BLUEPRINT);
  write(join(home, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  const setPath = (path) => write(join(folder, '.vscode/settings.json'), JSON.stringify({ 'apib.path': path }));
  setPath('no-such-apib');
  const address = await startEditor(t, home);
  const browser = await chromium.launch({ executablePath: which('chromium'), args: ['--disable-gpu', '--disable-quic'] });
  t.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  await page.route((url) => url.hostname !== '127.0.0.1', (route) => route.abort());
  const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  async function command(title) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(`>${title}`);
    await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
  }

  await page.goto(`${address}?folder=${folder}`);
  await page.getByRole('treeitem', { name: 'api.apib' }).dblclick();
  await see('.notification-toast', "The command 'no-such-apib' is not on the PATH");

  setPath(which('apib'));
  await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });
  await page.locator('.view-line', { hasText: /Attributes/ }).click();
  await command('Quick Fix');
  await see('.action-widget', "Change to 'Note'");
  await page.keyboard.press('Enter');
  await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });

  await command('Convert to OpenAPI');
  await see('.view-line', /openapi:\s"3\.1\.0"/);
  await see('.view-line', /#\/components\/schemas\/Note/);
});
