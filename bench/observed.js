// What observation costs: --seed and check against the plain tree walker, and explore against one run.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { geometricMean, medians, ompf, ompfCommand, scratch } from './measure.js';
import { tenLines } from './programs.js';

const TEAM = 4;

/** For each kernel, the constant that says how long it runs, and a value that makes it brief. */
const BRIEF = {
  'fft-with-goto': ['NPASS', 5],
  'flush-wavefront': ['NSWEEP', 20],
  'jacobi-stencil': ['NSTEP', 80],
  'lu-with-calls': ['NREP', 1],
  mandelbrot: ['MAXIT', 40],
  'matrix-product': ['NREP', 1],
  'n-body': ['NSTEP', 3],
  'sieve-and-sort': ['NSEG', 60],
};

function shortened({ name, file: original }) {
  const [constant, value] = BRIEF[name];
  const file = path.join(scratch, `brief-${name}.f`);
  const text = fs.readFileSync(original, 'latin1');
  fs.writeFileSync(file, text.replaceAll(RegExp(`(?<=\\b${constant} = )\\d+`, 'g'), value));
  return { name, file, expected: ompfCommand(['run', file], 2).stdout };
}

function litmusTest(name) {
  const file = fileURLToPath(new URL(`../test/cases/explore/${name}.f`, import.meta.url));
  return { name, file };
}

export function observedSections({ rounds, chosen, heading, row }) {
  const tree = (program) => ompf(program, 1, '--engine', 'tree');

  /** `measure` yields the two times, and any further figures. */
  function ratios(programs, measure) {
    const all = programs.map((program) => {
      const [base, cost, ...more] = measure(program);
      row(program.name, base, cost, cost / base, ...more);
      return cost / base;
    });
    if (all.length > 1) row('geometric mean', '', '', geometricMean(all));
  }

  return {
    seed() {
      heading(
        `--seed on ${TEAM} threads, against --engine tree on one`,
        'tree s',
        'seed s',
        'ratio',
      );
      ratios(chosen('kernels').map(shortened), (program) =>
        medians(
          rounds,
          () => tree(program),
          () => ompf(program, TEAM, '--seed', '1'),
        ),
      );
    },

    check() {
      const title = `check on ${TEAM} threads, against --engine tree on one`;
      heading(title, 'tree s', 'check s', 'ratio', 'peak MB');
      ratios(chosen('kernels').map(shortened), (program) => {
        const checks = [];
        const check = () => ompfCommand(['check', '--timeout', '600', program.file], TEAM);
        const times = medians(
          rounds,
          () => tree(program),
          () => checks[checks.push(check()) - 1].seconds,
        );
        return [...times, Math.max(...checks.map(({ megabytes }) => megabytes))];
      });
    },

    explore() {
      heading(
        `200 runs of explore, against one run, on ${TEAM} threads`,
        'run s',
        'explore s',
        'ratio',
      );
      const programs = [tenLines(), ...['lost-update', 'store-buffering'].map(litmusTest)];
      ratios(programs, ({ file }) =>
        medians(
          rounds,
          () => ompfCommand(['run', file], TEAM).seconds,
          () => ompfCommand(['explore', '--memory', 'relaxed', file], TEAM).seconds,
        ),
      );
    },
  };
}
