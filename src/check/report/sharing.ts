/** Why threads share a variable. */

import { mayBeShared, rootOf } from '../../analysis/alias.js';
import type { Finding } from '../../diagnostics/fault.js';
import type { Procedure, Site, Variable } from '../../program/program.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';

export type Note = NonNullable<Finding['related']>[number];

/** What a reference stands for. For a dummy argument, that is told by the calls that lead to it. */
export interface ActualVariable {
  variable: Variable;
  /** Where that variable is named. */
  procedure: Procedure;
  /** Innermost first. */
  calls: Site[];
}

/** A chain of calls that is longer than this is not followed. */
const MOST_CALLS = 8;

/** The shared variable that some call passes, out to a region if there is a way. */
function actualOf(
  catalogue: Catalogue,
  procedure: Procedure,
  pointer: Variable,
  calls: Site[],
): ActualVariable | undefined {
  const position = procedure.parameters.indexOf(pointer);
  if (position < 0 || calls.length === MOST_CALLS) return undefined;
  const sites = catalogue.callersOf(procedure);
  const inRegions = sites.filter((site) => site.procedure.kind === 'region');
  for (const { args, at, procedure: caller } of new Set([...inRegions, ...sites])) {
    const argument = args[position];
    const isFork = procedure.kind === 'region';
    const further = isFork ? calls : [...calls, at];
    if (argument.op === 'load') return actualOf(catalogue, caller, argument.from.variable, further);
    if (argument.op !== 'address' || !(isFork || mayBeShared(argument.of.variable))) continue;
    return {
      variable: argument.of.variable,
      procedure: isFork ? procedure : caller,
      calls: further,
    };
  }
  return undefined;
}

export function actualVariableOf(
  catalogue: Catalogue,
  { reference, procedure }: Facts,
): ActualVariable {
  const { variable } = reference;
  const { storage, role, sharing } = variable;
  const isDummy = storage.class === 'indirect' && role === 'dummy' && sharing === undefined;
  const actual = isDummy ? actualOf(catalogue, procedure, storage.pointer, []) : undefined;
  return actual ?? { variable, procedure, calls: [] };
}

export function commonName({ common }: Variable): string {
  return common ? `COMMON /${common}/` : 'blank COMMON';
}

/** `region` is the directive of the team. */
export function whyShared(catalogue: Catalogue, facts: Facts, region: Site): Note[] {
  const { variable, procedure, calls } = actualVariableOf(catalogue, facts);
  const { name, sharing } = variable;
  const root = rootOf(variable);
  const dummy = facts.reference.variable.name;
  const passed = calls
    .slice(-1)
    .map((at) => ({ at, message: `${name} is passed here as ${dummy}` }));
  const because = (at: Site, reason: string) => [...passed, { at, message: `${name} ${reason}` }];
  if (sharing?.attribute === 'shared') {
    return because(sharing.at, `is shared here${sharing.explicit ? '' : ' by default'}`);
  }
  if (root.role === 'common') {
    return because(region, `is in ${commonName(root)}, which the threads of this region share`);
  }
  if (root.role === 'saved' && procedure.kind !== 'region') {
    return because(
      procedure.at,
      'is saved (by SAVE, DATA, a value in its declaration or its place in a module), so all threads share one copy',
    );
  }
  return because(region, 'is shared by the threads of this region');
}
