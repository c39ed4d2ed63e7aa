! Reductions and searches, with DIM, MASK and BACK, of empty arrays and of NaNs.
program reductions
  implicit none
  integer, parameter :: p(2,3,2) = reshape([3,9,4,1,9,2,6,5,3,5,8,1], [2,3,2])
  integer, parameter :: folded(*) = [sum(p,2), product(p,3,p>2), maxval(p,1), minloc(p,back=.true.), &
    maxloc(p,2,p<9), findloc(p,5), count(p>3,3), iall(p), iany(p), iparity(p), minval(p,p>9), &
    matmul(p(:,:,1), transpose(p(:,:,2))), dot_product(p(1,:,1), p(2,:,2))]
  character(*), parameter :: ints = '(*(i0,:,1x))'
  integer :: a(2,3,2), d, n
  integer(1) :: small(3) = [100_1, 20_1, 3_1]
  real :: x(5), nan
  complex :: z(2) = [(1,2), (3,-1)]
  logical :: l(2,2) = reshape([.true., .false., .true., .true.], [2,2])
  character(3) :: w(2,2) = reshape(['owl', 'ant', 'yak', 'ant'], [2,2])
  a = p
  print ints, folded
  print ints, sum(a,2), product(a,3,a>2), maxval(a,1), minloc(a,back=.true.), &
    maxloc(a,2,a<9), findloc(a,5), count(a>3,3), iall(a), iany(a), iparity(a), minval(a,a>9), &
    matmul(a(:,:,1), transpose(a(:,:,2))), dot_product(a(1,:,1), a(2,:,2))
  do d = 1, 3
    print ints, shape(sum(a,d)), sum(a,d,a/=9), minloc(a,d), findloc(a,9,d,back=.true.)
    print *, any(a>8,d), all(a>1,d), parity(a>3,d)
  end do
  n = 0
  print ints, sum(a(:n,:,1),1), product(a(:n,1,1)), maxval(a(:n,1,1)), maxloc(a(:n,:,1)), &
    sum(a,.false.), sum(small), maxval(small,small<0)
  nan = 0
  nan = nan/nan
  x = [nan, 2., nan, -7., 2.]
  print *, maxval(x), minval(x), maxloc(x), maxloc(x,back=.true.), minloc(x,1)
  print *, maxval(x(1:3:2)), maxloc(x(1:3:2)), minval(x(:n)), maxval(x,x>5), maxval(-abs(x)/n)
  x = [1e8, 1., -1e8, 3e30, 4e30]
  print *, sum(x(:3)), norm2(x), norm2(real(a(:,:,1)),2), norm2(x(:n))
  print *, sum(z), product(z), dot_product(z,z), findloc(z,(3,-1)), findloc(x,1)
  print *, matmul(l,l), dot_product(l(:,1),l(2,:)), findloc(l,.false.)
  print *, maxval(w), minval(w,2), minloc(w), minloc(w,back=.true.), findloc(w,'yak  ')
  print *, matmul([1.,2.],a(:,:,1)), matmul(a(:,:,2),[1,0,-1])
  call optionals(a(:,1,:))
  call optionals(a(:,1,:), a(:,2,:)>3, .true.)
contains
  subroutine optionals(m, mask, back)
    integer, intent(in) :: m(0:,2:)
    logical, optional :: mask(:,:), back
    print ints, sum(m,mask=mask), maxloc(m/5,mask=mask,back=back), lbound(m), ubound(m), ubound(m+1)
  end subroutine
end program
