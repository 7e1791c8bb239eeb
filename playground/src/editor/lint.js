// Underlines the problems, and applies their fixes.

import { isolateHistory } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';

import { notify } from '../notice.js';
import { reading, setAnalysis } from './reading.js';

/** @import { EditorView } from '@codemirror/view' */
/** @import { Diagnostic } from 'apib' */
/** @import { Analysis } from '../types.js' */

/**
 * @param {EditorView} view Its text is the one that was analysed.
 * @param {Analysis} analysis
 */
export function showAnalysis(view, analysis) {
  const marks = analysis.problems
    .filter((problem) => problem.file === analysis.file)
    .map((problem) => ({
      from: problem.start.offset,
      to: problem.end.offset,
      severity: problem.severity,
      source: problem.rule,
      message: `${problem.message}\n${adviceFor(problem)}`,
      actions: canFix(problem, analysis.file) ? [{ name: 'Fix', apply: () => applyFix(view, problem) }] : [],
    }));
  view.dispatch({ effects: setAnalysis.of(analysis) }, setDiagnostics(view.state, marks));
}

/** @param {Diagnostic} problem */
export function adviceFor(problem) {
  return problem.suggestion === null ? problem.help : `did you mean '${problem.suggestion}'?`;
}

/**
 * @param {Diagnostic} problem
 * @param {string} file
 */
export function canFix(problem, file) {
  return problem.fix?.every((edit) => edit.file === file) ?? false;
}

/**
 * @param {EditorView} view
 * @param {Diagnostic} problem
 */
export function applyFix(view, problem) {
  const last = view.state.field(reading);
  const edits = problem.fix ?? [];
  const offsets = [problem, ...edits].flatMap(({ start, end }) => [start.offset, end.offset]);
  const first = offsets.reduce((one, other) => Math.min(one, other));
  const end = offsets.reduce((one, other) => Math.max(one, other));
  if (!last?.analysis.problems.includes(problem) || last.since.touchesRange(first, end)) {
    notify('The text has changed there. Try again when it has been checked.');
    return;
  }
  const changes = edits.map(({ start, end, text }) => ({
    from: last.since.mapPos(start.offset),
    to: last.since.mapPos(end.offset),
    insert: text,
  }));
  const selection = { anchor: last.since.mapPos(first) };
  view.dispatch({ changes, selection, scrollIntoView: true, annotations: isolateHistory.of('full') });
}

/**
 * Applies the first fix for a problem on the cursor's line.
 * @param {EditorView} view
 */
export function fixAtCursor(view) {
  const last = view.state.field(reading);
  if (!last) return false;
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const problem = last.analysis.problems.find(
    (one) =>
      canFix(one, last.analysis.file) &&
      last.since.mapPos(one.start.offset) <= line.to &&
      last.since.mapPos(one.end.offset) >= line.from,
  );
  if (problem) applyFix(view, problem);
  else notify('Nothing on this line has a safe fix.');
  return true;
}
