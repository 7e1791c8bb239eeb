// The command "Convert to OpenAPI".

import { ViewColumn, window, workspace } from 'vscode';
import { ExecuteCommandRequest } from 'vscode-languageclient/node';
import type { LanguageClient } from 'vscode-languageclient/node';

import { LANGUAGE } from './server';

interface Conversion {
  text: string;
  format: string;
  problems: string[];
}

/** Opens the result as a new document, so no file is written until the user saves it. */
export async function convertToOpenApi(client: LanguageClient): Promise<void> {
  const blueprint = window.activeTextEditor?.document;
  if (blueprint?.languageId !== LANGUAGE) {
    void window.showErrorMessage('Open an API Blueprint to convert it.');
    return;
  }
  const uri = client.code2ProtocolConverter.asUri(blueprint.uri);
  const editable = workspace.getConfiguration('apib').get<boolean>('openapi.editable');
  const params = { command: 'apib.openapi', arguments: [uri, { editable }] };
  const { text, format, problems } = (await client.sendRequest(ExecuteCommandRequest.type, params)) as Conversion;
  const result = await workspace.openTextDocument({ language: format, content: text });
  await window.showTextDocument(result, ViewColumn.Beside);
  if (problems.length === 0) return;

  for (const problem of problems) client.outputChannel.warn(problem);
  const count = problems.length === 1 ? '1 problem' : `${problems.length} problems`;
  const warning = `The OpenAPI document may not say all that the blueprint does: ${count}.`;
  if (await window.showWarningMessage(warning, 'Show')) client.outputChannel.show();
}
