! Allocatable components are copied with their structure; SEQUENCE types are shared by their spelling.
program owners
  implicit none
  type row
    integer, allocatable :: cells(:)
    character(:), allocatable :: label
  end type
  type sheet
    type(row), allocatable :: rows(:)
    type(sheet), pointer :: next => null()
  end type
  type cell
    sequence
    integer :: k
    real :: x
  end type
  type(sheet), target :: a, b
  type(row) :: spare(2)
  type(cell) :: shared
  integer :: words(2), i
  complex, target :: z(3) = [(1, 2), (3, 4), (5, 6)]
  integer, target :: flat(6) = [1, 2, 3, 4, 5, 6]
  integer, pointer :: matrix(:, :), shifted(:)
  common /c/ shared
  equivalence (shared, words)
  a%rows = [row([10], '*'), row([20], '**'), row([30], '***')]
  a%rows(2)%cells = [a%rows(2)%cells, 21, 22]
  b = a
  a%rows(2)%cells(1) = -1
  a%next => b
  print *, a%rows(2)%cells, a%next%rows(2)%cells, b%rows(3)%label, associated(b%next)
  a%rows = a%rows(3:1:-1)
  a%rows = [a%rows, row(null(), 'empty')]
  print *, (a%rows(i)%label, allocated(a%rows(i)%cells), i = 1, size(a%rows))
  spare = b%rows(2)
  spare(1)%cells = 0
  deallocate (b%rows)
  print *, spare(1)%cells, spare(2)%cells, spare(2)%label%len
  spare = spare(2:1:-1)
  print *, spare(1)%cells, spare(2)%cells
  call fill(cell(4, 0.5))
  print *, shared, words(1)
  z(2)%im = z(1)%re
  z(1)%re = 9
  print *, z
  matrix(0:1, 1:3) => flat
  shifted(-1:) => flat(2::2)
  shifted(0) = 0
  print *, matrix(1, :), lbound(shifted), ubound(matrix)
end program
subroutine fill(given)
  type cell
    sequence
    integer :: k
    real :: x
  end type
  type(cell) :: given, shared
  common /c/ shared
  shared = given
end subroutine
