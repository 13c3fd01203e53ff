#include "config/boards.h"
