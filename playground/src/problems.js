// Lists of diagnostics: the one under the editor, and that of what OpenAPI cannot hold.

import { button, byId, element } from './dom.js';
import { adviceFor, canFix } from './editor/lint.js';
import { counted } from './text.js';

/** @import { Diagnostic } from 'apib' */
/** @import { Analysis, Reveal } from './types.js' */

/** @typedef {{file: string, reveal: Reveal, fix?: (problem: Diagnostic) => void}} Context */

/** The rows that are added at a time. */
const PAGE = 50;

/**
 * @param {Analysis} analysis
 * @param {Omit<Context, 'file'>} actions
 */
export function showProblems({ problems, errors, warnings, fixable, file, milliseconds }, actions) {
  const counts = [errors > 0 && counted(errors, 'error'), warnings > 0 && counted(warnings, 'warning')];
  const summary = counts.filter(Boolean).join(', ') || 'No problems';
  // A screen reader speaks whenever this is set.
  if (byId('summary').textContent !== summary) byId('summary').textContent = summary;
  byId('problems').dataset.worst = errors > 0 ? 'error' : warnings > 0 ? 'warning' : 'none';
  byId('timing').textContent = `checked in ${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`;
  byId('fix-all').hidden = !fixable;
  fillList(byId('problem-list'), problems, errors + warnings, { file, ...actions });
}

/**
 * @param {HTMLElement} list
 * @param {Diagnostic[]} problems
 * @param {number} total Also counts those that the worker has left out.
 * @param {Context} context
 */
export function fillList(list, problems, total, context) {
  /** @param {number} start */
  function rowsFrom(start) {
    const rows = problems.slice(start, start + PAGE).map((problem) => row(problem, context));
    const shown = start + rows.length;
    if (shown === total) return rows;
    const last = element('li', { class: 'more' });
    function showMore() {
      const more = rowsFrom(shown);
      last.replaceWith(...more);
      more[0].querySelector('button')?.focus();
    }
    if (shown < problems.length) last.append(button({}, showMore, `Show more of the other ${total - shown}`));
    else last.append(`The other ${total - shown} appear as these are fixed.`);
    return [...rows, last];
  }
  const { scrollTop } = list;
  list.replaceChildren(...rowsFrom(0));
  list.scrollTop = scrollTop;
}

/**
 * @param {Diagnostic} problem
 * @param {Context} context
 */
function row(problem, { file, reveal, fix }) {
  const { start, end, severity, message, rule } = problem;
  const isHere = problem.file === file;
  const content = [
    element('span', { class: `sign ${severity}`, role: 'img', 'aria-label': severity }),
    element('span', { class: 'place' }, `${isHere ? '' : `${problem.file}:`}${start.line}:${start.column}`),
    element('span', { class: 'message' }, message),
    element('span', { class: 'advice' }, adviceFor(problem), ' ', element('code', {}, rule)),
  ];
  const goThere = () => reveal({ from: start.offset, to: end.offset }, true);
  const text = isHere ? button({ class: 'problem' }, goThere, ...content) : element('div', { class: 'problem' }, ...content);
  const item = element('li', {}, text);
  if (fix && canFix(problem, file)) item.append(button({ 'aria-label': `Fix line ${start.line}` }, () => fix(problem), 'Fix'));
  return item;
}
