/* Python values as C values. Each `to` function returns false with an exception that names the
 * argument and says what was expected. */
#ifndef TRVPY_CONVERT_H
#define TRVPY_CONVERT_H

#include "native/bridge.h"

bool trvpy_to_double(const char *name, PyObject *value, double *out);
bool trvpy_to_whole(const char *name, PyObject *value, unsigned long long most,
                    unsigned long long *out);
bool trvpy_to_doubles(const char *name, PyObject *value, double *out, Py_ssize_t count);

/* From str, bytes or None. The text lives as long as `value`. */
bool trvpy_to_text(const char *name, PyObject *value, const char **out);
bool trvpy_to_letters(const char *name, PyObject *value, char *out, size_t capacity);

/* From a contiguous buffer, an address or None. */
bool trvpy_to_address(PyObject *value, void **out);

PyObject *trvpy_from_doubles(const double *values, Py_ssize_t count);
PyObject *trvpy_text_at(const void *address);
void trvpy_copy(void *to, const void *from, size_t count);

#endif
