#include "native/bridge.h"
#include <pthread.h>
#include <unistd.h>

static _Thread_local trvpy_call *innermost;

/* An exception from one of the library's own threads, until the call that it spoiled has failed.
 * The GIL guards both. */
static PyObject *stray_exception;
static char stray_message[512];

void trvpy_enter(trvpy_call *call)
{
    *call = (trvpy_call){.outer = innermost};
    innermost = call;
    call->thread = PyEval_SaveThread();
}

static void raise_again(PyObject *exception)
{
    Py_INCREF(Py_TYPE(exception));
    PyErr_Restore((PyObject *)Py_TYPE(exception), exception, PyException_GetTraceback(exception));
}

bool trvpy_leave(trvpy_call *call)
{
    PyEval_RestoreThread(call->thread);
    innermost = call->outer;
    if (call->exception)
        raise_again(call->exception);
    return !call->exception;
}

void trvpy_raise(trv_status status)
{
    const char *message = trv_last_error();
    if (stray_exception && strstr(message, stray_message)) {
        PyObject *exception = stray_exception;
        stray_exception = NULL;
        raise_again(exception);
        return;
    }
    PyObject *text = PyBytes_FromString(message);
    PyObject *errors = text ? PyImport_ImportModule("traverse._errors") : NULL;
    PyObject *error = errors ? PyObject_CallMethod(errors, "error_for", "iO", status, text) : NULL;
    if (error)
        raise_again(error);
    Py_XDECREF(errors);
    Py_XDECREF(text);
}

static PyObject *take_exception(void)
{
    PyObject *type = NULL;
    PyObject *exception = NULL;
    PyObject *traceback = NULL;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback)
        PyException_SetTraceback(exception, traceback);
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return exception;
}

static trv_status keep_exception(trv_status failure)
{
    PyObject *exception = take_exception();
    PyObject *text = PyObject_Repr(exception);
    const char *letters = text ? PyUnicode_AsUTF8(text) : NULL;
    char message[sizeof stray_message];
    snprintf(message, sizeof message, "%s", letters ? letters : Py_TYPE(exception)->tp_name);
    PyErr_Clear();
    Py_XDECREF(text);
    if (PyObject_HasAttrString(exception, "stays_in_c") || (innermost && innermost->exception)) {
        Py_DECREF(exception);
    } else if (innermost) {
        innermost->exception = exception;
    } else {
        memcpy(stray_message, message, sizeof message);
        Py_XSETREF(stray_exception, exception);
    }
    return trv_set_error(failure, "%s", message);
}

typedef struct question {
    void *user;
    const char *method;
    const char *format;
    trv_status failure;
    double *answer;
    bool insists;
} question;

static PyObject *call_method(const question *asked, PyObject *arguments)
{
    PyObject *function = PyObject_GetAttrString(asked->user, asked->method);
    PyObject *result = function ? PyObject_CallObject(function, arguments) : NULL;
    Py_XDECREF(function);
    return result;
}

static trv_status ask_with_gil(const question *asked, va_list values)
{
    PyObject *arguments = Py_VaBuildValue(asked->format, values);
    PyObject *result = arguments ? call_method(asked, arguments) : NULL;
    if (arguments && !result && asked->insists && !PyErr_ExceptionMatches(PyExc_Exception)) {
        keep_exception(asked->failure);
        result = call_method(asked, arguments);
    }
    if (result && asked->answer)
        *asked->answer = result == Py_None ? 0 : PyFloat_AsDouble(result);
    const trv_status status = PyErr_Occurred() ? keep_exception(asked->failure) : TRV_OK;
    Py_XDECREF(result);
    Py_XDECREF(arguments);
    return status;
}

static trv_status ask_from_this_thread(const question *asked, va_list values)
{
    /* Unlike PyGILState_Ensure(), this is safe once the interpreter has gone. */
    if (innermost) {
        PyEval_RestoreThread(innermost->thread);
        const trv_status status = ask_with_gil(asked, values);
        PyEval_SaveThread();
        return status;
    }
    if (!Py_IsInitialized())
        return trv_set_error(asked->failure, "Python has ended");
    const PyGILState_STATE gil = PyGILState_Ensure();
    const trv_status status = ask_with_gil(asked, values);
    PyGILState_Release(gil);
    return status;
}

/* At exit, Python ends any other thread that wants the GIL. Workers may be using its stack. */
static void wait_for_exit(void *unused)
{
    (void)unused;
    for (;;)
        pause();
}

static trv_status ask(const question *asked, va_list values)
{
    if (!asked->insists && innermost && innermost->exception)
        return trv_set_error(asked->failure, "an earlier callback has raised an exception");
    volatile trv_status status = TRV_OK;
    pthread_cleanup_push(wait_for_exit, NULL);
    status = ask_from_this_thread(asked, values);
    pthread_cleanup_pop(0);
    return status;
}

trv_status trvpy_ask(void *user, const char *method, trv_status failure, double *answer,
                     const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const trv_status status =
        ask(&(question){user, method, format, failure, answer, false}, values);
    va_end(values);
    return status;
}

trv_status trvpy_insist(void *user, const char *method, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const trv_status status =
        ask(&(question){user, method, format, TRV_ERR_DEVICE, NULL, true}, values);
    va_end(values);
    return status;
}
