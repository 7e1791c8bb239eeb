// Joins the editor, the worker and the results.

import { byId } from './dom.js';
import { createEditor, replaceText, reviseText, select } from './editor/editor.js';
import { applyFix, showAnalysis } from './editor/lint.js';
import { reading } from './editor/reading.js';
import { EXAMPLES } from './examples.js';
import { download, listenForFiles, readFiles } from './files.js';
import { currentPanel, setUpLayout, showPane } from './layout.js';
import { complain, notify } from './notice.js';
import { ask } from './parser.js';
import { showProblems } from './problems.js';
import { Refresher } from './refresher.js';
import { outlinePanel } from './results/outline.js';
import { elementsPanel, openApiPanel } from './results/output.js';
import { tokensPanel } from './results/tokens.js';
import { keep, recall } from './storage.js';
import { counted } from './text.js';

/** @import { Diagnostic } from 'apib' */
/** @import { Analysis, Blueprint, Dialect, Panel, Reveal } from './types.js' */

/** @typedef {{name: string, text: string, dialect?: Dialect, parts?: Iterable<[string, string]>}} Opened */

const dialect = byId('dialect', HTMLSelectElement);
const examples = byId('examples', HTMLSelectElement);
const refresher = new Refresher(refresh, byId('panes'));

/** @type {Opened} */
const first = recall('draft') ?? EXAMPLES[0];
/** What the editor does not hold. It has only LF, for one. */
let file = { name: '', lineEnd: '\n', parts: new Map() };
/** Counts the changes to all that the parser is given. */
let revision = 0;
/** @type {{revision: number, analysis: Analysis} | undefined} */
let latest;

const editor = createEditor(byId('editor'), first.text, {
  onChange() {
    revision++;
    refresher.soon();
  },
  onCursor(byUser) {
    const { head } = editor.state.selection.main;
    const line = editor.state.doc.lineAt(head);
    byId('cursor').textContent = `${line.number}:${head - line.from + 1}`;
    if (byUser) followCursor();
  },
});

/** @type {Reveal} */
function reveal(span, focus) {
  if (focus) showPane('source');
  select(editor, span);
  if (focus) editor.focus();
}

/** @type {Record<string, Panel>} */
const panels = {
  openapi: openApiPanel(reveal, () => refresher.now()),
  elements: elementsPanel(() => refresher.now()),
  outline: outlinePanel(reveal),
  tokens: tokensPanel(reveal, () => editor.state.field(reading)?.doc ?? editor.state.doc),
};

/** @returns {Blueprint} */
function blueprint() {
  const { name, parts } = file;
  return { name, parts, text: editor.state.doc.toString(), dialect: /** @type {Dialect} */ (dialect.value) };
}

async function refresh() {
  if (latest?.revision !== revision) {
    const asked = revision;
    const analysis = await ask('read', blueprint());
    // Whatever changed it has asked for another refresh.
    if (asked !== revision) return;
    latest = { revision, analysis };
    showAnalysis(editor, analysis);
    showProblems(analysis, { reveal, fix: fixOne });
  }
  await panels[currentPanel()].update(latest.analysis);
  followCursor();
}

function followCursor() {
  if (latest?.revision === revision) panels[currentPanel()].follow?.(editor.state.selection.main.head);
}

function readAgain() {
  revision++;
  refresher.now();
}

/** @param {Opened} opened */
function adopt({ name, text, parts = [], dialect: named }) {
  file = { name, lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n', parts: new Map(parts) };
  if (named) dialect.value = named;
  byId('file-name').textContent = name;
  byId('bundle').hidden = file.parts.size === 0;
  document.title = `${name} · apib playground`;
  showPane('source');
  readAgain();
}

/** @param {File[]} files */
async function openFiles(files) {
  const { texts, guessed } = await readFiles(files);
  const name = texts.size === 1 ? files[0].name : await ask('entryOf', texts);
  const text = texts.get(name) ?? '';
  texts.delete(name);
  replaceText(editor, text);
  adopt({ name, text, parts: texts });
  const others = texts.size > 0 ? `, with ${counted(texts.size, 'file')} for its imports` : '';
  const guess = guessed.length > 0 ? ` Not UTF-8, and read as Windows-1252: ${guessed.join(', ')}.` : '';
  notify(`Opened ${name}${others}.${guess}`);
}

/** @param {Diagnostic} problem */
function fixOne(problem) {
  applyFix(editor, problem);
  // The button is about to go.
  editor.focus();
}

async function fixAll() {
  const asked = revision;
  const before = blueprint();
  const fixed = await ask('fix', before);
  if (asked !== revision) {
    notify('The text has changed meanwhile. Try again.');
  } else if (fixed === before.text) {
    notify('None of these fixes is sure to keep the meaning. Try them one by one.');
  } else {
    reviseText(editor, fixed);
    editor.focus();
    notify('Applied the safe fixes. Undo takes them back.');
  }
}

function textAsFile() {
  return editor.state.doc.sliceString(0, undefined, file.lineEnd);
}

async function downloadBundle() {
  download(`${file.name.replace(/\.[^.]*$/, '')}.bundle.apib`, await ask('bundle', blueprint()));
}

function keepDraft() {
  keep('draft', { name: file.name, text: textAsFile(), dialect: dialect.value, parts: [...file.parts] });
}

examples.append(...EXAMPLES.map(({ title }) => new Option(title)));
examples.addEventListener('change', () => {
  const example = EXAMPLES.find(({ title }) => title === examples.value);
  if (!example) return;
  replaceText(editor, example.text);
  adopt({ dialect: 'standard', ...example });
});
// The list shows its choice while the arrow keys move through it. After that, any example can be chosen again.
examples.addEventListener('blur', () => (examples.selectedIndex = 0));
dialect.addEventListener('change', readAgain);
byId('results').addEventListener('change', ({ target }) => {
  if (target instanceof Element && target.closest('.bar')) refresher.now();
});
byId('fix-all').addEventListener('click', () => fixAll().catch(complain));
byId('save').addEventListener('click', () => download(file.name, textAsFile()));
byId('bundle').addEventListener('click', () => downloadBundle().catch(complain));
window.addEventListener('pagehide', keepDraft);
listenForFiles((files) => openFiles(files).catch(complain));
setUpLayout(() => refresher.now());
adopt(first);
