! Assignments whose two sides overlap, through sections, masks, FORALL and pointers, in loops that get hot.
module m
  implicit none
  type vec
    real(8) :: x=0,y=0,z=0
  end type
  type body
    type(vec) :: p, v
    real(8) :: m = 1
    integer, allocatable :: nb(:)
  end type
  type node
    integer :: v
    type(node), pointer :: next => null()
  end type
  interface operator(+)
    module procedure vadd
  end interface
contains
  elemental type(vec) function vadd(a,b)
    type(vec), intent(in) :: a,b
    vadd = vec(a%x+b%x,a%y+b%y,a%z+b%z)
  end function
  subroutine sh(a,b)
    real(8), target :: a(:), b(:)
    integer i
    do i=2,size(a); a(i)=b(i-1)+1; end do
  end subroutine
  subroutine cont(a)
    real(8), contiguous :: a(:)
    call old(a,size(a))
    print *, is_contiguous(a)
  end subroutine
  subroutine old(a,n)
    integer n
    real(8) a(n)
    a = a*2
  end subroutine
  recursive function qs(a) result(s)
    integer, intent(in) :: a(:)
    integer :: s(size(a))
    if (size(a)>1) then
      s = [qs(pack(a(2:),a(2:)<a(1))), a(1), qs(pack(a(2:),a(2:)>=a(1)))]
    else
      s = a
    end if
  end function
end module
program t
  use m
  implicit none
  type(body), allocatable :: b(:), tmp(:)
  real(8), allocatable, target :: u(:,:), w(:)
  real(8), pointer :: p(:), q(:), old2(:,:)
  complex(8), target :: z(4), zz
  character(:), allocatable :: s, ws(:)
  character(5) :: c(3)
  type(node), pointer :: h, n
  integer :: i,j,k, iv(5), mm(3,3)
  logical :: l(5)
  allocate(b(3)); b%m=[1,2,3]; b%p%x=b%m*2
  b(2)%nb=[1,2]
  do k=1,3000
    b%p = b%p + vec(1,0,1)
    b(1)%v = b(2)%p + b(1)%v
  end do
  print *, b%p%x, b(1)%v
  call move_alloc(b,tmp); allocate(b(5)); b(:3)=tmp; deallocate(tmp); print *, b(2)%nb, b(5)%m
  allocate(u(0:9,0:9),source=0d0); u(0,:)=1
  do k=1,2000
    u(1:8,1:8)=(u(0:7,1:8)+u(2:9,1:8)+u(1:8,0:7)+u(1:8,2:9))/4
  end do
  print *, sum(u), u(3,3)
  w=[(real(i,8),i=1,50)]; p=>w(2:); q=>w(:49)
  do k=1,2000; do i=1,49; p(i)=q(i)*0.5+k; end do; end do
  print *, w(50)
  call sh(w,w); print *, w(50)
  call cont(w(::2)); print *, w(1:3)
  z=(1,2); zz=(0,0)
  do k=1,5000; zz%re=zz%re+1; zz=zz*(0,1); z(1+mod(k,4))%im=zz%im; end do
  print *, zz, z
  s=''; do k=1,3000; s=s//achar(48+mod(k,10)); if(len(s)>20) s=s(11:); end do; print *, s
  ws=[character(3)::'a','bb']; ws=[character(4)::ws,'dddd']; print *, ws, len(ws); ws=ws(:)(2:3); print *,ws,len(ws)
  c=['abcde','fghij','klmno']; c(:)(2:4)=c(3:1:-1)(1:3); print *, c; c=c(1)(2:)//c; print *,c
  h=>null(); do k=1,3000; allocate(n); n=node(k,h); h=>n; end do
  j=0; do while(associated(h)); j=j+h%v; n=>h; h=>h%next; deallocate(n); end do; print *, j
  print *, qs([5,3,9,1,7,3])
  iv=[3,1,2,5,4]; iv(iv)=iv+10; print *, iv; iv=iv(1)+iv; print *, iv; iv=[5,4,3,2,1]; iv=iv(iv); print *,iv
  mm=reshape([(i,i=1,9)],[3,3]); mm=transpose(mm); mm(1,:)=mm(:,1); mm=matmul(mm,mm); print *, mm
  l=iv>2; where(l) ; l=.false.; iv=sum(iv); elsewhere; iv=-iv(5:1:-1); end where; print *, l, iv
  iv=[1,2,3,4,5]; where(iv(5:1:-1)>2) iv=0; print *, iv
  iv=[1,2,3,4,5]; iv(2:)=iv(:4); iv(:4)=iv(2:)+iv(:4); print *, iv
  iv=[1,2,3,4,5]; iv(iv(1):iv(3))=iv(3:5); print *, iv
  iv=[2,3,4,5,1]; forall(i=1:5) iv(iv(i))=i; print *, iv
  iv=[2,3,4,5,1]; forall(i=1:5,iv(6-i)>2) iv(i)=0; print *, iv
  forall(i=1:3); mm(i,i)=i; forall(j=1:i-1) mm(i,j)=mm(j,i)+mm(i,i); end forall; print *, mm
  forall(i=1:2) mm(:,i+1)=mm(:,i); print *, mm
  forall(i=1:4) c(1)(i+1:i+1)=c(1)(i:i); print *, c(1)
  w=w(2:4); w=[w,w]; w=w(6:1:-2); print *, w, size(w)
  w=pack(w,w>w(3)); print *, size(w)
  do concurrent(i=1:3,j=1:3,i/=j); mm(i,j)=0; end do; print *, mm
  print *, [((i*j,i=1,j),j=1,3)], size([(i,i=5,1)])
end
