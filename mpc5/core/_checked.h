/* The checked build puts this before every kernel. A `noexcept` function cannot raise, so after a
   bad index Cython only reports the error, and the kernel goes on with a wrong value. Stop there. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>

static inline void mpc5_abort(PyObject *function) {
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    /* Straight to the process's own stream: what replaces sys.stderr would never be flushed. */
    fputs("A kernel failed in ", stderr);
    PyObject_Print(function, stderr, Py_PRINT_RAW);
    fputs(": ", stderr);
    PyObject_Print(error, stderr, 0);
    fputs("\n", stderr);
    abort();
}

#define PyErr_WriteUnraisable mpc5_abort
