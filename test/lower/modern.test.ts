/** Later Fortran where gfortran 12 is no guide: it departs from the standard, or only crashes. */

import { errorsOf, runFreeForm } from '../support/ompf.js';

const problemsOf = async (text) =>
  errorsOf(await runFreeForm(text)).map(({ line, code, message }) => [line, code, message]);

test('assignment calls the subroutine of an allocatable or an inherited component', async () => {
  const { stdout } = await runFreeForm(`
    module m
      type copy
        integer :: generation = 0
      contains
        procedure :: assign
        generic :: assignment(=) => assign
      end type
      type, extends(copy) :: heir
      end type
      type list
        type(heir) :: one
        type(copy), allocatable :: many(:)
        type(list), allocatable :: next
      end type
    contains
      elemental subroutine assign(to, from)
        class(copy), intent(inout) :: to
        class(copy), intent(in) :: from
        to%generation = from%generation + 1
      end subroutine
    end module
    use m
    type(list) :: a
    type(list), allocatable :: b(:)
    allocate (a%many(0:1), a%next)
    b = [a, a]
    b(2) = b(2)
    print '(*(i2))', b%one%generation, b(2)%many, lbound(b(2)%many), b(2)%next%one
    b(2) = b(2)%next
    print '(i2, 2l2)', b(2)%one, allocated(b(2)%many), allocated(b(2)%next)
    end`);
  expect(stdout).toBe(' 1 2 2 2 0 2\n 3 F F\n');
});

test.each([
  ['an address that is made up', 'transfer(64_8, c_null_ptr), p, [1]'],
  ['more elements than memory has', 'c_loc(n), p, [huge(n)]'],
])('C_F_POINTER refuses %s', async (_, args) => {
  const text = `use iso_c_binding\ninteger, pointer :: p(:)\ntarget n\ncall c_f_pointer(${args})\nend`;
  expect(await problemsOf(text)).toEqual([[4, 'bounds', expect.stringContaining('P a target')]]);
});

test('what a module lacks is refused before the run, if the program can reach it', async () => {
  const text = `
    module m
    contains
      subroutine unused
        call system('ls')
      end subroutine
      subroutine used
        call system('pwd')
        print *, 1.0_16
      end subroutine
    end module
    use m
    print *, 'started'
    if (command_argument_count() > 9) call used
    end`;
  expect((await runFreeForm(text)).stdout).toBe('');
  expect((await problemsOf(text)).map(([line, code]) => [line, code])).toEqual([
    [7, 'unsupported'],
    [8, 'unsupported'],
  ]);
});

test('beside another error, every refusal is shown', async () => {
  const text = `
    module m
    contains
      subroutine unused
        print *, 1.0_16
      end subroutine
    end module
    call missing
    end`;
  expect((await problemsOf(text)).map(([line, code]) => [line, code])).toEqual([
    [4, 'unsupported'],
    [7, 'undefined-procedure'],
  ]);
});

test.each(['-1', 'command_argument_count() - 1'])('REPEAT refuses %s copies', async (count) => {
  expect(await problemsOf(`print *, repeat('a', ${count})\nend`)).toEqual([
    [1, 'bounds', expect.stringContaining('negative')],
  ]);
});

test('QUIET keeps the status of a STOP, and drops its message', async () => {
  const stop = (quiet) => runFreeForm(`logical :: q = ${quiet}\nerror stop 3, quiet=q\nend`);
  expect(await stop('.true.')).toMatchObject({ exitCode: 3, stderr: '' });
  expect(await stop('.false.')).toMatchObject({ exitCode: 3, stderr: 'ERROR STOP 3\n' });
});
