import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, before } from 'node:test';

import { PAGE_URL, launch, settled } from '../scripts/browser.js';

export { default as apib } from '../../bindings/node/dist/node.js';
export { settled };

export const corpus = (name) => readFileSync(new URL(`../../corpus/${name}`, import.meta.url), 'utf8');

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

/** Opens the page. The test fails if the page logs an error or asks for anything but itself. */
export async function visit(t, { url = PAGE_URL, prepare, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('request', (request) => {
    if (request.url() !== url && !/^(blob|data):/.test(request.url())) faults.push(request.url());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(url);
  await settled(page);
  return Object.assign(page, { faults });
}

/** Chooses files in the dialog, and gives what the page says to that. */
export async function open(page, files) {
  if (await page.isVisible('#notice-close')) await page.click('#notice-close');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.click('#open')]);
  const entries = Object.entries(files);
  await chooser.setFiles(entries.map(([name, content]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(content) })));
  const notice = await page.textContent('#notice[data-kind] #notice-text');
  await settled(page);
  return notice;
}

export async function downloaded(page, selector) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(selector)]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

export const source = async (page) => (await downloaded(page, '#save')).text;

export async function showTab(page, name) {
  await page.getByRole('tab', { name }).click();
  await settled(page);
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

/** The cells of the rows that a selector finds. */
export const cells = (page, selector) =>
  page.$$eval(selector, (rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));

export const focused = (page) =>
  page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel || document.activeElement.name);
