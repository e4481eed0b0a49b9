// The status line that ends each answer in the scripting protocol.

import { findModel, type Model } from '../../protocol/datastream/model.ts';
import { isProtected, NO_FIELD } from '../../protocol/datastream/CellBuffer.ts';
import { DEFAULT_CODE_PAGE } from '../../protocol/ebcdic/lookup.ts';
import { MODE_LETTERS } from './actions/nvt.ts';
import { DEFAULT_MODEL, isMonochrome, modelOf } from './hosts.ts';
import { isConnected, type Script } from './Script.ts';
import { codePageName } from './settings.ts';

/** A status line follows every action, so a model's name is read only when it changes. */
let cachedModel: { readonly name: string; readonly number: number | undefined } = { name: '', number: undefined };

/** Returns the number of the model that was asked for, even if oversize has changed the size. */
function modelNumber({ terminal, settings }: Script): string {
  const name = settings.model;
  if (name !== cachedModel.name) cachedModel = { name, number: name ? findModel(name).number : undefined };
  return String(
    cachedModel.number ?? (isConnected(terminal) ? terminal.display.settings.model.number : undefined) ?? DEFAULT_MODEL,
  );
}

export const modelName = (script: Script): string =>
  `${isMonochrome(script.settings) ? 3278 : 3279}-${modelNumber(script)}`;

export const currentModel = ({ terminal, settings }: Script): Model =>
  isConnected(terminal) ? terminal.display.settings.model : findModel(modelOf(settings) ?? DEFAULT_MODEL);

export const currentCodePage = ({ terminal, settings }: Script): string =>
  settings.codePage ||
  codePageName(isConnected(terminal) ? terminal.display.settings.codePage.info.number : Number(DEFAULT_CODE_PAGE));

/** Returns the status line without its last field, which is the time that the action took. */
export function statusLine(script: Script): string {
  const { terminal } = script;
  const { connection, keyboard, display } = terminal;
  const { screen } = display;
  const isPending = connection.state === 'connecting' && script.link?.hasReachedHost === true;
  const connected = connection.state === 'connected' || isPending;
  const host = connected ? connection.host.replace(/\s/g, '_') : undefined;
  const field = screen.fieldAt(screen.cursor);
  const formatted = field !== NO_FIELD;
  const { rows, columns, cursor } = display.wholeScreen;
  const isInProtected = formatted && isProtected(screen.attributes[field]);
  const flags = `${keyboard.inhibit || !connected ? 'L' : 'U'} ${formatted ? 'F' : 'U'} ${isInProtected ? 'P' : 'U'}`;
  const mode = isPending || terminal.logical.attachment.owner === 'unowned' ? 'P' : MODE_LETTERS[display.mode];
  const hostAndMode = connected ? `C(${host}) ${mode}` : 'N N';
  return `${flags} ${hostAndMode} ${modelNumber(script)} ${rows} ${columns} ${Math.trunc(cursor / columns)} ${cursor % columns} 0x0`;
}
