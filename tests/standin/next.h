#pragma once

#include <dlfcn.h>

/* The C library's own function of this name. */
#define NEXT(function)                                                                             \
	__extension__({                                                                            \
		static __typeof__(&(function)) next;                                               \
		next ? next : (next = (__typeof__(next))dlsym(RTLD_NEXT, #function));              \
	})
