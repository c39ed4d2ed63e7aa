/** RECL= on sequential files. */

import { errorsOf, runFortran, scratch } from '../support/ompf.js';

async function printed(text) {
  const { stdout, diagnostics } = await runFortran(`${text}\nEND`, { cwd: scratch() });
  expect(errorsOf({ diagnostics })).toEqual([]);
  return stdout.trim().split(/\s+/).join(' ');
}

test.each(['NATIVE', 'SWAP'])('an unformatted %s record keeps as much as fits', async (convert) => {
  const text = `
    INTEGER K(30000)
    DO I = 1, 30000
    K(I) = I
    END DO
    OPEN (1, FILE='u', FORM='UNFORMATTED', RECL=80002,
    & CONVERT='${convert}')
    WRITE (1, IOSTAT=I) K
    WRITE (1) 77
    REWIND 1
    READ (1) (N, J = 1, 20000)
    READ (1) M
    INQUIRE (1, SIZE=L)
    PRINT *, I, N, M, L`;
  expect(await printed(text)).toBe('5016 20000 77 80022');
});

test('an unformatted READ gets no more than RECL of a longer record', async () => {
  const text = `
    INTEGER K(3)
    DATA K /3*0/
    OPEN (1, FILE='u', FORM='UNFORMATTED')
    WRITE (1) 1, 2, 3
    WRITE (1) 4
    CLOSE (1)
    OPEN (1, FILE='u', FORM='UNFORMATTED', RECL=8)
    READ (1, IOSTAT=I) K
    READ (1) N
    PRINT *, I, K, N`;
  expect(await printed(text)).toBe('5016 1 2 0 4');
});

test('a format reads and writes no more than RECL, and a list reads on', async () => {
  const text = `
    CHARACTER*8 S
    OPEN (1, FILE='f')
    WRITE (1, '(A)') 'ABCDEFGH', '11 22 33', 'ABCDEFGH'
    CLOSE (1)
    OPEN (1, FILE='f', RECL=5)
    READ (1, '(A)') S
    READ (1, *) N, N, N
    PRINT *, S, N
    READ (1, '(A)', PAD='NO', IOSTAT=I) S
    WRITE (1, '(A)', IOSTAT=J) 'ABCDEF'
    PRINT *, I, J`;
  expect(await printed(text)).toBe('ABCDE 33 -2 -2');
});
