import assert from 'node:assert/strict';
import { test } from 'node:test';

import { apib, cells, corpus, downloaded, focused, open, press, showTab, visit } from './support.js';

const LIBRARY = corpus('library.apib');

test('OpenAPI is shown, downloaded and copied in each form', async (t) => {
  const page = await visit(t, { permissions: ['clipboard-read', 'clipboard-write'] });
  assert.match(await page.textContent('#openapi-text'), /title: "?Lending Library/);
  const yaml = apib.toOpenApi(LIBRARY, { format: 'yaml' });
  assert.deepEqual(await downloaded(page, '#openapi-download'), { name: 'library.openapi.yaml', text: yaml });

  await page.check('[name=openapi-format][value=json]');
  await page.check('[name=openapi-version][value="3.0"]');
  const { name, text } = await downloaded(page, '#openapi-download');
  assert.equal(name, 'library.openapi.json');
  assert.deepEqual(JSON.parse(text), apib.toOpenApi(LIBRARY, { version: '3.0' }));
  assert.match(await page.textContent('#openapi-text'), /"openapi": "3\.0/);

  await page.click('#openapi-copy');
  await page.waitForSelector('#notice[data-kind=news]');
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), text);

  await page.check('#openapi-editable');
  const editable = JSON.parse((await downloaded(page, '#openapi-download')).text);
  assert.deepEqual(editable, apib.toOpenApi(LIBRARY, { version: '3.0', editable: true }));
});

test('a download has what was typed just before it', async (t) => {
  const page = await visit(t);
  await page.focus('#editor .cm-content');
  await press(page, 'Control+a');
  await page.keyboard.insertText('# Fresh\n');
  assert.match((await downloaded(page, '#openapi-download')).text, /title: "?Fresh/);
});

test('what OpenAPI cannot hold is listed beside it', async (t) => {
  const page = await visit(t);
  await open(page, { 'a.apib': '# A\n## GET /a\n\n## LINK /b\n+ Response 204\n' });
  await page.click('#loss-count');
  assert.match(await page.textContent('#loss-list'), /^4:.*LINK.*not-in-openapi$/);
});

test('API Elements follow the dialect and the options', async (t) => {
  const page = await visit(t);
  await showTab(page, 'API Elements');
  assert.match(await page.textContent('#elements-text'), /"element": "parseResult"/);
  const result = async () => JSON.parse((await downloaded(page, '#elements-download')).text);
  assert.deepEqual(await result(), apib.parseSync(LIBRARY));
  await page.check('#source-maps');
  await page.selectOption('#dialect', 'crafter');
  assert.deepEqual(await result(), apib.parseSync(LIBRARY, { dialect: 'crafter', generateSourceMap: true }));
});

test('the outline and the editor lead to each other', async (t) => {
  const page = await visit(t);
  await open(page, { 'a.apib': '# A\n# Group G\n## R [/r]\n### Read [GET]\nAll of it.\n\n+ Response 204\n\n# Data Structures\n## T\n' });
  await showTab(page, 'Outline');
  assert.deepEqual(await cells(page, '#outline-rows [role=row]'), [
    ['group', 'G', '', ''],
    ['resource', 'R', '/r', ''],
    ['GET', 'Read', '/r', 'All of it.'],
    ['response', '204', '', ''],
    ['type', 'T', '0 uses', ''],
  ]);
  await page.click('#outline-rows .kind-action');
  assert.deepEqual([await page.textContent('#cursor'), await focused(page)], ['4:5', 'Blueprint']);
  await press(page, 'Control+End');
  assert.equal(await page.textContent('#outline-rows [aria-selected=true] .name'), 'T');
});

test('the token table has every column, and a colour for each lexer', async (t) => {
  const page = await visit(t, { viewport: { width: 1280, height: 1600 } });
  const text = '# GET /a\n+ Response 200 (application/json)\n\n        [1]\n\n# Data Structures\n## B\n+ c\n';
  await open(page, { 'a.apib': text });
  await showTab(page, 'Tokens');
  const [head, ...rows] = await cells(page, '#token-rows [role=row]');
  const expected = apib.tokens(text, { layout: 'objects' }).map((token, index) => ({ ...token, index }));
  assert.deepEqual(rows, expected.map((token) => head.map((column) => String(token[column]))));
  const colours = await page.$$eval('#token-rows .window > *', (all) => all.map((row) => getComputedStyle(row).color));
  assert.equal(new Set(colours).size, 5);
  assert.equal(new Set(colours.map((colour, row) => colour + expected[row].lexer)).size, 5);

  await page.click('#token-rows [role=gridcell]:text-is("application/json")');
  assert.equal(await page.evaluate(() => getSelection().toString()), 'application/json');
});

test('a table too tall for the browser still reaches its last row', async (t) => {
  const page = await visit(t);
  const numbers = `        ${'1,'.repeat(40)}\n`.repeat(4000);
  await open(page, { 'a.apib': `# GET /a\n+ Response 200 (application/json)\n\n        [\n${numbers}        2]\n` });
  await showTab(page, 'Tokens');
  await page.focus('#token-rows');
  await press(page, 'End');
  const last = page.locator('#token-rows [aria-selected=true]');
  assert.equal(await last.getAttribute('aria-rowindex'), await page.getAttribute('#token-rows', 'aria-rowcount'));
  assert.ok(Number(await last.getAttribute('aria-rowindex')) > 320_000);
  const { y, height } = await last.boundingBox();
  assert.ok(Math.abs(y + height - 800) < 3, `the row ends at ${y + height}`);
});

test('markup in a description, a name or a message stays text', async (t) => {
  const page = await visit(t);
  const markup = '<img class=intruder src=x onerror=document.title=1></script><b class=intruder>';
  const name = '<b class=intruder>.apib';
  await open(page, { [name]: `# A\n# Group G\nSee ${markup}\n\n# Data Structures\n## B (<i class=intruder>)\n` });
  assert.equal(await page.textContent('#file-name'), name);
  assert.ok((await page.textContent('#problem-list')).includes('<i class=intruder>'));
  await page.hover('.cm-lint-marker-error');
  assert.ok((await page.textContent('.cm-tooltip-lint')).includes('<i class=intruder>'));
  for (const tab of ['OpenAPI', 'API Elements', 'Outline', 'Tokens']) {
    await showTab(page, tab);
    await page.getByRole('tabpanel').getByText(markup).first().waitFor();
    assert.equal(await page.locator('.intruder').count(), 0, tab);
  }
});
