/** Formats and list-directed transfer. The expected texts are what gfortran gives. */

import { checkFormat, complex, double, integer, logical, Machine, real, text } from './harness.js';

const machine = new Machine();

describe('output', () => {
  test.each([
    ['(F5.1)', real(0.25), '  0.2'],
    ['(F5.1)', real(0.75), '  0.8'],
    ['(F3.2)', real(0.5), '.50'],
    ['(F2.0)', real(-0.1), '**'],
    ['(F5.1)', real(-0.001), ' -0.0'],
    ['(F0.2)', double(0.1), '.10'],
    ['(3P,F0.0)', real(1e20), '100000002004087734272000.'],
    ['(F25.22)', double(0.1), ' 0.1000000000000000055511'],
    ['(E8.3)', real(1), '.100E+01'],
    ['(D12.3)', double(1e100), '   0.100+101'],
    ['(E12.3E1)', real(1e20), '************'],
    ['(-2P,E12.3)', real(0.5), '   0.005E+02'],
    ['(4P,E12.3)', real(0), '   0000.E+00'],
    ['(1PE12.3)', real(9.9996), '   1.000E+01'],
    ['(ES12.3E0)', double(1e-5), '    1.000E-5'],
    ['(EN12.2)', real(12345.678), '   12.35E+03'],
    ['(EN12.1)', real(999.99), '     1.0E+03'],
    ['(G12.3)', real(99.96), '    100.    '],
    ['(G12.3)', real(0), '    0.00    '],
    ['(2P,G12.3)', real(-1e-3), '  -10.00E-04'],
    ['(G0)', real(1e-5), '0.999999975E-5'],
    ['(G4.1)', integer(12), '  12'],
    ['(RD,F9.1)', real(-1e-3), '     -0.1'],
    ['(RC,F5.0)', real(0.5), '   1.'],
    ['(DC,F5.1)', real(0.5), '  0,5'],
    ['(F8.1)', real(Infinity), 'Infinity'],
    ['(F8.1)', real(-Infinity), '    -Inf'],
    ['(F2.1)', real(NaN), '**'],
    ['(SP,I6.3)', integer(7), '  +007'],
    ['(I3.0)', integer(0), '   '],
    ['(I0)', integer(-2147483648), '-2147483648'],
    ['(I0)', integer(-(2n ** 63n), 8), '-9223372036854775808'],
    ['(I)', integer(2, 2), '      2'],
    ['(Z10.9)', real(1), ' 03F800000'],
    ['(O12)', integer(-1), ' 37777777777'],
    ['(A3)', integer(0x44434241), 'ABC'],
    ['(A5)', text('ab'), '   ab'],
    ['(L3)', logical(1), '  T'],
    ['(2F4.1)', complex([1, -2]), ' 1.0-2.0'],
    ["(T5,I1,TL4,3Ha'b,9X)", integer(1), " a'b1"],
    ['*', integer(1, 8), '                    1'],
    ['*', real(1e10), '   1.00000000E+10'],
    ['*', double(0.1), '  0.10000000000000001     '],
    ['*', complex([1, -2e20]), '       (1.00000000,-2.000000040E+20)'],
  ])('%s, case %#', (format, item, expected) => {
    expect(machine.print(format, item)).toBe(expected);
  });

  test('reverts to the last group, and stops at a colon', () => {
    const items = [1, 2, 3, 4, 5, 6].map((value) => integer(value));
    expect(machine.print("(I1,'=',2(I2,:,','))", ...items)).toBe('1= 2, 3,\n 4, 5,\n 6');
  });

  test('without signZero, nothing that prints as zero has a sign', () => {
    const unsigned = new Machine({ signZero: false });
    expect(unsigned.print('(3F5.1)', real(-0), real(-0.01), real(-0.1))).toBe('  0.0  0.0 -0.1');
  });

  test('a format that is rebuilt in place is parsed again', () => {
    expect(machine.print('(I2)', integer(1))).toBe(' 1');
    expect(machine.print('(I3)', integer(1))).toBe('  1');
  });
});

