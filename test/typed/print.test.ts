import { casesIn, runCase, runFreeForm } from '../support/ompf.js';

test('the typed tree shows symbols, types, shapes, paths and sharing', async () => {
  const { stdout } = await runFreeForm(
    `
    module m
      type point
        real :: x(2)
      end type
    contains
      integer function twice(k)
        twice = 2*k
      end
    end
    program p
      use m
      type(point), allocatable :: q(:)
      character(4) :: s
      real a(3)
      common /c/ n, a
      q(1:n:2)%x(1) = -a + 1
      if (twice(n) > 0) s(2:) = 'a' // achar(27)
      !$omp parallel do reduction(+:n)
      do i = 1, 3
        n = n + abs(i)
      end do
    end`,
    { dump: 'typed' },
  );
  expect(stdout).toMatchInlineSnapshot(`
   "function TWICE
     entry TWICE(K: integer4): integer4
     variable TWICE: integer4, lifetime call, isResult
     variable K: integer4, dummy
     assignment @7 target=TWICE:integer4 value=multiply(2:integer4, K:integer4):integer4

   program P
     variable Q: type(POINT), bounds (1:integer4 : ":"), lifetime program, allocatable
     variable N: integer4, lifetime program, common /C/+0
     variable A: real4, bounds (1:integer4 : 3:integer4), lifetime program, common /C/+4
     variable S: character1, length 4:integer4, lifetime call
     variable I: integer4, lifetime call
     assignment @16 target=Q(1:integer4 : N:integer4 : 2:integer4)%X(1:integer4):real4[:] value=add(negate(A:real4[3]):real4[3], 1:real4):real4[3]
     if
       block @17 condition=gt(call TWICE(N:integer4):integer4, 0:integer4):logical4
         assignment @17 target=S(2:integer4 : ):character1*3 value="a\\x1b":character1*2
     parallel @18 default=shared sharing=[{variable=N attribute=reduction explicit=true operator="+"}]
       sharedLoop @18 isAlone=false loops=[{variable=I:integer4 start=1:integer4 end=3:integer4 step=1:integer4}] schedule=unspecified ordered=false waits=false
         assignment @20 target=N:integer4 value=add(N:integer4, intrinsic ABS(I:integer4):integer4):integer4
   "
  `);
});

// The printer goes by fields, so a new node could show as JavaScript's own text, or never end.
test.each(['modern', 'tasks'])('every program of test/cases/%s is printed', async (folder) => {
  for (const program of casesIn(folder)) {
    const { stdout, exitCode } = await runCase(program, { dump: 'typed' });
    expect([program.name, exitCode]).toEqual([program.name, 0]);
    expect(stdout).toMatch(/^program /m);
    expect(stdout).not.toMatch(/undefined|\[object |=>/);
  }
});
