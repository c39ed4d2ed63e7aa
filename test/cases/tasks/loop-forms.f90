! Loops that are not rectangular, leagues with LASTPRIVATE, strictly structured blocks,
! ORDERED THREADS and SIMD, ATOMIC COMPARE, and what a league answers about itself.
program forms
  use omp_lib
  implicit none
  integer :: i, j, s, last, owner(10), x, won, seen, order(6), n, levels(2)
  s = 0
  !$omp parallel do collapse(2) reduction(+: s) lastprivate(i, j)
  do i = 1, 6
    do j = 1, i
      s = s + i*j
    end do
  end do
  print '(i4)', s
  !$omp teams distribute num_teams(3) lastprivate(last)
  do i = 1, 10
    owner(i) = omp_get_team_num(); last = 7*i
  end do
  print '(11i3)', owner, last
  !$omp teams distribute parallel do num_teams(2) dist_schedule(static, 3) lastprivate(last)
  do i = 10, 1, -1
    owner(i) = omp_get_team_num(); last = 5*i
  end do
  print '(11i3)', owner, last
  !$omp target teams map(levels)
  if (omp_get_team_num() == 0) levels(1) = omp_get_num_teams()
  !$omp parallel masked
  if (omp_get_team_num() == 0) levels(2) = omp_get_level()
  !$omp end parallel masked
  !$omp end target teams
  print '(2i3,l2)', levels, omp_is_initial_device()
  n = 0
  !$omp parallel do simd ordered schedule(monotonic: dynamic) proc_bind(close)
  do i = 1, 6
    !$omp ordered threads simd
    n = n + 1; order(n) = i
    !$omp end ordered
  end do
  print '(6i2)', order
  x = 0; won = 0; s = -1
  !$omp parallel do private(seen) reduction(+: won)
  do i = 1, 20
    !$omp atomic compare capture
    seen = x
    if (x == 0) x = i
    !$omp end atomic
    if (seen == 0) won = won + 1
    !$omp atomic compare
    if (s < mod(7*i, 11)) s = mod(7*i, 11)
  end do
  !$omp atomic compare capture
  if (s == 3) then
    s = 0
  else
    seen = s
  end if
  !$omp end atomic
  print '(3i3)', won, s, seen
  n = 0
  !$omp parallel num_threads(3)
  block
    integer :: mine
    mine = omp_get_thread_num()
    !$omp atomic
    n = n + 2**mine
  end block
  print '(i2)', n
end program forms