describe('input', () => {
  test.each([
    ['12345', '(F5.2)', double(), 123.45],
    ['1.5', '(2P,F5.2)', double(), 0.015],
    ['1.5+2', '(2P,F5.2)', double(), 150],
    ['1 2 ', '(I4)', integer(), 12],
    ['1 2 ', '(BZ,I4)', integer(), 1020],
    ['12,34', '(I5)', integer(), 12],
    ['-inf', '(F4.0)', real(), -Infinity],
    ['ffffffff', '(Z8)', integer(), -1],
    ['9223372036854775807', '(I19)', integer(0, 8), 2n ** 63n - 1n],
    [' .true.', '(L7)', logical(), 1],
    ['abcde', '(A5)', text('', 2), 'de'],
    ["'it''s' x", '*', text('', 5), "it's "],
    ['( 1.5 , -2 )', '*', complex(), [1.5, -2]],
    // Through a double, each of these would land on a tie and then go the wrong way.
    ['1.00000005960464477539062500000001', '*', real(), 1 + 2 ** -23],
    ['1.00000017881393432617187499999999', '*', real(), 1 + 2 ** -23],
    ['3.4028235677973366163753939545814e38', '*', real(), (2 - 2 ** -23) * 2 ** 127],
    ['1.000000059604644775390625', '*', real(), 1],
  ])('%s under %s', (line, format, item, expected) => {
    expect(machine.scan(line, format, item)).toMatchObject({ iostat: 0, values: [expected] });
  });

  test('repeats, null values and a slash', () => {
    const items = Array.from({ length: 8 }, () => integer(9));
    expect(machine.scan(',2*4 , 2* 5,/ 6', '*', ...items).values).toEqual([9, 4, 4, 9, 9, 5, 9, 9]);
  });

  test.each([
    ['1x', '(I2)', integer(), 5010, 'Bad value during integer read'],
    ['2147483648', '(I10)', integer(), 5011, 'Value overflowed during integer read'],
    ['2.5', '*', integer(), 5010, 'Bad integer for item 1 in list input'],
    ['.', '*', real(), 5010, 'Bad real number in item 1 of list input'],
    ['0*1', '*', real(), 5010, 'Zero repeat count in item 1 of list input'],
    ['   ', '*', real(), -1, 'End of file'],
    ['1', '(I1)', real(), 5006, 'Expected INTEGER for item 1 in formatted transfer, got REAL'],
    ['1', '(1X)', real(), 5006, 'Insufficient data descriptors in format after reversion'],
  ])('%s under %s is a condition', (line, format, item, iostat, iomsg) => {
    expect(machine.scan(line, format, item)).toMatchObject({ iostat, iomsg });
  });

  test('NAMELIST tells names from logical values', () => {
    const group = { T: logical(0), F: logical(1), S: text('abcd') };
    const internal = text("&other t=1 / $g f=f t = t, s(2:3)='/!' $end");
    expect(machine.run('read', { internal, group })).toMatchObject({ T: 1, F: 0, S: 'a/!d' });
  });
});

describe('checkFormat', () => {
  test.each(["(1H1//' A'I5,,3X2F6.1$)", '( 1 P 2 E 1 2 . 4 ) rest', '()', '(*(G0,:,X))'])(
    'accepts %s',
    (format) => expect(checkFormat(format)).toBeUndefined(),
  );

  test.each([
    ['I5', 'Missing initial left parenthesis in format', 0],
    ['(I5', 'Unexpected end of format string', 3],
    ['(I5, Y)', "Unexpected element 'Y' in format", 5],
    ["(I5,'a)", 'Unterminated character constant in format', 4],
    ['(9Hab)', 'Hollerith constant extends past the end of the format', 3],
    ['(F5.)', 'Nonnegative width required in format', 4],
  ])('refuses %s', (format, message, offset) => {
    expect(checkFormat(format)).toEqual({ message, offset });
  });
});
