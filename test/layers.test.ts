import path from 'node:path';
import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import { layerRule, LAYERS } from '../scripts/layers.js';

function objections(file, code) {
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser },
    plugins: { ompf: { rules: { layers: layerRule } } },
    rules: { 'ompf/layers': 'error' },
  };
  return new Linter().verify(code, config, path.resolve(file)).map(({ message }) => message);
}

test.each([
  ['src/supervisor/a.ts', "import { b } from '../trace/b.js';", 'comes after it'],
  ['src/supervisor/a.ts', "import type { B } from '../check/b.js';", 'comes after it'],
  ['src/supervisor/a.ts', "type B = import('../check/b.js').B;", 'comes after it'],
  ['src/supervisor/a.ts', "await import('../check/b.js');", 'comes after it'],
  ['src/supervisor/a.ts', "export * from '../check/b.js';", 'comes after it'],
  ['src/supervisor/a.ts', "export { b } from '../index.js';", 'comes after it'],
  ['src/wasm/ir/a.ts', "import '../binary/b.js';", 'comes after it'],
  ['src/runtime/a.ts', "import './io/b.js';", 'comes after it'],
  ['grammar/a.ts', "import '../src/syntax/b.js';", 'comes after it'],
  ['src/lower/finish/a.ts', "import '../../ast/b.js';", 'only the typed tree'],
  ['src/resolve/a.ts', "import '../program/b.js';", 'before there is a Program'],
  ['src/typed/a.ts', "import '../program/b.js';", 'before there is a Program'],
  ['src/check/a.ts', "import '../host/node/b.js';", 'through a Host'],
  ['src/check/new/a.ts', "import '../b.js';", 'check/new/ needs a place'],
])('%s may not say %s', (file, code, reason) => {
  expect(objections(file, code)).toEqual([expect.stringContaining(reason)]);
});

test('an import of an earlier folder, of the same one or of a package is allowed', () => {
  const code = "import '../host/node/b.js'; import './b.js'; import 'yargs';";
  expect(objections('src/cli/a.ts', code)).toEqual([]);
});

test('no stranger stands among the parts of a folder, where it could be in a cycle with it', () => {
  for (const parent of LAYERS) {
    const marks = LAYERS.map((folder) => (`${folder}/`.startsWith(`${parent}/`) ? '#' : '-'));
    expect(`${parent} ${marks.join('')}`).toMatch(/ -*#+-*$/);
  }
  expect(new Set(LAYERS).size).toBe(LAYERS.length);
});
