// Finds the `apib` command, and makes sure that it can serve. The message of each error is for the user.

import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';

const INSTALL = 'Install it with cargo or pip, or set apib.path.';
/** How `apib lsp` ends when its input does, without a shutdown request. */
const NO_SHUTDOWN = 1;
const PATIENCE_MILLISECONDS = 30_000;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function withExtensions(path: string): string[] {
  return process.platform === 'win32' ? [`${path}.exe`, path] : [path];
}

/** The absolute path for the setting `apib.path`. `folder` is the first workspace folder. */
export function findCommand(setting: string, folder: string | undefined): string {
  const written = setting.trim() || 'apib';
  const path = written.replace(/^\$\{workspaceFolder\}/, '.').replace(/^~(?=[\\/])/, homedir);
  if (basename(path) === path) {
    // The system's own search would also try the working directory on Windows, which a workspace controls.
    const folders = (process.env.PATH ?? '').split(delimiter).filter((one) => isAbsolute(one));
    const found = folders.flatMap((one) => withExtensions(join(one, path))).find(isFile);
    if (!found) throw new Error(`The command '${written}' is not on the PATH. ${INSTALL}`);
    return found;
  }
  if (!folder && !isAbsolute(path)) {
    throw new Error(`apib.path is '${written}', which needs a workspace folder. Open one, or give a whole path.`);
  }
  const whole = resolve(folder ?? '', path);
  const found = withExtensions(whole).find(isFile);
  if (!found) throw new Error(`There is no command at ${whole}. ${INSTALL}`);
  return found;
}

/** Starts the server with no input. The client would only say that it has crashed, and not why. */
export function tryServer(command: string, args: string[], cwd: string | undefined): Promise<void> {
  return new Promise((accept, reject) => {
    const child = execFile(command, args, { cwd, timeout: PATIENCE_MILLISECONDS }, (error, _, stderr) => {
      if (!error || (error.code === NO_SHUTDOWN && !stderr)) return accept();
      const cause = stderr.trim().split('\n')[0] || error.message;
      reject(new Error(`${command} cannot start the language server: ${cause}`));
    });
    child.stdin?.end();
  });
}
