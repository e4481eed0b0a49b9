import { characters, type Keystroke } from '../device/keys.ts';

/** Line ends and tabs move the cursor. Nothing that is pasted is ever sent by itself. */
export function strokesOfPaste(text: string): Keystroke[] {
  const tidy = text.normalize().replace(/\r\n?/g, '\n').replace(/\n$/, '');
  return tidy.split(/([\n\t])/).flatMap((part): Keystroke[] => {
    if (part === '\n' || part === '\t') return [{ kind: 'key', key: part === '\n' ? 'NewLine' : 'Tab' }];
    return characters(part);
  });
}
