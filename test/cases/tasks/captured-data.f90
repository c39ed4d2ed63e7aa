! What a deferred task keeps: automatic arrays, text, allocatables, structures and
! strided sections; and the locals of a procedure that is suspended inside itself.
module captured
  implicit none
  type bag
    integer, allocatable :: items(:)
  end type bag
contains
  subroutine spawn(n, v, word, sums)
    integer, intent(in) :: n, v(:)
    character(*), intent(in) :: word
    integer, intent(out) :: sums(n)
    integer :: work(n), k
    integer(8) :: wide
    integer, allocatable :: grown(:)
    character(len(word) + 1) :: text
    type(bag) :: b
    do k = 1, n
      work = k; grown = [(k, wide = 1, k)]; b%items = [k, 2*k]; wide = 2_8**40*k
      text = word//achar(48 + k)
      !$omp task shared(sums)
      sums(k) = sum(work) + 10*size(grown) + 100*b%items(2) + int(wide/2_8**40) &
              + 10000*(iachar(text(len(text):)) - 48) + 100000*sum(v)
      !$omp end task
    end do
    work = -1; deallocate (grown); b%items = [0]; text = ''
    !$omp taskwait
  end subroutine spawn

  subroutine keep(mine, kept)
    integer, intent(in) :: mine
    integer, intent(out) :: kept
    integer :: local(4)
    local = mine
    !$omp taskwait
    kept = sum(local)
  end subroutine keep
end module captured

program main
  use captured
  implicit none
  integer :: sums(4), v(6), kept(3), i, most(8), p(3), q(3)
  v = [1, 0, 2, 0, 3, 0]
  !$omp parallel
  !$omp single
  call spawn(4, v(::2), 'abc', sums)
  do i = 2, 3
    !$omp task
    call keep(i, kept(i))
    !$omp end task
  end do
  call keep(1, kept(1))
  !$omp end single
  !$omp end parallel
  print '(4i8)', sums, kept
  most = 0
  !$omp parallel
  !$omp single
  !$omp taskloop grainsize(strict: 3) private(p) firstprivate(v)
  do i = 8, 1, -1
    v(2) = v(2) + 1
    most(i) = v(2)
  end do
  !$omp end single
  !$omp end parallel
  print '(8i3)', most
end program main
