/** Checks the rules that the Program's types state in words, on which both engines rely. */

import { DATA_START, MEMORY_END, type Procedure, type Program, type Segment } from '../program.js';
import { referencesOf, walk } from '../tree.js';
import { verifyExpression } from './expressions.js';
import type { Context } from './rules.js';
import { endsInReturn, verifyJumps, verifyStatement } from './statements.js';
import { verifyReference, verifyWord } from './storage.js';

/** What is wrong with the Program; nothing, if it is well formed. */
export function verifyProgram(program: Program): string[] {
  const { procedures, main, staticData, threadData } = program;
  const problems = new Set<string>();
  if (procedures.at(main)?.kind !== 'main') problems.add(`procedure ${main} is no main program`);
  if (DATA_START + staticData.size > MEMORY_END) problems.add('the static data overflows memory');
  if (!holdsItsInitializers(staticData)) problems.add('an initializer is outside the static data');
  if (!holdsItsInitializers(threadData)) problems.add('an initializer is outside the thread data');
  for (let index = 0; index < procedures.length; index++) {
    if (index in procedures) verifyProcedure(program, procedures[index], problems);
    else problems.add(`procedure ${index} is missing`);
  }
  return [...problems];
}

function holdsItsInitializers({ size, initializers }: Segment): boolean {
  return initializers.every(
    ({ offset, bytes, repeat }) => offset >= 0 && offset + bytes.length * repeat <= size,
  );
}

function verifyProcedure(program: Program, procedure: Procedure, problems: Set<string>): void {
  const { kind, name, frameSize, parameters, result, body } = procedure;
  const cx: Context = {
    program,
    procedure,
    expect(holds, problem, at) {
      if (!holds) problems.add(`${kind} ${name}: ${problem}${at ? ` (site ${at})` : ''}`);
      return holds;
    },
  };
  cx.expect(frameSize >= 0 && frameSize % 16 === 0, 'the frame size is not a multiple of 16');
  cx.expect(result === undefined || endsInReturn(body), 'it may end without a result');
  for (const parameter of parameters) verifyWord(cx, 'a parameter', parameter);
  verifyJumps(cx);
  walk(body, {
    statement(node) {
      verifyStatement(cx, node);
      for (const reference of referencesOf(node)) verifyReference(cx, reference);
    },
    expression(node) {
      verifyExpression(cx, node);
      for (const reference of referencesOf(node)) verifyReference(cx, reference);
    },
  });
}
