/** What the stepper shows, from the steps of real runs. */

import { run } from '../../dist/index.js';
import { stateAfter } from '../../src/playground/step-state.js';
import { fortran } from '../support/ompf.js';

/** Yields the state just after the first step whose sentence matches. */
async function recorded(text, options) {
  const result = await run({
    source: fortran(text),
    env: {},
    threads: 2,
    schedule: '',
    steps: true,
    ...options,
  });
  return (sentence) => {
    const index = result.steps.findIndex((step) => sentence.test(step.text));
    expect(index).toBeGreaterThanOrEqual(0);
    return stateAfter(result.steps, index + 1, options?.memory === 'relaxed');
  };
}

const viewsOf = ({ shared }, name) => {
  const { memory, views } = shared.find((value) => value.name === name);
  return [
    memory,
    ...[0, 1].map((id) => views.get(id)).map((it) => it && `${it.value} ${it.state}`),
  ];
};

test('a flush moves what it lists, under any name, and nothing else', async () => {
  const after = await recorded(
    `INTEGER OMP_GET_THREAD_NUM
    M = 0
    N = 0
    C$OMP PARALLEL
    IF (OMP_GET_THREAD_NUM() .EQ. 0) THEN
      M = 1
      N = 2
      CALL SEND(N)
    END IF
    C$OMP END PARALLEL
    END
    SUBROUTINE SEND(K)
    C$OMP FLUSH(K)
    END`,
    { memory: 'relaxed' },
  );
  expect(viewsOf(after(/writes N = 2/), 'N')).toEqual(['0', '2 unflushed', undefined]);
  expect(viewsOf(after(/flushes K/), 'N')).toEqual(['2', '2 current', undefined]);
  expect(viewsOf(after(/flushes K/), 'M')).toEqual(['0', '1 unflushed', undefined]);
  expect(viewsOf(after(/after the region/), 'M')[0]).toBe('1');
});

test('a thread that cannot enter CRITICAL is in its queue, and the barrier counts arrivals', async () => {
  const after = await recorded(`N = 0
    C$OMP PARALLEL
    C$OMP CRITICAL (TALLY)
    N = N + 1
    C$OMP END CRITICAL (TALLY)
    C$OMP END PARALLEL
    END`);
  expect(after(/reads N = 0/).guards).toMatchObject([
    { title: 'CRITICAL (TALLY)', holder: { thread: 0 }, waiting: [{ thread: 1 }] },
  ]);
  expect(after(/thread 0 ends/)).toMatchObject({ arrived: [0], guards: [{ waiting: [] }] });
  expect(viewsOf(after(/writes N = 2/), 'N')).toEqual(['2', '1 stale', '2 current']);
});

test('a private copy is still private in a routine that is given it', async () => {
  const after = await recorded(`C$OMP PARALLEL PRIVATE(K)
    K = 1
    CALL RAISE(K)
    C$OMP END PARALLEL
    END
    SUBROUTINE RAISE(L)
    L = L + 1
    END`);
  const state = after(/writes L = 2/);
  expect(state.shared).toEqual([]);
  expect(state.private.map(({ name, copies }) => [name, copies.get(0).value])).toEqual([
    ['K', '2'],
  ]);
});
