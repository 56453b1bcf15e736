/* Another project's librover; with HAS_INIT, a version that lacks what the adapter needs. */
#include <stdlib.h>

#ifdef HAS_INIT
void nrInit(void)
#else
void rover_start(void)
#endif
{
    abort();
}
