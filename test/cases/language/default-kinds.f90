! With wider default kinds: declarations, constants, intrinsic results and arguments.
program default_kinds
  use omp_lib
  real(4) :: short = 1.5
  integer*4 :: word = 3
  complex :: z = (1, 2)
  logical :: flags(2)
  character(5) :: text = 'abc'
  dimension a(3), n(2)
  common /both/ x, k, y
  intrinsic alog, sin
  interface
    subroutine show(i, l)
      logical l
    end subroutine
  end interface
  print '(30i2)', kind(x), kind(k), kind(z), kind(flags), kind(1), kind(1.0), kind(1d0), kind(.true.)
  print '(30i2)', kind(short), kind(word), kind(1.0_4), kind((1.0_4, 2)), kind(abs(word)), kind(aint(short))
  print '(30i2)', kind(real(k)), kind(float(k)), kind(sngl(1d0)), kind(cmplx(1, 2)), kind(real(cmplx(1, 2, 4)))
  print '(30i2)', kind(int(x)), kind(nint(x)), kind(len(text)), kind(size(a)), kind(int(x, 4)), kind(kind(x))
  print '(30i2)', kind(amax0(k, k)), kind(max1(x, x)), kind(k > 1), kind(exponent(x)), kind(ichar('a'))
  print *, 0.1, 1 / 3.0, 3000000000, huge(k), z, alog(2.0), amod(7.5, 2.0)
  call show(len_trim(text), word > 1)
  call show(iargc(), btest(5, 0))
  call apply(alog)
  call apply(sin)
  x = 1; k = 2; y = 3
  call peek
  a = [1.0, 2.0, 3.0]; n = [3, 1]
  print *, a(n), maxloc(a), count(a > 1), sum(a), index(text, 'c'), text(n(2):n(1))
  write (text, '(i5)', iostat=k) n(1)
  read (text, *) k
  assign 10 to label
  go to label
10 go to (20, 20, 30), k
20 stop 1
30 call omp_set_num_threads(2)
  total = 0
  !$omp parallel do reduction(+:total) schedule(dynamic, k)
  do i = 1, 10
    total = total + i * omp_get_num_threads()
  end do
  select case (k)
  case (3)
    print *, total
  end select
end

subroutine show(i, l)
  logical l
  print *, i, l
end

subroutine apply(f)
  print *, f(2.0)
end

subroutine peek
  common /both/ v(3)
  print *, v(1), v(3)
end
