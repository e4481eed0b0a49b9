// The commands with which an operator sets up the TIP's interactive mode, such as %PW=40 (CDC §13.1.3).

export interface PageSettings {
  readonly pageWidth: number;
  readonly pageLength: number;
  readonly isPaging: boolean;
  readonly controlCharacter: string;
}

export const DEFAULT_PAGE_SETTINGS: PageSettings = {
  pageWidth: 80,
  pageLength: 24,
  isPaging: true,
  controlCharacter: '%',
};

const LEAST = { width: 20, length: 12 } as const;
const MOST = 255;
/** The only terminal class that a 3270 can be. */
const TERMINAL_CLASS = '28';

/** `command` follows the control character. Returns undefined if it is not valid. */
export function applyCommand(settings: PageSettings, command: string): PageSettings | undefined {
  const [, name = '', value = ''] = /^\s*(\w\w)\s*=\s*(\S+)$/.exec(command.toUpperCase()) ?? [];
  const isFrom = (least: number): boolean => /^\d+$/.test(value) && Number(value) >= least && Number(value) <= MOST;
  if (name === 'PW' && isFrom(LEAST.width)) return { ...settings, pageWidth: Number(value) };
  if (name === 'PL' && isFrom(LEAST.length)) return { ...settings, pageLength: Number(value) };
  if (name === 'PG' && /^(?:Y|ON|N|OFF)$/.test(value))
    return { ...settings, isPaging: value === 'Y' || value === 'ON' };
  if (name === 'CT' && /^[^\w=]$/.test(value)) return { ...settings, controlCharacter: value };
  return name === 'TC' && value === TERMINAL_CLASS ? settings : undefined;
}
