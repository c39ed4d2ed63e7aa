/** Builds a case with the reference compiler, and runs what it built. */

import path from 'node:path';
import { printable } from '../diagnostics/render-text.js';
import { compileCommand, type Compiler } from './compiler.js';
import { Failure } from './failure.js';
import { runProcess, type Exited } from './process.js';
import type { RunOutputs, Workspace } from './workspace.js';

/** A short time limit is meant for the program, and not for the compiler. */
const LEAST_COMPILE_SECONDS = 120;

const LINES_SHOWN = 12;

/** gfortran's library ends a program with these words, and with a status that STOP could give. */
const RUNTIME_ERROR = /^(?:Fortran runtime error|Operating system error|Error termination)/m;

function failure(message: string, { stderr }: Exited): Failure {
  // A backtrace is all addresses, since the program was built without symbols.
  const [said] = stderr.split(/Backtrace.*:/);
  const lines = said.split(/\r?\n/).filter((line) => line.trim() !== '');
  const details = lines.slice(0, LINES_SHOWN).map((line) => printable(line.slice(0, 200)));
  return new Failure('reference', message, { details: details.join('\n') || undefined });
}

interface ReferenceRun {
  compiler: Compiler;
  sources: readonly string[];
  env: Readonly<Record<string, string>>;
  /** One run is made with each. */
  teamSizes: readonly number[];
  signal: AbortSignal;
}

export function runReference(workspace: Workspace, run: ReferenceRun): Promise<RunOutputs[]> {
  const { compiler, sources, env, signal } = run;
  const { testCase } = workspace;
  const { timeout, maxOutput } = testCase.options;
  const limits = { seconds: timeout, maxBytes: maxOutput * 2 ** 20, signal };

  async function runOnce(executable: string, threads: number, cwd: string): Promise<RunOutputs> {
    const exited = await runProcess([executable, ...testCase.args], {
      ...limits,
      cwd,
      env: { OMP_STACKSIZE: '256M', ...env, OMP_NUM_THREADS: `${threads}` },
      input: workspace.input(),
    });
    const mishap = exited.mishap ?? (RUNTIME_ERROR.test(exited.stderr) && 'ended in an error');
    if (mishap) throw failure(`the program that ${compiler.name} built ${mishap}`, exited);
    return workspace.collect(cwd, exited.stdout, exited.exitCode);
  }

  return workspace.inEmptyFolder(async (folder) => {
    const executable = path.join(folder, 'reference.exe');
    const built = await runProcess(compileCommand(compiler, testCase, sources, executable), {
      signal,
      seconds: Math.max(timeout, LEAST_COMPILE_SECONDS),
      maxBytes: 2 ** 24,
      cwd: folder,
      env: { ...env, TMPDIR: folder },
    });
    if (built.mishap || built.exitCode !== 0) {
      throw failure(`${compiler.name} ${built.mishap ?? 'could not compile the program'}`, built);
    }
    const made: RunOutputs[] = [];
    for (const threads of run.teamSizes) {
      made.push(await workspace.inScratch((cwd) => runOnce(executable, threads, cwd)));
    }
    return made;
  });
}
