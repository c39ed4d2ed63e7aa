! Lesson 20: COLLAPSE.
!
! Two rows would keep only two threads busy. COLLAPSE(2) shares out all twelve cells.
program grid
  implicit none
  integer :: area(6, 2), width, row, column

  !$omp parallel do collapse(2) private(width)
  do row = 1, 2
    do column = 1, 6
      width = 10*column
      area(column, row) = row*width
    end do
  end do
  print '(6i5)', area

  ! Each sum needs the one before it, so only the rows are shared out.
  !$omp parallel do
  do row = 1, 2
    do column = 2, 6
      area(column, row) = area(column, row) + area(column - 1, row)
    end do
  end do
  print '(6i5)', area
end program grid
