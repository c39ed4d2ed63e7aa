import { bare, body, fixed, parse } from './helpers.js';

/** An expression with its grouping made plain. */
function grouped(node) {
  if (node.kind === 'binary')
    return `[${grouped(node.left)} ${node.operator} ${grouped(node.right)}]`;
  if (node.kind === 'unary') return `[${node.operator} ${grouped(node.operand)}]`;
  if (node.kind === 'parentheses') return `(${grouped(node.operand)})`;
  return node.name ?? node.digits ?? node.text;
}

test.each([
  ['A-B-C*D', '[[A - B] - [C * D]]'],
  ['-A**B**C*D', '[- [[A ** [B ** C]] * D]]'],
  ['A**-B*C', '[[A ** [- B]] * C]'],
  ['A*-B**C+-D', '[[A * [- [B ** C]]] + [- D]]'],
  ['(A)//B==C', '[[(A) // B] eq C]'],
  ['.NOT.A.AND.B.OR.C.XOR.D', '[[[[not A] and B] or C] neqv D]'],
  ['1.EQ.I.AND.1.D1.LT.2.', '[[1 eq I] and [1.E1 lt 2.]]'],
])('%s groups as %s', (text, expected) =>
  expect(grouped(body(`X=${text}`)[0].value)).toBe(expected),
);

test.each([
  ['1_8', { kind: 'integer', digits: '1', suffix: { digits: '8' } }],
  ['.5D-3', { kind: 'real', text: '.5E-3', exponent: 'D' }],
  ['1.0_DP', { kind: 'real', text: '1.0', exponent: undefined, suffix: { name: 'DP' } }],
  ["Z'fF'", { kind: 'boz', radix: 16, digits: 'FF' }],
  ["'17'O", { kind: 'boz', radix: 8, digits: '17' }],
  ['"a\'""; !"', { kind: 'character', value: 'a\'"; !' }],
  ["4Ha' !", { kind: 'hollerith', value: "a' !" }],
  ['(1,-2.)', { kind: 'complex', imaginary: { operator: '-' } }],
  ['A(1)(:2)', { kind: 'substring', parent: { kind: 'apply' }, range: { high: { digits: '2' } } }],
  ['F(KIND=8,%VAL(X))', { arguments: [{ kind: 'keyword' }, { kind: 'passed', by: 'VAL' }] }],
])('the expression %s', (text, expected) => {
  expect(parse(fixed(`X=${text}`, 'END')).units[0].body[0].value).toMatchObject(expected);
});

test.each([
  ['DO 10 I = 1.5', { kind: 'assignment', target: { name: 'DO10I' } }],
  ['IF (1) = 2', { kind: 'assignment' }],
  ['PARAMETERS = 2', { kind: 'assignment' }],
  ['PARAMETER S = 2', { kind: 'parameter' }],
  ['IF (A) THEN = 1', { kind: 'logicalIf', statement: { kind: 'assignment' } }],
  ['IF (A) IF (B) 1,2,3', { statement: { kind: 'arithmeticIf', zero: { value: 2 } } }],
  ['REAL*8 D1, H', { entities: [{ name: { name: 'D1' } }, { name: { name: 'H' } }] }],
  ['CHARACTER*2 H', { type: { length: { digits: '2' } } }],
  [
    'CHARACTER(KIND=1,LEN=*) S',
    { type: { length: { kind: 'star' }, kindParameter: { digits: '1' } } },
  ],
  [
    'INTEGER I/5/, J(0:1)/2*-1/',
    { entities: [{ data: [{}] }, { data: [{ repeat: { digits: '2' } }] }] },
  ],
  ['REAL, DIMENSION(2), SAVE :: A = 1', { attributes: [{ kind: 'dimension' }, { kind: 'save' }] }],
  [
    'IMPLICIT REAL(8)(A-H,$), LOGICAL(L)',
    { rules: [{ letters: [{ last: 'H' }, { last: '$' }] }, {}] },
  ],
  ['COMMON A /B/ C, // D', { blocks: ['', 'B', ''].map((name) => ({ name: { name } })) }],
  ['DATA (A(I),I=1,2)/2*2HAB/ B/1/', { sets: [{ objects: [{ kind: 'impliedDo' }] }, {}] }],
  ['INTENT(IN OUT) A', { kind: 'intent', intent: 'INOUT' }],
  ['ASSIGN 10 TO E1', { kind: 'assign', target: { value: 10 }, variable: { name: 'E1' } }],
  ['GO TO (1,2) K', { kind: 'computedGoto' }],
  ['GO TO K (1,2)', { kind: 'assignedGoto', targets: [{ value: 1 }, { value: 2 }] }],
  ['CALL S(*1,&2)', { arguments: [{ label: { value: 1 } }, { label: { value: 2 } }] }],
  ["10 FORMAT (1X 3Ha b, 'c ''d', i 5)", { text: "(1X3Ha b,'c ''d',I5)" }],
])('%s', (text, expected) => expect(body(text)).toMatchObject([expected]));

