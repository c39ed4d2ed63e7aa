/** Takes the ORDERED gate across 2^32. While the program reads, the test skips the iterations before. */

import { ControlArea, LINE } from '../../src/runtime/layout.js';
import { Gate, turnAt } from '../../src/threads/ordered-gate.js';
import { WorkRecord } from '../../src/threads/work-record.js';
import { fortran } from '../support/ompf.js';
import { supervised } from '../support/supervised.js';

const [CHUNK, MARGIN] = [8, 96];

// Thread 0 reads when it has passed the first chunk's turn on. The others start after that.
const source = fortran(`USE OMP_LIB
  INTEGER*8 I
  INTEGER(OMP_LOCK_KIND) L
  CALL OMP_INIT_LOCK(L)
  C$OMP PARALLEL NUM_THREADS(3)
  IF (OMP_GET_THREAD_NUM() .EQ. 0) CALL OMP_SET_LOCK(L)
  C$OMP BARRIER
  IF (OMP_GET_THREAD_NUM() .GT. 0) THEN
    CALL OMP_SET_LOCK(L)
    CALL OMP_UNSET_LOCK(L)
  END IF
  C$OMP DO ORDERED SCHEDULE(DYNAMIC, ${CHUNK})
  DO I = 0, 2_8**32 + ${MARGIN - 1}
    C$OMP ORDERED
    IF (I .GE. ${CHUNK}) PRINT '(I0)', I
    C$OMP END ORDERED
    IF (I .EQ. ${CHUNK - 1}) THEN
      READ *, K
      CALL OMP_UNSET_LOCK(L)
    END IF
  END DO
  C$OMP END PARALLEL
  END`);

function skipTo(words, iteration) {
  let record = ControlArea.records.start;
  const isLoop = () =>
    words[record + WorkRecord.claimed] === 1 && turnAt(words, record + WorkRecord.gate) === CHUNK;
  while (!isLoop()) record += LINE;
  const gate = record + WorkRecord.gate;
  words[record + WorkRecord.claimed] = iteration / CHUNK;
  new BigInt64Array(words.buffer, 4 * (gate + Gate.turn), 1)[0] = BigInt(iteration);
  // The count of moves wraps on the way too.
  words[gate + Gate.moves] = -5;
}

test.each([{ engine: 'tree' }, { engine: 'wasm' }, { seed: 1 }])(
  'blocks stay in order with %j',
  async (options) => {
    const first = 2 ** 32 - MARGIN;
    let onTick;
    const words = new Promise((resolve) => (onTick = resolve));
    const read = async () => {
      skipTo(await words, first);
      return Buffer.from('1\n');
    };
    const { stdout, exitCode } = await supervised({ source, ...options }, { onTick }, read);
    const expected = Array.from({ length: 2 * MARGIN }, (_, i) => `${first + i}\n`).join('');
    expect([stdout, exitCode]).toEqual([expected, 0]);
  },
);
