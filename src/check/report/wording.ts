/** The phrases that reports share. */

import type { Site } from '../../program/program.js';
import type { Sighting } from '../analysis/evidence.js';
import type { Member, Position } from '../analysis/setting.js';
import { AccessKind } from '../journal.js';

/** Its number, after those of its ancestors if its team is nested: "1", "1.0". */
function threadName(member: Member | undefined): string {
  if (member === undefined) return '0';
  const { parent } = member.team;
  return parent ? `${threadName(parent)}.${member.number}` : `${member.number}`;
}

export function threadOf({ setting }: Pick<Position, 'setting'>): string {
  return threadName(setting.member);
}

/** "I=25", "section 2", "the SINGLE block"; nothing outside work-sharing constructs. */
export function workOf({ setting: { work }, iteration }: Position): string | undefined {
  if (work === undefined) return undefined;
  const { construct, index, loopVariables } = work.node;
  if (construct === 'single') return 'the SINGLE block';
  if (construct === 'sections') return `section ${iteration + 1}`;
  if (index.variable !== loopVariables[0]) return `iteration ${iteration + 1}`;
  return `${index.variable.name}=${work.start + iteration * work.step}`;
}

/** "thread 0 at I=25" */
export function whoOf(position: Position): string {
  const work = workOf(position);
  const preposition = work?.includes('=') ? 'at' : 'in';
  return `thread ${threadOf(position)}${work ? ` ${preposition} ${work}` : ''}`;
}

export function isWrite({ kind }: Sighting): boolean {
  return (kind & AccessKind.write) !== 0;
}

export function verbOf(sighting: Sighting): string {
  if (sighting.kind & AccessKind.reduction) return 'reduces into';
  return isWrite(sighting) ? 'writes' : 'reads';
}

export function siteOf({ facts }: Sighting): Site {
  return facts.reference.at;
}

/** Ids follow the order of the source. */
export function idOf({ facts }: Sighting): number {
  return facts.reference.id ?? 0;
}

export function nameOf({ facts }: Sighting): string {
  return facts.reference.variable.name;
}

export function listOf(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} and ${words.at(-1)}` : words[0];
}
