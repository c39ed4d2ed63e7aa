! Keeps a pointer to a local array of a procedure that has returned.
program stale
  implicit none
  integer, pointer :: row(:)
  call squares(row, .false.)
  call squares(row, .true.)
  print '(i0)', row(3)                        ! expect: dangling
contains
  subroutine squares(p, keep)                 ! expect: dangling
    integer, pointer :: p(:)
    logical :: keep
    integer, target :: table(4)
    p => table
    p = [1, 4, 9, 16]
    if (.not. keep) nullify (p)
  end subroutine
end program
