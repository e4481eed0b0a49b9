/** The next part of a job. */
export interface JobPiece {
  /** Whether the piece begins a new job. */
  readonly first: boolean;
  /** Finished text and transparent data, as `Paper` writes them. They follow those of the job's earlier pieces. */
  readonly lines: string;
  /** The text after `lines`, which may still change. It replaces the previous piece's tail. */
  readonly tail: string;
  /** Every fault that the job has had so far. */
  readonly notes: readonly string[];
  readonly last: boolean;
}

/**
 * Where a printer's jobs go. The promise resolves once the piece would survive a crash. If it rejects, the error says
 * why, and the sink must have kept none of the piece, because the piece is offered again.
 */
export interface PrintSink {
  (piece: JobPiece): Promise<void>;
  /** For a printer that also prints copies of screens: while one has it, a promise that resolves when that is over. */
  localCopy?(): Promise<void> | undefined;
}
