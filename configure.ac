AC_PREREQ([2.69])
AC_INIT([ergosaw], [1.0.0])
AC_DEFINE([RELEASE_DATE], ["2026-12-20"], [The date of this version, for the manual page.])
AC_CONFIG_SRCDIR([src/ergosaw.h])
AC_CONFIG_AUX_DIR([.build-aux])
AC_CONFIG_HEADERS([src/config.h])
AM_INIT_AUTOMAKE([1.15 foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
AC_PROG_CC
AM_PROG_AR
: "${AR_FLAGS=cr}"
AC_SUBST([ARFLAGS], [cr])
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

AC_SEARCH_LIBS([exp], [m])
AC_SEARCH_LIBS([dlopen], [dl])

dnl Judy has no pkg-config file.
AC_CHECK_HEADER([Judy.h], [], [AC_MSG_ERROR([Judy is missing; install libjudy-dev])])
AC_SEARCH_LIBS([JudyLIns], [Judy], [], [AC_MSG_ERROR([Judy is missing; install libjudy-dev])])

PKG_CHECK_MODULES([ARPACK], [arpack], [],
                  [AC_MSG_ERROR([ARPACK is missing; install libarpack2-dev])])

AC_ARG_WITH([mpi],
            [AS_HELP_STRING([--without-mpi], [do not share work under mpiexec (default: if found)])],
            [], [with_mpi=check])
have_mpi=no
AS_IF([test "$with_mpi" != no], [PKG_CHECK_MODULES([MPI], [mpich], [have_mpi=yes], [:])])
dnl The library is loaded at run time (src/base/wire.c): from this folder, else from the usual ones.
PKG_CHECK_VAR([MPI_LIBDIR], [mpich], [libdir])
AS_IF([test "$have_mpi" = yes],
      [AC_DEFINE([HAVE_MPI], [1], [Define to share work under mpiexec.])
       AC_DEFINE_UNQUOTED([MPI_LIBDIR], ["$MPI_LIBDIR"], [The folder of the MPI library.])],
      [test "$with_mpi" = yes],
      [AC_MSG_ERROR([MPICH is missing; install libmpich-dev, or set PKG_CONFIG_PATH])])
AC_SUBST([have_mpi])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AC_SUBST([have_check])

AC_ARG_ENABLE([assertions],
              [AS_HELP_STRING([--enable-assertions], [check internal invariants; slower])])
AS_IF([test "$enable_assertions" != yes], [ASSERTION_FLAGS=-DNDEBUG])
AC_SUBST([ASSERTION_FLAGS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNINGS="-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla"
dnl A table's rows leave out the members that they do not use.
WARNINGS="$WARNINGS -Wno-missing-field-initializers"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC_MSG_NOTICE([MPI: $have_mpi; Check, for the tests: $have_check])
