import { bare, parse } from './helpers.js';

/** `|` divides the lines of free-form source. */
const parseFree = (sketch) => parse(sketch.replaceAll('|', '\n') + '\n', { name: 'p.f90' });

function unitsOf(sketch) {
  const { units, diagnostics } = parseFree(sketch);
  expect(diagnostics).toEqual([]);
  return bare(units);
}

const statementsOf = (sketch) => unitsOf(`${sketch}|end`)[0].body;
const named = (name) => ({ name });
const number = (digits) => ({ digits: String(digits) });

function grouped(node) {
  if (node.kind === 'binary')
    return `[${grouped(node.left)} ${node.operator} ${grouped(node.right)}]`;
  if (node.kind === 'unary') return `[${node.operator} ${grouped(node.operand)}]`;
  return node.operands
    ? `${node.operator}[${node.operands.map(grouped)}]`
    : (node.name ?? node.digits);
}

test.each([
  ['a .x. b .eqv. c .y. d', '.Y.[.X.[A,[B eqv C]],D]'],
  ['-.u. a ** .v. b', '[- [.U.[A] ** .V.[B]]]'],
  ['1.x.2', '.X.[1,2]'],
])('%s groups as %s', (text, expected) =>
  expect(grouped(statementsOf(`x = ${text}`)[0].value)).toBe(expected),
);

test.each([
  [
    'a(i)%b(:,2)%c(1:2)',
    {
      kind: 'component',
      name: named('C'),
      arguments: [{ kind: 'range' }],
      parent: { name: named('B'), arguments: [{}, {}], parent: { kind: 'apply' } },
    },
  ],
  ['a%b(1)(2:)', { kind: 'substring', parent: { kind: 'component' } }],
  ['a(::2, 1::3, 1:2:4)', { arguments: [2, 3, 4].map((n) => ({ stride: number(n) })) }],
  [
    '(/ a/b, (i, i=1,2) /)',
    { kind: 'arrayConstructor', items: [{ operator: '/' }, { kind: 'impliedDo' }] },
  ],
  ['[character(len=3) :: ]', { type: { base: 'character', length: number(3) }, items: [] }],
  ['[t :: t(1)]', { type: { base: 'type', name: named('T') }, items: [{ kind: 'apply' }] }],
  [
    "ck_'a' // 1_'b'",
    { left: { prefix: named('CK'), value: 'a' }, right: { prefix: number(1), value: 'b' } },
  ],
])('the expression %s', (text, expected) =>
  expect(statementsOf(`x = ${text}`)[0].value).toMatchObject(expected),
);

