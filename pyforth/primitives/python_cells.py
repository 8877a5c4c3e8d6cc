"""The block of cells through which native code calls Python words. Forth cannot reach it."""

IS_LENT = 0  # Native code has the registers. Python clears it when a word's function uses the machine.
CALLS_LEFT = 1
WORDS, WORD_COUNT = 2, 3  # The address of a row for each word, and how many there are.
ITEM = 4  # Where native code stands.
CALLED, SP, FP = 5, 6, 7  # During a call: the word's number plus one, and the registers before it.
OVERFLOW, SIZE = 8, 9  # For the C interface to write to.
OBJECTS = 10  # The address of the dict from each pyobj to its object.
INTERFACE = 11  # From here on, the address of each of NAMES. All are in Python's stable ABI.

# A row has the function and the four counts. Then a bit for each input cell that is a pyobj, or -1 for too
# many inputs; one for each that starts a string; the number of arguments; and whether the result is a string.
FUNCTION, COUNTS = 0, range(1, 5)
PYOBJS, TEXTS, ARGUMENTS, GIVES_TEXT, ROW = range(5, 10)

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
    *("PyUnicode_Type", "PyUnicode_DecodeUTF8", "PyUnicode_AsUTF8AndSize"),
)
