// Starts and stops the language server.

import { commands, window, workspace } from 'vscode';
import type { LogOutputChannel } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

import { findCommand, tryServer } from './command';

export const LANGUAGE = 'apiblueprint';

/** A blueprint can include Markdown and JSON, so the server is told of those buffers too. */
const DOCUMENTS = [
  { language: LANGUAGE, scheme: 'file' },
  { language: LANGUAGE, scheme: 'untitled' },
  { language: 'markdown', scheme: 'file' },
  { language: 'json', scheme: 'file' },
];

export async function showFailure(error: unknown): Promise<void> {
  const message = error instanceof Error ? error.message : String(error);
  const [settings, again] = ['Open Settings', 'Try Again'];
  const choice = await window.showErrorMessage(message, settings, again);
  if (choice === settings) await commands.executeCommand('workbench.action.openSettings', 'apib.');
  if (choice === again) await commands.executeCommand('apib.restart');
}

async function start(outputChannel: LogOutputChannel): Promise<LanguageClient> {
  const settings = workspace.getConfiguration('apib');
  const cwd = workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri.fsPath;
  const command = findCommand(settings.get<string>('path') ?? '', cwd);
  const args = ['lsp', ...(settings.get<string[]>('arguments') ?? [])];
  await tryServer(command, args, cwd);
  const options = { documentSelector: DOCUMENTS, outputChannel };
  const client = new LanguageClient('apib', 'API Blueprint', { command, args, options: { cwd } }, options);
  await client.start();
  return client;
}

export class Server {
  private readonly log = window.createOutputChannel('API Blueprint', { log: true });
  /** Each start waits for the stop before it, so no two servers run at once. */
  private current: Promise<LanguageClient> | undefined;

  /** Rejects with the reason why it has not started. */
  client(): Promise<LanguageClient> {
    return (this.current ??= start(this.log));
  }

  async restart(): Promise<void> {
    this.current = this.stop().then(() => start(this.log));
    await this.current.catch((error: unknown) => void showFailure(error));
  }

  async stop(): Promise<void> {
    // One that has not started, or has crashed, has nothing to stop.
    await this.current?.then((client) => client.dispose()).catch(() => undefined);
  }
}
