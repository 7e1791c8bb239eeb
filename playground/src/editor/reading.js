// The worker's last analysis, with what has been typed since.

import { StateEffect, StateField } from '@codemirror/state';

/** @import { ChangeDesc, StateEffectType, Text } from '@codemirror/state' */
/** @import { Analysis } from '../types.js' */

/** @typedef {{analysis: Analysis, doc: Text, since: ChangeDesc}} Reading */

/** @type {StateEffectType<Analysis>} */
export const setAnalysis = StateEffect.define();

export const reading = StateField.define({
  create: () => /** @type {Reading | null} */ (null),
  update(last, transaction) {
    for (const effect of transaction.effects) {
      if (effect.is(setAnalysis)) {
        return { analysis: effect.value, doc: transaction.newDoc, since: transaction.changes.desc };
      }
    }
    if (!last || !transaction.docChanged) return last;
    return { ...last, since: last.since.composeDesc(transaction.changes.desc) };
  },
});
