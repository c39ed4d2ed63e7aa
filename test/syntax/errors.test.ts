import { findings, fixed, parse, soleFinding } from './helpers.js';

/** `|` divides lines, and `>` marks the one that the sole diagnostic must be at. */
function expectSole(code, sketch, cause) {
  const lines = sketch.split('|');
  const line =
    Math.max(
      0,
      lines.findIndex((text) => text[0] === '>'),
    ) + 1;
  const found = soleFinding(fixed(...lines.map((text) => text.replace(/^>/, '')), 'END'));
  expect(found).toMatchObject({ code, line, text: expect.stringContaining(cause) });
}

test.each([
  ['X = (1 + 2', "'(' is never closed"],
  ['X = 1 + 2)', "')' has no '('"],
  ['X = 1 +', 'expected a value, but the statement ends'],
  ['PRINT * X', "expected ',' or the end of the statement, but found X"],
  ['PRNT *, X', 'did you mean PRINT?'],
  ['IF (X = 1) THEN|END IF', 'compare with .EQ.'],
  ['IF (X) THNE|ELSE|END IF', 'did you mean THEN?'],
  ['IF (X) REAL Y', 'a logical IF cannot hold'],
  ['DO 10 I = 1,|10 CONTINUE', 'expected a value'],
  ["I = B'12'", 'base 2'],
  ['GO TO 100000', 'not a label'],
  ['FORMAT (A)', 'needs a label'],
  ['WRITE (6, UNIT=6)', 'UNIT is given twice'],
  ['IMPLICIT REAL (Z-A)', 'alphabetical'],
  ['X = A.B', 'write % before a component'],
  ['STRUCTURE /S/|REAL X|X = 1', 'no END STRUCTURE'],
  ['STRUCTURE /S/|UNION|>REAL X|END UNION|END STRUCTURE', 'only MAP'],
  ['STRUCTURE /S/|UNION|MAP|END MAP|>END STRUCTURE', 'expected END UNION'],
  ['STRUCTURE /S/ X|END STRUCTURE', 'declare variables with RECORD'],
  ['UNION', 'belongs in a STRUCTURE'],
  ['10 FORMAT (<N+>I4)', 'expected a value'],
  ['END IF', 'has no IF'],
  ['DO 10 I=1,2', 'no statement labelled 10'],
  ['DO I=1,2|>IF (A) THEN|END DO', 'no END IF'],
  ['IF (A) THEN|>$MASTER|END IF|$END MASTER', 'no C$OMP END MASTER'],
  ['IF (A) THEN|ELSE|>ELSE|END IF', 'ELSE already'],
  ['A: DO|>END DO B', 'expected the name A'],
  ['SELECT CASE (I)|>X=1|END SELECT', 'expected CASE'],
  ['PROGRAM P|X=1|REAL FUNCTION F(X)', 'PROGRAM P has no END'],
  ['SUBROUTINE S|>END SUBROUTINE T', 'END SUBROUTINE S'],
  ['$PARALEL|$END PARALLEL', 'did you mean PARALLEL?'],
  ['$PARALLEL PRIVAT(X)|$END PARALLEL', 'did you mean PRIVATE?'],
  ['$SINGLE SHARED(X)|$END SINGLE', 'SHARED belongs on PARALLEL'],
  ['$PARALLEL IF(A) IF(B)|$END PARALLEL', 'only one IF'],
  ['$DO SCHEDULE(DYNAMC)|DO I=1,2|END DO|$END DO', 'did you mean DYNAMIC?'],
  ['$DO SCHEDULE(RUNTIME,2)|DO I=1,2|END DO', 'no chunk size'],
  ['$PARALLEL DO|X=1|DO I=1,2|END DO|$END PARALLEL DO', 'followed at once by a DO loop'],
  ['$DO|DO WHILE (A)|END DO', 'can be counted'],
  ['$PARALLEL DO|DO I=1,2|END DO|>$END PARALLEL', 'write C$OMP END PARALLEL DO'],
  ['DO I=1,2|$ORDERED|X=1|>$ORDERED|END DO', 'write C$OMP END ORDERED'],
  ['$CRITICAL (A)|>$END CRITICAL (B)', 'expected the name A'],
  ['$ATOMIC|CALL S', 'followed by an assignment'],
])('%s is a syntax error', (sketch, cause) => expectSole('syntax', sketch, cause));

test.each([
  ['$SCOPE|$END SCOPE', 'SCOPE'],
  ['$DEPOBJ(O) DESTROY', 'DEPOBJ'],
  ['$TASK DETACH(E)|$END TASK', 'DETACH'],
  ['$TASK DEPEND(ITERATOR(I=1:N),IN:A(I))|$END TASK', 'ITERATOR'],
  ['$PARALLEL ALLOCATE(X)|$END PARALLEL', 'ALLOCATE'],
  ['DEFINE FILE 1(2,3,U,K)', 'DEFINE FILE'],
  ['IMPLICIT AUTOMATIC (A-Z)', 'IMPLICIT AUTOMATIC'],
])('%s is unsupported', (sketch, feature) => expectSole('unsupported', sketch, feature));

test('all errors come out together, in order, and leave markers', () => {
  const source = fixed(
    'DO I=1,2',
    '10 X=',
    'END',
    'SUBROUTINE S',
    '20 Y=)',
    'END',
    'BLOCK DATA',
    'END',
  );
  expect(findings(source)).toEqual(['1 syntax', '2 syntax', '5 syntax']);
  expect(parse(source).units).toMatchObject([
    { damage: {} },
    { damage: {}, body: [{ kind: 'invalid', label: { value: 20 } }] },
    expect.not.objectContaining({ damage: expect.anything() }),
  ]);
});
