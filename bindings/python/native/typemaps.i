/* How each C type crosses into Python and back. A pointer is only borrowed: the package keeps
 * whatever it points into alive. */

typedef signed char int8_t;
typedef unsigned int uint32_t;
typedef unsigned long long uint64_t;

%typemap(out) trv_status {
    if ($1 != TRV_OK) {
        trvpy_raise($1);
        SWIG_fail;
    }
    $result = SWIG_Py_Void();
}

/* Numbers, NumPy's too. */

%typemap(in) double {
    if (!trvpy_to_double("$1_name", $input, &$1))
        SWIG_fail;
}
%typemap(in) size_t, uint32_t, uint64_t {
    unsigned long long whole = 0;
    if (!trvpy_to_whole("$1_name", $input, ($1_ltype)-1, &whole))
        SWIG_fail;
    $1 = ($1_ltype)whole;
}

/* Arrays of a fixed length are tuples. */

%typemap(in) double[ANY] (double numbers[$1_dim0]) {
    if (!trvpy_to_doubles("$1_name", $input, numbers, $1_dim0))
        SWIG_fail;
    $1 = numbers;
}
%typemap(freearg) double[ANY] "";
%typemap(out) double[ANY] "$result = trvpy_from_doubles($1, $1_dim0);";
%typemap(out) double[ANY][ANY] "$result = trvpy_from_doubles($1[0], $1_dim0 * $1_dim1);";

/* Texts. */

%typemap(in) const char * {
    if (!trvpy_to_text("$1_name", $input, (const char **)&$1))
        SWIG_fail;
}
%typemap(freearg) const char * "";
%typemap(memberin) const char * "$1 = $input;";
%typemap(in) char[ANY] (char letters[$1_dim0]) {
    if (!trvpy_to_letters("$1_name", $input, letters, $1_dim0))
        SWIG_fail;
    $1 = letters;
}
%typemap(freearg) char[ANY] "";

/* Memory comes as a contiguous buffer, an address, a struct or None, and goes out as an address. */

%typemap(in) void *, const void * {
    if (!SWIG_IsOK(SWIG_ConvertPtr($input, (void **)&$1, NULL, 0)) &&
        !trvpy_to_address($input, (void **)&$1))
        SWIG_fail;
}
%typemap(in) double *, float *, size_t *, int *, int8_t *,
             trv_kind *, trv_hidden *, trv_feasibility *, SWIGTYPE *const * {
    if (!trvpy_to_address($input, (void **)&$1))
        SWIG_fail;
}
%typemap(out) void *, double *, float *, int *, int8_t * "$result = PyLong_FromVoidPtr((void *)$1);";

%typemap(in, numinputs=0) (void **data, size_t *bytes) (void *data = NULL, size_t bytes = 0) {
    $1 = &data;
    $2 = &bytes;
}
%typemap(argout) (void **data, size_t *bytes) {
    Py_SETREF($result, PyBytes_FromStringAndSize(*$1, (Py_ssize_t)*$2));
    trv_free(*$1);
}

/* A callback's user is the Python object whose methods the trampolines call. */

%typemap(in) void *user, void *progress_user, void *clock_user, void *dispatch_user "$1 = $input;";

/* A handle is a capsule. One that a function made is freed with its capsule. */

%define %capsule(type, destructor)
%typemap(in) type * {
    $1 = $input == Py_None ? NULL : PyCapsule_GetPointer($input, #type);
    if (!$1 && $input != Py_None)
        SWIG_fail;
}
%typemap(out) type * "$result = $1 ? PyCapsule_New((void *)$1, \"type\", NULL) : SWIG_Py_Void();";
%typemap(in, numinputs=0) type **out (type *made = NULL) "$1 = &made;";
%typemap(argout) type **out "Py_SETREF($result, PyCapsule_New(*$1, \"type\", destructor));";
%enddef

%define %handle(type)
%{
static void release_##type(PyObject *capsule)
{
    type##_destroy(PyCapsule_GetPointer(capsule, #type));
}
%}
%ignore type##_destroy;
%capsule(type, release_##type)
%enddef

/* Closing one of these moves hardware and may call Python, so the package does it. */
%define %device(type)
%capsule(type, NULL)
%enddef

/* A struct that starts with its size. */
%define %sized(type)
%noexception type::type;
%noexception type::~type;
%extend type {
    type()
    {
        type *made = calloc(1, sizeof *made);
        if (made)
            made->size = sizeof *made;
        return made;
    }
}
%enddef

/* Left to itself, SWIG would have a struct's field take over the struct that it points to. */
%typemap(in) SWIGTYPE * {
    if (!SWIG_IsOK(SWIG_ConvertPtr($input, (void **)&$1, $1_descriptor, 0)))
        SWIG_exception_fail(SWIG_TypeError, "$1_name: expected $1_basetype");
}
