! Names that constructs and hosts have for themselves, and procedures that objects carry.
module accounts
  implicit none
  type account
    integer :: cents = 0
    procedure(rule), pointer, pass(self) :: fee => null()
  contains
    procedure, private :: add_cents, add_account
    procedure, pass(self) :: scaled
    procedure, nopass :: currency
    generic :: operator(+) => add_cents, add_account
    generic :: operator(*) => scaled
  end type
  type, extends(account) :: foreign
  contains
    procedure, nopass :: currency => other_currency
  end type
  interface account
    module procedure from_real
  end interface
  interface assignment(=)
    module procedure to_integer
  end interface
  abstract interface
    integer function rule(percent, self)
      import :: account
      integer, intent(in) :: percent
      class(account), intent(in) :: self
    end function
  end interface
  integer, target :: slots(3) = 0
contains
  type(account) function from_real(x)
    real, intent(in) :: x
    from_real = account(nint(100 * x))
  end function
  type(account) function add_cents(self, n)
    class(account), intent(in) :: self
    integer, intent(in) :: n
    add_cents%cents = self%cents + n
  end function
  type(account) function add_account(self, other)
    class(account), intent(in) :: self, other
    add_account = self + other%cents
  end function
  type(account) function scaled(n, self)
    integer, intent(in) :: n
    class(account), intent(in) :: self
    scaled%cents = n * self%cents
  end function
  elemental subroutine to_integer(n, a)
    integer, intent(out) :: n
    type(account), intent(in) :: a
    n = a%cents
  end subroutine
  character(3) function currency()
    currency = 'EUR'
  end function
  character(3) function other_currency()
    other_currency = 'CHF'
  end function
  integer function share(percent, self)
    integer, intent(in) :: percent
    class(account), intent(in) :: self
    share = self%cents * percent / 100
  end function
  function slot(i)
    integer :: i
    integer, pointer :: slot
    slot => slots(i)
  end function
end module

program scopes
  use accounts
  type(account) :: a
  class(account), allocatable :: any_kind
  integer :: both(2), v(0:4)
  a = 2 * (account(1.5) + 25) + account(cents=50)
  a%fee => share
  both = [a, a + 1]
  print *, both, a%fee(10), a%fee(percent=50)
  allocate (foreign :: any_kind)
  print *, a%currency(), any_kind%currency()
  select type (it => any_kind)
  class default
    print *, 'default'
  class is (account)
    print *, 'some account'
  class is (foreign)
    print *, 'foreign ', it%account%currency()
  end select
  slot(2) = 5
  print *, slots
  v = [1, 2, 3, 4, 5]
  shared = 1.5; late = -1
  associate (whole => v, odd => v(0::2), shared => sum(v))
    odd = 0
    print *, lbound(whole), lbound(odd), shared, whole
  end associate
  outer: block
    integer :: shared(size(v))
    shared = 3
    late = sum(shared)
    if (late > 0) exit outer
    late = 0
  end block outer
  call show
  print *, nested(3)
contains
  subroutine show
    print *, shared, late
  end subroutine
end program

! Each call has its own K, which the internal function that it passes on must see.
recursive integer function nested(k) result(total)
  total = 0
  if (k > 0) total = apply(with_k)
contains
  integer function with_k(n)
    with_k = 10 * nested(k - 1) + k * n
  end function
end function

recursive function apply(f)
  integer, external :: f
  apply = f(2)
end function
