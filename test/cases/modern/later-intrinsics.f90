! The bit functions of Fortran 2008, complex functions, IEEE classes and association.
program later
  use ieee_arithmetic
  implicit none
  type base
    integer :: i = 1
  end type
  type, extends(base) :: child
  end type
  class(base), allocatable :: b, c
  integer, target :: t(6) = 0
  integer, pointer :: p(:) => null(), q(:) => null()
  integer, allocatable :: from(:), to(:)
  integer :: i = -123456, j = 987, k = 5
  integer(1) :: m = -3
  complex(8) :: z(3) = [(0.5d0,0.25d0), (-2d0,3d0), (30d0,-0.5d0)]
  real(8) :: x(5) = [-1.5d0, 0d0, 2.5d0, 25d0, 1d3]
  real :: special(5)
  print *, dshiftl(i,j,k), dshiftr(i,j,k), maskl(k), maskr(k,8), maskl(k,1), merge_bits(i,j,255)
  print *, bge(i,j), blt(m,200), bgt(m,1_1), ble(j,j), dshiftl(m,m,3), ishft([i,j],[-28,2])
  print '(6es20.11)', tan(z(:2)), tanh(z(:2)), sinh(z), cosh(z), asin(z), acos(z), atan(z), asinh(z), acosh(z), atanh(z)
  print '(5es22.13)', erfc_scaled(x)
  print *, selected_char_kind('ascii'), selected_real_kind(k*10), selected_real_kind(k,k*1000)
  special = ieee_value(1., [ieee_quiet_nan, ieee_negative_inf, ieee_negative_zero, ieee_positive_denormal, ieee_positive_normal])
  print *, ieee_is_nan(special), ieee_is_finite(special), ieee_is_negative(special), ieee_is_normal(special)
  print *, ieee_class(special(3)) == ieee_negative_zero, ieee_class(special(4)) /= ieee_positive_denormal
  print *, ieee_rint(x(1:3)), ieee_rem(x(4),[2d0,7d0,10d0]), ieee_logb(x(2:4)), ieee_next_after(x(3),0.)
  print *, associated(p), associated(p,t), associated(p,q)
  p => t(1::2)
  q => p
  print *, associated(p,t), associated(p,t(1:5:2)), associated(p,t(1:3)), associated(q,p), is_contiguous(p)
  from = [1,2,3]
  call move_alloc(from, to)
  print *, allocated(from), to
  allocate (child :: c)
  print *, same_type_as(b,c), extends_type_of(c,b), extends_type_of(b,c), storage_size(c)
  call move_alloc(c, b)
  print *, same_type_as(b,child()), same_type_as(c,base())
  print '(4f9.5)', bessel_jn(0,3,x(3))
  print *, modulo(-x(3)*2,x(3)), largest(1,2), largest(1,2,k), not(i), storage_size(c)
  t = [1,2,3,4,5,6]
  call mvbits(t(6:1:-1), 0, 3, t, 0)
  print *, t
  call system('sleep 0', k)
  print *, k
contains
  integer function largest(a, b, c)
    integer :: a, b
    integer, optional :: c
    largest = max(a, b, c)
  end function
end program
