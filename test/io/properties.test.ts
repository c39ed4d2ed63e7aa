/** Seeded properties: what is written reads back, rounding is exact, and no input crashes a reader. */

import fc from 'fast-check';
import {
  checkFormat,
  complex,
  double,
  inFolder,
  integer,
  logical,
  Machine,
  real,
  text,
} from './harness.js';

const machine = new Machine();
const check = (property, numRuns = 400) => fc.assert(property, { seed: 77, numRuns });
const roundTrip = (format, item) => machine.scan(machine.print(format, item), format, item.blank);
const withBlank = (make, value, ...rest) => ({ ...make(value, ...rest), blank: make(7, ...rest) });

describe('what a format writes, it reads back', () => {
  test.each(['*', '(E26.17E3)', '(1P,D26.16)', '(EN28.16E3)', '(G26.17E3)', '(F660.340)', '(Z16)'])(
    'doubles under %s',
    (format) =>
      check(
        fc.property(fc.double({ noNaN: true }), (value) => {
          expect(roundTrip(format, withBlank(double, value)).values).toEqual([value]);
        }),
        200,
      ),
  );

  test.each(['*', '(E16.9)', '(ES16.8)', '(-2P,E18.11)'])('singles under %s', (format) =>
    check(
      fc.property(fc.float(), (value) => {
        expect(roundTrip(format, withBlank(real, value)).values).toEqual([value]);
      }),
    ),
  );

  test.each(['*', '(I20)', '(SP,I25.22)', '(B64)', '(O22)', '(Z16.16)'])(
    'INTEGER*8 under %s',
    (format) =>
      check(
        fc.property(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), (value) => {
          expect(roundTrip(format, withBlank(integer, value, 8)).values).toEqual([value]);
        }),
        200,
      ),
  );
});

test('F editing rounds the exact binary value, ties to even', () => {
  const cases = [fc.integer({ min: 0 }), fc.nat(40), fc.integer({ min: 1, max: 25 })];
  check(
    fc.property(...cases, (numerator, twos, places) => {
      const twice = (2n * BigInt(numerator) * 10n ** BigInt(places)) << 64n;
      const scaled = twice >> BigInt(twos);
      const half = scaled >> 64n;
      const tie = scaled === half << 64n && half % 4n === 1n;
      const expected = (tie ? half : half + 1n) / 2n;
      const printed = machine.print(`(F40.${places})`, double(numerator / 2 ** twos));
      expect(BigInt(printed.replace('.', ''))).toBe(expected);
    }),
    2000,
  );
});

test('up to 18 digits are written and read as the JavaScript engine does', () => {
  const cases = [
    fc.bigInt(10n ** 17n, 10n ** 18n - 1n),
    fc.integer({ min: 14, max: 18 }),
    fc.nat(24),
  ];
  check(
    fc.property(...cases, (whole, count, places) => {
      const written = `${String(whole).slice(0, count)}e-${places}`;
      const value = Number(written);
      expect(machine.scan(written, '*', double()).values).toEqual([value]);
      // The engine rounds ties away from zero, which a last digit of 5 in the exact value reveals.
      fc.pre(!/^50*e/.test(value.toExponential(100).slice(count + 1)));
      const printed = machine.print(`(ES30.${count - 1}E0)`, double(value));
      expect(printed.trim()).toBe(value.toExponential(count - 1).toUpperCase());
    }),
    2000,
  );
});

test.each(['FORMATTED', 'UNFORMATTED'])(
  'a sequential %s file behaves as a list of records',
  (form) => {
    const fmt = form === 'FORMATTED' ? { fmt: '(A)' } : {};
    const step = fc.oneof(
      fc.constantFrom('read', 'read', 'backspace', 'backspace', 'rewind', 'flush', 'switch'),
      fc.constantFrom(1, 5, 3000, 7000, 30000),
    );
    inFolder((cwd) => {
      const run = new Machine({ cwd });
      check(
        fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
          run.run('open', { unit: 1, file: 'f', status: 'replace', form });
          let records = [];
          let at = 0;
          steps.forEach((action, index) => {
            if (action === 'switch') return run.switchThread();
            if (typeof action === 'number') {
              records = [...records.slice(0, at++), String.fromCharCode(65 + index).repeat(action)];
              run.run('write', { unit: 1, ...fmt, handles: 0 }, text(records.at(-1)));
            } else if (action !== 'read') {
              run.run(action, { unit: 1, handles: 0 });
              at = { rewind: 0, backspace: Math.max(at - 1, 0), flush: at }[action];
            } else if (at < records.length) {
              const { values } = run.run('read', { unit: 1, ...fmt }, text('', records[at].length));
              expect(values).toEqual([records[at++]]);
            } else {
              expect(run.run('read', { unit: 1, ...fmt }).iostat).toBe(-1);
              run.run('backspace', { unit: 1 });
            }
          });
          run.run('close', { unit: 1 });
          const overhead = form === 'FORMATTED' ? 1 : 8;
          const size = records.reduce((sum, record) => sum + record.length + overhead, 0);
          expect(run.files.status('f').size).toBe(size);
        }),
        100,
      );
    });
  },
);

describe('mutated text gives a value or a condition', () => {
  const mutations = (samples) =>
    fc
      .tuple(
        fc.constantFrom(...samples),
        fc.array(
          fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...samples.join(''), '\0', '\xff')),
          {
            maxLength: 4,
          },
        ),
      )
      .map(([sample, edits]) =>
        edits.reduce((result, [place, removed, added]) => {
          const at = place % (result.length + 1);
          return result.slice(0, at) + added + result.slice(at + removed);
        }, sample),
      );
  const formats = mutations([
    "(I5.2,1P2E12.4E2,'a''b',3Hxyz/T7,L2,A3)",
    '(BZ,Z4,2(-1P,G9.2,:,TL3),SP,2F6.1,A,$)',
    '(*(G0,1X),EN10.1,RU,D9.3)',
  ]);
  const lines = mutations([
    "12, 2*1.5e3 (1.,-2) .T. 'a''b' /",
    "&g i=1 x=2*, s(1:2)='a' z=(1,2) l=t /",
  ]);
  const items = () => [integer(3), real(1.5), double(-1e-200), complex(), logical(), text('abc')];
  const expectOutcome = ({ iostat, iomsg }) => {
    expect([0, -1, -2, 5006, 5010, 5011]).toContain(iostat);
    expect(iomsg === '').toBe(iostat === 0);
  };

  test('formats', () =>
    check(
      fc.property(formats, lines, (fmt, line) => {
        const written = machine.run('write', { internal: text('', 200), fmt }, ...items());
        expectOutcome(written);
        expectOutcome(machine.scan(line, fmt, ...items()));
        const mistake = fmt === '*' ? undefined : checkFormat(fmt.trimEnd());
        if (mistake) expect(written.iostat).toBe(5006);
      }),
      1500,
    ));

  test('list-directed and NAMELIST input', () =>
    check(
      fc.property(lines, (line) => {
        expectOutcome(machine.scan(line, '*', ...items()));
        const group = { I: integer(), X: real(), S: text('abc'), Z: complex(), L: logical() };
        expectOutcome(machine.run('read', { internal: text(line), group }));
      }),
      1500,
    ));
});
