/** Units and their files: layout on disk, sharing between threads, limits and diagnostics. */

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FileError } from '../../src/host/host.js';
import { nodeFiles } from '../../src/host/node/files.js';
import { inFolder, integer, logical, Machine, real, text } from './harness.js';

function withFiles(action, settings = {}) {
  return () =>
    inFolder((cwd) =>
      action(new Machine({ cwd, ...settings }), {
        cwd,
        get: (name, encoding = 'latin1') => readFileSync(path.join(cwd, name), encoding),
        put: (name, data, encoding = 'latin1') =>
          writeFileSync(path.join(cwd, name), data, encoding),
      }),
    );
}

function findingOf(action) {
  try {
    action();
  } catch (error) {
    return error.finding;
  }
  return undefined;
}

describe('files', () => {
  test(
    'ENDFILE leaves the form of a unit that was never opened undecided',
    withFiles((machine) => {
      machine.run('endfile', { unit: 8 });
      machine.run('rewind', { unit: 8 });
      expect(machine.run('read', { unit: 8 }, integer()).iostat).toBe(-1);
      machine.exit();
    }),
  );

  test(
    'a unit that was never opened is fort.N, and its open record is ended at exit',
    withFiles((machine, disk) => {
      machine.run('write', { unit: 7, fmt: '(A)', advance: 'no' }, text('a'));
      machine.switchThread();
      machine.run('write', { unit: 7, fmt: '(A)', advance: 'no' }, text('b'));
      expect(machine.exit()).toBeUndefined();
      expect(disk.get('fort.7')).toBe('ab\n');
    }),
  );

  test.each([
    ['native', '06000000' + '01000000' + '6162' + '06000000'],
    ['big_endian', '00000006' + '00000001' + '6162' + '00000006'],
  ])('an unformatted record lies between its lengths, %s', (convert, expected) =>
    withFiles((machine, disk) => {
      machine.run('open', { unit: 1, file: 'u', form: 'unformatted', convert });
      machine.run('write', { unit: 1 }, integer(1), text('ab'));
      machine.run('rewind', { unit: 1 });
      expect(machine.run('read', { unit: 1 }, integer(), text('  ')).values).toEqual([1, 'ab']);
      machine.exit();
      expect(disk.get('u', 'hex')).toBe(expected);
    })(),
  );

  test(
    'subrecords read and backspace as one record',
    withFiles((machine, disk) => {
      disk.put('fort.1', 'feffffff' + '6162' + '02000000' + '01000000' + '63' + 'ffffffff', 'hex');
      expect(machine.run('read', { unit: 1 }, text('   ')).values).toEqual(['abc']);
      machine.run('backspace', { unit: 1 });
      expect(machine.run('read', { unit: 1 }, text('    ')).iostat).toBe(5016);
      expect(machine.run('read', { unit: 1 }).iostat).toBe(-1);
    }),
  );

  test(
    'direct records are padded, and one that is not there is a condition',
    withFiles((machine, disk) => {
      machine.run('open', { unit: 1, file: 'd', access: 'direct', form: 'formatted', recl: 3 });
      machine.run('write', { unit: 1, rec: 2, fmt: '(A)' }, text('a'), text('b'));
      expect(machine.run('inquire', { unit: 1, nextrec: integer() }).nextrec).toBe(4);
      expect(machine.run('read', { unit: 1, rec: 4, fmt: '(A)' }, text(' ')).iostat).toBe(5002);
      machine.exit();
      expect(disk.get('d')).toBe('\0\0\0a  b  ');
    }),
  );

  test(
    'names are UTF-8',
    withFiles((machine, disk) => {
      const file = Buffer.from('données').toString('latin1');
      machine.run('open', { unit: 1, file });
      expect(machine.run('inquire', { file, opened: logical() }).opened).toBe(1);
      machine.exit();
      expect(readdirSync(disk.cwd).map((name) => name.normalize())).toEqual(['données']);
    }),
  );

  test('many records take few system calls', () =>
    inFolder((cwd) => {
      const real = nodeFiles({ cwd });
      let calls = 0;
      const counted =
        (name) =>
        (...args) => (calls++, real[name](...args));
      const files = {
        ...real,
        read: counted('read'),
        write: counted('write'),
        truncate: counted('truncate'),
      };
      const machine = new Machine({ files });
      for (const verb of ['write', 'backspace', 'read', 'backspace', 'write']) {
        const items = verb === 'backspace' ? [] : [integer(1)];
        for (let count = 0; count < 2000; count++)
          machine.run(verb, { unit: 1, handles: 0 }, ...items);
      }
      machine.exit();
      expect(calls).toBeLessThan(40);
    }));

  test('a write that fails at exit is reported', () =>
    inFolder((cwd) => {
      const write = () => {
        throw new FileError('ENOSPC', 'No space left on device');
      };
      const machine = new Machine({ files: { ...nodeFiles({ cwd }), write } });
      machine.run('write', { unit: 1, fmt: '*' }, integer(1));
      expect(machine.exit()).toBe("cannot write 'fort.1' on unit 1: No space left on device");
    }));

  test(
    'the limit on output counts the gaps in a direct file',
    withFiles(
      (machine) => {
        machine.run('open', { unit: 1, file: 'd', access: 'direct', recl: 4 });
        machine.run('write', { unit: 1, rec: 25 }, integer(1));
        expect(findingOf(() => machine.run('write', { unit: 1, rec: 26 }, integer(1))).code).toBe(
          'limit',
        );
        machine.exit();
      },
      { maxOutputBytes: 100 },
    ),
  );
});

