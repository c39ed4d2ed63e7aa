// Times commands, side by side, and checks what they print.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const OMPF = fileURLToPath(new URL('../dist/ompf.cjs', import.meta.url));
const PEAK_MEMORY = fileURLToPath(new URL('peak-memory.cjs', import.meta.url));

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ompf-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

const CACHE = path.join(scratch, 'cache');

function timed(command, args, threads = 1) {
  const env = { ...process.env, OMP_NUM_THREADS: String(threads), XDG_CACHE_HOME: CACHE };
  const start = performance.now();
  const result = spawnSync(command, args, { cwd: scratch, env, encoding: 'latin1', timeout: 6e5 });
  const seconds = (performance.now() - start) / 1000;
  if (result.status !== 0) {
    throw new Error(`${command} ${args.join(' ')} failed: ${result.error ?? result.stderr}`);
  }
  return { seconds, stdout: result.stdout, stderr: result.stderr };
}

/** A program is a `file`, and the output that is `expected` of it. */
function checked(program, who, result) {
  if (result.stdout !== program.expected) {
    throw new Error(`${who} printed the wrong output for ${program.file}:\n${result.stdout}`);
  }
  return result;
}

export function ompf(program, threads, ...flags) {
  fs.rmSync(CACHE, { recursive: true, force: true });
  return ompfAgain(program, threads, ...flags);
}

/** With what the runs before it have left in the cache. */
export function ompfAgain(program, threads, ...flags) {
  const result = timed(process.execPath, [OMPF, 'run', ...flags, program.file], threads);
  return checked(program, 'ompf', result).seconds;
}

export function ompfPeakMegabytes(program, threads) {
  const args = ['--require', PEAK_MEMORY, OMPF, 'run', '--no-cache', program.file];
  return Number(checked(program, 'ompf', timed(process.execPath, args, threads)).stderr) / 1024;
}

/** Any command of ompf, which must succeed. */
export function ompfCommand(args, threads) {
  const result = timed(process.execPath, ['--require', PEAK_MEMORY, OMPF, ...args], threads);
  return { ...result, megabytes: Number(result.stderr) / 1024 };
}

export function compile(program, ...flags) {
  return timed('gfortran', ['-std=legacy', '-fopenmp', '-w', ...flags, program.file]).seconds;
}

/** Runs what was last compiled. */
export function compiled(program, threads) {
  return checked(program, 'gfortran', timed('./a.out', [], threads)).seconds;
}

/** The static data of what was last compiled. */
export function compiledMegabytes() {
  const [, data, zeroed] = timed('size', ['a.out']).stdout.split('\n')[1].trim().split(/\s+/);
  return (Number(data) + Number(zeroed)) / 2 ** 20;
}

/** The median of each measure. They take turns, so that a slow spell falls on all alike. */
export function medians(rounds, ...measures) {
  const samples = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map(
    (_, i) => samples.map((round) => round[i]).sort((a, b) => a - b)[rounds >> 1],
  );
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