test.each([
  [
    'use, intrinsic :: m, only: a => b, operator(==), assignment(=)',
    {
      nature: 'intrinsic',
      only: true,
      items: [
        { local: named('A'), original: named('B') },
        { local: named('OPERATOR(.EQ.)') },
        { local: named('ASSIGNMENT(=)') },
      ],
    },
  ],
  ['use m, only => b', { only: false, items: [{ local: named('ONLY') }] }],
  ['private operator(/), operator(//)', { names: [named('OPERATOR(/)'), named('OPERATOR(//)')] }],
  ['type(integer(8)) i', { type: { base: 'integer', kindParameter: number(8) } }],
  [
    'class(*), pointer :: p => null()',
    { type: { name: { kind: 'star' } }, entities: [{ initialTarget: { kind: 'apply' } }] },
  ],
  [
    'character(:), allocatable :: s(0:)',
    {
      type: { length: { kind: 'colon' } },
      entities: [{ dimensions: [{ lower: number(0), upper: { kind: 'colon' } }] }],
    },
  ],
  ['real function_of(n)', { kind: 'type' }],
  ['allocatable a(:)', { kind: 'attribute', attribute: { kind: 'allocatable' } }],
  ['procedure(f), pointer :: p', { interface: named('F') }],
  ['procedure(type(t)) p', { type: { name: named('T') } }],
  ['dot = [1, 2]', { kind: 'assignment', target: named('DOT') }],
  ['where(1) = 2', { kind: 'assignment' }],
  ['call a(1)%b(2)', { parent: { kind: 'apply' }, name: named('B'), arguments: [number(2)] }],
  [
    'a%p(1:2,0:n) => t',
    { pointer: { kind: 'component' }, bounds: [{ upper: number(2) }, { lower: number(0) }] },
  ],
  [
    'allocate (real(8) :: a(0:n), b(1)%c, stat=i)',
    {
      type: { base: 'real' },
      allocations: [
        { object: named('A'), bounds: [{ lower: number(0) }] },
        { object: { kind: 'component' } },
      ],
      stat: named('I'),
    },
  ],
  ['if (c) where (m) a = 0', { statement: { kind: 'where', branches: [{ body: [{}] }] } }],
  [
    'forall (i=1:n:2, a(i) > 0) a(i) = 0',
    { indices: [{ step: number(2) }], mask: { operator: 'gt' } },
  ],
  [
    'do 1, concurrent (integer :: i=1:2)|1 continue',
    { control: { kind: 'concurrent', type: { base: 'integer' } } },
  ],
  [
    'w: where (m)|a=1|else where (n) w|elsewhere|end where w',
    { branches: [{ body: [{}] }, { mask: named('N') }, {}] },
  ],
  ['iffy: if (a) then|else iffy|end if iffy', { kind: 'if', branches: [{}, {}] }],
  [
    'data1: block|type t|end type|end block data1',
    { kind: 'block', body: [{ kind: 'typeDefinition' }] },
  ],
  ['associate (a => b%c)|end associate', { associations: [{ name: named('A') }] }],
  [
    'select type (x)|type is (real)|class is (t)|class default|end select',
    { name: named('X'), cases: [{ type: { base: 'real' } }, { type: { base: 'class' } }, {}] },
  ],
  [
    'enum, bind(c)|enumerator :: a = 1, b|enumerator c|end enum',
    { enumerators: [{ value: number(1) }, {}, {}] },
  ],
  [
    'type, abstract, extends(p) :: t|private|real x|procedure(f), pointer, nopass :: g|contains|' +
      'procedure(f), deferred, pass(b) :: a|procedure :: b => c, d|generic :: operator(+) => a, b|final e|end type t',
    {
      abstract: true,
      extends: named('P'),
      privateComponents: true,
      components: [{ kind: 'type' }, { kind: 'procedure' }],
      bindings: [
        { deferred: true, procedure: named('F'), pass: { dummy: named('B') } },
        { procedure: named('C') },
        { procedure: named('D') },
        { name: named('OPERATOR(+)') },
        { kind: 'finalBinding' },
      ],
    },
  ],
])('%s', (sketch, expected) => expect(statementsOf(sketch)).toMatchObject([expected]));

test('IMPLICIT NONE says what it is of', () => {
  const kinds = (text) => statementsOf(`implicit none ${text}`).map(({ kind }) => kind);
  expect(kinds('()')).toEqual(['implicitNone']);
  expect(kinds('(external)')).toEqual(['implicitNoneExternal']);
  expect(kinds('(external, type)')).toEqual(['implicitNone', 'implicitNoneExternal']);
});

test('units nest', () => {
  const sketch =
    'module procedures|interface g|module procedure f|subroutine s() bind(c)|import|end|end interface g|contains|' +
    'type(t) elemental function f(x) result(y)|contains|subroutine i|end subroutine|end function f|end module|end';
  expect(unitsOf(sketch)).toMatchObject([
    {
      kind: 'module',
      name: named('PROCEDURES'),
      body: [{ procedures: [named('F')], bodies: [{ bind: {}, body: [{ kind: 'import' }] }] }],
      contains: [{ elemental: true, result: named('Y'), contains: [{ name: named('I') }] }],
    },
    { kind: 'program' },
  ]);
});

/** `>` marks the line that the sole diagnostic must be at, if it is not the first. */
function expectSole(code, sketch, cause) {
  const line =
    Math.max(
      0,
      sketch.split('|').findIndex((text) => text[0] === '>'),
    ) + 1;
  const { diagnostics } = parseFree(`${sketch.replace(/(^|\|)>/, '$1')}|end`);
  const found = diagnostics.map((each) => [each.code, each.line, `${each.message}; ${each.help}`]);
  expect(found).toEqual([[code, line, expect.stringContaining(cause)]]);
}