describe('standard streams', () => {
  test.each([
    ['LF', '1 2\n\n3\n'],
    ['CR LF', '1 2\r\n\r\n3\r\n'],
    ['CR', '1 2\r\r3\r'],
    ['a byte-order mark, tabs and no last newline', '\xef\xbb\xbf1\t2\n\t\n3'],
  ])('input with %s', (_name, stdin) => {
    const machine = new Machine({ stdin });
    const read = (...items) => machine.run('read', { unit: 5, fmt: '*' }, ...items);
    expect(read(integer(), integer()).values).toEqual([1, 2]);
    expect(read(integer()).values).toEqual([3]);
    machine.run('backspace', { unit: 5 });
    expect(read(integer()).values).toEqual([3]);
    expect(read(integer()).iostat).toBe(-1);
    machine.run('rewind', { unit: 5 });
    expect(read(integer()).values).toEqual([1]);
  });

  test('a leading comma is a null value only in the first record of a READ', () => {
    const machine = new Machine({ stdin: ',1\n\n,2\n' });
    const read = () => machine.run('read', { unit: 5, fmt: '*' }, integer(9)).values;
    expect([read(), read()]).toEqual([[9], [2]]);
  });

  test('non-advancing input goes on in its record', () => {
    const machine = new Machine({ stdin: 'abc\nd' });
    const read = () =>
      machine.run('read', { unit: 5, fmt: '(A)', advance: 'no', size: integer() }, text('??'));
    expect(read()).toMatchObject({ iostat: 0, size: 2, values: ['ab'] });
    expect(read()).toMatchObject({ iostat: -2, size: 1, values: ['c '] });
    expect(read()).toMatchObject({ iostat: -2, size: 1, values: ['d '] });
    expect(read().iostat).toBe(-1);
  });

  test('each statement is one write, a prompt included', () => {
    const machine = new Machine();
    machine.run('write', { unit: 6, fmt: '(A)' }, text('a'), text('b'));
    machine.run('write', { unit: 6, fmt: '(A,$)' }, text('N? '));
    expect(machine.writes).toEqual(['a\nb\n', 'N? ']);
  });

  test('an abandoned statement gives up its finished records and its unit', () => {
    const machine = new Machine();
    const recurse = () => machine.run('write', { unit: 6, fmt: '*' });
    const finding = findingOf(() =>
      machine.run('write', { unit: 6, fmt: '(A)' }, text('a'), text('b'), recurse),
    );
    expect(finding.message).toContain('recursive I/O on unit 6');
    machine.io.abandonStatements();
    expect(machine.stdout).toBe('a\n');
    expect(machine.heldLocks.size).toBe(0);
  });

  test('a function in a list may use an internal file', () => {
    const machine = new Machine();
    const inner = () => expect(machine.scan('5', '*', integer()).values).toEqual([5]);
    expect(machine.print('(2A)', text('a'), inner, text('b'))).toBe('ab');
  });
});

test(
  'a diagnostic names the text, the file, the record and the descriptor',
  withFiles((machine, disk) => {
    disk.put('data', ' 1 2.0\n 2 \x1b.x\n');
    machine.run('open', { unit: 10, file: 'data' });
    const read = () =>
      machine.run('read', { unit: 10, fmt: '(I2,F4.1)', handles: 2 }, integer(), real());
    read();
    expect(findingOf(read)).toMatchObject({
      code: 'io',
      message:
        "bad value during floating point read: found ' \\x1b.x' " +
        "(READ on unit 10, file 'data', record 2, item 2, F4.1 of format '(I2,F4.1)')",
    });
    machine.exit();
  }),
);

test.each([
  ['flush', { unit: 99 }, -5005],
  ['inquire', { unit: -1 }, 5018],
  ['open', { unit: 9, status: 'scratch', access: 'append', position: 'asis' }, 5002],
  ['write', { unit: 2 ** 32 + 6, fmt: '*' }, 5005],
])("%s with %j has gfortran's IOSTAT", (verb, specifiers, iostat) => {
  expect(new Machine().run(verb, specifiers).iostat).toBe(iostat);
});

test('a bare F0 has no digits after its point', () => {
  expect(new Machine().print('(F0)', real(12.3))).toBe('12.');
});
