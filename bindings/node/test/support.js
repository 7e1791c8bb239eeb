import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// CI copies the tests into a project that has installed the tarball, and says where the clone is.
export const ROOT = process.env.APIB_ROOT ?? fileURLToPath(new URL('../../..', import.meta.url));
export const NATIVE = process.env.APIB_COMMAND ?? join(ROOT, 'target/release/apib');
export const CORPUS = join(ROOT, 'corpus');
export const SUITES = join(ROOT, '../shared/suites');
export const NEEDS_SUITES = { skip: !existsSync(SUITES) && !process.env.CI && 'there is no ../shared' };

export function blueprintsIn(folder) {
  const entries = readdirSync(folder, { withFileTypes: true });
  const paths = entries.flatMap((entry) =>
    entry.isDirectory() ? blueprintsIn(join(folder, entry.name)) : [join(folder, entry.name)],
  );
  return paths.filter((path) => path.endsWith('.apib')).sort();
}

/** A folder with these files, for as long as the test runs. */
export function scratch(t, files) {
  const folder = mkdtempSync(join(tmpdir(), 'apib-'));
  t.after(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function run(program, args, options) {
  const all = { encoding: 'utf8', maxBuffer: 1 << 30, timeout: 120_000, ...options };
  const { error, status, stdout, stderr } = spawnSync(program, args, all);
  if (error) throw error;
  return { status, stdout, stderr };
}
