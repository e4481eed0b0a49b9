// Renders a print job as a PDF with real text, in the largest type at which its widest and longest pages fit.

import PdfDocument from 'pdfkit';
import { timeSlices } from '../../base/timeSlices.ts';
import { ByteWriter } from '../../base/bytes.ts';
import { SYMBOL_HEIGHT, SYMBOL_WIDTH } from '../datastream/SymbolSets.ts';
import { DBCS_FILLER } from '../ebcdic/DbcsSet.ts';
import { eastAsianFont, type DrawCharacter } from './eastAsianFont.ts';
import { embeddedFonts, type DrawText } from './embeddedFonts.ts';
import { paginate } from './pages.ts';
import { columnText, UNDERLINE } from './Paper.ts';
import { runsOfDots, SYMBOL_DOTS } from './symbols.ts';

/** `mono` has all but two scripts, whose fonts are loaded only for a job that needs them. */
export type FontName = 'mono' | 'hebrew' | 'thai';
const SCRIPTS = [
  ['hebrew', /[\u0590-\u05ff]/],
  ['thai', /[\u0e00-\u0e7f]/],
] as const;
const RUNS = /[\u0590-\u05ff\u0e00-\u0e7f]|[^\u0590-\u05ff\u0e00-\u0e7f]+/g;

/** A double-byte character's two units, or a half-width form. */
const EAST_ASIAN = /(.\uffff|[\u{10000}-\u{10ffff}]|.\u309a|[\uff61-\uffdc])/u;

/** In points. */
const PAPER = { A4: [595.28, 841.89], Letter: [612, 792] } as const;

const MARGIN = 36;
const LARGEST_TYPE = 10;
const MAX_PORTRAIT_COLUMNS = 100;

/** Text is centred as if its lines were at least this long. */
const MIN_COLUMNS = 80;

/** A cell of the mono font, as fractions of the type size. At this height, box-drawing characters join. */
const Cell = { Width: 0.60205, Height: 1.16, Baseline: 0.93, Underline: 1.06, Rule: 0.05 } as const;

/** The mono font lacks APL's edge lines, and a soft hyphen would take no cell. */
const SUBSTITUTES: Readonly<Record<string, string>> = { '\u00ad': '-', '⎸': '▏', '⎹': '▕' };

/** A long job gives way to keys and screens this often. */
const SLICE_MS = 10;

interface PdfOptions {
  readonly title: string;
  readonly paper: keyof typeof PAPER;
  loadFont(name: FontName): Promise<Uint8Array>;
}

interface Canvas {
  readonly document: PDFKit.PDFDocument;
  readonly drawText: DrawText;
  readonly drawEastAsian: DrawCharacter;
}

/** Draws a line's programmed symbols, and returns the line with blanks in their place. */
function drawSymbols({ document }: Canvas, line: string, margin: number, top: number, size: number): string {
  const width = (size * Cell.Width) / SYMBOL_WIDTH;
  const height = (size * Cell.Height) / SYMBOL_HEIGHT;
  const rest = line.replace(new RegExp(`.(${SYMBOL_DOTS.source})`, 'gu'), (_, dots: string, at: number) => {
    const left = margin + (columnText(`${line.slice(0, at)}.`).length - 1) * size * Cell.Width;
    for (const { x, y, length } of runsOfDots(dots))
      document.rect(left + x * width, top + y * height, length * width, height);
    return ' ';
  });
  if (rest !== line) document.fill();
  return rest;
}

function drawLine(
  { document, drawText, drawEastAsian }: Canvas,
  line: string,
  margin: number,
  top: number,
  size: number,
): void {
  const left = (column: number): number => margin + column * size * Cell.Width;
  const baseline = top + size * Cell.Baseline;
  const text = columnText(line).replace(/[\u00ad⎸⎹]/g, (character) => SUBSTITUTES[character]);
  let column = 0;
  text.split(EAST_ASIAN).forEach((part, place) => {
    // Such a glyph is as wide as the type is high, or half that, so it has less room than its cells.
    const inset = (part.length * (Cell.Width - 0.5) * size) / 2;
    if (place % 2 === 1) drawEastAsian(part.replace(DBCS_FILLER, ''), left(column) + inset, baseline, size);
    else {
      for (const { 0: run, index } of part.matchAll(RUNS)) {
        const font = SCRIPTS.find(([, script]) => script.test(run))?.[0] ?? 'mono';
        drawText(font, run, left(column + index), baseline, size);
      }
    }
    column += part.length;
  });
  let marks = 0;
  for (const { 0: run, index } of line.matchAll(new RegExp(`(?:.${UNDERLINE})+`, 'g'))) {
    const cells = run.length / 2;
    document.rect(left(index - marks), top + size * Cell.Underline, cells * size * Cell.Width, size * Cell.Rule).fill();
    marks += cells;
  }
}

export async function toPdf(printed: string, { title, paper, loadFont }: PdfOptions): Promise<Uint8Array> {
  const pages = paginate(printed);
  const columns = pages.flat().reduce((widest, line) => Math.max(widest, columnText(line).length), 1);
  const rows = pages.reduce((longest, lines) => Math.max(longest, lines.length), 1);
  const [width, height] = columns > MAX_PORTRAIT_COLUMNS ? PAPER[paper].toReversed() : PAPER[paper];
  const across = (width - 2 * MARGIN) / columns / Cell.Width;
  const down = (height - 2 * MARGIN) / rows / Cell.Height;
  const size = Math.min(LARGEST_TYPE, across, down);
  const margin = (width - Math.max(columns, MIN_COLUMNS) * size * Cell.Width) / 2;

  const info = { Title: title, Creator: 'dft3270' };
  const document = new PdfDocument({ autoFirstPage: false, font: '', info, displayTitle: true });
  const output = new ByteWriter();
  document.on('data', (chunk: Uint8Array) => output.bytes(chunk));
  const ended = new Promise((resolve, reject) => document.on('end', resolve).on('error', reject));
  const needed = SCRIPTS.filter(([, script]) => script.test(printed)).map(([name]) => name);
  for (const name of ['mono', ...needed] as const) document.registerFont(name, await loadFont(name));
  const canvas = {
    document,
    drawText: embeddedFonts(document, Cell.Width),
    drawEastAsian: eastAsianFont(document, printed),
  };
  const yieldIfDue = timeSlices(SLICE_MS);

  for (const lines of pages.length > 0 ? pages : [[]]) {
    document.addPage({ size: [width, height], margin: 0 });
    lines.forEach((line, row) => {
      const top = MARGIN + row * size * Cell.Height;
      drawLine(canvas, drawSymbols(canvas, line, margin, top, size), margin, top, size);
    });
    await yieldIfDue();
  }
  document.end();
  await ended;
  return output.take();
}
