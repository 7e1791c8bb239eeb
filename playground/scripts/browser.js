// Starts the Chromium that CHROMIUM names, or the one on the PATH, for the tests and the benchmark.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { chromium } from 'playwright-core';

export const PAGE_URL = new URL('../dist/index.html', import.meta.url).href;

export function launch() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  const executablePath = process.env.CHROMIUM || onPath;
  if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its path.');
  // Playwright itself turns off the browser's background traffic.
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/**
 * Waits until the page shows the results for its text.
 * @param {import('playwright-core').Page} page
 */
export function settled(page) {
  return page.waitForSelector('main[aria-busy=false]');
}
