// One display's or printer's connection to the demo host.

import type { Socket } from 'node:net';
import { NO_BYTES } from '../../base/bytes.ts';
import { findModel } from '../../protocol/datastream/model.ts';
import { Ebcdic } from '../../protocol/ebcdic/codes.ts';
import { findCodePage } from '../../protocol/ebcdic/lookup.ts';
import { makeBind, type ScreenSize } from '../../protocol/sna/bind.ts';
import {
  DataType,
  Tn3270eFunction,
  HEADER_LENGTH,
  ResponseFlag,
  SEQUENCE_LIMIT,
  Telnet,
} from '../hosts/telnet/codes.ts';
import { encodeHeader, frameRecord, TelnetReader, type TelnetToken } from '../hosts/telnet/framing.ts';
import { Application } from './Application.ts';
import type { FileStore } from './files/FileStore.ts';
import { HostNegotiation, type NegotiatedTerms } from './HostNegotiation.ts';
import { NvtApplication } from './NvtApplication.ts';
import { parseScreenSize, QUERY_SIZE } from './screenSize.ts';
import { printerNameFor, type Spooler } from './Spooler.ts';

const CODE_PAGE = findCodePage('37');

export class DemoConnection {
  readonly #socket: Socket;
  readonly #spooler: Spooler;
  readonly #files: FileStore;
  readonly #reader = new TelnetReader();
  readonly #negotiation: HostNegotiation;
  #terms: NegotiatedTerms | undefined;
  #application: Application | undefined;
  #nvt: NvtApplication | undefined;
  /** Whether SysReq has switched the terminal to the SSCP-LU session. */
  #suspended = false;
  #sequence = 0;

  constructor(socket: Socket, luName: string, spooler: Spooler, files: FileStore) {
    this.#files = files;
    this.#socket = socket;
    this.#spooler = spooler;
    this.#negotiation = new HostNegotiation(luName, spooler, (bytes) => this.#write(bytes));
    socket.on('error', () => socket.destroy());
    socket.on('drain', () => socket.resume());
    socket.on('data', (chunk: Buffer) => {
      for (const token of this.#reader.read(chunk)) if (socket.writable) this.#handleToken(token);
      if (this.#nvt) this.#takeText();
    });
  }

  #write(bytes: Uint8Array): void {
    if (!this.#socket.write(bytes)) this.#socket.pause();
  }

  #handleToken(token: TelnetToken): void {
    if (this.#nvt || token.kind === 'option') this.#takeText();
    if (token.kind === 'overflow') this.#socket.destroy();
    else if (!this.#terms) this.#negotiate(token);
    else if (this.#terms.isPrinter) return;
    else if (this.#nvt) this.#nvt.handleToken(token);
    else if (token.kind === 'command') this.#handleCommand(token.command);
    else if (token.kind !== 'record') return;
    else if (!this.#terms.functions) this.#handleRecord(token.bytes, this.#terms);
    else if (token.bytes[0] === DataType.Data3270) this.#handleRecord(token.bytes.subarray(HEADER_LENGTH), this.#terms);
    else if (token.bytes[0] === DataType.SscpLu) this.#handleSscpCommand(token.bytes.subarray(HEADER_LENGTH));
  }

  /** Without TN3270E, the input of line mode (NVT) is whatever arrives outside records. */
  #takeText(): void {
    if (this.#terms?.functions) return;
    const text = this.#reader.takeText();
    this.#nvt?.handleText(text);
  }

  #enterNvtMode(application: Application): void {
    const connection = {
      extended: this.#terms?.functions !== undefined,
      write: (bytes: Uint8Array) => this.#write(bytes),
      sendRecord: (type: number, data: Uint8Array) => this.#send(type, data),
      ended: () => {
        this.#nvt = undefined;
        this.#show(application.draw());
      },
    };
    this.#nvt = new NvtApplication(connection, application.stock);
  }

  #negotiate(token: TelnetToken): void {
    const result = this.#negotiation.handleToken(token);
    if (result === 'not-a-3270') return void this.#socket.end('This host needs a 3270 terminal.\r\n');
    if (!result) return;
    this.#terms = result;
    if (result.isPrinter) return this.#attachPrinter(result.luName);
    if (this.#hasFunction(Tn3270eFunction.BindImage))
      this.#send(DataType.BindImage, makeBind(undefined, CODE_PAGE.encode('SPICE')));
    if (result.model === undefined) this.#send(DataType.Data3270, QUERY_SIZE);
    else this.#start(findModel(result.model).size, result);
  }

  #attachPrinter(name: string): void {
    if (!this.#hasFunction(Tn3270eFunction.ScsControl) || this.#spooler.isInUse(name)) return void this.#socket.end();
    this.#socket.on('close', () => this.#spooler.detach(name));
    this.#spooler.attach(name, (job) => {
      for (const record of job) this.#send(DataType.Scs, record);
      this.#send(DataType.PrintEnd, NO_BYTES);
    });
  }

  #hasFunction(code: number): boolean {
    return this.#terms?.functions?.includes(code) === true;
  }

  #start(size: ScreenSize, { luName }: NegotiatedTerms): void {
    const printer = printerNameFor(luName);
    this.#socket.on('close', () => this.#spooler.purge(printer));
    this.#application = new Application(
      size,
      luName,
      { name: printer, submit: (job) => this.#spooler.submit(printer, job) },
      this.#files,
    );
    this.#socket.on('close', () => this.#application?.abortTransfer());
    this.#show(this.#application.draw());
  }

  #handleRecord(record: Uint8Array, terms: NegotiatedTerms): void {
    if (this.#application) {
      const answer = this.#application.answer(record);
      return answer === 'nvt' ? this.#enterNvtMode(this.#application) : this.#show(answer);
    }
    const size = parseScreenSize(record);
    if (size) this.#start(size, terms);
    else this.#socket.end();
  }

  #handleCommand(command: number): void {
    const attention = command === Telnet.InterruptProcess || command === Telnet.Break;
    if (attention && this.#application && !this.#suspended) this.#show(this.#application.attention());
    if (command !== Telnet.AbortOutput || !this.#hasFunction(Tn3270eFunction.SystemRequest) || !this.#application)
      return;
    this.#suspended = !this.#suspended;
    if (this.#suspended) this.#prompt();
    else this.#show(this.#application.draw());
  }

  #handleSscpCommand(text: Uint8Array): void {
    if (CODE_PAGE.decode(text).trim().toUpperCase() === 'LOGOFF') this.#socket.end();
    else this.#prompt();
  }

  #prompt(): void {
    const text = CODE_PAGE.encode('Type LOGOFF to disconnect, or press SysReq to go back.');
    this.#send(DataType.SscpLu, Uint8Array.of(Ebcdic.NewLine, ...text, Ebcdic.NewLine));
  }

  #show(record: Uint8Array | undefined): void {
    if (record) this.#send(DataType.Data3270, record);
    else this.#socket.end();
  }

  #send(type: number, data: Uint8Array): void {
    if (!this.#terms?.functions) return this.#write(frameRecord(data));
    const numbered =
      (type === DataType.Data3270 || type === DataType.Scs) && this.#hasFunction(Tn3270eFunction.Responses);
    const responseFlag = numbered ? ResponseFlag.OnError : ResponseFlag.Never;
    this.#write(frameRecord(encodeHeader({ type, requestFlag: 0, responseFlag, sequence: this.#sequence }), data));
    if (numbered) this.#sequence = (this.#sequence + 1) % SEQUENCE_LIMIT;
  }
}
