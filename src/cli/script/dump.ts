// The screen and its buffer as s3270 prints them.

import { AttributeType, CREATES_SHIFTS, DEFAULT_VALUE, Highlight } from '../../datastream/codes.ts';
import { visibleText } from '../../datastream/picture.ts';
import { defaultStyle, ESCAPED, STYLE_TYPES, type Screen, type Style } from '../../datastream/Screen.ts';
import type { Display } from '../../device/Display.ts';
import { FILLER, UNASSIGNED } from '../../ebcdic/DoubleByteSet.ts';
import { textOf } from '../../session/snapshot.ts';

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/**
 * Characters that s3270 prints as others. Scripts compare text with what s3270 gave them, so Ascii() does the same. The
 * page, and the bytes for what is typed, follow IBM. Each of ours is followed by s3270's.
 */
const APL_SPELLINGS = '₂ʂ₃ʃ';
const OVERLINE = '‾¯';
const KANJI_SPELLINGS =
  '№\uf86f鹸鹼頬頰醤醬嚢囊柵栅醗醱蝋蠟莱萊繍繡侠俠躯軀繋繫騨驒蝉蟬焔焰蒋蔣屏屛鴎鷗噛嚙掻搔痩瘦箪簞掴摑唖啞溌潑涜瀆祷禱屡屢攅攢梍梎胼腁';
const SPELLINGS: Readonly<Record<number, string>> = {
  875: 'ϊΐΐϊϋΰΰϋ',
  930: `${OVERLINE}${KANJI_SPELLINGS}ｱｧｲｨ`,
  935: `${OVERLINE}¦ `,
  937: '∼～',
  939: `${OVERLINE}${KANJI_SPELLINGS}`,
  1388: `${OVERLINE}·・`,
};

const respellers = new Map<number, (text: string) => string>();

function respeller(codePage: number): (text: string) => string {
  const pairs = `${APL_SPELLINGS}${UNASSIGNED} ${SPELLINGS[codePage] ?? ''}`.match(/../g) ?? [];
  const spellings = new Map(pairs.map(([ours, theirs]) => [ours, theirs]));
  const pattern = new RegExp(`[${[...spellings.keys()].join('')}]`, 'g');
  const respell = (text: string): string => text.replace(pattern, (ours) => spellings.get(ours) ?? ours);
  respellers.set(codePage, respell);
  return respell;
}

/** Gives a function for the text of any stretch of a row. The half of a character that begins a row is a blank. */
export function screenReader({ shown: screen, settings: { codePage } }: Display): (from: number, to: number) => string {
  const { number } = codePage.info;
  const text = (respellers.get(number) ?? respeller(number))(visibleText(screen, codePage));
  if (!screen.doubleByte) return (from, to) => text.slice(from, to);
  return (from, to) => (from % screen.columns === 0 && text[from] === FILLER ? ' ' : '') + textOf({ text }, from, to);
}

function fieldToken(screen: Screen, address: number): string {
  const style = screen.styleAt(address);
  const pairs = [...STYLE_TYPES].filter(([, name]) => style[name] !== DEFAULT_VALUE);
  const extended = pairs.map(([type, name]) => `,${HEX[type]}=${HEX[style[name]]}`);
  if (screen.createsShifts(address)) extended.push(`,${HEX[AttributeType.InputControl]}=${HEX[CREATES_SHIFTS]}`);
  return `SF(${HEX[AttributeType.Field]}=${HEX[screen.attributeOf(address)]}${extended.join('')})`;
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
