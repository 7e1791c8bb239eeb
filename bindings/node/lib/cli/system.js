// The machine, for the command line in the module. `engine/src/system.rs` has the other side.

import * as fs from 'node:fs';
import { isatty } from 'node:tty';
import { getSystemErrorMap } from 'node:util';

import { messageOf } from '../engine.js';
import { Draft } from './draft.js';
import { hostPath, hostTarget, modulePath } from './paths.js';
import { read, write } from './streams.js';

/** Where Node's words are not the system's. @type {Record<string, string>} */
const CAUSES = {
  EBUSY: 'Device or resource busy',
  EEXIST: 'File exists',
  EIO: 'Input/output error',
  EISDIR: 'Is a directory',
  ELOOP: 'Too many levels of symbolic links',
  ENAMETOOLONG: 'File name too long',
};

/** @type {Record<number, Draft>} */
const drafts = {};
let lastDraft = 0;

/** @param {fs.Stats | fs.Dirent} entry */
function kindOf(entry) {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'folder';
  return entry.isSymbolicLink() ? 'link' : 'other';
}

/** @type {import('apib-glue').System} */
export const system = {
  realPath: (path) => modulePath(fs.realpathSync.native(hostPath(path))),
  kind: (path) => kindOf(fs.lstatSync(hostPath(path))),
  list: (folder) => fs.readdirSync(hostPath(folder), { withFileTypes: true }).flatMap((one) => [one.name, kindOf(one)]),
  open: (path) => fs.openSync(hostPath(path), 'r'),
  size(descriptor) {
    const stats = fs.fstatSync(descriptor);
    return stats.isFile() ? stats.size : undefined;
  },
  read,
  write,
  close: fs.closeSync,
  createFolders: (path) => void (path && fs.mkdirSync(hostTarget(path), { recursive: true })),

  create(path) {
    const draft = new Draft(hostTarget(path));
    drafts[++lastDraft] = draft;
    return lastDraft;
  },
  replaced: (draft) => drafts[draft].replaced && modulePath(drafts[draft].replaced),
  append: (draft, bytes) => drafts[draft].append(bytes),
  sync: (draft) => drafts[draft].sync(),
  commit: (draft) => drafts[draft].commit(),
  release(number) {
    const draft = drafts[number];
    delete drafts[number];
    draft.release();
  },

  isTerminal: isatty,
  hasColour(descriptor) {
    const { NO_COLOR, CLICOLOR, CLICOLOR_FORCE, TERM } = process.env;
    if (NO_COLOR) return false;
    return Boolean(CLICOLOR_FORCE) || (isatty(descriptor) && CLICOLOR !== '0' && TERM !== 'dumb');
  },
  codeOf: (error) => String(/** @type {NodeJS.ErrnoException} */ (error).code),
  wordsOf(error) {
    const { code = '', errno = 0 } = /** @type {NodeJS.ErrnoException} */ (error);
    const words = CAUSES[code] ?? getSystemErrorMap().get(errno)?.[1];
    return words ? `${words[0].toUpperCase()}${words.slice(1)} (os error ${-errno})` : messageOf(error);
  },
};
