// Builds dist/playground/, after build.js: the page, its workers, and the page of a trace.

import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as esbuild from 'esbuild';
import { noticesOf } from './build-notices.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [from, outdir] = ['src/playground', 'dist/playground'];

const { metafile } = await esbuild.build({
  entryPoints: [
    { in: `${from}/page/main.ts`, out: 'page' },
    { in: `${from}/page/page.css`, out: 'page' },
    ...['engine', 'thread', 'service-worker'].map((out) => ({
      in: `${from}/workers/${out}.ts`,
      out,
    })),
  ],
  outdir,
  bundle: true,
  minify: true,
  platform: 'browser',
  target: 'es2022',
  metafile: true,
  logLevel: 'warning',
});

for (const name of ['trace-page.js', 'trace-page.css'])
  copyFileSync(`dist/${name}`, `${outdir}/${name}`);
copyFileSync(`${from}/page/icon.svg`, `${outdir}/icon.svg`);

// A timeline is shown in a frame, which inherits the page's policy.
const digest = createHash('sha256').update(readFileSync('dist/trace-page.js')).digest('base64');
const page = readFileSync(`${from}/page/index.html`, 'utf8');
writeFileSync(`${outdir}/index.html`, page.replace('TRACE_PAGE_DIGEST', digest));
writeFileSync(
  `${outdir}/LICENSES.txt`,
  `${readFileSync('LICENSE', 'utf8')}\n${noticesOf([metafile])}`,
);
