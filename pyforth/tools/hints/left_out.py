"""The words of Gforth's that pyforth leaves out on purpose, since they expose Gforth's engine."""

_LEFT_OUT = {
    "assembler": """
        code end-code ;code abi-code ;abi-code assembler init-asm flush-icache disasm discode disasm-gdb
        see-code see-code-range xt-see-code
    """,
    "C interface": r"""
        c-function c-library c-library-name end-c-library c++-library c++-library-name c-value c-variable
        c-callback c-funptr \c add-lib add-libpath add-incdir add-cflags add-ldflags clear-libs open-lib
        lib-sym lib-error call-c
    """,
    "threading and headers": """
        >code-address >does-code code-address! does-code! >definer definer! docol: docon: dovar: dodefer:
        dofield: douser: dovalue: dodoes: threading-method xt>threaded threaded>name simple-see branch ?branch
        lit ;s header header, (header) >mark >resolve <resolve cfa, lastcfa lastflags immediate-mask
        restrict-mask alias-mask lcount-mask >f+c create-from noname-from set-execute set-to set->int
        set->comp set-name>string to-table: to-class: create-interpret/compile interpretation> compilation>
    """,
    "locals stack": "lp@ lp! lp0 lp+ lp+! lp+!# >l f>l @local0 f@local0 laddr# locals-list locals-size",
    "control-flow items on the data stack": "cs-item-size cs-item? orig? dest? def? leave> >leave",
    "images": "savesystem dump-fi 'cold 'image bootmessage forthstart",
    "interface for new recognizers": """
        recognizer: rectype: rectype-null rectype-nt rectype-num forth-recognizer forth-recognize recognize
        get-recognizers set-recognizers get-recs set-recs rec-sequence: rec-forth rec-name rec-number
        translate: translate-name translate-cell translate-none
        compiler-notfound1 interpreter-notfound1 parser parser1
    """,
}


def left_out(name: str) -> str:
    """Why a word of Gforth's is undefined, or nothing if it is no such word."""
    part = next((part for part, names in _LEFT_OUT.items() if name in names.split()), "")
    return part and f"it belongs to Gforth's {part}, which pyforth leaves out on purpose"
