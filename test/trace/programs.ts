/** The programs that the tests of traces share. */

export const orderedLoop = (schedule) => `
  INTEGER I
  C$OMP PARALLEL DO ORDERED SCHEDULE(${schedule})
  DO I = 10, 120, 10
    CALL SLEEP(1)
    C$OMP ORDERED
    PRINT '(A,I4)', 'row', I
    C$OMP END ORDERED
  END DO
  END`;

export const LOCK_KEPT = `
  INTEGER*8 DOOR
  CALL OMP_INIT_LOCK(DOOR)
  CALL OMP_SET_LOCK(DOOR)
  PRINT *, 'before'
  C$OMP PARALLEL NUM_THREADS(2)
  C$OMP BARRIER
  CALL OMP_SET_LOCK(DOOR)
  C$OMP END PARALLEL
  END`;

export const manyIterations = (count) => `
  INTEGER I, N
  N = 0
  C$OMP PARALLEL DO REDUCTION(+:N) NUM_THREADS(2)
  DO I = 1, ${count}
    N = N + 1
  END DO
  PRINT *, N
  END`;

export const MARKUP = '</script><img src=x onerror=alert(1)><!--<script>';

/** Bytes: markup, U+2028, a right-to-left override, and a byte that is not UTF-8. */
export const AWKWARD_SOURCE = Buffer.concat([
  Buffer.from(`C     ${MARKUP}\n      PRINT '(A)', '${MARKUP}'\n`),
  Buffer.from(`      PRINT '(A)', 'a\u2028b\u202ec'\n      PRINT '(A)', 'caf`),
  Buffer.from([0xe9]),
  Buffer.from(`'\n      END\n`),
]);
