// The package in Node.

import './node-module.js';

import { asynchronous, parseSync, validateSync } from './drafter.js';
import * as project from './project.js';
import * as tools from './tools.js';

/** Only a browser has to wait for the module. */
async function init() {}

export default { init, ...asynchronous(init), parseSync, validateSync, ...tools, ...project };
