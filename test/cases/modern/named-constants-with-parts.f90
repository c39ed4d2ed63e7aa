! Named constants that are arrays and structures, ENUM, and the initial values of arrays and structures.
program constants
  implicit none
  integer :: i, j
  enum, bind(c)
    enumerator :: red, green = 5, blue
  end enum
  type pair
    integer(1) :: tag = 7
    real(8) :: value = 0.5d0
    character(3) :: names(2) = ['ab ', 'cde']
  end type
  type, extends(pair) :: triple
    complex :: z = (1, -2)
  end type
  integer, parameter :: squares(0:*) = [(i*i, i = 0, 5)], odd(3) = squares(1::2)
  integer, parameter :: table(2, 3) = reshape([((10*i + j, i = 1, 2), j = 1, 3)], [2, 3])
  real, parameter :: halves(3) = odd/2.0, same(2) = 3
  character(*), parameter :: days(*) = [character(4) :: 'mon', 'tuesday']
  character(2), parameter :: short(2) = days
  type(pair), parameter :: pairs(2) = [pair(1, 2), pair(names=['x', 'y'])]
  type(triple), parameter :: last = triple(pair=pairs(2), z=(3, 4))
  integer :: sized(squares(2) + table(2, 1) - 20), grid(3, 3), counts(3) = odd(3:1:-1)
  type(pair) :: saved(3), given = pairs(1)
  character(4) :: words(3)
  integer, allocatable :: copy(:)
  data grid(:, 1) /1, 2, 3/, grid(1:3:2, 2:3) /4*9/, (grid(2, j), j = 2, 3) /-1, -2/
  data words(:)(1:2) /'aa', 'bb', 'cc'/, words(:)(3:) /3*'..'/
  type plain
    integer :: k(2)
    real :: x
  end type
  type(plain) :: listed(2)
  data listed(1) /plain([1, 2], 3.0)/, listed(2)%k /2*4/, listed(2)%x /5.0/
  print *, red, green, blue, size(sized), lbound(squares), ubound(squares), lbound(squares + 0)
  print *, odd, halves, same, counts
  do i = 1, 2
    print *, squares(i:i + 2), table(i, :), days(i)(i:), short(i), pairs(i)%tag, pairs%names(i)
  end do
  print *, squares([5, 0]), pairs%value, last%z%im, last%pair%names, last%z%kind, int(days%len)
  print *, saved(2), given
  print *, grid, words, listed
  print *, storage_size(given), storage_size(last)
  copy = squares
  print *, lbound(copy), copy
end program
