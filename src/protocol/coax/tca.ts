// The Terminal Control Area: the first 128 bytes of the device's buffer, and the codes that go in it.

/** Addresses (DFT §3.8.1). The device writes those below `DataPointer`, and the controller writes the rest. */
export const Tca = {
  AsyncPresent: 0x00, // DPASTAT
  SyncPresent: 0x01, // DPSSTAT
  SyncStatus: 0x02, // DSSV
  SyncParameters: 0x03, // DSSP 1-3
  AsyncTerminal: 0x06, // DALTAD
  AsyncEvent: 0x07, // DAEV
  AsyncParameters: 0x08, // DAEP 1-4
  TerminalId: 0x0c, // DTID 1-4
  FileQualifier: 0x0d, // DTID2
  BufferSize: 0x10, // DBUF
  ExpeditedTerminal: 0x20, // EXFLT
  ExpeditedStatus: 0x21, // EXFRQ
  ExpeditedParameters: 0x22, // EXFP 1-4
  ExpeditedPresent: 0x26, // EXFAK
  DataPointer: 0x40, // CUDP
  RequestTerminal: 0x42, // CULTAD
  Request: 0x44, // CUFRV
  RequestToggle: 0x45, // CUSYN
  RequestParameters: 0x46, // CUFRP 1-4
  PortNumber: 0x50, // CUDPORT
  Attachment: 0x51, // CUAT
  DisconnectCode: 0x52, // CUDSER
  TerminalAddresses: 0x54, // CULTA 1-5
  ExpeditedAnswer: 0x5c, // EXFD 1-4
  HostTiming: 0x60, // EXTIME
  SupportLevel: 0x7e, // CUSLVL
  DataArea: 0x80, // CUDATA
} as const;

/** Function requests (DFT §5). */
export const Request = {
  NoOperation: 0x01, // CNOP
  WriteStatus: 0x02, // WCUS
  WriteData: 0x03, // WDAT
  WriteFile: 0x04, // WDBD
  ReadCopy: 0x05, // RDCOPY
  WriteCommand: 0x06, // WLCC
  Lock: 0x07, // LOCK
  ReadData: 0x08, // RDAT
  WritePrinterProfile: 0x09, // WCTL
  PrepareData: 0x0a, // PDAT
  EndSequence: 0x0b, // CTCCS
  ReadFile: 0x0c, // RDBD
  ReadPrinterNumber: 0x0d, // RPID
} as const;

/** Synchronous status (DFT §6). */
export const Completion = {
  Error: 0x02, // FCSE
  Complete: 0x04, // FC
  InputRequired: 0x06, // FCIR
  RequestError: 0x08, // ERFR
  Aborted: 0x0a, // FRA
  Deferred: 0x0c, // FCDEF
} as const;

/** What was wrong with a request: the first parameter of ERFR (DFT §6.4). */
export const RequestFault = {
  Attachment: 0x00,
  Request: 0x01,
  Parameter: 0x02,
  DataPointer: 0x03,
  Synchronization: 0x04,
  /** Device specific: the request is for a terminal that is not online. */
  Terminal: 0x10,
  /** Device specific: a segment that the controller should have refused (DFT §12.1.3, §12.1.7). */
  Segment: 0x11,
  /** Device specific: a command or data for a terminal that LOCK has not selected. */
  Selection: 0x12,
} as const;

/** Asynchronous status (DFT §7). */
export const AsyncEvent = {
  Error: 0x20, // AEER
  InboundEventPending: 0x22, // AEEP
  FetchFile: 0x24, // AEDBA
  EndIntervention: 0x26, // AEEB
  DeviceStatus: 0x28, // AEDV
  FreePrinter: 0x2a, // AEFREE
  AssignPrinter: 0x2c, // AEPID
  Copy: 0x2e, // AECOPY
  CancelCopy: 0x30, // AECAN
  StoreFile: 0x32, // AEDBS
  DeferredStatus: 0x34, // AESTAT
} as const;

