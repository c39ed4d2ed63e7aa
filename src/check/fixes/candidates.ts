/** The edits that might put a mistake right, the likeliest first. None is offered until it has been tried. */

import {
  isSamePlace,
  type Diagnostic,
  type Edit,
  type Fix,
  type Place,
} from '../../diagnostics/diagnostic.js';
import type { Catalogue } from '../reading/catalogue.js';
import { actualVariableOf } from '../report/sharing.js';
import { isWrite, listOf, siteOf } from '../report/wording.js';
import type { Conflict } from '../detector/evidence.js';
import { sharingIn, type Outline, type Placed } from '../source/outline.js';
import { spelling, updateOperators } from '../source/updates.js';
import type { Directive } from './directive.js';

export interface Candidate extends Fix {
  /** Whether the report's own advice is this, so that it needs no serial output to bear it out. */
  isAdvised: boolean;
  /** Nor does one that the text shows to be right. */
  isSafe?: boolean;
}

export interface Proposal {
  diagnostic: Diagnostic;
  /** The variable that the report points at. */
  name: string;
  /** The edits that have been chosen so far. */
  earlier: readonly Edit[];
  directiveAt: (at: Place) => Directive | undefined;
}

export interface RaceContext {
  race: Conflict;
  catalogue: Catalogue;
  outline: Outline;
  sites: readonly Place[];
}

const GUARDS = ['critical', 'ordered', 'single', 'master'];

const ATTRIBUTES = 'SHARED|PRIVATE|FIRSTPRIVATE|REDUCTION';

function candidate(title: string, isAdvised: boolean, ...edits: (Edit | undefined)[]): Candidate[] {
  return edits.every((it) => it !== undefined) ? [{ title, edits, isAdvised }] : [];
}

/** Gives the variable this clause, in place of the one that the directive has for it. */
function withClause(
  { diagnostic, name, earlier, directiveAt }: Proposal,
  at: Place,
  clause: string,
) {
  const directive = directiveAt(at);
  if (directive === undefined) return [];
  const keyword = clause.slice(0, clause.indexOf('('));
  const removal = directive.removeName(ATTRIBUTES, name);
  const { help = '' } = diagnostic;
  const isAdvised = help.includes(` ${clause}`) || help.includes(`to ${keyword}`);
  const title = `${removal ? 'use' : 'add'} ${clause} at line ${at.line}`;
  return candidate(
    title,
    isAdvised,
    ...(removal ? [removal] : []),
    directive.addClause(clause, earlier),
  );
}

/** Whether each thread sets a scalar before all its other uses, and none of those is meant for other threads. */
function isScratch(named: readonly Placed[], name: string): boolean {
  const usesIn = ({ uses }: Placed) => uses.filter((it) => it.designator.variable.name === name);
  const [first] = named;
  const isSet = usesIn(first).every(({ use, designator }) => {
    return use === 'write' && designator.variable.dimensions.length === 0;
  });
  const isForOthers = (placed: Placed) => {
    const { node, around } = placed;
    if (node.kind === 'atomic') return node.target.variable.name === name;
    const guards = around.slice(first.around.length).some(({ kind }) => GUARDS.includes(kind));
    const isCombined = around.some((it) =>
      [...(sharingIn(it)?.values() ?? [])].some(
        (own) => own.variable.name === name && own.attribute === 'reduction',
      ),
    );
    return (
      isCombined ||
      (usesIn(placed).some(({ use }) => use !== 'read') &&
        (guards || updateOperators(placed).length > 0))
    );
  };
  const follows = ({ around }: Placed) => first.around.every((it) => around.includes(it));
  return isSet && named.every((it) => follows(it) && !isForOthers(it));
}

export function candidatesOf(proposal: Proposal): Candidate[] {
  const { diagnostic, name, directiveAt } = proposal;
  const { code, help = '', related = [] } = diagnostic;
  if (code === 'missing-flush') {
    const lists = [diagnostic, ...related].flatMap((at) => {
      return directiveAt(at)?.remove(/(?<=\bFLUSH) *\([^)]*\)/i) ?? [];
    });
    const isAdvised = help.startsWith('name both');
    return isAdvised ? candidate('take the lists off these FLUSH directives', true, ...lists) : [];
  }
  if (code === 'data-scope' && help.startsWith('make it PRIVATE in the region')) {
    // The source is refused, so there is no tree to ask for the region.
    const region = { ...diagnostic };
    while (region.line > 1 && !directiveAt(region)?.startsRegion) region.line--;
    return withClause(proposal, region, `PRIVATE(${name})`).map((it) => ({
      ...it,
      isAdvised: true,
    }));
  }
  const at = related.find((place) => directiveAt(place));
  if (at === undefined) return [];
  const advised = /\b(?:(?:FIRST|LAST)PRIVATE|REDUCTION|COPYIN)\([^)]*\)/.exec(help)?.[0];
  if (code === 'data-scope') {
    const clauses = [
      'SHARED(',
      'PRIVATE(',
      ...['+', '*', 'MAX', 'MIN'].map((it) => `REDUCTION(${it}:`),
    ];
    const tries = /DEFAULT\(NONE\)/.test(diagnostic.message) ? clauses : [];
    return tries
      .flatMap((clause) => withClause(proposal, at, `${clause}${name})`))
      .map((it) => ({ ...it, isAdvised: false }));
  }
  const mends = ['uninitialized', 'private-value-lost', 'reduction-misuse'].includes(code);
  if (!mends || advised === undefined) return [];
  return withClause({ ...proposal, name: /(\w+)\/?\)/.exec(advised)?.[1] ?? name }, at, advised);
}

