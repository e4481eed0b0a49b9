import type { ITheme } from '@xterm/xterm';

const BACKGROUND = '#0b0f14';

/** The ANSI colours, as `toAnsi` uses them for a 3270's. The bright ones are the seven that every host knows. */
export const THEME: ITheme = {
  background: BACKGROUND,
  foreground: '#52e08a',
  cursor: '#f2f5f8',
  cursorAccent: BACKGROUND,
  selectionBackground: '#3b82f666',
  black: BACKGROUND,
  brightBlue: '#7ba4ff',
  brightRed: '#ff6b63',
  brightMagenta: '#ff8ad8',
  brightGreen: '#52e08a',
  brightCyan: '#5adbe0',
  brightYellow: '#ffd75f',
  white: '#e8edf2',
  blue: '#5470f0', // deep blue
  yellow: '#ffa04d', // orange
  magenta: '#b584ff', // purple
  green: '#b0f0b8', // pale green
  cyan: '#b3eef0', // pale turquoise
  brightBlack: '#97a1ad', // grey
  brightWhite: '#ffffff',
};
