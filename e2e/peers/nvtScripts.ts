// Scripts for a host in line mode (NVT). A step in brackets is what the host sends at that point, in hex.

import { PLAIN_GREETING } from '../support/RawHost.ts';
import { isS3270Current } from '../support/tools.ts';

const hex = (text) => Buffer.from(text).toString('hex');

/** s3270 erases its screen whenever the other side takes over echoing, so the host erases it too. */
const CLEAR = hex('\x1b[H\x1b[2J');

// prettier-ignore
const KEYS = [
  'Tab', 'Left', 'Right', 'Up', 'Down', 'Home', 'Erase', 'BackSpace', 'Delete', 'Newline', 'Clear', 'SysReq',
  'EraseEOF', 'DeleteField', 'DeleteWord', 'Reset', 'Enter',
  ...(isS3270Current() ? ['BackTab', 'FieldEnd', 'End', 'PageUp', 'PageDown'] : []),
].map((name) => `${name}()`);
const FUNCTION_KEYS = [...Array.from({ length: 24 }, (_, at) => `PF(${at + 1})`), 'PA(1)', 'PA(2)', 'PA(3)'];

// prettier-ignore
export const NVT_SCRIPTS = {
  'line mode, 3270 and line mode again': [
    [hex('Front end\r\nName: ')], 'Expect("Name: ")', 'Wait(NVTMode)', 'Wait(InputField)', 'Query(ConnectionState)',
    'String("junk")', 'DeleteField()', 'String("ada lx")', 'DeleteWord()', 'String("lovee")', 'Erase()', 'Ascii()', 'Enter()',
    [`fffb01 ${CLEAR} ${hex('Password: ')}`], 'Expect("Password: ")', 'Query(ConnectionState)', 'String("pw\\n")',
    [`fffc01 ${CLEAR} ${hex('\r\nok\x1b[1m\\')}`], 'Expect("\\r\\no")', 'NvtText()', 'Key(U+0003)', 'String("a")', 'Key(U+0004)', 'AnsiText()', 'Ascii()',
    [`${PLAIN_GREETING} f5c2 1d40 13 c1c2 ffef`], 'Wait(3270Mode) Wait(InputField)', 'String("x")', 'Ascii()', 'Expect(x)',
    [`fffe19 fffc19 fffe00 fffc00 ${hex('Bye? ')}`], 'Wait(NVTMode) Expect("? ")', 'String("yes")', 'Ascii()', 'Enter()',
  ],
  'character mode': [
    [`fffb01 fffb03 fffd1f fffd01 ${hex('$ ')}`], 'Expect("$ ")', ...KEYS, ...FUNCTION_KEYS, 'Interrupt()', 'Key(U+0003)', 'String("é\\n")',
    [hex('a\nb\r\0c\x1b[5;10Hthere\x1b[2D\x1b[K\x1b[1;1H\x1b[L\x1b[6n\x1b[c\x1b[?1h\x1b[43;75Hwrapped and scrolled.')],
    'Expect("scrolled.")', 'Up()', 'Ascii()', 'Snap()', 'Snap(Ascii,0,0,4)', 'Snap(Status)',
  ],
};
