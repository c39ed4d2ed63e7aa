/**
 * gfortran evaluates both operands of .AND. and .OR., so that `X .LT. 0 .OR. RANF() .LT. P` always
 * draws a number. ompf evaluates the second where it has side effects, unless the first guards its
 * subscripts: `I .LE. N .AND. A(I) .GT. 0` must not be a bounds error.
 */

import type { Expression, Reference } from '../../program/expressions.js';
import type { Role } from '../../program/program.js';
import { SERVICES, type ServiceName } from '../../program/services.js';
import type { Signature } from '../../program/signature.js';
import type { Statement } from '../../program/statements.js';
import { indicesOf, isSpan, referencesOf, targetsOf, walk } from '../../program/tree.js';
import { binary, evaluate, int, truth } from '../core/build.js';
import type { Compilation } from '../core/compilation.js';
import { proceduresThatReach } from './call-graph.js';

const LASTING_ROLES = new Set<Role>(['dummy', 'common', 'saved', 'threadprivate']);
const LASTING_SERVICES = new Set<ServiceName>(['rand', 'irand', 'randomNumber', 'ioBegin']);

function outlastsCall({ variable }: Reference): boolean {
  return LASTING_ROLES.has(variable.role);
}

/** `isNoticed` answers for the procedures that the statements call. */
function hasSideEffects(
  body: readonly Statement[],
  isNoticed: (callee: number | Expression) => boolean,
): boolean {
  let found = false;
  walk(body, {
    statement(statement) {
      found ||= targetsOf(statement).some(outlastsCall);
    },
    expression(node) {
      if (node.op === 'call') found ||= isNoticed(node.callee);
      if (node.op !== 'service') return;
      const { parameters }: Signature = SERVICES[node.name];
      found ||=
        LASTING_SERVICES.has(node.name) ||
        node.args.some(
          (arg, i) => parameters[i] === 'out' && isSpan(arg) && outlastsCall(arg.start),
        );
    },
  });
  return found;
}

function referencesIn(...values: Expression[]): Reference[] {
  const found: Reference[] = [];
  walk(values.map(evaluate), { expression: (node) => void found.push(...referencesOf(node)) });
  return found;
}

/** Whether `first` tests a variable on which a subscript or a substring in `second` depends. */
function guards(first: Expression, second: Expression): boolean {
  const tested = new Set(referencesIn(first).map(({ variable }) => variable));
  const indices = referencesIn(second).flatMap(indicesOf);
  return referencesIn(...indices).some(({ variable }) => tested.has(variable));
}

export function keepSideEffects(compilation: Compilation): void {
  const { procedures, connectives } = compilation;
  let noticed: ReturnType<typeof proceduresThatReach> | undefined;
  const isNoticed = (callee: number | Expression) =>
    (noticed ??= proceduresThatReach(compilation, (index) =>
      hasSideEffects(procedures[index].body, () => false),
    ))(callee);
  for (const { operator, node } of connectives) {
    const second = operator === 'and' ? node.then : node.else;
    if (!hasSideEffects([evaluate(second)], isNoticed) || guards(node.condition, second)) continue;
    node.condition = binary(operator, truth(node.condition), truth(second));
    [node.then, node.else] = [int(1), int(0)];
  }
}
