// `npx apib`: the native command line, run in the module.

import '../node-module.js';

import { messageOf, runCommand } from '../engine.js';
import { moduleWord } from './paths.js';
import { system } from './system.js';

const FAILED = 2;

try {
  process.exitCode = runCommand(['apib', ...process.argv.slice(2).map((word) => moduleWord(word))], system);
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = FAILED;
}
