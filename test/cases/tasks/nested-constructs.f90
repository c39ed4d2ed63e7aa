! Constructs inside one another and across calls: regions in tasks, TARGET in a region,
! orphaned IN_REDUCTION, a declared reduction of an array, and DEPEND on an allocatable.
module parts
  implicit none
  integer :: tally = 5
contains
  subroutine add(total, n)
    integer, intent(inout) :: total
    integer, value :: n
    !$omp task in_reduction(+: total)
    total = total + n
    !$omp end task
  end subroutine add
end module parts

program nested
  use omp_lib
  use parts
  implicit none
  integer :: i, j, inner(3), total, far(2), sizes(2), k, grid(4,3), counts(2)
  integer(8) :: big, wide
  integer, allocatable :: a(:)
  real(8) :: sums(0:3)
  !$omp declare reduction(widest: integer: omp_out = merge(omp_in, omp_out, abs(omp_in) > abs(omp_out)))
  total = 0; counts = 0; wide = 0; far = 0; sums = 1
  allocate (a(4), source=0)
  !$omp parallel
  !$omp single
  do i = 1, 3
    !$omp task private(k)
    k = 0
    !$omp parallel do reduction(+: k) num_threads(2)
    do j = 1, 10
      k = k + i*j
    end do
    inner(i) = k
    !$omp end task
  end do
  !$omp taskgroup task_reduction(+: total, counts)
  do i = 1, 4
    !$omp task in_reduction(+: total, counts)
    call add(total, i)
    counts = counts + [1, i]
    !$omp end task
  end do
  !$omp end taskgroup
  !$omp task depend(out: a)
  a = 3
  !$omp end task
  !$omp task depend(inout: a(:))
  a = 2*a + 1
  !$omp end task
  !$omp taskloop simd reduction(+: wide) num_tasks(3)
  do big = 2_8**33, 2_8**33 + 20, 5
    wide = wide + big
  end do
  !$omp target map(from: sizes)
  sizes = [omp_get_num_threads(), omp_get_level()]
  tally = 0
  !$omp end target
  !$omp end single
  !$omp do reduction(widest: far)
  do i = 1, 9
    if (abs(5 - 2*i) > abs(far(1 + mod(i, 2)))) far(1 + mod(i, 2)) = 5 - 2*i
  end do
  !$omp do reduction(+: sums)
  do j = 1, 3
    !$omp simd reduction(+: sums)
    do i = 1, 4
      grid(i,j) = i*j
      sums(i-1) = sums(i-1) + j
    end do
  end do
  !$omp end parallel
  !$omp simd collapse(2)
  do j = 1, 3
    do i = 4, 1, -1
      grid(i,j) = grid(i,j) + 1
    end do
  end do
  print '(*(i5))', inner, total, counts, a, sizes, tally, far, sum(grid), i, j
  print '(i12,4f4.0)', wide, sums
end program nested
