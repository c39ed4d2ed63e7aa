// The benchmark: ompf against gfortran, from source to answer. It needs gfortran on the PATH.
//
//     npm run bench -- [SECTION...] [--rounds N] [--only PART-OF-A-NAME]

import os from 'node:os';
import { parseArgs } from 'node:util';
import {
  compile,
  compiled,
  compiledMegabytes,
  geometricMean,
  medians,
  ompf,
  ompfAgain,
  ompfPeakMegabytes,
} from './measure.js';
import { observedSections } from './observed.js';
import {
  manyBarriers,
  manyLines,
  manyLoops,
  manyRecords,
  programsIn,
  tenLines,
} from './programs.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '3' }, only: { type: 'string', default: '' } },
});
const rounds = Number(values.rounds);
const chosen = (folder) => programsIn(folder).filter(({ name }) => name.includes(values.only));

function row(name, ...cells) {
  const text = cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell));
  console.log(name.padEnd(26) + text.map((cell) => cell.padStart(11)).join(''));
}

function heading(title, ...columns) {
  console.log(`\n${title}`);
  row('', ...columns);
}

function sourceToAnswer(title, programs, { threads = 2, level = '-O2', flags = [], times = 1 }) {
  heading(`${title}: ${threads} threads, gfortran ${level}`, 'ompf s', 'gfortran s', 'ratio');
  const ratios = programs.map((program) => {
    const [ours, theirs] = medians(
      rounds * times,
      () => ompf(program, threads, ...flags),
      () => compile(program, level) + compiled(program, threads),
    );
    row(program.name, ours, theirs, ours / theirs);
    return ours / theirs;
  });
  if (ratios.length > 1) row('geometric mean', '', '', geometricMean(ratios));
}

const SECTIONS = {
  kernels: () => sourceToAnswer('Kernels', chosen('kernels'), {}),
  modern: () => sourceToAnswer('Kernels in free form', chosen('kernels/modern'), {}),
  sync: () => sourceToAnswer('Synchronisation', chosen('kernels/sync'), {}),
  tree: () =>
    sourceToAnswer('Kernels under --engine tree', chosen('kernels'), {
      level: '-O0',
      flags: ['--engine', 'tree'],
    }),
  crowded() {
    const programs = [manyBarriers(50_000)];
    sourceToAnswer('More threads than cores', programs, { threads: 4 * os.availableParallelism() });
  },

  start() {
    sourceToAnswer('A small program', [tenLines()], { times: 7 });
    heading(
      'A large program: a whole run, against gfortran -O0 -c',
      'ompf s',
      'gfortran s',
      'ratio',
    );
    const program = manyLines(20_000);
    const [ours, theirs] = medians(
      rounds,
      () => ompf(program, 2),
      () => compile(program, '-O0', '-c'),
    );
    row(program.name, ours, theirs, ours / theirs);
  },

  large() {
    heading(
      'A large program, run briefly: 2 threads, gfortran -O0',
      'ompf s',
      'gfortran s',
      'ratio',
    );
    const program = manyLoops(60, 40);
    const [first, second, theirs] = medians(
      rounds,
      () => ompf(program, 2),
      () => ompfAgain(program, 2),
      () => compile(program, '-O0') + compiled(program, 2),
    );
    row(program.name, first, theirs, first / theirs);
    row('a second run', second, theirs, second / theirs);
  },

  speedup() {
    heading(
      'Speed-up from 1 to 2 threads, less the time of ten lines',
      'ompf',
      'gfortran',
      'share',
    );
    const small = tenLines();
    const [startOne, startTwo] = medians(
      7,
      () => ompf(small, 1),
      () => ompf(small, 2),
    );
    const shares = chosen('kernels').map((program) => {
      compile(program, '-O2');
      const [one, two, theirOne, theirTwo] = medians(
        rounds,
        () => ompf(program, 1) - startOne,
        () => ompf(program, 2) - startTwo,
        () => compiled(program, 1),
        () => compiled(program, 2),
      );
      const share = one / two / (theirOne / theirTwo);
      row(program.name, one / two, theirOne / theirTwo, share);
      return share;
    });
    row('geometric mean', '', '', geometricMean(shares));
  },

  memory() {
    heading('Peak memory in MB', 'data', '2 threads', '8 threads');
    for (const program of [tenLines(), ...chosen('kernels')]) {
      compile(program, '-O2');
      const peaks = [2, 8].map((threads) => ompfPeakMegabytes(program, threads));
      row(program.name, compiledMegabytes(), ...peaks);
    }
  },

  growth() {
    heading('Growth with size', 'ompf s', 'peak MB');
    const programs = [...[1e4, 1e5].map(manyLines), ...[1e5, 1e6].map(manyRecords)];
    for (const program of programs) {
      row(program.name, ...medians(rounds, () => ompf(program, 1)), ompfPeakMegabytes(program, 1));
    }
  },

  ...observedSections({ rounds, chosen, heading, row }),
};

const unknown = positionals.find((name) => !Object.hasOwn(SECTIONS, name));
try {
  if (unknown)
    throw new Error(`no section ${unknown}; there are ${Object.keys(SECTIONS).join(', ')}`);
  console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
  console.log(`Medians of ${rounds} rounds. gfortran's time includes compiling.`);
  for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) SECTIONS[name]();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
