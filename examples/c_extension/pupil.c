/* A C extension on zernc.h: the defocus that one spherical term gives in a smaller pupil. */
#include <zernc.h>

static PyObject *defocus(PyObject *self, PyObject *arguments) {
    double terms[15] = {0}, radius, new_radius;
    int status;
    if (!PyArg_ParseTuple(arguments, "ddd", &terms[12], &radius, &new_radius)) return NULL;
    Py_BEGIN_ALLOW_THREADS
    status = zernc_transform_ansi(terms, 4, radius, new_radius, 0, 0, 0, terms);
    Py_END_ALLOW_THREADS
    if (status == ZERNC_NO_MEMORY) return PyErr_NoMemory();
    if (status != ZERNC_OK) return PyErr_Format(PyExc_ValueError, "zernc status %d", status);
    return PyFloat_FromDouble(terms[4]);
}

static PyMethodDef methods[] = {
    {"defocus", defocus, METH_VARARGS, "defocus(spherical, radius, new_radius)"},
    {NULL, NULL, 0, NULL},
};
static struct PyModuleDef module = {PyModuleDef_HEAD_INIT, "pupil", NULL, -1, methods};

PyMODINIT_FUNC PyInit_pupil(void) { return import_zernc() < 0 ? NULL : PyModule_Create(&module); }
