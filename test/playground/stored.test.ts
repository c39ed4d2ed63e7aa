/** Links and drafts, which every later release must open. */

import { deflateSync } from 'node:zlib';
import { Drafts } from '../../src/playground/drafts.js';
import { fragmentOf, workOfFragment } from '../../src/playground/link.js';

const WORK = {
  name: 'p.f',
  source: '      PRINT *, 1\n      END\n',
  form: 'fixed',
  stdin: '7\n',
  threads: 3,
  memory: 'relaxed',
  seed: 5,
};

const LINK_1 =
  'v1=eJyrVspLzE1VslIq0EtT0lEqzi8tSgZxFcAgIMjTL0RBS0fBMCYPIuLq5xKTp6SjlJZflKtkpZSWWZGaAtJXkpKZp2SlZA6WLMkoSk1MKVayMtZRyk3NzS-qVLJSKkrNSYQqTk1NUbIyrQUAT3MjlQ';
const DRAFT_1 = [
  'ompf:/course/:draft:own/p.f',
  '{"version":1,"work":{"name":"p.f","source":"      PRINT *, 1\\n      END\\n","form":"fixed","stdin":"7\\n","threads":3,"memory":"relaxed","seed":5}}',
];

const linkTo = (value) => `v1=${deflateSync(JSON.stringify(value)).toString('base64url')}`;

describe('a link', () => {
  test('of version 1 opens', async () => expect(await workOfFragment(LINK_1)).toEqual(WORK));

  test('carries any text', async () => {
    const work = { ...WORK, source: '! é 😀 </script> \0\n', seed: undefined, schedule: '0,1' };
    expect(await workOfFragment(await fragmentOf(work))).toEqual(work);
  });

  test('that is cut anywhere is refused', async () => {
    for (let length = 1; length < LINK_1.length; length++)
      await expect(workOfFragment(LINK_1.slice(0, length))).rejects.toThrow('cut or damaged');
  });

  test.each([
    ['of a later version', 'v2=abc', 'newer playground'],
    ['that is too long', `v1=${'A'.repeat(20_000)}`, 'too large'],
    ['that unpacks to too much', linkTo({ ...WORK, source: ' '.repeat(5e6) }), 'too large'],
    ['with a value out of range', linkTo({ ...WORK, threads: 1e6 }), 'damaged'],
  ])('%s is refused', (_, link, message) => expect(workOfFragment(link)).rejects.toThrow(message));

  test('is not made if it could not be opened', () =>
    expect(fragmentOf({ ...WORK, source: ' '.repeat(5e6) })).rejects.toThrow('too long'));
});

describe('a draft', () => {
  function store(entries) {
    const items = new Map(entries);
    return {
      items,
      get length() {
        return items.size;
      },
      key: (index) => [...items.keys()][index] ?? null,
      getItem: (key) => items.get(key) ?? null,
      setItem: (key, value) => void items.set(key, value),
      removeItem: (key) => void items.delete(key),
    };
  }

  test('of version 1 opens, on its own site only', () => {
    const drafts = new Drafts(store([DRAFT_1]), '/course/');
    expect([drafts.ids(), drafts.read('own/p.f')]).toEqual([['own/p.f'], WORK]);
    expect(new Drafts(store([DRAFT_1]), '/other/').ids()).toEqual([]);
  });

  test('of a later version is not overwritten', () => {
    const later = store([[DRAFT_1[0], '{"version":2}']]);
    const drafts = new Drafts(later, '/course/');
    expect(drafts.write('own/p.f', WORK)).toBe(false);
    expect(drafts.read('own/p.f')).toEqual(WORK);
    drafts.remove('own/p.f');
    expect([...later.items.values()]).toEqual(['{"version":2}']);
  });

  test('that is damaged is passed over', () => {
    for (const text of ['{"version":1,', 'null', '{"version":1,"work":3}'])
      expect(new Drafts(store([[DRAFT_1[0], text]]), '/course/').ids()).toEqual([]);
  });
});
