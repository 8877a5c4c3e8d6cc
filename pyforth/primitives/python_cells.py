"""The block of cells through which native code calls Python words. Forth cannot reach it."""

IS_LENT = 0  # Native code has the registers. Python clears it when a word's function uses the machine.
CALLS_LEFT = 1
WORDS, WORD_COUNT = 2, 3  # The address of a row for each word: its function, and then its four counts.
ITEM = 4  # Where native code stands.
CALLED, SP, FP = 5, 6, 7  # During a call: the word's number plus one, and the registers before it.
OVERFLOW = 8
INTERFACE = 9  # From here on, the address of each of NAMES. All are in Python's stable ABI.
ROW = 5

NAMES = (
    *("None", "PyLong_Type", "PyFloat_Type", "PyTuple_Type", "PyObject_Type", "Py_IncRef", "Py_DecRef"),
    *("PyEval_SaveThread", "PyEval_RestoreThread", "PyErr_CheckSignals", "PyObject_CallObject"),
    *("PyTuple_New", "PyTuple_SetItem", "PyTuple_GetItem", "PyTuple_Size"),
    *("PyLong_FromLongLong", "PyLong_AsLongLongAndOverflow", "PyFloat_FromDouble", "PyFloat_AsDouble"),
)
