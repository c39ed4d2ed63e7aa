/** The phrases that reports share. */

import type { Place } from '../../diagnostics/diagnostic.js';
import type { Site } from '../../program/program.js';
import type { Access } from '../detector/evidence.js';
import type { Member, Position } from '../detector/context.js';
import { AccessKind } from '../journal/journal.js';

/** Its number, after those of its ancestors if its team is nested: "1", "1.0". */
function threadName(member: Member | undefined): string {
  if (member === undefined) return '0';
  const { parent } = member.team;
  return parent && !parent.team.isLeague
    ? `${threadName(parent)}.${member.number}`
    : `${member.number}`;
}

export function threadOf({ context }: Pick<Position, 'context'>): string {
  return threadName(context.member);
}

/** The team of a league that it is, or is in. */
export function teamOfLeague(member: Member | undefined): Member | undefined {
  while (member && !member.team.isLeague) member = member.team.parent;
  return member;
}

/** "a task", "team 1"; nothing for what its thread's number says enough of. */
export function strandOf({ context: { member } }: Position, other: Position): string | undefined {
  const team = teamOfLeague(member);
  if (team && team !== teamOfLeague(other.context.member)) return `team ${team.number}`;
  return member?.task && 'a task';
}

/** "I=25", "section 2", "the SINGLE block"; nothing outside work-sharing constructs. */
export function workOf({ context: { work }, iteration }: Position): string | undefined {
  if (work === undefined) return undefined;
  const { construct, index, loopVariables } = work.node;
  if (construct === 'single') return 'the SINGLE block';
  if (construct === 'sections') return `section ${iteration + 1}`;
  if (index.variable !== loopVariables[0]) return `iteration ${iteration + 1}`;
  return `${index.variable.name}=${work.start + iteration * work.step}`;
}

/** "thread 0 at I=25" */
export function whoOf(position: Position): string {
  if (position.context.member?.task) return `a task on thread ${threadOf(position)}`;
  if (position.context.member?.team.isLeague) return `team ${position.context.member.number}`;
  const work = workOf(position);
  const preposition = work?.includes('=') ? 'at' : 'in';
  return `thread ${threadOf(position)}${work ? ` ${preposition} ${work}` : ''}`;
}

export function isWrite({ kind }: Access): boolean {
  return (kind & AccessKind.write) !== 0;
}

export function verbOf(access: Access): string {
  if (access.kind & AccessKind.reduction) return 'reduces into';
  return isWrite(access) ? 'writes' : 'reads';
}

export function siteOf({ facts }: Access): Site {
  return facts.reference.at;
}

/** Ids follow the order of the source. */
export function idOf({ facts }: Access): number {
  return facts.id;
}

export function nameOf({ facts }: Access): string {
  return facts.reference.variable.name;
}

export function listOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words[0];
}

/** A key that is the same for sites on the same lines, in whatever order. */
export function linesOf(sites: readonly Place[], ...all: Site[]): string {
  const lines = new Set(all.map((at) => `${sites[at].line} ${sites[at].file}`));
  return [...lines].sort().join('\n');
}
