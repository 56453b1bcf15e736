/* Calls from Python into C and back: the GIL, and exceptions that must pass through C frames. */
#ifndef TRVPY_BRIDGE_H
#define TRVPY_BRIDGE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <traverse/base.h>

/* A C function that is running without the GIL. */
typedef struct trvpy_call {
    struct trvpy_call *outer;
    PyThreadState *thread;
    PyObject *exception; /* the first that a callback raised */
} trvpy_call;

void trvpy_enter(trvpy_call *call);

/* False, with the exception set, if a callback has raised one. */
bool trvpy_leave(trvpy_call *call);

/* Sets the exception for a status and trv_last_error(). */
void trvpy_raise(trv_status status);

/* Calls a method of `user` from any thread, with arguments as for Py_BuildValue(). Its answer must
 * be a number or None, which counts as 0. If it raises, this returns `failure` and sets the error.
 * So does every later one in the same call: not all callbacks can tell C to give up. */
trv_status trvpy_ask(void *user, const char *method, trv_status failure, double *answer,
                     const char *format, ...);

/* For a method that halts hardware: it is called even after an exception, and once more if Ctrl-C
 * cuts it short. */
trv_status trvpy_insist(void *user, const char *method, const char *format, ...);

#endif
