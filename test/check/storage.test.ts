import path from 'node:path';
import { casesIn, errorsOf, ROOT } from '../support/ompf.js';
import { checkFile, expectationOf } from './support.js';

test.each(casesIn('storage-faults'))(
  '$name gets its code at every marked line',
  async ({ file }) => {
    const { code, lines } = expectationOf(file);
    const errors = errorsOf(await checkFile(file));
    expect(errors.map((error) => error.code)).toEqual([code]);
    const places = [errors[0], ...(errors[0].related ?? [])];
    expect(places.map(({ line }) => line)).toEqual(expect.arrayContaining(lines));
  },
);

test('blocks that threads allocate, share and free get no report', async () => {
  const result = await checkFile(path.join(ROOT, 'test/cases/modern/heap-in-regions.f90'));
  expect(result).toMatchObject({ diagnostics: [], exitCode: 0, partial: false });
});
