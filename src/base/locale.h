/* The library reads and writes numbers as the C locale does, whatever locale its caller has set.
 * Each of its threads switches for itself, so the rest of the process is not disturbed. */
#ifndef BASE_LOCALE_H
#define BASE_LOCALE_H

#include <locale.h>

/* Switches the calling thread to the C locale. Returns its former locale, for uselocale. */
locale_t locale_use_c(void);

#endif
