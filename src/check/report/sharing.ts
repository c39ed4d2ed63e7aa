/** Why threads share a variable. */

import type { Finding } from '../../diagnostics/fault.js';
import type { Site, Variable } from '../../program/program.js';
import type { Catalogue, Facts } from '../reading/catalogue.js';
import { evaluatedBy, mayBeShared, rootOf } from '../reading/walk.js';

type Note = NonNullable<Finding['related']>[number];

/** A chain of calls that is longer than this is not followed. */
const MOST_CALLS = 8;

function actualOf({ program, references }: Catalogue, dummy: Facts): Facts | undefined {
  const { storage, role, sharing } = dummy.reference.variable;
  if (storage.class !== 'indirect' || role !== 'dummy' || sharing) return undefined;
  const position = dummy.procedure.parameters.indexOf(storage.pointer);
  const actuals = references.filter(({ reference, statement, use }) => {
    if (use !== 'address' || !mayBeShared(reference.variable)) return false;
    return evaluatedBy(statement).some((call) => {
      if (call.op !== 'call' || typeof call.callee !== 'number') return false;
      const argument = call.args[position];
      const isPassed = argument?.op === 'address' && argument.of === reference;
      return isPassed && program.procedures[call.callee] === dummy.procedure;
    });
  });
  return actuals.find(({ procedure }) => procedure.kind === 'region') ?? actuals[0];
}

/** The reference, then the actual arguments that it may stand for, out to the region. */
export function chainOf(catalogue: Catalogue, facts: Facts): Facts[] {
  const chain = [facts];
  for (let next; chain.length < MOST_CALLS && (next = actualOf(catalogue, chain[0]));) {
    chain.unshift(next);
  }
  return chain.reverse();
}

export function commonName({ common }: Variable): string {
  return common ? `COMMON /${common}/` : 'blank COMMON';
}

/** `region` is the directive of the team. */
export function whyShared(chain: readonly Facts[], region: Site): Note[] {
  const notes = chain.slice(1).map(({ reference }, i) => {
    const dummy = chain[i].reference.variable.name;
    return { at: reference.at, message: `${reference.variable.name} is passed here as ${dummy}` };
  });
  const { reference, procedure } = chain[chain.length - 1];
  const { name, sharing } = reference.variable;
  const root = rootOf(reference.variable);
  const because = (at: Site, reason: string) => [...notes, { at, message: `${name} ${reason}` }];
  if (sharing?.attribute === 'shared') {
    return because(sharing.at, `is shared here${sharing.explicit ? '' : ' by default'}`);
  }
  if (root.role === 'common') {
    return because(region, `is in ${commonName(root)}, which the threads of this region share`);
  }
  if (root.role === 'saved' && procedure.kind !== 'region') {
    return because(procedure.at, 'is saved (by SAVE or DATA), so all threads share one copy');
  }
  return because(region, 'is shared by the threads of this region');
}
