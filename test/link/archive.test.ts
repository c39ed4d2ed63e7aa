import { run, UsageError } from '../../dist/index.js';
import { Archive } from '../../src/link/archive.js';
import { LibraryFile } from '../../src/link/library-file.js';
import { suite } from '../regress/helpers.js';
import { fortran, scratch } from '../support/ompf.js';
import { parse } from '../syntax/helpers.js';

const say = (name, word = name) => fortran(`SUBROUTINE ${name}\nPRINT '(A)', '${word}'\nEND`);

function library(texts) {
  const reads = {};
  const files = Object.entries(texts).map(([name, text]) => {
    const read = () => ((reads[name] = (reads[name] ?? 0) + 1), Buffer.from(text));
    return new LibraryFile(name, read, {}, {});
  });
  return { archive: new Archive(files), reads };
}

/** The members that a free-form program takes from a free-form library. */
function taken(program, text) {
  const parsed = parse(program, { name: 'p.f90' });
  expect(parsed.diagnostics).toEqual([]);
  const { units } = library({ 'l.f90': text }).archive.link(parsed);
  return units
    .slice(parsed.units.length)
    .map(({ name }) => name?.name ?? 'DATA')
    .sort()
    .join(' ');
}

describe('what is taken', () => {
  const LIBRARY = `
    subroutine s; call t; end
    subroutine t; entry e; end
    real*8 function f(x); end
    function sqrt(x); end
    module m; real f(2); end
    module n; use m; external s; end
    subroutine u; common /d/ i; data i /1/; end
    block data; common /b/ i; data i /1/; end
    block data named; common /c/ j, k; equivalence (k, l); data l /1/; end`;
  test.each([
    ['call s; end', 'S T'],
    ['call e; end', 'T'],
    ['call s; end; subroutine t; end', 'S'],
    ['x = f(1.) + sqrt(2.); end', 'F'],
    ['external sqrt, f, s; call own(f, sqrt(2.)); end', 'F SQRT'],
    ['dimension f(2); x = f(1); end', ''],
    ['f(y) = y; x = f(1.); end', ''],
    ['subroutine own(s); call s; end', ''],
    ['call s; contains; subroutine s; call t; end subroutine; end', 'T'],
    ['use n; x = f(1); end', 'M N'],
    ['use n, only: r => s; call r; end', 'M N S T'],
    ['interface; subroutine s; end; end interface; end', ''],
    ['interface g; subroutine t; end; end interface; call g; end', 'T'],
    ['common /b/ i /c/ j; end', 'DATA NAMED'],
    ['common /b/ i, j; data j /2/; end', 'DATA'],
    ['common /d/ i; end', 'U'],
    ['external named; end', 'NAMED'],
    ['common /b/ i; end; block data own; common /b/ i; data i /2/; end', ''],
  ])('%s', (program, members) => expect(taken(program, LIBRARY)).toBe(members));
});

test('a file is outlined once, and parsed once if it is needed', () => {
  const { archive, reads } = library({ 'a.f': say('A'), 'b.f': say('B') });
  for (let program = 0; program < 3; program++) archive.link(parse(fortran('CALL A\nEND')));
  expect(reads).toEqual({ 'a.f': 2, 'b.f': 1 });
});

describe('run', () => {
  const FILES = {
    'one/a.f': fortran(`SUBROUTINE BAD\n${'X = (\n'.repeat(300)}END`) + say('A', 'first'),
    'one/driver.f': fortran('CALL B\nEND') + say('B', 'of a driver'),
    'one/refused.F': `#include "none.h"\n${say('LOST')}`,
    'two/deep/ab.f': say('A', 'second') + say('B') + say('C'),
    'app/main.f': fortran("CALL A\nCALL B\nINCLUDE 'part.f'\nEND"),
    'app/part.f': fortran('CALL C'),
    'app/own.f': say('C', 'own'),
    'app/list': '# the program\r\nmain.f app/own.f\r\n',
  };
  const link = ['one/*.[fF]', 'two'];
  const runIn = (options) => run({ cwd: scratch(FILES), link, env: {}, ...options });

  test.each(['app', 'app/*.f', '@app/list'])(
    '%s wins, and then the first library',
    async (name) => {
      expect(await runIn({ files: [name] })).toMatchObject({
        stdout: 'first\nB\nown\n',
        diagnostics: [],
      });
    },
  );

  test.each([
    ['BAD', 'one/a.f'],
    ['LOST', 'one/refused.F'],
  ])('the errors of %s count once it is called', async (name, file) => {
    const { exitCode, diagnostics } = await runIn({ source: fortran(`CALL ${name}\nEND`) });
    expect([exitCode, diagnostics[0]]).toMatchObject([1, { code: 'syntax', file }]);
  });

  test.each(['none.f', 'none/*.f'])('the library %s is refused', (name) =>
    expect(runIn({ files: ['app'], link: [name] })).rejects.toThrow(UsageError),
  );
});

test('a suite does not list its libraries, nor does a replay command their files', async () => {
  const { run } = suite({
    'ompf.json': '{ "version": 1, "defaults": { "link": "*.f" } }',
    'a.f': say('A'),
    'unused.f': fortran('SUBROUTINE U\nCALL NONE\nEND'),
    'more/b.f': say('B'),
    'p.f': fortran('CALL A\nCALL B\nEND'),
    'p.out': 'A\n',
  });
  const { outcomes, of } = await run({ link: ['more'], threads: 1 });
  expect(outcomes).toEqual({ 'p.f': 'output' });
  expect(of['p.f'].replay).toBe("ompf run p.f --threads 1 --library more --library '*.f'");
});
