/** `POINTER (P, X)`: X has no storage, and lies at the address that the integer P holds. */

import type * as ast from '../../ast/ast.js';
import { invalid, unsupported } from '../../diagnostics/reporter.js';
import type { Context } from '../core/context.js';
import { ADDRESS_TYPE, describeEntity, isVariable } from '../core/entities.js';
import { declaring, giveDimensions } from './attributes.js';

export function declareCrayPointers(cx: Context, { pairs }: ast.CrayPointerStatement): void {
  const { local } = cx.scope;
  for (const { pointer: name, pointee: item } of pairs) {
    const pointer = local.declare(name);
    pointer.declared ??= ADDRESS_TYPE;
    declaring(cx, local.declare(item.name), (pointee) => {
      const { at } = item;
      if (pointee.procedure)
        unsupported(at, 'a Cray pointer to a procedure', 'use a PROCEDURE pointer');
      if (!isVariable(pointee) || pointee.pointer)
        invalid(at, `${pointee.name} is ${describeEntity(pointee)}, and cannot be given a pointer`);
      giveDimensions(pointee, item.dimensions, at);
      pointee.pointer = pointer;
    });
  }
}
