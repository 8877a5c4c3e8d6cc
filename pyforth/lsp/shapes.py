"""A worker's answers, in the shapes that the protocol gives them."""

from collections.abc import Callable
from typing import Any

from lsprotocol import types as lsp

from .columns import Span

_SEVERITIES = {
    "error": lsp.DiagnosticSeverity.Error,
    "warning": lsp.DiagnosticSeverity.Warning,
    "note": lsp.DiagnosticSeverity.Information,
}
# For each kind of word: its colour, and what it is as a symbol and as a completion.
_KINDS = {
    "function": ("function", lsp.SymbolKind.Function, lsp.CompletionItemKind.Function),
    "immediate": ("keyword", lsp.SymbolKind.Function, lsp.CompletionItemKind.Keyword),
    "constant": ("variable", lsp.SymbolKind.Constant, lsp.CompletionItemKind.Constant),
    "variable": ("variable", lsp.SymbolKind.Variable, lsp.CompletionItemKind.Variable),
    "field": ("property", lsp.SymbolKind.Field, lsp.CompletionItemKind.Field),
    "vocabulary": ("namespace", lsp.SymbolKind.Namespace, lsp.CompletionItemKind.Module),
    "local": ("parameter", lsp.SymbolKind.Variable, lsp.CompletionItemKind.Variable),
    "file": ("string", lsp.SymbolKind.File, lsp.CompletionItemKind.File),
}
_COLOURS = [*dict.fromkeys(kind[0] for kind in _KINDS.values()), "number", "comment"]
LEGEND = lsp.SemanticTokensLegend(_COLOURS, ["definition", "defaultLibrary", "readonly"])
_FAILED = (
    "note",
    ("", 0, 0, 0),
    "the process that reads this file has ended, or has taken too long",
    None,
    None,
)


def range_of(span: Span) -> lsp.Range:
    _, line, start, end = span
    return lsp.Range(lsp.Position(line, start), lsp.Position(line, end))


def plain(text: str) -> lsp.MarkupContent:
    """Forth is full of what Markdown would take for emphasis, links and tags."""
    return lsp.MarkupContent(lsp.MarkupKind.PlainText, text)


def diagnostics(problems: list[Any] | None, locate: Callable[[Span], lsp.Location]) -> list[lsp.Diagnostic]:
    return [
        lsp.Diagnostic(
            range_of(span),
            message,
            _SEVERITIES[severity],
            code,
            source="pyforth",
            related_information=[lsp.DiagnosticRelatedInformation(locate(cause), "here")] if cause else None,
        )
        for severity, span, message, code, cause in ([_FAILED] if problems is None else problems)
    ]


def completions(choices: list[Any], replaced: lsp.Range) -> lsp.CompletionList:
    """The list is never final, since an editor may not take all of `2dup` or `>r` for one word."""
    items = [
        lsp.CompletionItem(
            name,
            kind=_KINDS[kind][2],
            detail=comment or None,
            documentation=plain(help_line) if help_line else None,
            text_edit=lsp.TextEdit(replaced, name),
        )
        for name, kind, comment, help_line in choices
    ]
    return lsp.CompletionList(is_incomplete=True, items=items)


def symbols(words: list[Any]) -> list[lsp.DocumentSymbol]:
    return [
        lsp.DocumentSymbol(
            name,
            _KINDS[kind][1],
            lsp.Range(range_of(first).start, range_of(last).end),
            range_of(span),
            comment or None,
        )
        for name, kind, comment, span, first, last in words
    ]


def colours(tokens: list[Any]) -> lsp.SemanticTokens:
    """Each token's place is given from that of the one before."""
    data: list[int] = []
    last_line = last_start = 0
    for line, start, end, kind, is_definition, is_system in tokens:
        colour = _COLOURS.index(_KINDS[kind][0] if kind in _KINDS else kind)
        modifiers = is_definition | is_system << 1 | (kind == "constant") << 2
        data += [line - last_line, start - last_start * (line == last_line), end - start, colour, modifiers]
        last_line, last_start = line, start
    return lsp.SemanticTokens(data)


def hints(effects: list[Any]) -> list[lsp.InlayHint]:
    return [
        lsp.InlayHint(range_of(span).end, effect, lsp.InlayHintKind.Type, padding_left=True)
        for span, effect in effects
    ]
