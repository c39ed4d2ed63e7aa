! The pointers of ISO_C_BINDING within Fortran, and a module that has more than the program reaches.
module library
  use iso_c_binding
  use iso_fortran_env, only: real128
  implicit none
  type, bind(c) :: handle
    type(c_ptr) :: data = c_null_ptr
    type(c_funptr) :: action = c_null_funptr
  end type
  interface
    integer(c_int) function getuid() bind(c)
      import
    end function
  end interface
contains
  integer(c_int) function square(k) bind(c)
    integer(c_int), value :: k
    square = k*k
  end function
  subroutine never_called
    print *, getuid()
  end subroutine
  subroutine show(x)
    class(*), intent(in) :: x
    select type (x)
    type is (real(real128))
      print *, 'wide', x
    type is (integer)
      print *, 'integer', x
    end select
  end subroutine
end module

program addresses
  use library
  implicit none
  type(handle) :: h
  integer, target :: numbers(6) = [1, 2, 3, 4, 5, 6]
  character(4), target :: word = 'four'
  integer, pointer :: matrix(:, :), one
  character, pointer :: letters(:)
  procedure(square), pointer :: action
  print *, c_associated(h%data), c_associated(h%action), c_sizeof(h)
  h = handle(c_loc(numbers), c_funloc(square))
  print *, c_associated(h%data, c_loc(numbers(1))), c_associated(h%data, c_loc(numbers(2)))
  call c_f_pointer(h%data, matrix, [2, 3])
  matrix(2, :) = 0
  print *, numbers, shape(matrix)
  call c_f_pointer(c_loc(numbers(5)), one)
  call c_f_procpointer(h%action, action)
  call show(action(one))
  call c_f_pointer(c_loc(word), letters, shape=[len(word)])
  print *, letters(4:1:-1)
  call c_f_pointer(c_null_ptr, one)
  print *, associated(one)
end program
