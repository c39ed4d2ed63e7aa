/**
 * The options that every command with a program takes. A row makes the option of the library, its
 * flag, its key in `ompf.json` and its words in a replay command. The help keeps this order.
 */

import { MAX_THREADS } from '../runtime/layout.js';
import { MAX_SEED } from '../threads/seeded/random.js';
import type { Option, ValueOf } from './option.js';

export const OPTIONS = {
  /** The default team size; else `OMP_NUM_THREADS`; else the cores, or 4 with a seed. */
  threads: {
    flag: 'threads',
    alias: 't',
    help: 'Default team size, else OMP_NUM_THREADS, else the cores',
    value: { kind: 'count', noun: 'the number of threads', least: 1, most: MAX_THREADS },
  },
  /** False makes comments of directives and conditional lines. */
  openmp: {
    flag: 'no-openmp',
    help: 'Treat directives and C$ lines as comments',
    value: { kind: 'switch', default: true },
  },
  /** True obeys Compaq's C$PAR and SGI's C$DOACROSS, and links their routines. */
  mp: {
    flag: 'mp',
    help: 'Obey C$PAR and C$DOACROSS, the directives from before OpenMP',
    value: { kind: 'switch', default: false },
  },
  /** The source form of every file, in place of the one that its suffix implies. */
  form: {
    flag: 'form',
    help: "The source form, in place of the suffix's",
    value: { kind: 'choice', noun: 'the source form', choices: ['fixed', 'free'] },
  },
  /** The last column of fixed form that holds code; 72 unless given. */
  lineLength: {
    flag: 'line-length',
    help: 'Last column of fixed form: 72, 132, any number, or none',
    value: { kind: 'count', noun: 'the line length', least: 7, or: 'none' },
  },
  /** Where INCLUDE looks after the folder of the including file. */
  includeDirs: {
    flag: 'include',
    alias: 'I',
    help: 'A folder in which INCLUDE looks',
    value: { kind: 'paths' },
  },
  /** Files, folders and globs of source that is linked as an archive is. */
  link: {
    flag: 'library',
    help: 'A file, folder or glob from which the procedures that are needed are taken',
    value: { kind: 'paths' },
  },
  /** True preprocesses every file, whatever its suffix. */
  cpp: {
    flag: 'cpp',
    help: 'Preprocess every file, whatever its suffix',
    value: { kind: 'switch', default: false },
  },
  /** Macros for the preprocessor, each as `NAME` or `NAME=VALUE`. */
  defines: {
    flag: 'define',
    alias: 'D',
    help: 'NAME or NAME=VALUE: a macro for the preprocessor',
    value: {
      kind: 'texts',
      noun: 'a macro, as NAME or NAME=VALUE',
      pattern: /^[a-z_]\w*(?:\([\w, ]*\))?(?:=.*)?$/i,
    },
  },
  /** The names of macros that are not to be defined. */
  undefines: {
    flag: 'undefine',
    alias: 'U',
    help: 'A macro that is not to be defined',
    value: { kind: 'texts', noun: 'the name of a macro', pattern: /^[a-z_]\w*$/i },
  },
  /** True makes code of the lines with D in column 1. */
  dLines: {
    flag: 'd-lines',
    help: 'Treat lines with D in column 1 as code',
    value: { kind: 'switch', default: false },
  },
  /** True gives REAL and COMPLEX the kind 8 where the source gives none. */
  defaultReal8: {
    flag: 'default-real-8',
    help: 'REAL and COMPLEX without a kind are double precision',
    value: { kind: 'switch', default: false },
  },
  /** The same for INTEGER and LOGICAL. */
  defaultInteger8: {
    flag: 'default-integer-8',
    help: 'INTEGER and LOGICAL without a kind have 8 bytes',
    value: { kind: 'switch', default: false },
  },
  /** False lets subscripts leave their bounds. */
  boundsCheck: {
    flag: 'no-bounds-check',
    help: 'For programs that overrun their arrays on purpose',
    value: { kind: 'switch', default: true },
  },
  /** False prints -0.0 as 0.0. */
  signZero: {
    flag: 'no-sign-zero',
    help: 'Print -0.0 as 0.0, as Fortran 77 did',
    value: { kind: 'switch', default: true },
  },
  /** Whether `run` keeps compiled programs on disk. The command does so unless it is told not to. */
  cache: {
    flag: 'no-cache',
    help: 'Neither read nor write the cache of compiled programs',
    value: { kind: 'switch', default: true },
  },
  /** `tree` keeps the hot tier off; `wasm` uses it for all code, hot or not. */
  engine: {
    flag: 'engine',
    help: 'tree keeps the hot tier off; wasm uses it for all code',
    value: { kind: 'choice', noun: 'the engine', choices: ['auto', 'tree', 'wasm'] },
  },
  /** The threads take turns, in an order that this number fixes, and the clocks are virtual. */
  seed: {
    flag: 'seed',
    help: 'Threads take turns, in a repeatable order that this number picks',
    value: { kind: 'count', noun: 'the seed', least: 0, most: MAX_SEED },
  },
  /** `relaxed` lets threads see only what flushes guarantee. It picks a seed if none is given. */
  memory: {
    flag: 'memory',
    help: 'relaxed: threads see only what FLUSH guarantees',
    value: { kind: 'choice', noun: 'the memory model', choices: ['native', 'relaxed'] },
  },
  /** Seconds. */
  timeout: {
    flag: 'timeout',
    help: 'Time limit, in seconds',
    value: { kind: 'limit', noun: 'the time limit' },
  },
  /** Megabytes of the program's data. */
  maxMemory: {
    flag: 'max-memory',
    help: "Limit on the program's data, in MB",
    value: { kind: 'limit', noun: 'the limit on memory' },
  },
  /** Megabytes on the standard streams, and as many again in files. */
  maxOutput: {
    flag: 'max-output',
    help: "Limit on the program's output, in MB",
    value: { kind: 'limit', noun: 'the limit on output' },
  },
  /** OPEN, INQUIRE and INCLUDE stay inside this folder, and no environment is read. */
  sandbox: {
    flag: 'sandbox',
    help: 'Keep OPEN, INQUIRE and INCLUDE inside this folder; hide the environment',
    value: { kind: 'path' },
  },
} as const satisfies Record<string, Option>;

type Table = typeof OPTIONS;

export type OptionName = keyof Table;
export type OptionValues = { -readonly [Name in keyof Table]?: ValueOf<Table[Name]['value']> };

export const OPTION_ROWS = Object.entries(OPTIONS) as [OptionName, Option][];
