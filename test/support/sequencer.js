/** Jest takes a short file for a quick one, but those that run whole folders of cases are short. */

import { readFileSync } from 'node:fs';
import Sequencer from '@jest/test-sequencer';

const runsCases = ({ path }) => /\bcasesIn\(|\bseeds\(|'programs'/.test(readFileSync(path, 'utf8'));

/** They go first, so that neither process is left with a long one at the end. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => runsCases(b) - runsCases(a));
  }
}
