// Export and import. Settings, keymaps and macros are parts of one format.

import { useRef, useState, type JSX, type ReactNode } from 'react';
import { decoderFor } from '../../bytes/text.ts';
import { formatSettings, MAX_SETTINGS_LENGTH, overlay, parseSettings, type Settings } from '../../settings/settings.ts';
import { save, urlFor } from '../files.ts';
import { changeSettings, stored } from '../settings/storage.ts';

const MOST_BYTES_A_CHARACTER = 3;

/** Gives the names of the parts that the file had. */
async function importFile(file: File): Promise<string[]> {
  if (file.size > MAX_SETTINGS_LENGTH * MOST_BYTES_A_CHARACTER)
    throw new RangeError(`It is longer than ${MAX_SETTINGS_LENGTH} characters`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  let text: string;
  try {
    text = decoderFor(bytes, true).decode(bytes);
  } catch {
    throw new RangeError('It is not UTF-8 or UTF-16 text');
  }
  const imported = parseSettings(text);
  if (Object.keys(imported).length === 0) throw new RangeError('It has no settings, keymap or macros');
  changeSettings(overlay(stored.getState().own, imported));
  return Object.keys(imported).map((name) => name.replace('codePages', 'code pages'));
}

export function Files({
  title,
  contents,
  children,
}: {
  title: string;
  contents: Settings;
  children?: ReactNode;
}): JSX.Element {
  const chooser = useRef<HTMLInputElement>(null);
  const [news, setNews] = useState<{ text: string; bad?: boolean }>();
  const chosen = (input: HTMLInputElement): void => {
    const file = input.files?.[0];
    if (!file) return;
    importFile(file)
      .then(
        (parts) => setNews({ text: `Imported from ${file.name}: ${parts.join(', ')}.` }),
        (error: Error) =>
          setNews({ text: `${file.name} was not imported, and nothing has changed. ${error.message}.`, bad: true }),
      )
      .finally(() => (input.value = ''));
  };
  return (
    <footer>
      <output className="hint" data-tone={news?.bad ? 'error' : undefined}>
        {news?.text}
      </output>
      <div className="row">
        <button type="button" onClick={() => chooser.current?.click()}>
          Import
        </button>
        <button
          type="button"
          onClick={() => save(urlFor(`${formatSettings(contents, 2)}\n`, 'application/json'), `dft3270-${title}.json`)}
        >
          Export
        </button>
        {children}
      </div>
      <input
        ref={chooser}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={({ target }) => chosen(target)}
      />
    </footer>
  );
}
