! RESHAPE, shifts, PACK and TRANSFER: folded, at run time, in place, and of every type.
program rearrangements
  implicit none
  type pair
    integer :: k
    integer, allocatable :: rest(:)
  end type
  type point
    integer(2) :: x, y
  end type
  integer, parameter :: p(2,3) = reshape([1,2,3,4,5,6], [2,3])
  integer, parameter :: folded(*) = [reshape(p,[2,2,3],[0,-1],[3,1,2]), cshift(p,[1,-4],2), &
    eoshift(p,-1,[7,8,9]), spread(p(1,:),1,2), pack(p,p>4,[0,0,0]), unpack([8,9],p<3,-p), &
    transfer('abcde   ',[0]), merge(p,0,p>3)]
  character(*), parameter :: ints = '(*(i0,:,1x))'
  integer :: a(2,3), order(3) = [3,1,2], d, v(5) = [1,2,3,4,5]
  integer, allocatable :: h(:,:)
  character(2) :: w(3) = ['ab', 'cd', 'ef']
  character(8) :: text = 'abcde'
  type(pair) :: q(3)
  type(point) :: points(2)
  a = p
  print ints, folded
  print ints, reshape(a,[2,2,3],[0,-1],order), cshift(a,[1,-4],2), &
    eoshift(a,-1,[7,8,9]), spread(a(1,:),1,2), pack(a,a>4,[0,0,0]), unpack([8,9],a<3,-a), &
    transfer(text,[0]), merge(a,0,a>3)
  do d = 1, 2
    print ints, cshift(a,d,d), eoshift(a,1_8,dim=d), spread(v(:2),d,3), size(a,d), ubound(a(:,2:),d)
  end do
  v = cshift(v,2) + eoshift(v,-1)
  a(:,1:2) = transpose(a(:,1:2))
  a = reshape(a(2:1:-1,:), shape(a))
  print ints, v, a, size(pack(v,v>99)), shape(spread(v,1,d)), spread(a,2,2)
  print '(*(a,:,"|"))', eoshift(w,1), cshift(w//'!',-1), pack(w,w/='cd'), spread(w(1),1,2), &
    transfer(w,'xyz',2), max(w,'b'), transfer(w(3:1:-1),text(:d+1))
  q = [(pair(d, [d,d*d]), d = 1, 3)]
  q = cshift(q,1)
  q(:2) = pack(q,q%k/=3)
  print ints, (q(d)%k, q(d)%rest, d = 1, 3)
  points = transfer([65537,131075], points)
  print ints, points, transfer(points(2),0), storage_size(points), sizeof(points), rank(a)
  allocate (h(-1:1,5:4))
  print ints, lbound(h), ubound(h), shape(h), size(h,kind=8)
  call random_seed(put=[(d, d = 1, 64)])
  block
    real :: r(6)
    r = -1
    call random_number(r(::2))
    print *, r >= 0
  end block
end program
