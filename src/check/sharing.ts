/** `check --sharing`: each region's variables, with the attribute, its reason, and who used them. */

import { isSamePlace, type Place } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/render-text.js';
import type { Parallel, Sharing, Variable } from '../typed/tree.js';
import { isThreadprivate } from '../typed/variables.js';
import type { RegionUses } from './recording/use-recorder.js';
import { sharingIn, type Outline } from './source/outline.js';
import { spelling } from './source/updates.js';
import type { Subject } from './stages.js';

export interface SharedVariable {
  name: string;
  /** As a clause would have it: "shared", "private", "reduction(+)", "threadprivate". */
  attribute: string;
  reason: string;
  /** The numbers of the threads that did so in one run. */
  readBy: number[];
  writtenBy: number[];
  /** Whether the region passes it to a procedure, whose uses are under another name. */
  passed: boolean;
}

export interface RegionSharing {
  file: string;
  line: number;
  variables: SharedVariable[];
}

function attributeOf({ attribute, operator, alsoFirst }: Sharing): string {
  if (attribute === 'reduction' && operator) return `reduction(${spelling(operator)})`;
  if (attribute === 'loop') return 'private';
  return alsoFirst ? 'firstprivate, lastprivate' : attribute;
}

function reasonOf({ attribute, explicit, at }: Sharing, region: Parallel): string {
  if (explicit) return `the clause at line ${at.line}`;
  if (attribute === 'loop') return 'it is the variable of a DO loop';
  const isDefault = typeof region.default === 'string' && region.default !== 'shared';
  return isDefault ? `DEFAULT(${attribute.toUpperCase()})` : 'no clause names it';
}

function variablesOf(region: Parallel, outline: Outline, uses: readonly RegionUses[]) {
  const inside = outline.within(region);
  const found = new Map<Variable, Pick<SharedVariable, 'attribute' | 'reason'>[]>();
  const add = (sharing: Sharing, where = '') => {
    const row = { attribute: attributeOf(sharing), reason: reasonOf(sharing, region) + where };
    const rows = found.get(sharing.variable) ?? [];
    if (!rows.some((it) => it.attribute === row.attribute))
      found.set(sharing.variable, [...rows, row]);
  };
  for (const { node } of inside) {
    // The leaves of a combined directive are one construct to the user.
    if ('at' in node && isSamePlace(node.at, region.at)) sharingIn(node)?.forEach((it) => add(it));
  }
  for (const sharing of region.sharing.values()) if (!found.has(sharing.variable)) add(sharing);
  for (const { node, uses: named } of inside) {
    if ('at' in node && node.kind !== 'parallel') {
      sharingIn(node)?.forEach((it) => add(it, `, in the construct at line ${node.at.line}`));
    }
    const counters = node.kind === 'sharedLoop' ? node.loops.map((it) => it.variable.variable) : [];
    for (const variable of counters) {
      const isShared = found.get(variable)?.every(({ attribute }) => attribute === 'shared');
      if (isShared) found.delete(variable);
      if (!found.has(variable))
        add({ variable, attribute: 'loop', explicit: false, at: region.at });
    }
    for (const { variable } of named.map((it) => it.designator)) {
      if (!isThreadprivate(variable)) continue;
      const isCopied = region.copyIn.some((it) => it.variable === variable);
      const reason = `a THREADPRIVATE directive, ${isCopied ? 'with' : 'without'} COPYIN`;
      found.set(variable, [{ attribute: 'threadprivate', reason }]);
    }
  }
  const numbers = (how: 'read' | 'written', name: string) =>
    [...new Set(uses.filter((it) => it[how].has(name)).map((it) => it.number))].sort(
      (a, b) => a - b,
    );
  return [...found]
    .flatMap(([variable, rows]) => {
      const { name } = variable;
      const passed = inside.some(({ uses: named, calls }) => {
        return (
          calls.length > 0 &&
          named.some((it) => it.use === 'passed' && it.designator.variable === variable)
        );
      });
      const [readBy, writtenBy] = [numbers('read', name), numbers('written', name)];
      return rows.map((row) => ({ name, ...row, readBy, writtenBy, passed }));
    })
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

export async function sharingOf({ outline, trials, runnable }: Subject): Promise<RegionSharing[]> {
  if (outline === undefined) return [];
  const uses = await trials.uses();
  const usesAt = (at: Place) => uses.filter((it) => isSamePlace(runnable.sites[it.at], at));
  return outline.statements.flatMap(({ node }) => {
    if (node.kind !== 'parallel') return [];
    const { file, line } = node.at;
    return { file, line, variables: variablesOf(node, outline, usesAt(node.at)) };
  });
}

export function renderSharing({ file, line, variables }: RegionSharing): string {
  const threads = (numbers: number[]) => numbers.join(' ') || '-';
  const rows = [
    ['variable', 'attribute', 'reason', 'read by', 'written by', ''],
    ...variables.map(({ name, attribute, reason, readBy, writtenBy, passed }) => {
      return [
        name,
        attribute,
        reason,
        threads(readBy),
        threads(writtenBy),
        passed ? 'also passed to a procedure' : '',
      ];
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const table = rows.map((row) =>
    `  ${row.map((cell, i) => cell.padEnd(widths[i])).join('  ')}`.trimEnd(),
  );
  return [
    `${printable(file)}:${line}: PARALLEL region`,
    ...(variables.length > 0 ? table : ['  no variables']),
  ].join('\n');
}
