/** The sandbox and the overlay of the Node.js host's files. */

import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { nodeFiles } from '../../src/host/node/files.js';
import { inFolder } from './harness.js';

const UPDATE = { read: true, write: true, create: 'maybe', truncate: false };

function write(files, name, content) {
  const descriptor = files.open(name, UPDATE);
  files.write(descriptor, Buffer.from(content), 0);
  files.close(descriptor);
}

const contentOf = (files, name) => Buffer.from(files.readFile(name)).toString();

describe('a sandbox', () => {
  function inSandbox(action) {
    inFolder((root) => {
      const cwd = path.join(root, 'box');
      mkdirSync(path.join(cwd, 'sub'), { recursive: true });
      mkdirSync(path.join(root, 'box2'));
      writeFileSync(path.join(root, 'outside'), 'kept');
      symlinkSync('../outside', path.join(cwd, 'link'));
      symlinkSync('../absent', path.join(cwd, 'dangling'));
      symlinkSync('../box2', path.join(cwd, 'folder'));
      symlinkSync('sub/file', path.join(cwd, 'inward'));
      action(nodeFiles({ cwd, sandbox: cwd }), root);
    });
  }

  test.each(['../outside', '../box2/new', 'link', 'dangling', 'folder/new', 'folder/../outside'])(
    'refuses %s',
    (name) =>
      inSandbox((files, root) => {
        for (const use of [files.readFile, files.status]) {
          expect(() => use(name)).toThrow('outside the sandbox');
        }
        expect(() => write(files, name, 'x')).toThrow('outside the sandbox');
        expect(readdirSync(root).sort()).toEqual(['box', 'box2', 'outside']);
      }),
  );

  test.each(['../outside', 'folder/../outside', 'link/', 'link/.'])('does not delete %s', (name) =>
    inSandbox((files, root) => {
      expect(() => files.remove(name)).toThrow('outside the sandbox');
      expect(readFileSync(path.join(root, 'outside'), 'utf8')).toBe('kept');
    }),
  );

  test('allows links and absolute paths that stay inside', () =>
    inSandbox((files, root) => {
      write(files, 'inward', 'x');
      expect(contentOf(files, path.join(root, 'box/sub/file'))).toBe('x');
    }));
});

test('an overlay takes every change, and all threads see it', () =>
  inFolder((cwd) =>
    inFolder((overlay) => {
      writeFileSync(path.join(cwd, 'changed'), 'abc');
      writeFileSync(path.join(cwd, 'deleted'), 'old');
      const [first, second] = [nodeFiles({ cwd, overlay }), nodeFiles({ cwd, overlay })];
      const { identity } = first.status('changed');
      write(first, 'changed', 'X');
      write(first, 'created', 'new');
      first.remove('deleted');

      expect(contentOf(second, './changed')).toBe('Xbc');
      expect(second.status('changed').identity).toBe(identity);
      expect(contentOf(second, 'created')).toBe('new');
      expect(second.status('deleted')).toBeUndefined();
      write(second, 'deleted', 'n');
      expect(contentOf(first, 'deleted')).toBe('n');
      expect(() => first.open('changed', { ...UPDATE, create: 'new' })).toThrow('File exists');
      expect(() => write(first, 'absent/file', 'x')).toThrow('No such file or directory');

      expect(readdirSync(cwd).sort()).toEqual(['changed', 'deleted']);
      expect(readFileSync(path.join(cwd, 'changed'), 'utf8')).toBe('abc');
    }),
  ));

test.each(['sandbox', 'overlay'])('in a %s, deleting a link leaves its target', (kind) =>
  inFolder((cwd) =>
    inFolder((overlay) => {
      writeFileSync(path.join(cwd, 'target'), 'kept');
      symlinkSync('target', path.join(cwd, 'link'));
      symlinkSync('absent', path.join(cwd, 'dangling'));
      const files = nodeFiles(kind === 'sandbox' ? { cwd, sandbox: cwd } : { cwd, overlay });
      expect(() => files.remove('link/')).toThrow();
      expect(() => files.open('dangling', { ...UPDATE, create: 'new' })).toThrow('File exists');
      files.remove('link');
      files.remove('dangling');
      expect(files.status('link')).toBeUndefined();
      write(files, 'link', 'new');
      expect([contentOf(files, 'link'), contentOf(files, 'target')]).toEqual(['new', 'kept']);
    }),
  ),
);
