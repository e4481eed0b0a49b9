// A printer of LU type 3: the host writes a buffer as it would a screen, and the buffer is printed (PTS §3.5).

import { Wcc } from '../../protocol/datastream/codes.ts';
import { executeRecord, type RecordEffects } from '../../protocol/datastream/commands.ts';
import { DataStreamError } from '../../protocol/datastream/DataStreamError.ts';
import { DbcsHalf, dbcsHalves } from '../../protocol/datastream/dbcs.ts';
import { CellAttributes } from '../../protocol/datastream/cellAttributes.ts';
import { visibleCellAttributes, visibleText } from '../../protocol/datastream/visible.ts';
import { isHidden } from '../../protocol/datastream/CellBuffer.ts';
import { Screen } from '../../protocol/datastream/Screen.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import type { CodePage } from '../../protocol/ebcdic/CodePage.ts';
import { DEFAULT_LINE_LENGTH } from '../../protocol/scs/codes.ts';
import { Paper } from '../../protocol/scs/Paper.ts';

/** Nearly all that 14 bits can address, whatever the BIND says, so that a long message never wraps around. */
const BUFFER = { rows: 124, columns: DEFAULT_LINE_LENGTH };

/** A write's command code and WCC. */
const HEADER_BYTES = 2;

/** Line lengths, indexed by two bits of the WCC. With neither bit set, the data ends its own lines. */
const LINE_LENGTHS = [undefined, 40, 64, 80];

/** One position of the buffer. `code` is null where nothing can be printed: an attribute, or a non-display field. */
interface Position {
  readonly code: number;
  /** Both units of a double-byte character are at its first position, and its second has none. */
  readonly character: string;
  readonly underlined: boolean;
  /** The null that makes the next position's control a double-byte one. */
  readonly opensControl: boolean;
}

/** A row with nothing to print takes no line. */
function printRows(paper: Paper, positions: readonly Position[], length: number): void {
  for (let start = 0; start < positions.length; start += length) {
    const row = positions.slice(start, start + length);
    if (row[0].code === Ebcdic.FormFeed) paper.formFeed();
    row.forEach(({ character, underlined }, at) => paper.put(at + 1, character, underlined));
    if (row.some(({ code }) => code !== Ebcdic.Null)) paper.lineFeed();
  }
}

function printMessage(paper: Paper, positions: readonly Position[]): void {
  let column = 1;
  let printed = false;
  for (const { code, character, underlined, opensControl } of positions) {
    if (opensControl) continue;
    if (code === Ebcdic.EndOfMessage) return paper.finishLine();
    if (code === Ebcdic.CarriageReturn) column = 1;
    else if (code === Ebcdic.NewLine) {
      paper.lineFeed();
      column = 1;
      printed = false;
    } else {
      if (character !== '' && column + character.length - 1 > DEFAULT_LINE_LENGTH) {
        if (printed) paper.lineFeed();
        column = 1;
        printed = false;
      }
      if (code === Ebcdic.FormFeed && column === 1) paper.formFeed();
      else {
        paper.put(column++, character, underlined);
        printed ||= code !== Ebcdic.Null;
      }
    }
  }
  if (positions.length > 0) paper.lineFeed();
}

export class BufferPrinter {
  readonly buffer: Screen;
  readonly #paper: Paper;
  readonly #codePage: CodePage;
  /** The WCC of the last write, if it did not start the printer. */
  #wcc: number | undefined;

  constructor(paper: Paper, codePage: CodePage) {
    this.#paper = paper;
    this.#codePage = codePage;
    this.buffer = new Screen(BUFFER, codePage.dbcs !== undefined);
    this.buffer.sizes = { normal: BUFFER, alternate: BUFFER };
  }

  execute(record: Uint8Array): RecordEffects {
    const effects = executeRecord(this.buffer, this.#codePage, record, {
      beforeErase: () => this.flush(),
      afterWrite: (wcc) => {
        this.#wcc = wcc;
        if (wcc & Wcc.StartPrinter) this.flush();
      },
    });
    const { positions, codes } = this.buffer;
    const hasWrapped =
      effects.wrote && record.length > positions + HEADER_BYTES && codes[positions - 1] !== Ebcdic.Null;
    if (!hasWrapped || effects.error) return effects;
    const reason = `A write is longer than the buffer of ${positions} positions, and has overwritten its own start`;
    return { ...effects, error: new DataStreamError('address', reason) };
  }

  /** What `flush` would print. */
  get unprinted(): string {
    const paper = new Paper();
    this.#printOn(paper);
    return paper.take();
  }

  /** Prints what is unprinted. Some hosts never start the printer, and rely on the next erase or the job's end. */
  flush(): void {
    this.#printOn(this.#paper);
    this.#wcc = undefined;
  }

  #printOn(paper: Paper): void {
    if (this.#wcc === undefined) return;
    const length = LINE_LENGTHS[(this.#wcc & Wcc.LineLength) >> 4];
    if (length) printRows(paper, this.#positions(), length);
    else printMessage(paper, this.#positions());
  }

  /** Returns the positions up to the last one that is not null. */
  #positions(): Position[] {
    const { buffer } = this;
    const text = visibleText(buffer, this.#codePage);
    const cellAttributes = visibleCellAttributes(buffer);
    const halves = dbcsHalves(buffer);
    let attribute = buffer.attributeAt(0);
    const positions = Array.from(
      { length: buffer.codes.findLastIndex((code) => code !== Ebcdic.Null) + 1 },
      (_, at) => {
        if (buffer.startsField(at)) attribute = buffer.attributes[at];
        const code = isHidden(attribute) ? Ebcdic.Null : buffer.codes[at];
        const character =
          cellAttributes[at] & CellAttributes.RightHalf
            ? ''
            : text.slice(at, at + (cellAttributes[at] & CellAttributes.LeftHalf ? 2 : 1));
        const underlined = code !== Ebcdic.Null && (cellAttributes[at] & CellAttributes.Underscore) !== 0;
        const opensControl =
          halves[at] === DbcsHalf.Left && code === Ebcdic.Null && buffer.codes[at + 1] !== Ebcdic.Null;
        return { code, character, underlined, opensControl };
      },
    );
    return positions.slice(0, positions.findLastIndex(({ code }) => code !== Ebcdic.Null) + 1);
  }
}