test.each([
  ['x = 1 2', 'expected an operator or the end of the statement, but found 2'],
  ['call my sub', 'found SUB'],
  ['do 10 i = 1.5|10 continue', "expected an operator or ','"],
  ['x = [1, 2', "'[' is never closed"],
  ['x = (/ 1, 2 )', "'/'"],
  ['real, alocatable :: a(:)', 'did you mean ALLOCATABLE?'],
  ['real, save, save :: a', 'SAVE is given twice'],
  ['real, allocatable a(:)', "write '::'"],
  ['allocate (a(1:))', 'expected bounds'],
  ['allocate (a(2), sta=i)', 'did you mean STAT?'],
  ['allocate (a, source=b, mold=c)', 'only one of'],
  ['deallocate (a(1))', 'without bounds'],
  ['p(1) => t', 'bounds of the pointer'],
  ['where (m)|>print *, a|end where', 'only assignments'],
  ['where (m)|elsewhere|>elsewhere (n)|end where', 'ELSEWHERE already'],
  ['forall (i=1,n)|a(i)=0|end forall', 'I = first:last'],
  ['select type (a%b)|type is (t)|end select', 'name => selector'],
  ['select type (a)|>case (1)|end select', 'CASE belongs in SELECT CASE'],
  ['block|x=1', 'no END BLOCK'],
  ['type t|real x|x = 1', 'no END TYPE'],
  ['type t|>save|end type', 'can hold only components'],
  ['type t|>end type u', 'expected END TYPE T'],
  ['tpye t|sequence|end type', 'did you mean TYPE?'],
  ['type, extend(a) :: t|contains|procedure p|end type t', "found '('"],
  ['type t|contains|>procedure, deferred :: p|end type', 'names an interface'],
  ['interface|subroutine s|end|>real x|x = 1|end program|subroutine t', 'has not been ended'],
  ['interface|subroutine s|>x = 1|y = 2|end|end interface', 'only declarations'],
  ['interface|>subroutine s|end interface', 'SUBROUTINE S has no END'],
  ['interface|>subrutine s(x)|real x|end subroutine|end interface', 'did you mean SUBROUTINE?'],
  ['module m|>subroutine s|end subroutine|function f()|end function', 'must follow CONTAINS'],
  ['module m|contains|>subroutine s|subroutine t|end subroutine', 'SUBROUTINE S has no END'],
  ['module m|contains|>real function f(x|end function|end module', 'never closed'],
  ['program p|x=1|subroutine s|end subroutine|end program|subroutine t', 'or CONTAINS'],
  ['contains|subroutine s|end subroutine|>x = 1|y = 2', 'only procedures may follow CONTAINS'],
  ['contains|subroutine s|>contains|subroutine t|end|end', 'an internal procedure cannot contain'],
])('%s is a syntax error', (sketch, cause) => expectSole('syntax', sketch, cause));

test.each([
  ['real a(2)[*]', 'coarray'],
  ['real, codimension[*] :: a', 'coarray'],
  ['a[1] = 2', 'coarray'],
  ['if (a) sync all', 'coarray'],
  ['critical|end critical', 'coarray'],
  [
    'submodule (m) s|contains|module procedure p|end procedure|module subroutine q|end|end submodule',
    'SUBMODULE',
  ],
  ['interface|>module subroutine s|end subroutine|end interface', 'submodule'],
  ['contains|>module procedure p|end procedure p', 'submodule'],
  ['type t(k)|real x|end type', 'parameterised'],
  ['type(t(4)) x', 'parameterised'],
  ['interface write(formatted)|module procedure p|end interface', 'defined input and output'],
  ['select rank (a)|rank (1)|select case (i)|end select|end select', 'SELECT RANK'],
  ['real a(..)', 'assumed rank'],
  ['do concurrent (i=1:2) local(x)|end do', 'LOCAL'],
])('%s is unsupported', (sketch, feature) => expectSole('unsupported', sketch, feature));

test.each([
  ['constructors', `x = ${'[ &|'.repeat(300)}1${']'.repeat(300)}`],
  ['components', `x = a${'%b'.repeat(2000)}`],
  ['defined operators', `x = a${' .x. b'.repeat(2000)}`],
  ['unary defined operators', `x = ${'.x. '.repeat(2000)}a`],
  ['interfaces', 'interface|subroutine s|'.repeat(300)],
  ['unions', 'structure /s/|' + 'union|map|'.repeat(300)],
  ['blocks', 'block|'.repeat(300)],
])('%s cannot nest without limit', (_, sketch) => {
  expect(parseFree(`${sketch}|end`).diagnostics.map(({ code }) => code)).toEqual(['limit']);
});
