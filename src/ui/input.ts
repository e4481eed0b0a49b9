// Keys, composed text and pastes. They are caught on their way to xterm.js, which would make escape sequences of them.

import { MAX_TYPE_AHEAD } from '../device/Keyboard.ts';
import { characters, type Keystroke } from '../device/keys.ts';
import { meaningOf, type Binding } from './keymap.ts';
import { strokesOfPaste } from './paste.ts';

export const IS_MAC = /Mac|iPhone|iPad/.test(navigator.userAgent);

export interface InputListener {
  strokes(strokes: readonly Keystroke[]): void;
  action(action: Binding['action']): void;
  notice(text: string): void;
}

/** What a keyboard on a touch screen says in place of a key. */
const INPUT_TYPES: Readonly<Record<string, Binding['action']>> = {
  insertLineBreak: 'Enter',
  deleteContentBackward: 'Backspace',
};

/** Text never stays in `field`, since it may be a password. */
export function catchInput(container: HTMLElement, field: HTMLTextAreaElement, listener: InputListener): void {
  const on = <Type extends keyof HTMLElementEventMap>(
    type: Type,
    handle?: (event: HTMLElementEventMap[Type]) => void,
  ): void => {
    const caught = (event: HTMLElementEventMap[Type]): void => {
      event.stopPropagation();
      handle?.(event);
    };
    container.addEventListener(type, caught, { capture: true });
  };

  on('keydown', (event) => {
    const meaning = event.isComposing ? undefined : meaningOf(event, IS_MAC);
    if (!meaning) return;
    event.preventDefault();
    if ('action' in meaning) listener.action(meaning.action);
    else listener.strokes(characters(meaning.character));
  });
  on('beforeinput', (event) => {
    if (event.isComposing) return;
    event.preventDefault();
    if (event.inputType === 'insertText') listener.strokes(strokesOfPaste(event.data ?? ''));
    else if (Object.hasOwn(INPUT_TYPES, event.inputType)) listener.action(INPUT_TYPES[event.inputType]);
  });
  on('compositionend', ({ data }) => {
    field.value = '';
    listener.strokes(characters(data.normalize()));
  });
  on('paste', (event) => {
    event.preventDefault();
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (text.length > MAX_TYPE_AHEAD) listener.notice(`Nothing was pasted: the limit is ${MAX_TYPE_AHEAD} characters`);
    else listener.strokes(strokesOfPaste(text));
  });
  for (const type of ['keyup', 'keypress', 'input', 'compositionstart', 'compositionupdate'] as const) on(type);
}
