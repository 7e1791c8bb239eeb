import { commands, workspace } from 'vscode';
import type { ExtensionContext } from 'vscode';

import { convertToOpenApi } from './convert';
import { Server, showFailure } from './server';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const own = (server = new Server());
  context.subscriptions.push(
    commands.registerCommand('apib.convertToOpenApi', () => own.client().then(convertToOpenApi, showFailure)),
    commands.registerCommand('apib.restart', () => own.restart()),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('apib')) await own.restart();
    }),
  );
  await own.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
