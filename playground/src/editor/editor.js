import { history, historyKeymap, indentLess, indentMore, isolateHistory } from '@codemirror/commands';
import { indentUnit } from '@codemirror/language';
import { lintGutter, nextDiagnostic, previousDiagnostic } from '@codemirror/lint';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, placeholder } from '@codemirror/view';

import { difference } from '../text.js';
import { colours } from './colours.js';
import { commonExtensions } from './common.js';
import { fixAtCursor } from './lint.js';
import { reading } from './reading.js';

/** @import { Span } from '../types.js' */

const REVEAL = 'select.reveal';

/**
 * @param {HTMLElement} parent
 * @param {string} doc
 * @param {{onChange: () => void, onCursor: (byUser: boolean) => void}} listeners
 */
export function createEditor(parent, doc, { onChange, onCursor }) {
  const keys = [
    { key: 'Tab', run: indentMore, shift: indentLess },
    { key: 'F8', run: nextDiagnostic, shift: previousDiagnostic },
    { key: 'Mod-.', run: fixAtCursor },
  ];
  const extensions = [
    keymap.of([...keys, ...historyKeymap]),
    commonExtensions('Blueprint'),
    EditorView.contentAttributes.of({ 'aria-describedby': 'editor-keys' }),
    EditorView.lineWrapping,
    history(),
    indentUnit.of('    '),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    placeholder('Type or paste a blueprint, or drop a file here.'),
    lintGutter(),
    reading,
    colours,
    // The page opens a dropped file. The editor would insert it.
    EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes('Files') }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged) onChange();
      if (update.docChanged || update.selectionSet) onCursor(!update.transactions.some((one) => one.isUserEvent(REVEAL)));
    }),
  ];
  return new EditorView({ parent, doc, extensions });
}

/**
 * Another blueprint, as one step that can be undone.
 * @param {EditorView} view
 * @param {string} text
 */
export function replaceText(view, text) {
  view.dispatch({
    changes: { from: 0, to: view.state.doc.length, insert: text },
    selection: { anchor: 0 },
    scrollIntoView: true,
    annotations: isolateHistory.of('full'),
  });
}

/**
 * A new state of the same blueprint, as one step that can be undone.
 * @param {EditorView} view
 * @param {string} text
 */
export function reviseText(view, text) {
  view.dispatch({ changes: difference(view.state.doc.toString(), text), annotations: isolateHistory.of('full') });
}

/**
 * @param {EditorView} view
 * @param {Span} span In the text that was analysed last.
 */
export function select(view, { from, to }) {
  const since = view.state.field(reading)?.since;
  if (!since || to > since.length) return;
  const head = since.mapPos(from);
  view.dispatch({
    selection: { anchor: since.mapPos(to), head },
    effects: EditorView.scrollIntoView(head, { y: 'center' }),
    userEvent: REVEAL,
  });
}
