// Scripts that both s3270 and `dft3270 script` run. A semicolon or a line end separates actions. The data lines of
// an action after a tilde are not compared. An action after a caret is run only beside s3270 4.6, since 4.1
// answers it differently. HOST, PORT and FOLDER are replaced with those of the run.

import { KEYSYMS } from '../../src/tools/script/keysyms.ts';
import { extendedGreeting } from '../support/RawHost.ts';
import { ebcdic } from '../support/tools.ts';

const at = (row, column) => `11${(row * 80 + column).toString(16).padStart(4, '0')}`;

/** Input fields: at 0,12; hidden, at 1,4; from 2,71 to 3,9; from 5,1 to 8,39; and one for the pen at 10,1. */
export const FORM = [
  `f5c3 1d60 ${ebcdic('Name <+> é')} 1d40 13 ${ebcdic('one two  three')} ${at(0, 40)} 1df0`,
  `${at(1, 0)} 2903 c0e8 42f2 41f4 ${ebcdic('Pw')} 1d4c ${ebcdic('secret')} ${at(1, 20)} 1d60`,
  `2842f6 ${ebcdic('yellow')} 280000 08ad 1c 1e 3f ${at(2, 70)} 1d50 ${ebcdic('12')} ${at(3, 10)} 1d60`,
  `${at(5, 0)} 1d40 ${at(8, 40)} 1d60 ${at(10, 0)} 1d64 ${ebcdic('?pick')} 1d60`,
].join('');

const each = (action, list) =>
  list
    .split(' ')
    .map((args) => (args.startsWith('^') ? `^${action}(${args.slice(1)})` : `${action}(${args})`))
    .join(';');
const times = (count, action) => Array(count).fill(action).join(';');

const QUERIES = each(
  'Query',
  'CodePage ConnectionState Cursor Cursor1 Formatted Host LocalEncoding LuName ^Model ScreenCurSize ScreenMaxSize ' +
    'ScreenSizeCurrent ScreenSizeMax Ssl Tls TerminalName TraceFile Tn3270eOptions BindPluName ^Color ^KeyboardLock ^KeyboardLockDetail ^ReplyMode',
);

/**
 * By default the options are -model 2 and the host, which speaks plain TN3270 and shows FORM. Every screen needs a
 * field, or s3270 may wait for one when it starts.
 */
