// `.ci/node` makes two projects of this folder. The tests run in the one where apib has taken the parsers' places.
// The other, which `APIB_ORIGINAL` names, is as it was installed.

import { createRequire } from 'node:module';
import { join } from 'node:path';

export const require = createRequire(import.meta.url);
export const original = createRequire(join(process.env.APIB_ORIGINAL, 'package.json'));

/** The script behind a package's command. */
export function commandOf(name) {
  const { bin } = require(`${name}/package.json`);
  return require.resolve(`${name}/${bin[name] ?? bin}`);
}

export const NOTES = `FORMAT: 1A

# Notes API

# Group Notes

## Note [/notes/{id}]

+ Parameters
    + id: 7 (number) - Which note

### Read a note [GET]

+ Response 200 (application/json)
    + Attributes (Note)

### Replace a note [PUT]

+ Request (application/json)
    + Attributes (Note)

+ Response 204

# Data Structures

## Note
+ id: 7 (number, required)
+ title: Buy milk (required)
`;

export const UNTIDY = NOTES.replaceAll('    ', '\t').replaceAll('\n', '\r\n');
