"""An editor for tests and the benchmark: pygls's client, talking to the real `pyforth --lsp` over pipes."""

import asyncio
from collections import defaultdict

from lsprotocol import types as lsp
from pygls.lsp.client import LanguageClient
from support import COMMAND, environment

_SECONDS = 120


class Editor:
    def __init__(self, root, *options, encoding=None):
        self.root = root
        self.published = defaultdict(asyncio.Queue)
        self.versions = {}
        self.client = client = LanguageClient("tests", "1")
        self._loop = asyncio.new_event_loop()

        @client.feature(lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        def on_diagnostics(params):
            self.published[params.uri].put_nowait(params)

        self.wait(client.start_io(*COMMAND, "--lsp", *options, env=environment()))
        symbols = lsp.DocumentSymbolClientCapabilities(hierarchical_document_symbol_support=True)
        abilities = lsp.ClientCapabilities(
            text_document=lsp.TextDocumentClientCapabilities(document_symbol=symbols),
            general=lsp.GeneralClientCapabilities(position_encodings=encoding and [encoding]),
        )
        self.ask(lsp.INITIALIZE, lsp.InitializeParams(abilities, root_uri=root.as_uri()))
        self.tell(lsp.INITIALIZED, lsp.InitializedParams())

    def wait(self, awaitable):
        return self._loop.run_until_complete(asyncio.wait_for(awaitable, _SECONDS))

    def tell(self, method, params):
        async def send():
            self.client.protocol.notify(method, params)

        self.wait(send())

    def ask(self, method, params):
        async def send():
            return await self.client.protocol.send_request_async(method, params)

        return self.wait(send())

    def leave(self):
        """Give the server's exit status, and what it has printed on standard error."""
        self.ask(lsp.SHUTDOWN, None)
        self.tell(lsp.EXIT, None)
        server = self.client._server
        errors = self.wait(server.stderr.read())
        self.wait(self.client.stop())
        self._loop.close()
        return server.returncode, errors.decode()

    def uri(self, name):
        return name if ":" in name else (self.root / name).as_uri()

    def document(self, name):
        return lsp.TextDocumentIdentifier(self.uri(name))

    def write(self, name, text):
        """Open the file with that text, or change it. Nothing is saved."""
        uri = self.uri(name)
        version = self.versions[uri] = self.versions.get(uri, 0) + 1
        if version == 1:
            item = lsp.TextDocumentItem(uri, "forth", version, text)
            self.tell(lsp.TEXT_DOCUMENT_DID_OPEN, lsp.DidOpenTextDocumentParams(item))
        else:
            changes = [lsp.TextDocumentContentChangeWholeDocument(text)]
            params = lsp.DidChangeTextDocumentParams(
                lsp.VersionedTextDocumentIdentifier(version, uri), changes
            )
            self.tell(lsp.TEXT_DOCUMENT_DID_CHANGE, params)

    def close(self, name):
        self.tell(lsp.TEXT_DOCUMENT_DID_CLOSE, lsp.DidCloseTextDocumentParams(self.document(name)))
        del self.versions[self.uri(name)]
        return self.diagnostics(name)

    def diagnostics(self, name):
        """The next that are published for the newest text."""
        uri = self.uri(name)
        while (params := self.wait(self.published[uri].get())).version != self.versions.get(uri):
            pass
        return list(params.diagnostics)

    def check(self, name, text):
        self.write(name, text)
        return self.diagnostics(name)

    def hover(self, name, *place):
        return self.ask(lsp.TEXT_DOCUMENT_HOVER, lsp.HoverParams(self.document(name), lsp.Position(*place)))

    def definition(self, name, *place):
        params = lsp.DefinitionParams(self.document(name), lsp.Position(*place))
        return self.ask(lsp.TEXT_DOCUMENT_DEFINITION, params)

    def references(self, name, *place, with_definition=True):
        params = lsp.ReferenceParams(
            lsp.ReferenceContext(with_definition), self.document(name), lsp.Position(*place)
        )
        return self.ask(lsp.TEXT_DOCUMENT_REFERENCES, params)

    def completions(self, name, *place):
        params = lsp.CompletionParams(self.document(name), lsp.Position(*place))
        return {item.label: item for item in self.ask(lsp.TEXT_DOCUMENT_COMPLETION, params).items}

    def symbols(self, name):
        return self.ask(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL, lsp.DocumentSymbolParams(self.document(name)))

    def colours(self, name):
        params = lsp.SemanticTokensParams(self.document(name))
        return self.ask(lsp.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, params).data

    def hints(self, name, first, last):
        lines = lsp.Range(lsp.Position(first, 0), lsp.Position(last, 0))
        return self.ask(lsp.TEXT_DOCUMENT_INLAY_HINT, lsp.InlayHintParams(self.document(name), lines))
