/** What the build leaves in dist/, as other machines will meet it. */

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import semver from 'semver';
import { ROOT, scratch } from './support/ompf.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

describe('cached bytecode', () => {
  const BUNDLE = 'dist/command.bundle';
  const WATCH = `
    const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(text, options) {
        super(text, options);
        console.error(!options.cachedData ? 'compiled' : this.cachedDataRejected ? 'rejected' : 'cached');
      }
    };
    const pretend = (object, key, value) => Object.defineProperty(object, key, { value });`;

  /** Yields how a copy of the command was loaded, after these changes to it and to Node.js. */
  function start({ bytecode = (bytes) => bytes, text = (same) => same, preload = '' }) {
    const cwd = scratch({
      'preload.cjs': WATCH + preload,
      'dist/ompf.cjs': read('dist/ompf.cjs'),
      [BUNDLE]: text(read(BUNDLE)),
      [`${BUNDLE}.bytecode`]: bytecode(fs.readFileSync(path.join(ROOT, `${BUNDLE}.bytecode`))),
    });
    const args = ['-r', './preload.cjs', 'dist/ompf.cjs', '--version'];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    expect(stdout).toBe(`${JSON.parse(read('package.json')).version}\n`);
    return stderr.trim();
  }

  test('is used by the Node.js that made it', () => expect(start({})).toBe('cached'));

  test.each([
    ['another release', { preload: 'pretend(process.versions, "node", "20.99.0")' }],
    ['another V8', { preload: 'pretend(process.versions, "v8", process.versions.v8 + "1")' }],
    ['another processor', { preload: 'pretend(process, "arch", "riscv64")' }],
    [
      'another text of the same length',
      { text: (text) => text.replace('Run a program', 'RUN A PROGRAM') },
    ],
    ['a damaged file', { bytecode: (bytes) => bytes.fill(0xff, 5000, 9000) }],
    ['a file cut short', { bytecode: (bytes) => bytes.subarray(0, 100) }],
  ])('is left alone with %s', (_, change) => expect(start(change)).toBe('compiled'));
});

test('every bundled package has its licence in the notices', () => {
  const folder = path.join(ROOT, 'dist');
  const code = fs.readdirSync(folder).filter((name) => /\.(bundle|c?js|css)$/.test(name));
  // esbuild heads the code of each file with its path.
  const heading = /^ *\/[/*] \S*node_modules\/((?:@[^/]+\/)?[^/]+)\//gm;
  const bundled = code.flatMap((name) => [...read(`dist/${name}`).matchAll(heading)]);
  const notices = read('dist/THIRD-PARTY-NOTICES.txt').split(/^== /m).slice(1);
  const noticed = notices.map((notice) => notice.split(' ')[0]);
  expect(noticed).toEqual(expect.arrayContaining(['yargs', ...bundled.map(([, name]) => name)]));
  for (const notice of notices) expect(notice).toMatch(/copyright|permission/i);
});

test('every Node.js that the package names is one that its dependencies accept', () => {
  const { packages } = JSON.parse(read('package-lock.json'));
  const ours = JSON.parse(read('package.json')).engines.node;
  const refusing = Object.entries(packages).filter(
    ([, { dev, engines }]) => !dev && engines?.node && !semver.subset(ours, engines.node),
  );
  expect(refusing.map(([name]) => name)).toEqual([]);
});

test('npx in a checkout that is built does not build it again', () => {
  const cwd = scratch({
    'package.json': read('package.json'),
    'scripts/prepare.js': read('scripts/prepare.js'),
    'scripts/build.js': 'throw new Error("built again");',
    'dist/ompf.cjs': '',
  });
  const prepare = (npm_command) => {
    const [, ...args] = JSON.parse(read('package.json')).scripts.prepare.split(' ');
    return spawnSync(process.execPath, args, { cwd, env: { npm_command }, encoding: 'utf8' });
  };
  expect(prepare('exec')).toMatchObject({ status: 0, stderr: '' });
  expect(prepare('pack').stderr).toContain('built again');
});
