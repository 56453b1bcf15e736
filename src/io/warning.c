#include "io/warning.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char last_warning[1024];

const char *trv_last_warning(void)
{
    return last_warning;
}

void trv_warning_clear(void)
{
    last_warning[0] = '\0';
}

void trv_warn(const char *path, const char *format, ...)
{
    size_t used = strlen(last_warning);
    snprintf(last_warning + used, sizeof last_warning - used, "%s: ", used ? ". Also" : path);
    used = strlen(last_warning);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_warning + used, sizeof last_warning - used, format, arguments);
    va_end(arguments);
}
