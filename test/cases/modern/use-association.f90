! Modules in any order, renames, re-export, and generic names that several modules add to.
program association
  use toolbox, step => tick
  use counters, only: ticks, same_ticks => ticks
  use omp_lib, only: team_size => omp_get_num_threads
  use, intrinsic :: iso_fortran_env, only: int64, real_kinds, output_unit
  implicit none
  integer :: tick = 7
  call step; call step(by=10)
  same_ticks = same_ticks + tick
  write (output_unit, *) ticks, team_size(), huge(1_int64), real_kinds(2)
  print *, describe(1), describe(1.0), describe([1, 2]), describe(.true.)
  print *, sqrt(17), sqrt(16.0)
  print *, 2 .plus. 3, .plus. 4, 'ab' + 'cd'
  block
    use words, only: describe
    print *, describe('x'), describe(2)
  end block
end program

module toolbox
  use counters
  use numbers
  use flags
  private :: ticks
end module

module counters
  integer :: ticks = 0
contains
  subroutine tick(by)
    integer, optional, value :: by
    ticks = ticks + 1
    if (present(by)) ticks = ticks + by - 1
  end subroutine
end module

module numbers
  private
  public :: describe, sqrt, operator(.plus.), operator(+)
  interface describe
    module procedure whole, fraction, list
  end interface
  interface sqrt
    module procedure whole_root
  end interface
  interface operator(.plus.)
    module procedure add, successor
  end interface
  interface operator(+)
    function joined(a, b)
      character(*), intent(in) :: a, b
      character(len(a) + len(b)) :: joined
    end function
  end interface
contains
  elemental character(6) function whole(n)
    intent(in) n
    whole = 'whole'
  end function
  character(9) function fraction(x)
    fraction = 'fraction'
  end function
  character(5) function list(n)
    dimension n(:)
    list = 'list'
  end function
  integer function whole_root(n)
    whole_root = sqrt(real(n))
  end function
  integer function add(i, j)
    intent(in) i, j
    add = i + j
  end function
  integer function successor(i)
    intent(in) i
    successor = i + 1
  end function
end module

module flags
  interface describe
    module procedure flag
  end interface
contains
  character(4) function flag(l)
    logical l
    flag = 'flag'
  end function
end module

module words
  interface describe
    module procedure word
  end interface
contains
  character(5) function word(s)
    character(*) s
    word = 'word'
  end function
end module

function joined(a, b)
  character(*), intent(in) :: a, b
  character(len(a) + len(b)) :: joined
  joined = a // b
end function