/** The first parameter of AEDV (DFT §7.6). */
export const DeviceStatus = { Online: 0x01, Offline: 0x02, DumpComplete: 0x03 } as const;

/** The first parameter of AEER (DFT §7.1). */
export const ErrorType = { Temporary: 0x01, Permanent: 0x02, ProgramCheck: 0x03, LogOnly: 0x04 } as const;

/** Expedited status (DFT §8). */
export const Expedited = { BusyTimer: 0x02, StartTimer: 0x04, StopTimer: 0x06 } as const;

/** The first parameter of WCUS (DFT §5.2). */
export const UnitStatus = {
  MachineCheck: 0x01,
  CommunicationCheck: 0x02,
  ProgramCheck: 0x03,
  Ready: 0x10,
  Identification: 0x20,
  ReminderOn: 0x30,
  ReminderOff: 0x31,
  LuActive: 0x40,
  LuInactive: 0x41,
  ResponseTimes: 0x42,
  // Local copy (DFT §9.2.3). The second parameter is the number of a printer or class.
  CopyQueued: 0x51,
  PrinterBusy: 0x52,
  PrinterBroken: 0x53,
  InvalidPrinter: 0x54,
  PrinterNotAllowed: 0x55,
  PrinterAssigned: 0x56,
  PrinterAvailable: 0x57,
  Printing: 0x58,
  CopyDequeued: 0x59,
  CopyNotConfigured: 0x5a,
  PrintComplete: 0x5b,
  PrinterOperational: 0x5c,
  // Downstream load (DFT §10.1).
  DiskNotReady: 0x60,
  DiskReady: 0x61,
  DiskFailed: 0x70,
  FileFailed: 0x71,
  /** An addition. A non-SNA printer has no bracket to end its job. */
  EndOfJob: 0x80,
} as const;

/**
 * What SysReq does: the third parameter of WCUS(40). The manual leaves that byte zero. The other values are our
 * addition, and let an SNA coax port serve hosts that have no SSCP.
 */
export const SystemRequestMode = { SwitchOwner: 0x00, TestRequest: 0x01, Unavailable: 0x02 } as const;

/**
 * The fourth parameter of WCUS(40), which is also our addition. With `PassThrough`, the LU's PIUs reach a host that
 * speaks SNA itself. So the LU uses no additions in them, and the SSCP has the screen at once.
 */
export const LuOption = { PassThrough: 0x01 } as const;

/** ACTLU's type: the second parameter of WCUS(40), or without SNA of WCUS(31). Recovery keeps a bound session. */
export const Activation = { Cold: 0x01, Recovery: 0x02 } as const;

/** Bits of CUAT; with neither, the attachment is remote SNA. */
export const AttachmentFlag = { Local: 0x80, NonSna: 0x40 } as const;

/** Bits of CUSLVL (DFT §3.9). IBM's slow device option is also what lets terminals go online one by one. */
export const SupportFlag = { SeparateTerminals: 0x0001 } as const;

/** The two low bits of DTID1 on a device that has a TCA. */
export const TERMINAL_ID = { mask: 0x03, value: 0x02 } as const;

/** The bit of DTID1 that is set after a diagnostic reset (DFT §4.1). */
export const READY_TO_DUMP = 0x40;

/** In place of a terminal's address: the device as a whole, or a CULTA slot that is not in use. */
export const NO_TERMINAL = 0xff;

export const TERMINALS_PER_PORT = 5;
export const MIN_SNA_BUFFER = 4096;

/** The bit for the terminal in CULTA slot `index`, counted from 0, in AEDV's bit maps (DFT §11.2.1). */
export const terminalBit = (index: number): number => 1 << (7 - index);

export const halfword = (value: number): [high: number, low: number] => [Math.trunc(value / 256) % 256, value % 256];
export const readHalfword = (bytes: ArrayLike<number>, at: number): number => bytes[at] * 256 + bytes[at + 1];
