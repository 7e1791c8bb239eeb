// The two panels that show a document: OpenAPI and API Elements.

import { json } from '@codemirror/lang-json';
import { yaml } from '@codemirror/lang-yaml';
import { foldGutter, foldKeymap, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';

import { byId } from '../dom.js';
import { commonExtensions } from '../editor/common.js';
import { download } from '../files.js';
import { complain, notify } from '../notice.js';
import { ask } from '../parser.js';
import { fillList } from '../problems.js';
import { counted, difference } from '../text.js';

/** @import { Panel, Reveal } from '../types.js' */

/** @typedef {'json' | 'yaml'} Format */
/** @typedef {() => Promise<boolean>} Settle Waits until the panel is up to date, and tells whether that worked. */

const LANGUAGES = { json: json(), yaml: yaml() };

/**
 * @param {Reveal} reveal
 * @param {Settle} settle
 * @returns {Panel}
 */
export function openApiPanel(reveal, settle) {
  const show = createOutput('openapi', 'OpenAPI document', settle);
  return {
    async update({ file, errors }) {
      const format = /** @type {Format} */ (chosen('openapi-format'));
      const version = /** @type {'3.1' | '3.0' | '3.2'} */ (chosen('openapi-version'));
      const editable = byId('openapi-editable', HTMLInputElement).checked;
      const { text, losses, lossCount } = await ask('openApi', format, version, editable);
      show(text, format, file);
      byId('incomplete').hidden = errors === 0;
      byId('losses').hidden = lossCount === 0;
      byId('loss-count').textContent = `${counted(lossCount, 'note')} on the conversion to OpenAPI ${version}`;
      fillList(byId('loss-list'), losses, lossCount, { file, reveal });
    },
  };
}

/**
 * @param {Settle} settle
 * @returns {Panel}
 */
export function elementsPanel(settle) {
  const show = createOutput('elements', 'API Elements', settle);
  return {
    async update({ file }) {
      const format = /** @type {Format} */ (chosen('elements-format'));
      show(await ask('elements', format, byId('source-maps', HTMLInputElement).checked), format, file);
    },
  };
}

/** @param {string} group */
function chosen(group) {
  return document.querySelector(`input[name=${group}]:checked`)?.getAttribute('value');
}

/**
 * A read-only view, with its buttons.
 * @param {string} id
 * @param {string} label
 * @param {Settle} settle
 */
function createOutput(id, label, settle) {
  const language = new Compartment();
  const extensions = [
    commonExtensions(label),
    EditorState.readOnly.of(true),
    // A phone then shows no keyboard.
    EditorView.contentAttributes.of({ inputmode: 'none' }),
    foldGutter(),
    keymap.of(foldKeymap),
    syntaxHighlighting(classHighlighter),
    language.of([]),
  ];
  const view = new EditorView({ parent: byId(`${id}-text`), extensions });
  let shown = { text: '', format: '', name: '' };

  byId(`${id}-download`).addEventListener('click', async () => {
    if (await settle()) download(shown.name, shown.text);
  });
  byId(`${id}-copy`).addEventListener('click', async () => {
    try {
      if (!(await settle())) return;
      await navigator.clipboard.writeText(shown.text);
      notify(`Copied the ${label}.`);
    } catch {
      complain('The browser does not let this page copy. Download the file instead.');
    }
  });

  /**
   * @param {string} text
   * @param {Format} format
   * @param {string} file The blueprint's name.
   */
  return function show(text, format, file) {
    const effects = format === shown.format ? [] : language.reconfigure(LANGUAGES[format]);
    view.dispatch({ changes: difference(shown.text, text), effects });
    shown = { text, format, name: `${file.replace(/\.[^.]*$/, '')}.${id}.${format}` };
  };
}
