import messages from '../../corpus/extensions/messages.apib';
import library from '../../corpus/library.apib';
import parcels from '../../corpus/parcels.apib';
import payments from '../../corpus/payments.apib';
import untidy from '../../corpus/untidy.apib';
import weather from '../../corpus/weather.apib';

/** @import { Dialect } from './types.js' */

/** @type {{title: string, name: string, text: string, dialect?: Dialect}[]} */
export const EXAMPLES = [
  { title: 'A small API', name: 'library.apib', text: library },
  { title: 'Mistakes to fix', name: 'untidy.apib', text: untidy },
  { title: 'Types and inheritance', name: 'payments.apib', text: payments },
  { title: 'Models and schemas', name: 'parcels.apib', text: parcels },
  { title: 'URIs and parameters', name: 'weather.apib', text: weather },
  { title: 'Crafter’s messages', name: 'messages.apib', text: messages, dialect: 'crafter' },
  { title: 'An empty file', name: 'api.apib', text: '' },
];
