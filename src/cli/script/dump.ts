// The screen and its buffer as s3270 prints them.

import { AttributeType, DEFAULT_VALUE, Highlight } from '../../datastream/codes.ts';
import { visibleText } from '../../datastream/picture.ts';
import { defaultStyle, ESCAPED, STYLE_TYPES, type Screen, type Style } from '../../datastream/Screen.ts';
import type { Display } from '../../device/Display.ts';

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/**
 * Characters that s3270 prints as others. Scripts compare text with what s3270 gave them, so Ascii() does the same. The
 * page, and the bytes for what is typed, follow IBM.
 */
const APL_SPELLINGS = { '₂': 'ʂ', '₃': 'ʃ' };
const SPELLINGS: Readonly<Record<number, Readonly<Record<string, string>>>> = {
  875: { ...APL_SPELLINGS, ϊ: 'ΐ', ΐ: 'ϊ', ϋ: 'ΰ', ΰ: 'ϋ' },
};

/** One character for each position. */
export function screenText({ shown: screen, settings: { codePage } }: Display): string {
  const spellings: Readonly<Record<string, string>> = SPELLINGS[codePage.info.number] ?? APL_SPELLINGS;
  return visibleText(screen, codePage).replace(/[₂₃ϊΐϋΰ]/g, (character) => spellings[character] ?? character);
}

function fieldToken(screen: Screen, address: number): string {
  const style = screen.styleAt(address);
  const pairs = [...STYLE_TYPES].filter(([, name]) => style[name] !== DEFAULT_VALUE);
  const extended = pairs.map(([type, name]) => `,${HEX[type]}=${HEX[style[name]]}`);
  return `SF(${HEX[AttributeType.Field]}=${HEX[screen.attributes[address]]}${extended.join('')})`;
}

/** The token, if any, that brings `told` up to a character's own attributes. */
function attributeToken(style: Style, told: Style): string[] {
  const changes: string[] = [];
  for (const [type, name] of STYLE_TYPES) {
    if (style[name] === told[name]) continue;
    told[name] = style[name];
    changes.push(`${HEX[type]}=${HEX[name === 'highlight' ? style[name] || Highlight.None : style[name]]}`);
  }
  return changes.length > 0 ? [`SA(${changes.join(',')})`] : [];
}

/** ReadBuffer(Ebcdic): a line for each row. */
export function bufferLines(screen: Screen): string[] {
  const told = defaultStyle();
  const tokensAt = (address: number): string[] => {
    if (screen.startsField(address)) return [fieldToken(screen, address)];
    const code = HEX[screen.codes[address]];
    return [
      ...attributeToken(screen.styleAt(address), told),
      screen.characterSet[address] === ESCAPED ? `GE(${code})` : code,
    ];
  };
  return Array.from({ length: screen.rows }, (_, row) =>
    Array.from({ length: screen.columns }, (__, column) => tokensAt(row * screen.columns + column).join(' ')).join(' '),
  );
}
