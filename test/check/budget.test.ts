/** A check that is stopped says so, and one that has many races to report is not held up by them. */

import { checkFortran } from './support.js';

describe('a check that is stopped after its first run', () => {
  // The observed runs show two races, and only relaxed memory shows their cause.
  const HIDDEN_SPIN = `INCLUDE 'omp_lib.h'
    C$OMP PARALLEL NUM_THREADS(2)
    IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
      D = 42
      C$OMP FLUSH
      K = 1
      C$OMP FLUSH
    ELSE
      CALL AWAIT(K)
      C$OMP FLUSH
      X = D
    END IF
    C$OMP END PARALLEL
    END
    SUBROUTINE AWAIT(K)
    DO WHILE (M .EQ. 0)
      CALL PEEK(K, M)
    END DO
    END
    SUBROUTINE PEEK(K, M)
    M = K
    END`;

  /** The budget runs out at a given call of `onProgress`: the clock then jumps by an hour. */
  async function checkUntil(lastTick) {
    const now = performance.now.bind(performance);
    let ticks = 0;
    performance.now = () => now() + (ticks >= lastTick ? 3_600_000 : 0);
    try {
      const result = await checkFortran(HIDDEN_SPIN, { timeout: 600, onProgress: () => ticks++ });
      return { ...result, ticks };
    } finally {
      delete performance.now;
    }
  }

  test('is partial, or else has the verdict of the whole check', async () => {
    const whole = await checkUntil(Infinity);
    expect(whole).toMatchObject({ diagnostics: [{ code: 'missing-flush' }], partial: false });
    const stopped = [];
    for (const share of [0.3, 0.6, 0.9]) stopped.push(await checkUntil(share * whole.ticks));
    for (const { partial, diagnostics, coverage } of stopped) {
      if (!partial) expect([diagnostics, coverage]).toEqual([whole.diagnostics, whole.coverage]);
    }
    expect(stopped.some(({ partial, coverage }) => partial && coverage.schedules > 1)).toBe(true);
  }, 180_000);
});

describe('one forgotten PRIVATE in a long loop', () => {
  const loop = (pairs) => `REAL A(8), B(8)
    10 CONTINUE
    C$OMP PARALLEL DO
    DO I = 1, 8
    ${Array.from({ length: pairs }, (_, k) => `T = A(I) + ${k}\nB(I) = B(I) + T`).join('\n')}
    END DO`;

  test('is one report, which counts the lines that it does not show', async () => {
    const { diagnostics, partial } = await checkFortran(`${loop(50)}\nPRINT *, B\nEND`);
    expect(diagnostics).toMatchObject([{ code: 'data-race', help: 'add PRIVATE(T)' }]);
    expect(diagnostics[0].related.at(-1).message).toMatch(/races on 9\d more lines$/);
    expect(partial).toBe(false);
  });

  test('does not keep Ctrl-C from ending the check', async () => {
    const abort = new AbortController();
    const onProgress = ({ seconds }) => seconds > 1 && abort.abort();
    const options = { signal: abort.signal, onProgress };
    const result = await checkFortran(`${loop(200)}\nGO TO 10\nEND`, options);
    expect(result).toMatchObject({ partial: true, exitCode: 130 });
    expect(result.diagnostics.length).toBeLessThanOrEqual(1);
  });
});
