import { referenceIdsOf } from '../../src/check/journal/reference-ids.js';
import { Catalogue } from '../../src/check/reading/catalogue.js';
import { printProgram } from '../../src/program/print.js';
import { walk } from '../../src/program/tree.js';
import { verifyProgram } from '../../src/program/verify/verify.js';
import { deepFreeze, lowered, programsIn } from './support.js';

test.each([
  ['test/cases', 150],
  ['programs', 25],
])('every Program of %s is well formed, and is only read', (folder, atLeast) => {
  const programs = programsIn(folder);
  expect(programs.length).toBeGreaterThan(atLeast);
  for (const { file, program } of programs) {
    deepFreeze(program);
    expect({ file, problems: verifyProgram(program) }).toEqual({ file, problems: [] });
    const ids = new Catalogue(program).references.slice(1).map(({ id }) => id);
    expect(ids).toEqual([...referenceIdsOf(program).all.values()]);
    expect(printProgram(program)).not.toMatch(/\bundefined\b(?![^"\n]*")|\[object/);
  }
});

const SOURCE = `
  PROGRAM P
  REAL A(10, 2), X
  INTEGER I, N
  SAVE A
  READ *, N, X
  10 DO I = 1, N
    A(I, 1) = SIN(X) + F(X)
  END DO
  IF (N / I .GT. 3) GO TO 10
  !$OMP PARALLEL
  !$OMP CRITICAL
  X = -X
  !$OMP END CRITICAL
  !$OMP ATOMIC
  N = N + 1
  !$OMP END PARALLEL
  END
  FUNCTION F(Y)
  F = Y
  END`;

/** Finds the first node whose `kind`, `op`, `operator` or `name` is the given word. */
function finder({ procedures }) {
  const nodes = [...procedures];
  const add = (node) => void nodes.push(node);
  for (const { body } of procedures) walk(body, { statement: add, expression: add });
  return (word) => nodes.find((it) => [it.kind, it.op, it.operator, it.name].includes(word));
}

const one = { op: 'constant', type: 'f64', value: 1 };
const element = (find) => find('do').body.find(({ to }) => to?.subscripts.length > 0).to;

test.each([
  ['an operand of add is f64, not f32', (find) => (find('add').left = one)],
  ['the right of gt is f64, not i32', (find) => (find('gt').right = one)],
  [
    'the operand of sqrt is i32',
    (find) => {
      Object.assign(find('negate'), { operator: 'sqrt', operand: find('constant') });
    },
  ],
  ['an argument of sin is f64, not f32', (find) => (find('sin').args = [one])],
  ['an assigned value is f64, not f32', (find) => (find('do').body[0].value = one)],
  ['a condition is f64', (find) => (find('if').condition = one)],
  ['a bound of a loop is f64', (find) => (find('do').end = one)],
  ['a load is i64', (find) => (find('load').type = 'i64')],
  ['0.5 is not a value of i32', (find) => (find('constant').value = 0.5)],
  ['an integer divide has no site', (find) => delete find('divide').at],
  ['an atomic update has the wrong operands', (find) => delete find('atomic').value],
  ["is out of a jump's reach", (find) => (find('goto').label = 999)],
  [
    "is out of a jump's reach",
    (find) => {
      find('do').body.push({ kind: 'label', label: 999 });
      find('goto').label = 999;
    },
  ],
  [
    "is out of a jump's reach",
    (find) => {
      find('region').body.push({ kind: 'label', label: 999 });
      find('critical').body.push({ kind: 'goto', label: 999, at: 0 });
    },
  ],
  ['a return leaves a construct', (find) => find('critical').body.push({ kind: 'return' })],
  ['is defined twice', (find) => find('do').body.push(find('label'))],
  ['a return yields f64, not f32', (find) => (find('F').body.at(-1).value = one)],
  ['it may end without a result', (find) => find('F').body.pop()],
  ['lies outside the frame', (find) => (find('F').frameSize = 0)],
  ['not a multiple of 16', (find) => (find('F').frameSize += 4)],
  ['A lies outside the static data', (find) => (element(find).variable.dimensions[1].upper = 9e6)],
  ['A has rank 2, but 1 subscripts', (find) => element(find).subscripts.pop()],
  ['a subscript of A is f64', (find) => (element(find).subscripts[0] = one)],
  ['a parameter is not an aligned i32', (find) => (find('F').parameters[0].type = 'f32')],
  ['F takes', (find) => find('call').args.pop()],
  ['there is no procedure 99', (find) => (find('call').callee = 99)],
  ['a call of F is i32, not f32', (find) => (find('call').type = 'i32')],
  ['is no region', (find) => (find('parallel').region = find('call').callee)],
  ['ioBegin takes 2 arguments, not 1', (find) => find('ioBegin').args.pop()],
  ['argument 4 of ioRead is f64, not a span', (find) => (find('ioRead').args[3] = one)],
  ['a critical has no name', (find) => (find('critical').name = 7)],
  ['is no main program', (find, program) => (program.main = find('call').callee)],
  [
    'outside the static data',
    (find, { staticData }) => {
      staticData.initializers.push({ offset: staticData.size, bytes: Uint8Array.of(1), repeat: 1 });
    },
  ],
])('a broken Program is rejected: %s', (problem, damage) => {
  const program = structuredClone(lowered(SOURCE).program);
  expect(verifyProgram(program)).toEqual([]);
  damage(finder(program), program);
  expect(verifyProgram(program).join('\n')).toContain(problem);
});
