// One line at the foot of the page that says what has just happened.

import { byId } from './dom.js';

const SHOWN_MILLISECONDS = 6000;
const notice = byId('notice');
let timer = 0;

/** @param {string} message */
export function notify(message) {
  show(message, 'news');
  timer = window.setTimeout(dismiss, SHOWN_MILLISECONDS);
}

/**
 * It stays until it is dismissed.
 * @param {unknown} error
 */
export function complain(error) {
  show(error instanceof Error ? error.message : String(error), 'failure');
}

/**
 * @param {string} message
 * @param {string} kind
 */
function show(message, kind) {
  clearTimeout(timer);
  notice.dataset.kind = kind;
  byId('notice-text').textContent = message;
}

function dismiss() {
  delete notice.dataset.kind;
  byId('notice-text').textContent = '';
}

byId('notice-close').addEventListener('click', dismiss);
