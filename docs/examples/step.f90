! One Metropolis step for an HP protein, as version 2 of a plug-in: the snake slithers.
!
!     gfortran -O2 -shared -fPIC -o step.so step.f90
!     ergosaw audit --moves-plugin step.so -e free --sequence HPHHPPHH --epsilon 1
!
! The module ergosaw restates the end of ergosaw.h; copy it as it is.
module ergosaw
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(C) :: ergosaw_draws
    type(c_funptr) :: below, chance, fraction, pick
  end type

  abstract interface
    integer(c_int) function below_function(n) bind(C)  ! 0 to n - 1
      import
      integer(c_int), value :: n
    end function
    integer(c_int) function chance_function(p) bind(C)  ! 1 with probability p, else 0
      import
      real(c_double), value :: p
    end function
    integer(c_int) function fraction_function(numerator, denominator) bind(C)
      import
      integer(c_int64_t), value :: numerator, denominator
    end function
    integer(c_int) function pick_function(n, weights) bind(C)  ! 0 to n - 1
      import
      integer(c_int), value :: n
      real(c_double), intent(in) :: weights(n)
    end function
  end interface
end module

integer(c_int) function ergosaw_step_v2(dim, steps, sites, draws) bind(C)
  use ergosaw
  implicit none
  integer(c_int), value :: dim, steps
  integer(c_int), intent(inout) :: sites(dim, 0:steps)
  type(ergosaw_draws), intent(in) :: draws

  character(*), parameter :: sequence = "HPHHPPHH"
  real(c_double), parameter :: temperature = 1
  procedure(below_function), pointer :: below
  procedure(chance_function), pointer :: chance
  integer(c_int) :: trial(dim, 0:steps), grown, direction, i

  ergosaw_step_v2 = merge(0, 1, steps + 1 == len(sequence))
  if (ergosaw_step_v2 /= 0) return
  call c_f_procpointer(draws%below, below)
  call c_f_procpointer(draws%chance, chance)

  grown = steps * below(2)
  direction = below(2 * dim)
  trial = cshift(sites, merge(1, -1, grown > 0), dim=2)
  trial(:, grown) = sites(:, grown)
  trial(direction / 2 + 1, grown) = trial(direction / 2 + 1, grown) + 1 - 2 * mod(direction, 2)
  do i = 0, steps
    if (i /= grown .and. all(trial(:, i) == trial(:, grown))) return
  end do
  if (chance(exp((energy(sites) - energy(trial)) / temperature)) == 1) sites = trial

contains

  pure integer function energy(walk)
    integer(c_int), intent(in) :: walk(dim, len(sequence))
    integer :: a, b
    energy = 0
    do a = 1, len(sequence)
      do b = a + 2, len(sequence)
        if (sequence(a:a) // sequence(b:b) == "HH" .and. sum(abs(walk(:, a) - walk(:, b))) == 1) &
          energy = energy - 1
      end do
    end do
  end function
end function
