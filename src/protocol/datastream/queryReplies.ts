// The query replies, in which the terminal describes itself to a host. A reply is here only if all it claims works.

import { ByteWriter } from '../../base/bytes.ts';
import { halfword } from '../coax/tca.ts';
import { APL } from '../ebcdic/apl.ts';
import type { CodePage } from '../ebcdic/CodePage.ts';
import { BRACKET_CODE_PAGE, DEFAULT_CODE_PAGE, findCodePage } from '../ebcdic/lookup.ts';
import { STANDARD_SIZE, type ScreenSize } from '../sna/bind.ts';
import { MAX_PARTITION_POSITIONS } from './addresses.ts';
import { Aid, CharacterSet, Color, ALLOWS_SHIFTS, DEFAULT_VALUE, Highlight, ReplyMode, Validation } from './codes.ts';
import { OUTLINE_COLUMN } from './graphics.ts';
import type { Feature } from './model.ts';
import { SYMBOL_HEIGHT, SYMBOL_WIDTH, type SymbolSets } from './SymbolSets.ts';
import { MAX_PARTITIONS } from './UsableArea.ts';

const QUERY_REPLY = 0x81;

const Query = {
  Summary: 0x80,
  UsableArea: 0x81,
  AlphanumericPartitions: 0x84,
  CharacterSets: 0x85,
  Color: 0x86,
  Highlighting: 0x87,
  ReplyModes: 0x88,
  FieldValidation: 0x8a,
  FieldOutlining: 0x8c,
  DbcsAsia: 0x91,
  Ddm: 0x95,
  RpqNames: 0xa1,
  ImplicitPartition: 0xa6,
  Null: 0xff,
} as const;

/** What a terminal's user may choose about its query replies. */
export interface QueryOptions {
  /** The longest record of a file transfer. */
  readonly bufferSize?: number;
  /** Returns what follows the terminal's name in the RPQ Names reply, in at most `room` bytes. */
  rpqTerms?(room: number): readonly number[];
}

interface Capabilities extends QueryOptions {
  readonly largest: ScreenSize;
  readonly codePage: CodePage;
  readonly printer: boolean;
  readonly features?: readonly Feature[];
  readonly symbols?: SymbolSets;
  readonly bufferSize: number;
}

const CELL_POINTS = [SYMBOL_WIDTH, SYMBOL_HEIGHT];
const MILLIMETERS = 0x01;
const POINT_PITCH = [0, 1, 0, 4]; // a quarter, as numerator and denominator
const TWELVE_AND_FOURTEEN_BIT_ADDRESSES = 0x01;
const SIXTEEN_BIT_ADDRESSES_TOO = 0x03;
const SCROLLING_AND_PROTECTION = 0xc8;
/** Load Programmed Symbols works, also in its extended form, for shapes up to a cell's size, of types 1 to 6. */
const Loading = { Flags: 0x30, SmallerShapes: 0x40, Types: 0x7e } as const;
const StoreFlag = { Loadable: 0x80, TriplePlane: 0x40 } as const;
const HARD_COPY = 0x10;
const GRAPHIC_ESCAPE_AND_SET_NUMBERS = 0x82;
const NOT_COMPARED = 0x10;
const SEVERAL_SIZES_AND_DBCS = 0x0c;
const ANY_TYPE_AND_MODEL = [0, 0, 0, 0, 0, 0, 0, 0];
const MAX_RPQ_BYTES = 255;
const DBCS_SET = { number: 0x80, flags: 0x20, firstBytes: [0x41, 0x7f] } as const;

const widthAndHeight = ({ rows, columns }: ScreenSize): number[] => [...halfword(columns), ...halfword(rows)];
const identifier = (characterSet: number, number: number): number[] => [...halfword(characterSet), ...halfword(number)];

/** With double-byte characters, each description also has room for a cell's size and a range of first bytes. */
// prettier-ignore
function characterSets({ codePage: { info, sbcsNumber, dbcs }, symbols }: Capabilities): number[] {
  const room = dbcs ? [0, 0, 0, 0] : [];
  const { number, flags, firstBytes } = DBCS_SET;
  return [
    GRAPHIC_ESCAPE_AND_SET_NUMBERS | (dbcs ? SEVERAL_SIZES_AND_DBCS : 0) | (symbols ? Loading.Flags : 0),
    symbols ? Loading.SmallerShapes : 0, ...CELL_POINTS, symbols ? Loading.Types : 0, 0, 0, 0,
    7 + room.length, // the length of each description
    0, dbcs ? 0 : NOT_COMPARED, DEFAULT_VALUE, ...room, ...identifier(info.characterSet, sbcsNumber),
    1, 0, CharacterSet.Apl, ...room, ...identifier(APL.info.characterSet, APL.info.number),
    ...(symbols?.stores ?? []).flatMap((store) => [
      store.number, StoreFlag.Loadable | (store.isTriplePlane ? StoreFlag.TriplePlane : 0), store.id,
      ...room, ...identifier(0, 0),
    ]),
    ...(dbcs ? [
      number, flags, CharacterSet.DoubleByte, 2 * CELL_POINTS[0], CELL_POINTS[1], ...firstBytes,
      ...identifier(dbcs.info.characterSet, dbcs.info.number),
    ] : []),
  ];
}

