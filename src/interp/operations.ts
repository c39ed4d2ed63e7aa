/** The Operation with which each OpenMP statement begins. */

import { SIZE_OF } from '../program/program.js';
import type { OpenMpStatement } from '../program/statements.js';
import { criticalMutex } from '../threads/mutex.js';
import type { AccessObserver } from '../threads/observer.js';
import { Operation } from '../threads/operation.js';
import type { Code } from './code.js';
import { address } from './references.js';
import type { Walker } from './walker.js';

/** Takes the step that comes before the statement. */
export function declaration(
  walker: Walker,
  observer: AccessObserver,
  node: Exclude<OpenMpStatement, { kind: 'undefine' }>,
): Code<void> {
  const { thread } = walker;
  const { at } = node;
  const plain = (operation: Operation) => () => observer.step(at, operation, 0, 0);
  const onTeam = (operation: Operation) => () =>
    observer.step(at, operation, 4 * thread.member.team, 4);
  switch (node.kind) {
    case 'parallel':
      return plain(Operation.fork);
    case 'task':
    case 'flush':
      return plain(Operation.flush);
    case 'master':
      return plain(Operation.local);
    case 'workshare':
      return node.schedule === 'static' ? plain(Operation.local) : onTeam(Operation.claim);
    case 'ordered':
      return onTeam(Operation.ordered);
    case 'reduce':
      return onTeam(Operation.reduce);
    case 'barrier':
      return onTeam(Operation.barrier);
    case 'critical':
      return () => observer.step(at, Operation.lock, 4 * criticalMutex(node.name), 4);
    case 'atomic': {
      // Subscripts may take steps of their own, and those come after this one.
      if (node.target.subscripts.length > 0) return plain(Operation.atomic);
      const target = address(walker, node.target);
      const size = SIZE_OF[node.target.variable.type];
      return (fp) => observer.step(at, Operation.atomic, target(fp), size);
    }
  }
}
