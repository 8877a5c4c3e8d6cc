"""The protocol's side: it keeps the open files, and passes each question to a file's worker."""

import os
import re
from functools import partial
from typing import Any
from urllib.parse import quote

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp.server import LanguageServer
from pygls.uris import from_fs_path, to_fs_path

from .. import __version__
from . import shapes
from .columns import Span
from .workers import Workers

_WORD_SECONDS = 0.5


def serve(include_path: list[str], seconds: float | None) -> int:
    """The exit status."""
    server = Server(include_path, seconds or _WORD_SECONDS)
    try:
        server.connection.start_io()
    finally:
        server.workers.end()
    return 0 if server.was_shut_down else 1


class Server:
    def __init__(self, include_path: list[str], seconds: float) -> None:
        # Whole texts, since pygls would take a form feed for a line end when it applies a change.
        self.connection = LanguageServer("pyforth", __version__, lsp.TextDocumentSyncKind.Full)
        self.workers = Workers(self._request, self._publish, seconds)
        self.was_shut_down = False
        self._include_path = list(map(os.path.abspath, include_path))
        self._seconds = seconds
        self._uris: dict[str, str] = {}  # Those of the open files, by real path.
        features: list[tuple[str, Any, object]] = [
            (lsp.SHUTDOWN, self._shut_down, None),
            (lsp.TEXT_DOCUMENT_DID_OPEN, self._opened, None),
            (lsp.TEXT_DOCUMENT_DID_CHANGE, self._changed, None),
            (lsp.TEXT_DOCUMENT_DID_SAVE, self._saved, None),
            (lsp.TEXT_DOCUMENT_DID_CLOSE, self._closed, None),
            (lsp.TEXT_DOCUMENT_HOVER, self._hover, None),
            (lsp.TEXT_DOCUMENT_COMPLETION, self._complete, None),
            (lsp.TEXT_DOCUMENT_DEFINITION, self._definition, None),
            (lsp.TEXT_DOCUMENT_REFERENCES, self._references, None),
            (lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, self._symbols, None),
            (lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, self._colours, shapes.LEGEND),
            (lsp.TEXT_DOCUMENT_INLAY_HINT, self._hints, None),
        ]
        for name, method, options in features:
            self.connection.feature(name, options)(partial(method))  # pygls sets attributes on it.

    def _shut_down(self, params: None) -> None:
        self.was_shut_down = True

    # Files

    def _path(self, uri: str) -> str:
        """A text that has no file yet gets a name in the project's folder."""
        root = self.connection.workspace.root_path or os.getcwd()
        return to_fs_path(uri) or os.path.join(root, quote(uri, ""))

    def _source(self, uri: str) -> str:
        return self.connection.workspace.get_text_document(uri).source

    def _version(self, uri: str) -> int | None:
        return self.connection.workspace.get_text_document(uri).version

    def _request(self, uri: str) -> list[Any]:
        workspace, path = self.connection.workspace, self._path(uri)
        texts = {name: self._source(other) for name, other in self._uris.items()}
        texts[os.path.realpath(path)] = self._source(uri)
        roots = [*(to_fs_path(folder.uri) for folder in workspace.folders.values()), workspace.root_path]
        folders = [*self._include_path, *filter(None, roots)]
        return [path, texts, folders, workspace.position_encoding, self._seconds]

    def _publish(self, uri: str, problems: Any) -> None:
        diagnostics = shapes.diagnostics(problems, self._location)
        params = lsp.PublishDiagnosticsParams(uri, diagnostics, self._version(uri))
        self.connection.text_document_publish_diagnostics(params)

    def _opened(self, params: lsp.DidOpenTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._uris[os.path.realpath(self._path(uri))] = uri
        self.workers.read(uri)
        self._read_includers(uri, also_new=False)

    def _changed(self, params: lsp.DidChangeTextDocumentParams) -> None:
        self.workers.read(params.text_document.uri)
        self._read_includers(params.text_document.uri, also_new=True)

    def _saved(self, params: lsp.DidSaveTextDocumentParams) -> None:
        """It may be the file that another could not find."""
        for uri, file in self.workers.files.items():
            if file.has_problems and uri != params.text_document.uri:
                self.workers.read(uri, soon=False)

    def _closed(self, params: lsp.DidCloseTextDocumentParams) -> None:
        uri = params.text_document.uri
        self._uris = {path: other for path, other in self._uris.items() if other != uri}
        self.workers.close(uri)
        self.connection.text_document_publish_diagnostics(lsp.PublishDiagnosticsParams(uri, []))
        self._read_includers(uri, also_new=True)

    def _read_includers(self, uri: str, also_new: bool) -> None:
        """Of a file that has not been read yet, nobody knows what it includes."""
        path = os.path.realpath(self._path(uri))
        for other, file in self.workers.files.items():
            if other != uri and (also_new if file.includes is None else path in file.includes):
                self.workers.read(other, soon=False)

    def _location(self, span: Span) -> lsp.Location:
        return lsp.Location(self._uris.get(span[0]) or from_fs_path(span[0]) or "", shapes.range_of(span))

    # Questions

    async def _ask(self, params: Any, *question: object) -> Any:
        """An answer for a newer text than the question meant would point at the wrong places."""
        uri = params.text_document.uri
        version = self._version(uri)
        answer = await self.workers.ask(uri, *question)
        if self._version(uri) != version:
            raise JsonRpcContentModified
        return answer

    async def _ask_at(self, params: Any, question: str) -> Any:
        return await self._ask(params, question, params.position.line, params.position.character)

    async def _hover(self, params: lsp.HoverParams) -> lsp.Hover | None:
        found = await self._ask_at(params, "hover")
        return lsp.Hover(shapes.plain(found[1]), shapes.range_of(found[0])) if found else None

    async def _definition(self, params: lsp.DefinitionParams) -> lsp.Location | None:
        span = await self._ask_at(params, "definition")
        return self._location(span) if span else None

    async def _references(self, params: lsp.ReferenceParams) -> list[lsp.Location]:
        """In all open files, and in what they include."""
        spans: set[Span] = set()
        if identity := await self._ask_at(params, "identity"):
            for uri, file in list(self.workers.files.items()):
                if not identity[1] or file.is_being_read or identity[1] in (file.includes or ()):
                    found = await self.workers.ask(uri, "uses", identity, params.context.include_declaration)
                    spans.update(map(tuple, found or ()))
        return list(map(self._location, sorted(spans)))

    async def _complete(self, params: lsp.CompletionParams) -> lsp.CompletionList | None:
        """It is asked at each key, so it does not wait for the newest text to be read."""
        uri, at = params.text_document.uri, params.position
        if uri not in self.workers.files:
            return None
        text = "".join(re.split(r"\r\n?|\n", self._source(uri))[at.line : at.line + 1])
        found = await self.workers.ask(uri, "completions", at.line, at.character, text, may_be_stale=True)
        return shapes.completions(found[1], lsp.Range(lsp.Position(at.line, found[0]), at)) if found else None

    async def _symbols(
        self, params: lsp.DocumentSymbolParams
    ) -> list[lsp.DocumentSymbol] | list[lsp.SymbolInformation]:
        symbols = shapes.symbols(await self._ask(params, "symbols") or [])
        abilities = self.connection.client_capabilities.text_document
        wanted = abilities and abilities.document_symbol
        if wanted and wanted.hierarchical_document_symbol_support:
            return symbols
        uri = params.text_document.uri
        return [lsp.SymbolInformation(lsp.Location(uri, x.range), x.name, x.kind) for x in symbols]

    async def _colours(self, params: lsp.SemanticTokensParams) -> lsp.SemanticTokens:
        return shapes.colours(await self._ask(params, "colours") or [])

    async def _hints(self, params: lsp.InlayHintParams) -> list[lsp.InlayHint]:
        return shapes.hints(
            await self._ask(params, "hints", params.range.start.line, params.range.end.line) or []
        )
