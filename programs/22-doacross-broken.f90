! Lesson 22, broken: a SINK that names the wrong iteration.
!
! Each cell waits for one in the row above, but not for the one that it reads.
program paths
  implicit none
  integer :: ways(0:5, 0:4), i, j

  ways = 1
  !$omp parallel do ordered(2) schedule(static, 1)
  do i = 1, 4
    do j = 1, 5
      !$omp ordered depend(sink: i - 1, j - 1) depend(sink: i, j - 1)
      ways(j, i) = ways(j, i - 1) + ways(j - 1, i)
      !$omp ordered depend(source)
    end do
  end do
  print '(a,i0)', 'Shortest paths across the grid: ', ways(5, 4)
end program paths
