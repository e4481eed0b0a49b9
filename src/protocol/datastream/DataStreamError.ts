import { Rejection, Sense } from '../sna/codes.ts';

/** Each kind of bad record, with its program check (DFT §4.5) and its sense data. */
const FAULTS = {
  command: [750, Sense.FunctionNotSupported],
  address: [752, Sense.ParameterError],
  order: [754, Sense.ParameterError],
  /** The record ends before its write control character, or in the middle of an order. */
  incomplete: [754, Sense.ParameterError],
  structuredField: [756, Sense.FunctionNotSupported],
  transferRequest: [756, Sense.FunctionNotSupported],
  /** A structured field for partitions or symbols has a reserved value, or one that is out of range. */
  reservedValue: [756, Sense.FunctionNotSupported],
  parameter: [756, Sense.ParameterError],
  symbolSet: [754, Sense.SymbolSetNotAvailable],
  /** On a channel or a BSC line. */
  chaining: [759, Sense.ParameterError],
} as const;

/** Returns the sense data that goes with a program check. */
export const senseOfCheck = (check: number | undefined): number | undefined =>
  Object.values(FAULTS).find(([code]) => code === check)?.[1];

/** A host record that breaks the rules of the data stream. */
export class DataStreamError extends Rejection {
  readonly check: number;
  /** The rest of the record has been carried out, so the operator can work on. */
  readonly isHarmless: boolean;

  constructor(fault: keyof typeof FAULTS, reason: string) {
    const [check, sense] = FAULTS[fault];
    super(sense, reason);
    this.check = check;
    this.isHarmless = fault === 'incomplete' || fault === 'structuredField';
  }
}

export const outOfRange = (reason: string): DataStreamError => new DataStreamError('parameter', reason);