/** Lists the values that an attribute may have, each with the value that it is shown as. */
function valueList(byDefault: number, values: number[]): number[] {
  return [1 + values.length, DEFAULT_VALUE, byDefault, ...values.flatMap((value) => [value, value])];
}

/**
 * `bracket` has the same number as code page 37, and hosts tell them apart by this name: go3270 takes 37 from "x3270"
 * to mean `bracket`. So the terminal gives that name with `bracket`, and only then.
 */
function rpqNames({ codePage, rpqTerms }: Capabilities): number[] {
  const name = findCodePage(DEFAULT_CODE_PAGE).encode(codePage === BRACKET_CODE_PAGE ? 'x3270' : 'dft3270');
  const terms = rpqTerms?.(MAX_RPQ_BYTES - 1 - name.length) ?? [];
  return [...ANY_TYPE_AND_MODEL, 1 + name.length + terms.length, ...name, ...terms];
}

const PRINTER_REPLIES: readonly number[] = [Query.Summary, Query.UsableArea, Query.CharacterSets, Query.DbcsAsia];
const FEATURE_OF_REPLY: ReadonlyMap<number, Feature> = new Map([
  [Query.AlphanumericPartitions, 'partitions'],
  [Query.FieldValidation, 'validation'],
  [Query.FieldOutlining, 'outlining'],
]);

const offered = ({ codePage: { dbcs }, printer, features = [] }: Capabilities): number[] =>
  (printer ? PRINTER_REPLIES : [...REPLIES.keys()]).filter((code) => {
    const feature = FEATURE_OF_REPLY.get(code);
    return feature ? features.includes(feature) : dbcs || code !== Query.DbcsAsia;
  });

// prettier-ignore
const REPLIES: ReadonlyMap<number, (capabilities: Capabilities) => number[]> = new Map([
  [Query.Summary, offered],
  [Query.UsableArea, ({ largest, printer, features }: Capabilities) => [
    (features?.includes('partitions') ? SIXTEEN_BIT_ADDRESSES_TOO : TWELVE_AND_FOURTEEN_BIT_ADDRESSES) |
      (printer ? HARD_COPY : 0),
    0, ...widthAndHeight(largest),
    MILLIMETERS, ...POINT_PITCH, ...POINT_PITCH, ...CELL_POINTS,
    ...halfword(largest.rows * largest.columns),
  ]],
  [Query.AlphanumericPartitions, () => [
    MAX_PARTITIONS, ...halfword(MAX_PARTITION_POSITIONS), SCROLLING_AND_PROTECTION,
  ]],
  [Query.CharacterSets, characterSets],
  [Query.Color, () => [
    0, ...valueList(Color.Green, Object.values(Color).filter((color) => color !== Color.NeutralBlack)),
    4, 2, DEFAULT_VALUE, Color.NeutralBlack, // parameter 2: backgrounds work, and this is the default
  ]],
  [Query.Highlighting, () =>
    valueList(Highlight.None, [Highlight.Blink, Highlight.Reverse, Highlight.Underscore, Highlight.Intensify])],
  [Query.ReplyModes, () => Object.values(ReplyMode)],
  [Query.FieldValidation, () => [Validation.MandatoryFill | Validation.MandatoryEntry | Validation.Trigger]],
  [Query.FieldOutlining, () => [
    0, 0, OUTLINE_COLUMN, 0, 0, 0, // an underline is the next row's overline, at the top of its cells
  ]],
  [Query.DbcsAsia, () => [
    0,
    3, 1, DBCS_SET.number, // parameter 1: Shift Out selects this set
    3, 2, ALLOWS_SHIFTS, // parameter 2: Input Control works
  ]],
  [Query.Ddm, ({ bufferSize }: Capabilities) => [
    0, 0, ...halfword(bufferSize), ...halfword(bufferSize), // inbound and outbound
    1, 1, // one subset, which is Copy Subset 1
  ]],
  [Query.RpqNames, rpqNames],
  [Query.ImplicitPartition, ({ largest }: Capabilities) => [
    0, 0,
    11, 1, 0, ...widthAndHeight(STANDARD_SIZE), ...widthAndHeight(largest), // parameter 1: the two sizes
  ]],
]);

/** Builds the inbound record that answers a query, with every reply or with those among `wanted`. */
export function queryReplies(capabilities: Capabilities, wanted?: Uint8Array): Uint8Array {
  const record = new ByteWriter().byte(Aid.StructuredField);
  const add = (code: number, body: number[]): void => {
    record.halfword(4 + body.length).bytes([QUERY_REPLY, code, ...body]);
  };
  const replies = [...REPLIES].filter(
    ([code]) => offered(capabilities).includes(code) && (wanted?.includes(code) ?? true),
  );
  for (const [code, body] of replies) add(code, body(capabilities));
  if (replies.length === 0) add(Query.Null, []);
  return record.take();
}