export const SCRIPTS = {
  reading: {
    actions: String.raw`Ascii; ${each('Ascii', '0 5 0,78,5 0,0,0 23,79,1 ^23,79,2 0,80,2 ^0,81,2 24,0,0 0,0,2,30 ^0,0,2,81 0,0,0,0 ^1,2 ^-1,0,2 ^-24,-79,4 ^-25,0,1')}
      ${each('Ascii1', '1,2,4 ^0,0,4 1,1,2,30 24,80,1')}; Ebcdic; ${each('Ebcdic', '2 0,0,2,35')}; Ebcdic1(1,79,4)
      ReadBuffer; ${each('ReadBuffer', 'Ascii ebcdic UNICODE field e,f x')}; AsciiField; EbcdicField; AsciiField(1)
      MoveCursor(1,3); AsciiField; EbcdicField; ReadBuffer(field); MoveCursor(2,75); AsciiField; ReadBuffer(field,unicode)
      MoveCursor(20,0); AsciiField; ReadBuffer(field); MonoCase; Ascii; MonoCase; Clear; AsciiField; ~ReadBuffer(field)`,
  },
  snapshots: {
    actions: String.raw`Snap(Rows); Snap; String(changed); ${each('Snap', 'Status rows Cols Ascii Ascii,0,12,9 Ascii1,1,1,4 Ebcdic,2')}
      ${each('Snap', 'Ebcdic1,1,1,2,2 ReadBuffer ReadBuffer,ebcdic nonsense Save,1 ^Ascii,1,2')}; ~Snap(Wait,0,Output); ~Snap(Wait)
      Enter; Snap(Wait,Output); Snap(Ascii,0,12,9); Snap(Save); Snap(Status)`,
  },
  moving: {
    actions: String.raw`Tab; Tab; BackTab; Newline; Down; Up; Left; Right; Left2; Right2; BackSpace; Home; FieldEnd
      ${each('MoveCursor', '85 ^99,99 ^3,99 ^-1,-1 ^9999')}; ${each('MoveCursor1', '^0,0 2,2 85 24,80')}; MoveCursor(); Home
      ${times(9, 'NextWord')}; ${times(7, 'PreviousWord')}; MoveCursor(0,22); PreviousWord; MoveCursor(0,22); NextWord
      MoveCursor(0,3); NextWord; MoveCursor(0,30); PreviousWord; MoveCursor(10,2); CursorSelect; Enter; Clear; NextWord; PreviousWord`,
  },
  editing: {
    actions: String.raw`Delete; Right; Erase; AsciiField; MoveCursor(0,21); DeleteWord; AsciiField; DeleteWord; AsciiField
      Insert; Set(insertMode); String(ab); Insert; ToggleInsert; String(c); ToggleInsert; Reset; Set(insertMode); AsciiField
      EraseEOF; FieldMark; Dup; DeleteField; Enter; EraseInput; PF(24); PA(3); Attn; PA(4); PF(25); PF(x); PF(); Enter(1)
      MoveCursor(0,2); ~String(a); Tab; MoveCursor(0,2); ~Delete; Reset; ~EraseEOF; Reset`,
  },
  typing: {
    actions: String.raw`EraseEOF; String("a\\b\"c, (d)\x41-\u00e9-\e00c1-\101\[\]€"); AsciiField; String(a,b); String(); String a "b c"
      String("\pf1x\pf012\pa2"); String("\b\b\r\T"); Home; EraseEOF; String("\n"); Key(a,b); Key(); Key(U+41); Key(0x42)
      Key(é); Key(ab); CircumNot; HexString(-ascii,41); HexString(c); HexString(zz); PasteString(4142c3a9); PasteString(0x5c6e)
      ~PasteString(4); EbcdicField; Enter; MoveCursor(5,1); Key(${[...KEYSYMS.keys()]}); Enter; String("\f")`,
  },
  'blank fill': {
    actions: String.raw`MoveCursor(0,30); Key(x); MoveCursor(3,5); Key(y); MoveCursor(7,5); Key(z); Enter; MoveCursor(6,70); Key(a)
      MoveCursor(5,9); Key(b); MoveCursor(8,3); Key(c); Enter; Home; String("a full field               "); Key(space); Home; Insert; Key(i)
      Reset; Toggle(blankFill); EraseInput; MoveCursor(0,30); Key(x); Enter`,
  },
  waiting: {
    actions: String.raw`Wait(InputField); Wait(); Wait(5, InputField); Wait(Unlock); Wait(3270Mode); Wait(0.01,Seconds); Ascii(1)
      ^Wait(0.01,Output); Enter; Wait(Output); Wait(Output); Ebcdic(1); ^Wait(0,Output); ^Wait(0.01,Disconnect); ~Wait(nonsense)
      MoveCursor(0,2); ^Wait(0.01); MoveCursor(0,0); ^Wait(0.01); Set(unlockDelayMs,1); Pause; Disconnect; ${each('Wait', 'Disconnect ^Unlock Output InputField 3270Mode')}`,
  },
  printing: {
    actions: String.raw`${each('PrintText', 'string caption,Title,string file string,x caption file,/no/such/folder')}
      ${each('PrintText', 'file,FOLDER/twice file,FOLDER/twice caption,Hi,file,FOLDER/once replace,file,FOLDER/once')}`,
    files: ['twice', 'once'],
  },
  settings: {
    actions: String.raw`${each('Set', 'aidWait blankFill caFile codePage ^model monoCase nopSeconds oerrLock oversize startTls termName')}
      ${each('Set', 'unlockDelay unlockDelayMs verifyHostCert lineWrap lineWrap,false nonsense mono model,3 verifyHostCert,false')}
      Set(monoCase,true,blankFill); ~Set(monoCase,x); ~Set(nopSeconds,x); Set(MONOCASE,on,insertMode,1); Set(insertMode); Toggle(monoCase)
      Set(monoCase); Toggle(monoCase,set); Set(monoCase); Toggle(model); Toggle(nonsense); Set(codePage,german); Set(codePage); Key(ä); Enter
      Trace; Trace(off); Disconnect; Set(model,3); ^Set(model); Set(oversize,100x50); Query(ScreenMaxSize)`,
  },
  'names and syntax': {
    actions: String.raw`ASCII 0 1 4; ascii(0, 1, 4); ~Ascii(0 1 4); Ascii(1) Ascii(2); Ent; ^Asc; Nonsense; ; ~Ascii(1; ~String("a; ~(3)
      ignore; ignore(1,2); Info(hello); Info(); Bell; Query(Form); ^Query(Cur); ^Query(nonsense); Query(a,b); Show(Cursor)
      Transfer(Cancel); Transfer(HostFile=A)
      ~Source(/no/such/file); CloseScript`,
  },
  'positions, queues and deferred settings': {
    actions: String.raw`^Wait(CursorAt,1,13); ^Wait(0.01,CursorAt,5); ^Wait(StringAt,1,2,Name); ^Wait(0.01,StringAt,1,Nome)
      ^Wait(InputFieldAt,1,13); ^Wait(0.01,InputFieldAt,1,3); ^End; ^PageUp; ^PageDown; ^Set(monoCase=true,blankFill,false)
      ^Set(-defer,model,3); ^Set(-defer); ^Set(-defer,model); Disconnect; ^Set(model); ^Set(-defer)`,
  },
  'other programs and the script itself': {
    actions: String.raw`^Echo(a,b); ^Echo(); ^Fail(); ^Fail(no,good); ^Capabilities(); ^Capabilities(x); ^Cookie(a); KeyboardDisable(true)
      ^Macro(none); ^Execute(true); ^Script(true,a,b); ^Script(false); ^ScreenTrace(); ^ScreenTrace(off)
      ^~ScreenTrace(on,file,FOLDER/screens); ^~ScreenTrace(off); ^Abort()`,
  },
  connecting: {
    options: '-model 3278-2',
    actions: String.raw`${QUERIES}; ~Query(ConnectTime); Reconnect; Disconnect; AsciiField; Connect(DESK1@HOST); ${QUERIES}; Connect(HOST); Reconnect
      SysReq() Wait(Unlock); Close; Query(Host); Reconnect; Disconnect; Open("C:S:A,B@HOST"); Clear; Wait(1,InputField); Query(LuName); Query(TerminalName); Quit`,
  },
  TN3270E: {
    options: '-model 3279-3-E -codepage cp930 -oversize 100x50 -port PORT 127.0.0.1',
    greeting: extendedGreeting(),
    screen: 'f5c3 1dc0 13 0e 4541 0f c1 1d60',
    actions: `${QUERIES}; AsciiField; ${each('ReadBuffer', 'field field,ebcdic field,unicode')}; Exit`,
  },
  "s3270's own code page, and resources": {
    options: [
      '-xrm',
      's3270.unlockDelay: False',
      '-xrm',
      '*model: 5',
      '-xrm',
      '*codePage: bracket',
      '-tn',
      'IBM-3278-5',
      'N:127.0.0.1',
      'PORT',
    ],
    screen: `f5c3 1d40 13 ${Array.from({ length: 191 }, (_, code) => (code + 64).toString(16)).join('')}`,
    actions: `${QUERIES}; Ascii; String("[]Ý¨"); Enter`,
  },
};
