// The order of the source's folders, and the ESLint rule that holds imports to it.

import path from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * A file may import from its own folder and from those before it here, even if only types, so no
 * two folders can be in a cycle. A sub-folder has a place of its own, beside its parent's.
 */
export const LAYERS = [
  ['diagnostics'],
  ['host', 'host/node', 'host/browser'],

  ['source'],
  ['ast'],
  ['grammar', 'grammar/generated'],
  ['syntax'],

  ['program', 'program/verify'],
  ['analysis', 'analysis/waiting'],
  ['runtime/math/generated', 'runtime/math/kernels', 'runtime/math'],
  ['runtime', 'runtime/allocator', 'runtime/io', 'runtime/system'],

  ['typed'],
  ['resolve/core', 'resolve/intrinsics', 'resolve/expressions', 'resolve/declarations'],
  ['resolve/statements', 'resolve/openmp', 'resolve/linking', 'resolve'],
  ['lower/build', 'lower/finish', 'lower/core', 'lower/intrinsics', 'lower/expressions'],
  ['lower/statements', 'lower/openmp', 'lower'],

  ['threads', 'threads/seeded', 'threads/moves'],
  ['relaxed'],
  ['interp'],
  ['wasm/ir', 'wasm/imports', 'wasm/binary', 'wasm/lower', 'wasm/optimise', 'wasm/store', 'wasm'],

  ['link'],
  ['options'],
  ['compile'],
  ['supervisor'],

  ['trace', 'trace/page'],
  ['search', 'steps'],
  ['explain'],
  [
    'check/journal',
    'check/recording',
    'check/reading',
    'check/source',
    'check/detector',
    'check/report',
    'check/runs',
    'check/verdict',
    'check/fixes',
    'check',
  ],
  ['explore'],
  ['run'],
  ['worker'],

  ['playground', 'playground/engine', 'playground/workers'],
  ['playground/page/editor', 'playground/page/stepper', 'playground/page'],
  ['startup'],
  ['regress'],
  ['.'],
  ['cli/stand-ins', 'cli'],
].flat();

/** What the order would allow, but the design does not. A folder includes its sub-folders here. */
const FORBIDDEN = [
  {
    from: ['lower'],
    to: ['source', 'ast', 'grammar', 'syntax', 'resolve'],
    why: 'lowering reads only the typed tree',
  },
  {
    from: ['typed', 'resolve'],
    to: ['program', 'analysis'],
    why: 'names and types are settled before there is a Program',
  },
  {
    exceptFrom: ['host/node', 'startup', 'regress', 'cli'],
    to: ['host/node'],
    why: 'the core sees the machine only through a Host',
  },
  {
    exceptFrom: ['host/browser', 'playground'],
    to: ['host/browser'],
    why: 'the core sees the machine only through a Host',
  },
];

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Named from src/, as in LAYERS. */
function folderOf(file) {
  const folder = path.relative(ROOT, path.dirname(file)).replaceAll(path.sep, '/');
  return folder.replace(/^src(\/|$)/, '') || '.';
}

function isWithin(folder, parents) {
  return parents.some((parent) => `${folder}/`.startsWith(`${parent}/`));
}

function objection(from, to) {
  const unplaced = [from, to].find((folder) => !LAYERS.includes(folder));
  if (unplaced) return `${unplaced}/ needs a place in the order of scripts/layers.js`;
  if (LAYERS.indexOf(to) > LAYERS.indexOf(from)) {
    return `${from}/ may not import ${to}/, which comes after it in scripts/layers.js`;
  }
  const applies = (rule) =>
    rule.from ? isWithin(from, rule.from) : !isWithin(from, rule.exceptFrom);
  const broken = FORBIDDEN.find((rule) => applies(rule) && isWithin(to, rule.to));
  return broken && `${from}/ may not import ${to}/: ${broken.why}`;
}

export const layerRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const { filename } = context;
    function visit({ source }) {
      const specifier = source?.value;
      if (typeof specifier !== 'string' || !/^\..*\.[jt]s$/.test(specifier)) return;
      const imported = path.resolve(path.dirname(filename), specifier);
      const message = objection(folderOf(filename), folderOf(imported));
      if (message) context.report({ node: source, message });
    }
    return {
      ImportDeclaration: visit,
      ImportExpression: visit,
      ExportAllDeclaration: visit,
      ExportNamedDeclaration: visit,
      TSImportType: visit,
    };
  },
};
