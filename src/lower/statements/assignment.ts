/** Lowers assignment. */

import type * as typed from '../../typed/tree.js';
import type { Context } from '../core/context.js';
import { assignTo } from '../core/designated.js';
import { designateTarget } from '../expressions/designators.js';
import { lowerValue } from '../expressions/expressions.js';

export function lowerAssignment(cx: Context, { target, value }: typed.Assignment): void {
  assignTo(cx, designateTarget(cx, target), lowerValue(cx, value), value.at);
}
