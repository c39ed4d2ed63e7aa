! Initial targets, functions that yield pointers, the bounds that an allocatable takes, and WHERE in FORALL.
module store
  implicit none
  integer, target :: cells(4) = [1, 2, 3, 4]
  integer, pointer :: third => cells(3), head
  integer, target :: lone = 5
  data head /lone/
contains
  function cell(i)
    integer, intent(in) :: i
    integer, pointer :: cell
    cell => cells(i)
  end function
  function shifted()
    integer, allocatable :: shifted(:)
    allocate (shifted(3:4), source=9)
  end function
  subroutine double(k)
    integer, intent(inout) :: k
    k = 2*k
  end subroutine
end module
program starts
  use store
  implicit none
  integer :: m(3, 3), i, low(-1:1) = 7
  integer, allocatable :: a(:), b(:)
  real, allocatable :: x(:), y(:)
  character(4) :: word
  data word(2:3) /'ok'/
  cell(3) = 30
  call double(cell(1))
  print *, head, third, '[', word, ']'
  a = shifted()
  allocate (b, source=shifted())
  x = low
  y = real(low) + 0
  print *, lbound(a), lbound(b), lbound(x), lbound(y)
  m = reshape([0, 1, 5, 0, 3, 0, 4, 0, 1], [3, 3])
  forall (i=1:3)
    where (m(i, :) == 0)
      m(:, i) = -i
    elsewhere (m(i, :) > 2)
      m(i, :) = m(:, i) + 10
    elsewhere
      m(i, :) = 99
    end where
  end forall
  print '(9i4)', m
end program
