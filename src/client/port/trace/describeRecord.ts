// Describes a record as text: one line for the command, and one for each part that begins with an address.

import { hex } from '../../../base/bytes.ts';
import { decodeAddress } from '../../../protocol/datastream/addresses.ts';
import {
  Aid,
  AttributeType,
  COMMANDS,
  FieldBit,
  FieldDisplay,
  Order,
  Wcc,
} from '../../../protocol/datastream/codes.ts';
import { StructuredField } from '../../../protocol/datastream/structuredFields.ts';
import type { TracePart } from '../../../protocol/datastream/traceParts.ts';
import { APL } from '../../../protocol/ebcdic/apl.ts';
import { Ebcdic } from '../../../protocol/ebcdic/codes.ts';
import type { CodePage } from '../../../protocol/ebcdic/CodePage.ts';
import { findCodePage } from '../../../protocol/ebcdic/lookup.ts';
import type { TraceEntry } from './events.ts';
import { formatBytes, flagsIn, nameIn } from './format.ts';

type RecordEntry = Extract<TraceEntry, { kind: 'record' }>;

// prettier-ignore
const MNEMONICS = {
  PT: Order.ProgramTab, SBA: Order.SetBufferAddress, EUA: Order.EraseUnprotectedToAddress, IC: Order.InsertCursor,
  SF: Order.StartField, SA: Order.SetAttribute, SFE: Order.StartFieldExtended, MF: Order.ModifyField,
  RA: Order.RepeatToAddress,
};

const PLACEHOLDERS = { masked: '[not shown]', unknown: '[more, not shown]', cut: '[cut short]' } as const;
const { Display: DISPLAY_BITS, ...FIELD_FLAGS } = FieldBit;

type Addressed = Extract<TracePart, { code: number }>;

function position({ operands: [high, low], place }: Addressed, columns: number): string {
  if (place) return `${place[0] + 1},${place[1] + 1}`;
  const address = decodeAddress(high, low);
  return `${Math.trunc(address / columns) + 1},${(address % columns) + 1}`;
}

function attribute(bits: number): string {
  const display = bits & DISPLAY_BITS ? [nameIn(FieldDisplay, bits & DISPLAY_BITS)] : [];
  return [hex(bits), ...flagsIn(FIELD_FLAGS, bits), ...display].join(' ');
}

function pairs(operands: readonly number[]): string {
  const pair = (type: number, value: number): string =>
    type === AttributeType.Field ? attribute(value) : `${nameIn(AttributeType, type)}=${hex(value)}`;
  return operands.flatMap((type, at) => (at % 2 === 0 ? [pair(type, operands[at + 1])] : [])).join(', ');
}

function order(part: Addressed, columns: number): string {
  const { code, operands } = part;
  const name = nameIn(MNEMONICS, code);
  if (operands.length === 0) return name;
  if (code === Order.StartField) return `${name}(${attribute(operands[0])})`;
  const addressed = name === 'SBA' || name === 'RA' || name === 'EUA';
  return `${name}(${addressed ? position(part, columns) : pairs(operands)})`;
}

/** Anything but a plain graphic is shown as its code, so that a host's text cannot affect a terminal or a log. */
function text(codes: readonly number[], codePage: CodePage): string {
  let output = '';
  let shifted = false;
  for (let at = 0; at < codes.length; at++) {
    const code = codes[at];
    const pair = shifted ? codePage.dbcs?.character(code, codes[at + 1]) : undefined;
    const graphic = shifted ? pair : codePage.character(code);
    const used = pair === undefined ? [code] : [code, codes[++at]];
    output +=
      graphic === undefined || /["<\p{C}\p{Zl}\p{Zp}]/u.test(graphic)
        ? used.map((byte) => `<${hex(byte)}>`).join('')
        : graphic;
    if (code === Ebcdic.ShiftIn || code === Ebcdic.ShiftOut) shifted = code === Ebcdic.ShiftOut && !!codePage.dbcs;
  }
  return `"${output.replace(/(<00>){4,}/g, (run) => `<00×${run.length / 4}>`)}"`;
}

/** Does the same as `text` for line mode (NVT), byte by byte. */
const asciiText = (codes: readonly number[]): string =>
  `"${codes.map((code) => (/[ !#-;=-~]/.test(String.fromCharCode(code)) ? String.fromCharCode(code) : `<${hex(code)}>`)).join('')}"`;

function describePart(part: TracePart, { stream, columns, codePage }: RecordEntry): string {
  switch (part.kind) {
    case 'command': {
      const control = part.operands.map((wcc) => `(${[hex(wcc), ...flagsIn(Wcc, wcc)].join(' ')})`);
      return `${COMMANDS.get(part.code) ?? `${hex(part.code)}?`}${control.join('')}`;
    }
    case 'aid':
      return `${nameIn(Aid, part.code)} ${part.operands.length === 2 ? `cursor ${position(part, columns)}` : formatBytes(part.operands)}`.trim();
    case 'structured-field':
      return `${nameIn(StructuredField, part.code)}(${formatBytes(part.operands)})`;
    case 'order':
      return order(part, columns);
    case 'text':
      if (stream === 'ASCII') return asciiText(part.codes);
      return part.apl ? `GE${text(part.codes, APL)}` : text(part.codes, findCodePage(String(codePage)));
    default:
      return PLACEHOLDERS[part.kind];
  }
}

export function describeRecord(record: RecordEntry): string[] {
  const lines = [`Terminal ${record.terminal + 1}, ${record.stream}:`];
  for (const part of record.parts) {
    const opens = part.kind === 'structured-field' || (part.kind === 'order' && part.code === Order.SetBufferAddress);
    if (opens) lines.push(' ');
    lines[lines.length - 1] += ` ${describePart(part, record)}`;
  }
  return lines;
}
