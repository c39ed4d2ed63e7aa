import { casesIn, errorsOf } from '../support/ompf.js';
import { checkFile, expectationOf } from './support.js';

describe('a faulty program gets its code at a marked line, and no other error', () => {
  test.each(casesIn('faults'))('$name', async ({ file }) => {
    const { code, lines } = expectationOf(file);
    const result = await checkFile(file);
    const places = result.diagnostics
      .filter((found) => found.code === code)
      .flatMap((found) => [found, ...(found.related ?? [])]);
    expect(places.filter(({ line }) => lines.includes(line))).not.toEqual([]);
    expect(errorsOf(result).filter((found) => found.code !== code)).toEqual([]);
    expect(result.exitCode).toBe(errorsOf(result).length > 0 ? 1 : 0);
  });
});

describe('a clean program gets no report', () => {
  test.each(casesIn('clean'))('$name', async ({ file }) => {
    expect(await checkFile(file)).toMatchObject({ diagnostics: [], exitCode: 0, partial: false });
  });
});

describe('a correct OpenMP program gets no error', () => {
  test.each(casesIn('openmp'))('$name', async ({ file, stdin }) => {
    const result = await checkFile(file, { stdin });
    expect(errorsOf(result)).toEqual([]);
    expect(result.exitCode).toBe(0);
  });
});
