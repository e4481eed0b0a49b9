// Writes tables.ts from the GNU C library's iconv. Run it with `npm run codepages`.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

/** Code page, IBM's number for its character set (GCSGID), and who uses it. */
const PAGES = [
  [37, 697, 'US, Canada'],
  [273, 697, 'Germany, Austria'],
  [275, 697, 'Brazil'],
  [277, 697, 'Denmark, Norway'],
  [278, 697, 'Finland, Sweden'],
  [280, 697, 'Italy'],
  [284, 697, 'Spain, Latin America'],
  [285, 697, 'United Kingdom'],
  [297, 697, 'France'],
  [424, 941, 'Hebrew'],
  [500, 697, 'International'],
  [870, 959, 'Central Europe'],
  [871, 697, 'Iceland'],
  [875, 925, 'Greek'],
  [880, 960, 'Cyrillic'],
  [1026, 1152, 'Turkey'],
  [1047, 697, 'Open systems'],
  [1140, 695, 'US, Canada, with euro'],
  [1141, 695, 'Germany, Austria, with euro'],
  [1142, 695, 'Denmark, Norway, with euro'],
  [1143, 695, 'Finland, Sweden, with euro'],
  [1144, 695, 'Italy, with euro'],
  [1145, 695, 'Spain, Latin America, with euro'],
  [1146, 695, 'United Kingdom, with euro'],
  [1147, 695, 'France, with euro'],
  [1148, 695, 'International, with euro'],
  [1149, 695, 'Iceland, with euro'],
  [1160, 1395, 'Thai, with euro'],
];

const [FIRST_GRAPHIC, LAST_GRAPHIC, LINE_FEED] = [0x40, 0xfe, 0x25];

/** iconv's 285 has an overline where its own 1146, and every other page of character set 697, has a macron. */
const RESPELLINGS = { '\u203e': '\u00af' };

function graphics(number) {
  const bytes = [];
  for (let byte = FIRST_GRAPHIC; byte <= LAST_GRAPHIC; byte++) bytes.push(byte, LINE_FEED);
  const name = `IBM${String(number).padStart(3, '0')}`;
  const { stdout, stderr } = spawnSync('iconv', ['-c', '-f', name, '-t', 'UTF-8'], { input: Buffer.from(bytes) });
  const lines = String(stdout).split('\n').slice(0, -1);
  if (lines.length !== bytes.length / 2) throw new Error(`iconv cannot convert ${name}: ${stderr}`);
  return lines.map((line) => (/^\P{Cc}$/u.test(line) ? (RESPELLINGS[line] ?? line) : '\ufffd')).join('');
}

/** iconv knows only the first edition of these two. Each was later filled up from the relative named here. */
const RELATIVES = { 275: 500, 880: 1025 };

/** The relative's layout, where each national character changes places with the one that it displaces. */
function completed(number) {
  const own = graphics(number);
  if (!RELATIVES[number]) return own;
  const full = [...graphics(RELATIVES[number])];
  [...own].forEach((character, at) => {
    if (character === '\ufffd') return;
    if (full.includes(character)) full[full.indexOf(character)] = full[at];
    full[at] = character;
  });
  return full.join('');
}

const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const literal = (text) => JSON.stringify(text).replace(/[\p{Cf}\p{M}\p{Script=Hebrew}\u00a0]/gu, escape);
const rows = PAGES.map(([number, set, name]) => `  [${number}, ${set}, "${name}", ${literal(completed(number))}],`);

writeFileSync(
  new URL('tables.ts', import.meta.url),
  `// Written by generate.mjs. Each string holds code points 40 to FE, with U+FFFD where there is no character.

export const TABLES: readonly (readonly [number: number, characterSet: number, name: string, graphics: string])[] = [
${rows.join('\n')}
];
`,
);
