/**
 * Races that the runs of a check could not come to: those beyond a subscript that is out of bounds, and
 * those that only some argument brings about. Each is seen in one more run, with other options.
 */

import { mayBeShared, sameVariable } from '../analysis/alias.js';
import { compileParsed } from '../compile/compile.js';
import { hasErrors, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { ProgramOptions } from '../options/options.js';
import type { Expression } from '../program/expressions.js';
import type { Program } from '../program/program.js';
import { eachStatement, evaluatedBy, partsOf } from '../program/tree.js';
import { read, type Checker, type Examined } from './examine.js';
import { AFFORDABLE_STEPS } from './stages.js';
import { judge } from './verdict/verdict.js';

const MOST_ARGUMENTS = 3;
const MOST_STEPS = 4 * AFFORDABLE_STEPS;

interface Variation {
  options: Pick<ProgramOptions, 'boundsCheck' | 'args'>;
  /** What the message of a race goes on with. */
  condition: string;
}

export interface HiddenRaces {
  races: Diagnostic[];
  /** Whether the time ran out, or the check was interrupted. */
  isStopped: boolean;
}

export async function hiddenRaces(checker: Checker, examined: Examined): Promise<HiddenRaces> {
  for (const variation of variationsOf(checker.options, examined)) {
    const found = await racesWith(variation, checker, examined);
    if (found.races.length > 0 || found.isStopped) return found;
  }
  return { races: [], isStopped: false };
}

function variationsOf({ args = [] }: ProgramOptions, examined: Examined): Variation[] {
  const { diagnostics, subject, runs } = examined;
  const has = (code: string) => diagnostics.some((it) => it.code === code);
  if (subject?.outline === undefined || runs?.unfinished || has('data-race')) return [];
  if (has('bounds'))
    return [{ options: { boundsCheck: false }, condition: 'once the overrun is let through' }];
  if (hasErrors(diagnostics) || args.length > 0) return [];
  return telltaleArguments(subject.runnable.program).map((value) => ({
    options: { args: [`${value}`] },
    condition: `if the program's argument is ${value}`,
  }));
}

async function racesWith(
  variation: Variation,
  checker: Checker,
  { parsed }: Examined,
): Promise<HiddenRaces> {
  const options = { ...checker.options, ...variation.options };
  const { runtime } = checker.settings;
  const args = [runtime.args[0], ...(options.args ?? [])];
  const settings = { ...checker.settings, runtime: { ...runtime, args } };
  const compilation = compileParsed(parsed, options);
  const { subject } = read({ ...checker, options, settings }, { parsed, compilation });
  if (subject === undefined) return { races: [], isStopped: false };
  const { trials, runnable, catalogue } = subject;
  const trial = await trials.run({ index: 0 }, true, MOST_STEPS);
  const races = judge([trial], runnable, catalogue).flatMap(({ diagnostic, races = [] }) => {
    // Which other variable an overrun comes to is ompf's own choice.
    const isOfOneVariable = races.some(({ earlier, later }) =>
      sameVariable(earlier.facts.reference.variable, later.facts.reference.variable),
    );
    const message = `${diagnostic.message}, ${variation.condition}`;
    return isOfOneVariable ? { ...diagnostic, message, ...trials.replayOf(trial.schedule) } : [];
  });
  return { races, isStopped: trials.stopped !== undefined };
}

/** For a program that takes arguments: numbers just past those that its regions compare a shared scalar with. */
function telltaleArguments({ procedures }: Program): number[] {
  const tests: Expression[] = [];
  let takesArguments = false;
  for (const { kind, body } of procedures) {
    eachStatement(body, (node) => {
      takesArguments ||= evaluatedBy(node).some(
        (it) => it.op === 'service' && it.name === 'argument',
      );
      if (node.kind === 'if' && kind === 'region') tests.push(node.condition);
    });
  }
  const values = takesArguments ? tests.flatMap((it) => partsOf(it)).flatMap(valueToTry) : [];
  return [...new Set(values)].slice(0, MOST_ARGUMENTS);
}

function valueToTry(test: Expression): number[] {
  if (test.op !== 'compare') return [];
  const { left, right, operator } = test;
  const [size, limit] = left.op === 'constant' ? [right, left] : [left, right];
  if (size.op !== 'load' || limit.op !== 'constant' || !limit.type.startsWith('i')) return [];
  const { variable } = size.from;
  if (!mayBeShared(variable) || variable.dimensions.length > 0) return [];
  const isAbove = ['gt', 'le'].includes(operator) === (size === left);
  return [Number(limit.value) + Number(isAbove && operator !== 'eq' && operator !== 'ne')];
}
