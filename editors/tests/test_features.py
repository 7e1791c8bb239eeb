"""Each feature through pytest-lsp, with the capabilities of real editors."""

import asyncio
import json
import subprocess

import pytest
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcMethodNotFound
from pygls.workspace import PositionCodec, TextDocument


class Editor:
    def __init__(self, client, folder, capabilities):
        self.client, self.folder, self.capabilities = client, folder, capabilities
        self.codec = PositionCodec(capabilities.position_encoding)
        self.buffers = {}

    def id(self, name):
        return types.TextDocumentIdentifier((self.folder / name).as_uri())

    def text(self, name):
        return self.buffers[name].source

    def at(self, name, marked):
        """The place of the `|` in `marked`."""
        before = self.text(name)[: self.text(name).index(marked.replace("|", "")) + marked.index("|")]
        position = types.Position(before.count("\n"), self.codec.client_num_units(before.rsplit("\n")[-1]))
        return {"text_document": self.id(name), "position": position}

    def quote(self, uri, where):
        name = uri.rsplit("/")[-1]
        where = self.codec.range_from_client_units(self.buffers[name].lines, where)
        return (
            name,
            where.start.line,
            self.buffers[name].lines[where.start.line][where.start.character : where.end.character],
        )

    def open(self, name):
        uri, text = self.id(name).uri, (self.folder / name).read_text(encoding="utf-8")
        self.buffers[name] = TextDocument(uri, text, version=1, position_codec=self.codec)
        item = types.TextDocumentItem(uri, "apiblueprint", 1, text)
        self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, name, where, text):
        buffer, change = self.buffers[name], types.TextDocumentContentChangePartial(range=where, text=text)
        buffer.apply_change(change)
        buffer.version += 1
        versioned = types.VersionedTextDocumentIdentifier(version=buffer.version, uri=buffer.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(versioned, [change]))

    def replace(self, name, old, new):
        self.change(name, types.Range(*(self.at(name, mark)["position"] for mark in ("|" + old, old + "|"))), new)

    def apply(self, edit):
        by_uri = edit.changes or {one.text_document.uri: one.edits for one in edit.document_changes}
        for uri, edits in by_uri.items():
            for one in sorted(edits, key=lambda one: one.range.start, reverse=True):
                self.change(uri.rsplit("/")[-1], one.range, one.new_text)

    async def ask(self, method, params):
        return await asyncio.wait_for(getattr(self.client, f"{method}_async")(params), 60)

    async def diagnostics(self, name):
        # They come before the answer to any later request.
        await self.ask("text_document_document_link", types.DocumentLinkParams(self.id(name)))
        return list(self.client.diagnostics[self.id(name).uri])

    async def actions(self, name, where, kind):
        params = types.CodeActionParams(self.id(name), where, types.CodeActionContext([], only=[kind]))
        return await self.ask("text_document_code_action", params)


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"],
    config=pytest_lsp.ClientServerConfig(server_command=["apib", "lsp"]),
)
async def editor(request, folder, lsp_client: pytest_lsp.LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    lsp_client.feature(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)(lambda params: None)
    capabilities = pytest_lsp.client_capabilities(request.param)
    result = await lsp_client.initialize_session(types.InitializeParams(capabilities, root_uri=folder.as_uri()))
    lsp_client.editor = Editor(lsp_client, folder, result.capabilities)
    lsp_client.editor.open("api.apib")
    lsp_client.editor.open("types.apib")
    yield
    await lsp_client.shutdown_session()


@pytest.fixture
def ed(editor):
    return editor.editor


async def test_diagnostics_follow_the_unsaved_text_of_another_file(ed):
    assert await ed.diagnostics("api.apib") == await ed.diagnostics("types.apib") == []
    ed.replace("types.apib", "## Entry", "## Entri")
    [found] = await ed.diagnostics("api.apib")
    assert (found.code, found.severity, found.range.start.line) == ("undefined-item-type", 2, 11)

    [action] = await ed.actions("api.apib", found.range, "quickfix")
    ed.apply(action.edit)
    assert "(array[Entri])" in ed.text("api.apib")
    assert await ed.diagnostics("api.apib") == []


async def test_fix_all(ed):
    tidy = ed.text("api.apib")
    ed.replace("api.apib", "[GET]", "[get]")
    ed.replace("api.apib", "+ Parameters", "+ Parameters:")
    found = await ed.diagnostics("api.apib")
    assert len(found) == 2
    [action] = await ed.actions("api.apib", found[0].range, "source.fixAll")
    ed.apply(action.edit)
    assert ed.text("api.apib") == tidy


async def test_definition_references_and_highlights(ed):
    [found] = await ed.ask("text_document_definition", types.DefinitionParams(**ed.at("api.apib", "[En|try]")))
    assert ed.quote(found.uri, found.range) == ("types.apib", 5, "Entry")

    params = types.ReferenceParams(context=types.ReferenceContext(False), **ed.at("types.apib", "## Re|cord"))
    uses = [ed.quote(one.uri, one.range) for one in await ed.ask("text_document_references", params)]
    assert uses == [("types.apib", 5, "Record"), ("types.apib", 9, "Record")]

    marks = await ed.ask("text_document_document_highlight", types.DocumentHighlightParams(**ed.at("api.apib", "{i|d")))
    assert [ed.quote("api.apib", one.range)[1:] for one in marks] == [(3, "id"), (5, "id")]


async def test_a_rename_changes_no_example_or_prose(ed):
    before = ed.text("types.apib")
    place = ed.at("types.apib", "🔥 (R|ecord)")
    assert (await ed.ask("text_document_prepare_rename", types.PrepareRenameParams(**place))).placeholder == "Record"
    with pytest.raises(JsonRpcException, match="cannot rename to 'Entry'"):
        await ed.ask("text_document_rename", types.RenameParams(new_name="Entry", **place))
    ed.apply(await ed.ask("text_document_rename", types.RenameParams(new_name="Row", **place)))
    ed.apply(await ed.ask("text_document_rename", types.RenameParams(new_name="Day", **ed.at("api.apib", "[|Entry"))))
    renamed = before.replace("## Record", "## Row").replace("(Record)", "(Row)").replace("## Entry", "## Day")
    assert ed.text("types.apib") == renamed
    assert "(array[Day])" in ed.text("api.apib")


@pytest.mark.parametrize(
    ("marked", "offered", "not_offered"),
    [
        ("array[|Entry", "Record", "required"),
        ("(array|[", "nullable", "200"),
        ("Response |200", "404", "Entry"),
        ("(|application", "text/plain", "string"),
        ("+ |Attributes", "Headers", "Response"),
        ("+ |id", "id", "Body"),
        ("(number)\n|\n", "Attributes", "page"),
    ],
)
async def test_completion_knows_where_it_is(ed, marked, offered, not_offered):
    items = await ed.ask("text_document_completion", types.CompletionParams(**ed.at("api.apib", marked)))
    labels = [item.label for item in items]
    assert offered in labels
    assert not_offered not in labels


async def test_hover(ed):
    hover = await ed.ask("text_document_hover", types.HoverParams(**ed.at("api.apib", "[E|ntry")))
    for part in ["One line of a diary.", "+ id: 7 (number, required)", '"kind": "Record"']:
        assert part in hover.contents.value


async def test_symbols_folds_and_links(ed):
    api = ed.id("api.apib")
    [note] = await ed.ask("text_document_document_symbol", types.DocumentSymbolParams(api))
    assert (note.name, [child.name for child in note.children]) == ("Note", ["id", "Read 🔥"])
    [record] = await ed.ask("workspace_symbol", types.WorkspaceSymbolParams("rcrd"))
    assert ed.quote(record.location.uri, record.location.range) == ("types.apib", 2, "Record")
    folds = await ed.ask("text_document_folding_range", types.FoldingRangeParams(api))
    assert {(3, 11), (4, 5), (7, 11), (10, 11)} <= {(fold.start_line, fold.end_line) for fold in folds}
    [link] = await ed.ask("text_document_document_link", types.DocumentLinkParams(api))
    assert (link.target, ed.quote(api.uri, link.range)[2]) == (ed.id("types.apib").uri, "types.apib")


async def test_semantic_tokens(ed):
    data = (await ed.ask("text_document_semantic_tokens_full", types.SemanticTokensParams(ed.id("api.apib")))).data
    line, column, found = 0, 0, set()
    for down, right, length, kind, _ in zip(*[iter(data)] * 5, strict=True):
        line, column = line + down, right if down else column + right
        where = types.Range(types.Position(line, column), types.Position(line, column + length))
        found.add((ed.quote("api.apib", where)[2], ed.capabilities.semantic_tokens_provider.legend.token_types[kind]))
    assert {("Read 🔥", "function"), ("GET", "method"), ("Entry", "type"), ("id", "parameter")} <= found


async def test_the_conversion_is_that_of_the_command(ed):
    params = types.ExecuteCommandParams("apib.openapi", [ed.id("types.apib").uri, {"format": "json"}])
    result = await ed.ask("workspace_execute_command", params)
    printed = subprocess.check_output(["apib", "openapi", "api.apib"], cwd=ed.folder)
    assert json.loads(result["text"]) == json.loads(printed)


async def test_an_unknown_request_gets_its_error(ed):
    with pytest.raises(JsonRpcMethodNotFound):
        await ed.ask("text_document_moniker", types.MonikerParams(**ed.at("api.apib", "|#")))
    assert await ed.diagnostics("api.apib") == []
