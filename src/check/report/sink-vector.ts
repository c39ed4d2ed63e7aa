/** The vector with which one iteration of a doacross loop names another that it races with. */

import type { Expression } from '../../program/expressions.js';
import type { Variable } from '../../program/program.js';
import type { Work } from '../detector/context.js';
import type { Access } from '../detector/evidence.js';

/** "I-1, J+1". An entry that the subscripts do not tell is left as dots. */
export function sinkVector({ node, step }: Work, source: Access, sink: Access): string {
  const { around } = sink.facts;
  const inner = around
    .slice(around.indexOf(node) + 1)
    .flatMap((it) => (it.kind === 'do' ? it.variable.variable : []));
  const variables = [...node.loopVariables, ...inner].slice(0, node.doacross);
  const entries = variables.map((variable) => {
    const offset =
      variable === node.index.variable
        ? (source.iteration - sink.iteration) * step
        : offsetBySubscripts(variable, source, sink);
    if (offset === undefined) return '...';
    return `${variable.name}${offset > 0 ? '+' : ''}${offset || ''}`;
  });
  return [...entries, ...Array<string>((node.doacross ?? 0) - entries.length).fill('...')].join(
    ', ',
  );
}

/** The two name one element, so where one has `J+a` and the other `J+b`, their values of J differ by `b - a`. */
function offsetBySubscripts(variable: Variable, source: Access, sink: Access): number | undefined {
  const [first, second] = [source, sink].map(({ facts }) =>
    facts.reference.subscripts.map((subscript) => offsetFrom(variable, subscript)),
  );
  return first.map((a, i) => second[i] - a).find((offset) => !Number.isNaN(offset));
}

/** NaN unless the subscript is the variable, plus or minus a constant. */
function offsetFrom(variable: Variable, subscript: Expression): number {
  if (subscript.op === 'load') return subscript.from.variable === variable ? 0 : NaN;
  if (subscript.op !== 'binary' || subscript.right.op !== 'constant') return NaN;
  const sign = subscript.operator === 'add' ? 1 : subscript.operator === 'subtract' ? -1 : NaN;
  return offsetFrom(variable, subscript.left) + sign * Number(subscript.right.value);
}
