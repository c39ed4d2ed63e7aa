! Lesson 20, broken: COLLAPSE of a loop that is not parallel.
!
! The clause did the first nest good, so it was copied to the second.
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

  !$omp parallel do collapse(2)
  do row = 1, 2
    do column = 2, 6
      area(column, row) = area(column, row) + area(column - 1, row)
    end do
  end do
  print '(6i5)', area
end program grid