export function raceCandidates(proposal: Proposal, context: RaceContext): Candidate[] {
  const { race, catalogue, outline, sites } = context;
  const { directiveAt, diagnostic } = proposal;
  const { help = '' } = diagnostic;
  const write = isWrite(race.later) ? race.later : race.earlier;
  const { name } = actualVariableOf(catalogue, write.facts).variable;
  const regionAt = sites[write.context.member?.team.at ?? 0];
  const region = outline.all('parallel').find(({ node }) => isSamePlace(node.at, regionAt))?.node;
  if (region === undefined) return [];
  const inside = outline.within(region);
  const holding = (site: number) =>
    outline.statements.findLast(({ parts }) => parts.some((it) => isSamePlace(it.at, sites[site])));
  const store = holding(siteOf(write));

  if (help.includes('not PARALLEL DO')) {
    const inner = store?.around.findLast((it) => it.kind === 'parallel');
    const ends = [inner?.at, inner?.end].flatMap((at) => (at && directiveAt(at)) ?? []);
    const edits = ends.map((it) => it.remove(/\bPARALLEL */i));
    return edits.length > 0 ? candidate('write DO, not PARALLEL DO', true, ...edits) : [];
  }

  const [first, second] = [race.earlier, race.later].sort(
    (a, b) => a.context.stage - b.context.stage,
  );
  const barriers: Candidate[] = [];
  const work = first.context.work && sites[first.context.work.node.at];
  const early = outline
    .all('sharedLoop', 'sections', 'single')
    .find(({ node }) => work && isSamePlace(node.at, work));
  if (early && first.context.stage !== second.context.stage) {
    const edit = directiveAt(early.node.end)?.remove(/ *\bNOWAIT\b/i);
    barriers.push(
      ...candidate(`remove NOWAIT at line ${early.node.end.line}`, help.includes('NOWAIT'), edit),
    );
  }
  const waiting = holding(Math.max(siteOf(first), siteOf(second)));
  const next =
    waiting?.around.includes(region) &&
    [...waiting.around, waiting.node][waiting.around.indexOf(region) + 1];
  if (next && 'at' in next && help.includes('BARRIER') && next.at.file === regionAt.file) {
    const edit = directiveAt(regionAt)?.insertBefore(next.at.line, 'BARRIER');
    barriers.push(...candidate(`add a BARRIER before line ${next.at.line}`, false, edit));
  }

  const named = inside.filter(({ uses }) =>
    uses.some((it) => it.designator.variable.name === name),
  );
  const updates = [...new Set([...named, ...(store ? [store] : [])])].flatMap((it) => {
    return it.node.kind === 'assignment' && updateOperators(it).length === 1 ? [it.node.at] : [];
  });
  const guards = updates.map(({ file, line }) => {
    return file === regionAt.file ? directiveAt(regionAt)?.insertBefore(line, 'ATOMIC') : undefined;
  });
  const title = `put ATOMIC before line ${listOf(updates.map(({ line }) => String(line)))}`;
  const atomics =
    guards.length > 0 ? candidate(title, help.startsWith('put ATOMIC'), ...guards) : [];
  if (named.length === 0) {
    // The race is in a procedure, perhaps on something that the region passes to it.
    const passed = inside.flatMap(({ uses }) => uses.filter(({ use }) => use === 'passed'));
    const shared = [...new Set(passed.map(({ designator }) => designator.variable))]
      .filter((variable) => region.sharing.get(variable)?.attribute === 'shared')
      .flatMap(({ name }) => withClause({ ...proposal, name }, regionAt, `PRIVATE(${name})`));
    return [...atomics, ...barriers, ...shared];
  }
  const clause = (at: Place | undefined, text: string) =>
    at ? withClause({ ...proposal, name }, at, text) : [];
  const loop = (store?.around.includes(region) ? store : named[0]).around.findLast(
    (it) => it.kind === 'sharedLoop' || it.kind === 'sections',
  );
  // A clause of a combined directive must be tried only once.
  const own = loop && !isSamePlace(loop.at, regionAt) ? loop.at : undefined;
  const operators = new Set(named.flatMap(updateOperators));
  const reductions = [...(operators.size === 1 ? operators : [])].flatMap((operator) => {
    const text = `REDUCTION(${spelling(operator)}:${name})`;
    return [...clause(own, text), ...clause(regionAt, text)];
  });
  const all = [
    ...reductions,
    ...clause(regionAt, `PRIVATE(${name})`).map((it) => ({
      ...it,
      isSafe: isScratch(named, name),
    })),
    ...clause(own, `PRIVATE(${name})`),
    ...clause(loop?.at, `LASTPRIVATE(${name})`),
    ...atomics,
    ...barriers,
  ];
  return all.sort((a, b) => Number(b.isAdvised) - Number(a.isAdvised));
}