test.each([
  ['PRINT 10, X', 'WRITE (UNIT=*, FMT=10) X'],
  ['TYPE *, X', 'WRITE (*, *) X'],
  ['ACCEPT 10, X', 'READ (*, 10) X'],
  ['READ (5, 10), X', 'READ (5, 10) X'],
  ['REWIND N', 'REWIND (UNIT=N)'],
])('%s means %s', (short, long) => expect(body(short)).toEqual(body(long)));

test('units have their headers', () => {
  const source = fixed(
    ...['X=1', 'END', 'REAL FUNCTION F*8(X)', 'REAL FUNCTION A(N)', 'END FUNCTION F'],
    ...['RECURSIVE INTEGER*2 FUNCTION E1() RESULT(R)', 'END', 'SUBROUTINE S(*)', 'END'],
    ...['BLOCK DATA', '9 END BLOCK DATA'],
  );
  expect(bare(parse(source))).toMatchObject({
    diagnostics: [],
    units: [
      { kind: 'program' },
      { kind: 'function', type: { length: { digits: '8' } }, body: [{ kind: 'type' }] },
      { name: { name: 'E1' }, recursive: true, result: { name: 'R' } },
      { kind: 'subroutine', dummies: [{ kind: 'star' }] },
      { kind: 'blockData', end: { label: { value: 9 } } },
    ],
  });
});

describe('blocks', () => {
  test('loops share a terminal statement', () => {
    expect(body('DO 10 E1=1,2', 'DO 10, WHILE (A)', '10 X=1', 'Y=2')).toMatchObject([
      {
        control: { kind: 'counted' },
        body: [{ control: { kind: 'while' }, body: [{ label: { value: 10 } }] }],
      },
      { kind: 'assignment' },
    ]);
  });

  test('IF and SELECT CASE keep their parts, names and labels', () => {
    const lines = [
      'N: IF (A) THEN',
      'ELSE IF (B) THEN N',
      'ELSE',
      'SELECT CASE (I)',
      'CASE (1,3:)',
    ];
    expect(body(...lines, 'CASE DEFAULT', 'END SELECT', '5 END IF N')).toMatchObject([
      {
        constructName: { name: 'N' },
        branches: [
          {},
          { condition: { name: 'B' } },
          { body: [{ cases: [{ values: [{}, {}] }, {}] }] },
        ],
        end: { label: { value: 5 } },
      },
    ]);
  });

  test('the END line of a loop directive is optional, and adds its clauses', () => {
    const loop = ['DO I=1,2', 'END DO'];
    expect(
      body('$DO ORDEREDSCHEDULE(GUIDED,2)', ...loop, '$END DO NOWAIT', '$PARALLELDO', ...loop),
    ).toMatchObject([
      { kind: 'ompDo', clauses: [{ kind: 'ordered' }, { schedule: 'guided' }, { kind: 'nowait' }] },
      { kind: 'ompDo', leaves: ['PARALLEL', 'DO'], clauses: [], loop: { kind: 'do' } },
    ]);
  });

  test('a loop directive may govern the inner of two loops that end together', () => {
    expect(body('DO 1 I=1,2', '$DO', 'DO 1 J=1,2', '1 CONTINUE')).toMatchObject([
      { kind: 'do', body: [{ kind: 'ompDo' }] },
    ]);
  });

  test('the first SECTION line is optional', () => {
    const rest = ['X=1', '$SECTION', 'X=2', '$END SECTIONS'];
    expect(body('$SECTIONS', ...rest)).toEqual(body('$SECTIONS', '$SECTION', ...rest));
    expect(body('$SECTIONS', ...rest)[0].sections).toHaveLength(2);
  });

  test('ATOMIC takes one assignment, or two to capture', () => {
    expect(
      body('$ATOMIC', 'X=X+1', '$ATOMIC CAPTURE', 'V=X', 'X=X+1', '$END ATOMIC'),
    ).toMatchObject([
      { clauses: [], body: [{}] },
      { clauses: [{ kind: 'capture' }], body: [{}, {}] },
    ]);
  });
});
