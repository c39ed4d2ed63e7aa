/** Lowers ATOMIC. */

import { whole } from '../build/build.js';
import type * as typed from '../../typed/tree.js';
import { withBindings, type Context } from '../core/context.js';
import { storedType } from '../core/representation.js';
import { loadScalar, scalar, storedForm } from '../core/values.js';
import { designate } from '../expressions/designators.js';
import { bind, lowerCode } from '../expressions/expressions.js';
import { lowerAssignment } from '../statements/assignment.js';

export function lowerAtomic(outer: Context, node: typed.Atomic): void {
  const { frame } = outer;
  const { access, value, captures, order } = node;
  const { type, reference: target } = designate(outer, node.target);
  const old = frame.temporary(storedType(type));
  const withOperands = bind(outer, node.operands, (code) => frame.snapshot(code));
  const cx = withBindings(withOperands, [[node.old, loadScalar(type, whole(old))]]);
  const updated =
    value &&
    storedForm(
      scalar(
        type,
        frame.sequence(() => lowerCode(cx, value)),
      ),
    );
  const at = cx.lowering.site(node.at);
  frame.emit({
    kind: 'atomic',
    access,
    target,
    old,
    ...(updated && { value: updated }),
    ...(order && { order }),
    at,
  });
  for (const { assignment, condition } of captures) {
    if (condition) frame.provided(lowerCode(cx, condition), () => lowerAssignment(cx, assignment));
    else lowerAssignment(cx, assignment);
  }
}
