// What npm runs when it installs or packs the checkout: the build, and the library's declarations.

import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// `npx ompf` links the checkout into npm's cache, which counts as installing it.
if (process.env.npm_command === 'exec' && existsSync('dist/ompf.cjs')) process.exit();

// Nothing of an earlier build is packed.
rmSync('dist', { recursive: true, force: true });
await import('./build.js');
await import('./build-playground.js');

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
execFileSync(process.execPath, [tsc, ...flags]);
// Inner declarations name this type, which a project for Node alone does not have.
const memory = 'declare global { namespace WebAssembly { interface Memory {} } }\n';
appendFileSync('dist/types/src/index.d.ts', memory);
