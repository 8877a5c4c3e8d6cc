"""The block of cells through which native code calls Python words. Forth cannot reach it."""

IS_LENT = 0  # Native code has the registers. Python clears it when a word's function uses the machine.
CALLS_LEFT = 1
WORDS, WORD_COUNT = 2, 3  # The address of a row for each word, and how many there are.
ITEM = 4  # Where native code stands.
CALLED, SP, FP = 5, 6, 7  # During a call: the word's number plus one, and the registers before it.
OVERFLOW = 8
OBJECTS = 9  # The address of the dict from each pyobj to its object.
INTERFACE = 10  # From here on, the address of each of NAMES. All are in Python's stable ABI.

# A row has the function, the four counts, and a bit for each input that is a pyobj, or -1 for too many.
FUNCTION, COUNTS, PYOBJS, ROW = 0, range(1, 5), 5, 6

NAMES = (
    *("None", "PyLong_Type", "PyFloat_Type", "PyTuple_Type", "PyObject_Type", "Py_IncRef", "Py_DecRef"),
    *(
        "PyEval_SaveThread",
        "PyEval_RestoreThread",
        "PyErr_CheckSignals",
        "PyErr_Clear",
        "PyObject_CallObject",
    ),
    *("PyTuple_New", "PyTuple_SetItem", "PyTuple_GetItem", "PyTuple_Size", "PyDict_GetItem"),
    *("PyLong_FromLongLong", "PyLong_AsLongLongAndOverflow", "PyFloat_FromDouble", "PyFloat_AsDouble"),
)
