// What a trace is made of, as plain data that can leave the worker. None of it holds text of a non-display field.

import type { TracePart } from '../../../protocol/datastream/traceParts.ts';

export type TraceEntry =
  /** Coax. `bytes` are only those within the TCA: what crosses the data area is traced as SNA and as records. */
  | { readonly kind: 'write' | 'read'; readonly address: number; count: number; readonly bytes: number[] }
  | { readonly kind: 'command'; readonly code: number; readonly answer: number }
  | { readonly kind: 'silence' }
  /** The TCA's fields, from CUDP, DSSV, DALTAD and EXFLT on. */
  | { readonly kind: 'request' | 'completion' | 'asynchronous' | 'expedited'; readonly fields: readonly number[] }
  | { readonly kind: 'disconnect'; readonly code: number }
  /** `start` holds the headers, and the RU unless that is data. */
  | { readonly kind: 'segment'; readonly inbound: boolean; readonly start: readonly number[]; readonly length: number }
  /** Without SNA: a message's flags, and the length of its data. */
  | { readonly kind: 'block'; readonly inbound: boolean; readonly flags: number; readonly length: number }
  | {
      readonly kind: 'record';
      readonly terminal: number;
      readonly inbound: boolean;
      readonly stream: '3270' | 'SCS' | 'SSCP' | 'ASCII';
      readonly codePage: number;
      readonly columns: number;
      readonly parts: readonly TracePart[];
    }
  /** A transmission on a terminal's BSC or SDLC line, as the gateway describes it. */
  | { readonly kind: 'line'; readonly terminal: number; readonly inbound: boolean; readonly text: string }
  /** Entries came faster than they were taken. */
  | { readonly kind: 'gap'; readonly count: number };

/** `time` is in milliseconds since the trace began. */
export type TraceEvent = TraceEntry & { readonly time: number };
