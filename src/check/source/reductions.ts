/** What the text of a construct shows to be wrong with its REDUCTION. */

import { diagnostic, related, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ReductionOperator, Sharing, Statement } from '../../typed/tree.js';
import { sharingIn, sharingOf, type Outline, type Placed } from './outline.js';
import { spelling, updateOperators } from './updates.js';

export function reductionMistakes(outline: Outline): Diagnostic[] {
  return outline.all('parallel', 'sharedLoop', 'sections').flatMap((construct) =>
    [...construct.node.sharing.values()].flatMap((sharing) => {
      const { attribute, operator, modifier, variable } = sharing;
      if (attribute !== 'reduction' || operator === undefined || modifier !== undefined) return [];
      const inside = outline.within(construct.node).filter(({ uses, around }) => {
        const isNamed = uses.some(({ designator }) => designator.variable === variable);
        return isNamed && sharingOf(variable, around) === sharing;
      });
      const own = operator === '-' ? '+' : operator;
      const misuse = inside.flatMap((placed) => misuseOf(placed, sharing, own) ?? []);
      return [...misuse.slice(0, 1), ...unsetOriginal(outline, construct, sharing)];
    }),
  );
}

function misuseOf(placed: Placed, sharing: Sharing, own: ReductionOperator) {
  const { node, around, uses } = placed;
  const { variable } = sharing;
  const { name } = variable;
  const clause = related(
    sharing.at,
    `each thread has a copy of ${name}, and ${spelling(own)} combines them`,
  );
  const loop = around.findLast((it) => it.kind === 'sharedLoop');
  // Outside a loop that is shared out, a thread may do as it likes with its own part.
  if (loop === undefined) return undefined;
  const inOrder = 'take the REDUCTION away, and update and use it in an ORDERED block';

  if (node.kind === 'assignment' && node.target.variable === variable) {
    const operators = updateOperators(placed);
    if (operators.some((it) => it !== own)) {
      const used = operators.map(spelling).join(' and ');
      const message = `${name} is updated with ${used}, but its REDUCTION is of ${spelling(own)}`;
      const help = operators.length === 1 ? `write REDUCTION(${used}:${name})` : inOrder;
      return diagnostic('reduction-misuse', node.target.at, message, { related: [clause], help });
    }
    const rounds = ['real', 'complex'].includes(variable.type.base) && (own === '+' || own === '*');
    const block = around.at(-1);
    if (!rounds || block?.kind !== 'ordered' || block.body.length > 1) return undefined;
    const message = `ORDERED does not fix the order in which ${name} is summed, since REDUCTION makes it private`;
    const help = 'take the REDUCTION away to get the serial digits, or the ORDERED to get speed';
    return diagnostic('reduction-misuse', node.target.at, message, { related: [clause], help });
  }

  const read = uses.find(
    ({ designator, use }) => designator.variable === variable && use === 'read',
  );
  const isKept =
    node.kind === 'assignment'
      ? sharingOf(node.target.variable, around)?.attribute === 'shared'
      : node.kind === 'io' && node.verb === 'write';
  if (read === undefined || !isKept || (own !== '+' && own !== '*')) return undefined;
  const verb = node.kind === 'io' ? 'printed' : 'stored';
  const message = `${name} is ${verb} while it is only a partial result, that of this thread's iterations`;
  const help = `use ${name} after the loop; for a running value, ${inOrder}`;
  return diagnostic('reduction-misuse', read.designator.at, message, { related: [clause], help });
}

/** Nothing in the unit names the variable before the construct does. */
function unsetOriginal(outline: Outline, { node, unit, around }: Placed, sharing: Sharing) {
  const { variable } = sharing;
  const { placement, name } = variable;
  const isOwn = unit.variables.includes(variable) && !variable.isGlobal && !variable.saved;
  if (!isOwn || placement === undefined || variable.indirection || variable.target) return [];
  const { block } = placement;
  if (block.common !== undefined || block.initialValues.length > 0) return [];
  if (
    unit.procedures.length > 1 ||
    around.some((it) => sharingIn(it)?.get(variable)?.attribute === 'reduction')
  ) {
    return [];
  }
  const statements = outline.of(unit);
  const position = statements.findIndex((it) => it.node === node);
  const maySet = ({ uses }: Placed) =>
    uses.some(
      ({ designator, use }) => use !== 'read' && designator.variable.placement?.block === block,
    );
  const jumps = ({ node: { kind } }: Placed) => /goto|arithmeticIf/i.test(kind);
  const before = statements.slice(0, position);
  const later = statements.slice(position).filter((it) => !it.around.includes(node as Statement));
  if (before.some(maySet) || (before.some(jumps) && later.some(maySet))) return [];
  if (around.length > 0 && later.some(maySet)) return [];
  const found = diagnostic(
    'uninitialized',
    sharing.at,
    `${name} has no value before this REDUCTION, which combines the threads' results with it`,
    { help: `give ${name} its first value before the construct` },
  );
  // Compilers give the main program's variables static storage, which starts as zero.
  return [unit.kind === 'program' ? { ...found, severity: 'warning' as const } : found];
}
