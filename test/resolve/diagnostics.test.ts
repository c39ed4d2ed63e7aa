/** The mistakes that semantics names before the run: each at its line, and nothing besides. */

import { allDiagnostics, analyzed } from '../support/translate.js';

/** Lines end in `! CODE` where a diagnostic is due. */
function expectMarked(text, found = allDiagnostics(text)) {
  const expected = text
    .trim()
    .split('\n')
    .flatMap((line, i) => {
      const code = /! ([a-z-]+)$/.exec(line)?.[1];
      return code ? [`${i + 1} ${code}`] : [];
    });
  expect(found.map(({ line, code }) => `${line} ${code}`)).toEqual(expected);
}

test.each(
  Object.entries({
    'types and ranks': `
    CHARACTER*4 S
    LOGICAL L
    REAL A(3)
    S = 1 ! syntax
    X = L + 1 ! syntax
    IF (X) X = 1 ! syntax
    X = A(1, 2) ! syntax
    B(1) = 2 ! syntax
    X = SQRT(2) ! argument-mismatch
    I = 3000000000 ! syntax
    GO TO 10 ! syntax
    WRITE (*, 20) X ! syntax
    30 FORMAT (I3, Y) ! syntax
    END`,
    'an undeclared name, once': `
    IMPLICIT NONE
    INTEGER TOTAL
    IF (TOTL) TOTAL = 1 ! syntax
    TOTL = 'A'
    END`,
    declarations: `
    PARAMETER (M = K + 1) ! syntax
    REAL A(N) ! syntax
    COMMON /C/ P, Q
    DIMENSION R(4) ! syntax
    EQUIVALENCE (Q, R(4))
    REAL*16 WIDE ! unsupported
    A(1) = M + WIDE
    INTEGER LATE ! syntax
    END`,
    'what ompf lacks': `
    CALL SYSTEM('true') ! unsupported
    10 FORMAT (Q5, A) ! syntax
    20 FORMAT (<N>I5)
    PRINT '(F<N' // '>.2)', 1.0 ! unsupported
    CALL NOWHERE ! undefined-procedure
    END`,
    'mistakes beside a statement that cannot be read, but none that it causes': `
    IMPLICIT NONE
    INTEGER N
    PARAMETER (N = 3 ! syntax
    REAL WORK(N), TOTAL
    CHARACTER*4 NAME TITLE, ! syntax
    COMMON /SUMS/ TOTAL, ! syntax
    C$OMP THREADPRIVATE(/SUMS/)
    TITLE(1:2) = NAME
    WORK(1) = 0
    COUNT = 1 ! syntax
    IF (TOTAL .GT. ) THEN ! syntax
    10 CONTINUE
    END IF
    20 FORMAT (I3 ! syntax
    WRITE (*, 20) 1
    WRITE (*, 30) 1 ! syntax
    GO TO 10
    GO TO 40 ! syntax
    END
    SUBROUTINE S(A, ! syntax
    REAL A(*)
    A(1) = 0
    END
    SUBROUTINE T
    IMPLICIT CHARACTER*4 (A-Z ! syntax
    A = 'TEXT'
    END
    SUBROUTINE U
    CALL INNER
    CONTAINS
    SUBROUTINE INNER
    END SUBROUTINE
    END`,
    'later syntax that begins like old syntax': `
    REAL SHARED[*] ! unsupported
    PRINT *, 4_'A' ! unsupported
    END
    REAL ELEMENTAL FUNCTION F(X)
    INTENT(IN) X
    END`,
    'too much data': `
    REAL A(100000, 100000) ! limit
    A(1, 1) = 0
    END`,
    'loop variables': `
    DO I = 1, 3
    I = 2 ! loop-variable
    READ *, I ! loop-variable
    DO I = 1, 2 ! loop-variable
    END DO
    END DO
    END`,
    branches: `
    CALL S
    END
    SUBROUTINE S
    ASSIGN 20 TO K
    GO TO 10 ! illegal-branch
    C$OMP PARALLEL DO
    DO I = 1, 3
    10 IF (I .EQ. 1) CYCLE
    IF (I .EQ. 2) EXIT ! illegal-branch
    IF (I .EQ. 3) RETURN ! illegal-branch
    READ (*, *, END=20) X ! illegal-branch
    CALL T(*20) ! illegal-branch
    GO TO (10, 20) I ! illegal-branch
    IF (X) 10, 10, 20 ! illegal-branch
    GO TO K ! illegal-branch
    END DO
    20 END
    SUBROUTINE T(*)
    END`,
    nesting: `
    C$OMP PARALLEL
    C$OMP ORDERED ! ordered-binding
    C$OMP END ORDERED
    C$OMP DO
    DO I = 1, 3
    C$OMP BARRIER ! illegal-nesting
    C$OMP MASTER ! illegal-nesting
    C$OMP END MASTER
    C$OMP ORDERED ! ordered-binding
    C$OMP END ORDERED
    C$OMP PARALLEL
    C$OMP BARRIER
    C$OMP END PARALLEL
    END DO
    C$OMP CRITICAL
    C$OMP SINGLE ! illegal-nesting
    C$OMP END SINGLE
    C$OMP CRITICAL ! deadlock
    C$OMP END CRITICAL
    C$OMP END CRITICAL
    C$OMP END PARALLEL
    END`,
    'data sharing': `
    COMMON /T/ T
    C$OMP THREADPRIVATE(/T/)
    C$OMP PARALLEL PRIVATE(X) SHARED(X) ! data-scope
    C$OMP& FIRSTPRIVATE(T) ! data-scope
    C$OMP& COPYIN(Y) ! data-scope
    C$OMP& REDUCTION(.AND.:K) ! data-scope
    C$OMP DO REDUCTION(+:X) ! data-scope
    DO I = 1, 3
    END DO
    C$OMP SINGLE
    C$OMP END SINGLE COPYPRIVATE(Z) ! data-scope
    C$OMP END PARALLEL
    END
    SUBROUTINE ORPHAN
    C$OMP DO REDUCTION(+:S) ! data-scope
    DO I = 1, 3
    END DO
    END`,
    warnings: `
    EXTERNAL SHOW
    I = OMP_GET_THREAD_NUM() ! undeclared-omp-function
    I = OMP_GET_THREAD_NUM()
    C$OMP PARALLEL DO ORDERED ! unused-ordered
    DO I = 1, 3
    END DO
    C$OMP PARALLEL DO ORDERED
    DO I = 1, 3
    CALL APPLY(SHOW)
    END DO
    END
    SUBROUTINE APPLY(SUB)
    CALL SUB
    END
    SUBROUTINE SHOW
    C$OMP ORDERED
    C$OMP END ORDERED
    END`,
  }),
)('%s', (_, text) => expectMarked(text));

test('calls that compilers let through are left to check', () => {
  const text = `
    REAL A(2), B(3)
    CALL S(B, 1.0, 'ABCD')
    CALL S(B(1), 4HABCD, 'ABCDE')
    CALL S(B, 1.0) ! argument-mismatch
    CALL S(B, 1, 'ABCD') ! argument-mismatch
    CALL S(X, 1.0, 'ABCD') ! argument-mismatch
    CALL S(A, 1.0, 'ABCD') ! argument-mismatch
    CALL S(B, 1.0, 'AB') ! argument-mismatch
    X = F() ! argument-mismatch
    END
    SUBROUTINE S(V, X, C)
    REAL V(3)
    CHARACTER*4 C
    END
    DOUBLE PRECISION FUNCTION F()
    F = 1
    END`;
  expectMarked(text, analyzed(text).checkOnly);
  expect(analyzed(text).diagnostics).toEqual([]);
});

test('a misspelt procedure gets a suggestion', () => {
  const [{ help }] = analyzed('CALL SOVLE\nEND\nSUBROUTINE SOLVE\nEND').diagnostics;
  expect(help).toBe('did you mean SOLVE?');
});
