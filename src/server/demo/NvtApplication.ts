// The demo's line desk in line mode (NVT), over Telnet.

import { DataType, HEADER_LENGTH, Option, Telnet } from '../hosts/telnet/codes.ts';
import { frameCommand, printable, type TelnetToken } from '../hosts/telnet/framing.ts';
import { LineDesk, type DeskOutput } from './LineDesk.ts';
import type { Item } from './stock.ts';

/** What the application needs of its connection. */
export interface NvtConnection {
  /** True for TN3270E, which has a record type for NVT data. Plain TN3270 must turn Binary and EOR off and on. */
  readonly extended: boolean;
  write(bytes: Uint8Array): void;
  sendRecord(type: number, data: Uint8Array): void;
  /** Called when the operator has left line mode and the connection is in 3270 mode again. */
  ended(): void;
}

const MAX_LINE_LENGTH = 200;
const colored = (rendition: number, text: string): string => `\x1b[${rendition}m${text}\x1b[0m`;

export class NvtApplication {
  readonly #connection: NvtConnection;
  readonly #desk: LineDesk;
  #input = '';
  #isEchoOff = false;

  constructor(connection: NvtConnection, stock: readonly Item[]) {
    this.#connection = connection;
    this.#desk = new LineDesk(stock, colored);
    this.#negotiateRecordMode(Telnet.Dont, Telnet.Wont);
    this.#print(this.#desk.greet('Arrows edit the line and recall earlier ones.'));
  }

  handleToken(token: TelnetToken): void {
    if (token.kind === 'record' && token.bytes[0] === DataType.Nvt)
      this.handleText(token.bytes.subarray(HEADER_LENGTH));
    if (token.kind !== 'command' || (token.command !== Telnet.InterruptProcess && token.command !== Telnet.Break))
      return;
    this.#input = '';
    this.#print(this.#desk.interrupt());
  }

  /** Any input after the `exit` command is dropped. */
  handleText(bytes: Uint8Array): void {
    const lines = (this.#input + Buffer.from(bytes).toString('latin1')).replace(/[\n\0]/g, '').split('\r');
    this.#input = lines.pop()?.slice(0, MAX_LINE_LENGTH) ?? '';
    for (const line of lines) if (!this.#answer(line)) return;
  }

  /** Returns false if the line ends line mode. */
  #answer(line: string): boolean {
    const output = this.#desk.answer(printable(Buffer.from(line, 'latin1')));
    if (output) this.#print(output);
    else {
      this.#negotiateRecordMode(Telnet.Do, Telnet.Will);
      this.#connection.ended();
    }
    return output !== undefined;
  }

  #setEchoOff(isOff: boolean): void {
    if (isOff !== this.#isEchoOff) this.#connection.write(frameCommand(isOff ? Telnet.Will : Telnet.Wont, Option.Echo));
    this.#isEchoOff = isOff;
  }

  #negotiateRecordMode(...verbs: number[]): void {
    for (const option of this.#connection.extended ? [] : [Option.EndOfRecord, Option.Binary])
      for (const verb of verbs) this.#connection.write(frameCommand(verb, option));
  }

  #print({ lines, prompt, isSecret }: DeskOutput): void {
    this.#setEchoOff(isSecret);
    this.#send([...lines, prompt].join('\r\n'));
  }

  #send(text: string): void {
    if (this.#connection.extended) this.#connection.sendRecord(DataType.Nvt, Buffer.from(text));
    else this.#connection.write(Buffer.from(text));
  }
}
