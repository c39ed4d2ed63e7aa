/** The rules on which construct may be met inside which, for what only a run can show. */

import { Fault } from '../diagnostics/fault.js';
import type { Site } from '../program/program.js';
import type { Membership, OpenConstruct } from './team.js';

export function illegalNesting(name: string, at: Site, outer: OpenConstruct, why: string): Fault {
  return new Fault('illegal-nesting', `${name} is reached inside ${outer.name}, ${why}`, {
    at,
    related: [{ at: outer.at, message: `the thread is still inside this ${outer.name}` }],
    help: `remove the ${name}, or move it out of the ${outer.name} construct`,
  });
}

/** A barrier or a work-sharing construct is for the whole team. Serial code has no team to split. */
export function requireWholeTeam(member: Membership, name: string, at: Site): void {
  if (member.open.length === 0 || member.level === 0) return;
  const outer = member.open[member.open.length - 1];
  throw illegalNesting(name, at, outer, 'where the whole team cannot meet it together');
}
