// The format of an operator's settings: in the browser's storage, in exported files and as a gateway's defaults.

import * as z from 'zod/mini';
import { codePageNumber } from '../../protocol/ebcdic/names.ts';
import { findModel, isPrinterModel, PRINTER_MODEL } from '../../protocol/datastream/model.ts';
import { LU_NAME, LU_NAME_RULE } from '../../protocol/tunnel/controlSchemas.ts';
import { findAction, findName } from './actions.ts';
import { parseChord } from './chords.ts';
import type { KeymapSettings } from './keymap.ts';
import { parseMacroName, parseName, parseSteps, type Macro } from './macro.ts';
import { PREFERENCE_CHOICES, type Preferences } from './preferences.ts';
import { PRESET_NAMES } from './presets.ts';
import { PROFILE_COLORS, type Profile } from './profile.ts';
import { MAPPED_COLORS, type ColorMap } from './theme.ts';

export const SETTINGS_VERSION = 1;
export const MAX_SETTINGS_LENGTH = 500_000;

/** A part that is left out comes from the layer below: the site's settings, or else the defaults. */
export interface Settings {
  readonly preferences?: Partial<Preferences>;
  readonly keymap?: KeymapSettings;
  readonly macros?: readonly Macro[];
  /** By the host's name, the code page that the operator has chosen for it. */
  readonly codePages?: Readonly<Record<string, string>>;
  readonly colors?: ColorMap;
  readonly profiles?: readonly Profile[];
}

function quote(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'A list' : 'An object';
  return JSON.stringify(value).slice(0, 40);
}

function fail(message: string): never {
  throw new RangeError(message);
}

/** Returns what `schema` makes of `value`. Throws RangeError for the first fault, with `place` before its message. */
function parse<T>(schema: z.ZodMiniType<T>, value: unknown, place?: string): T {
  try {
    const result = schema.safeParse(value);
    return result.success ? result.data : fail(result.error.issues[0].message);
  } catch (error) {
    throw place && error instanceof RangeError ? new RangeError(`${place}: ${error.message}`) : error;
  }
}

/** `convert` may throw RangeError. */
const converted = <In, Out>(schema: z.ZodMiniType<In>, convert: (value: In) => Out): z.ZodMiniType<Out> =>
  z.pipe(schema, z.transform(convert));

// Lists and objects are parsed an entry at a time. That reports the first fault in the file's order and stops there,
// where zod would collect every fault of a huge file. It also keeps a host named __proto__, which z.record drops.
const TEXT = z.string('Give text, in double quotes');
const LIST = z.array(z.unknown(), 'Give a list, in [ ]');
const ENTRIES = converted(
  z.custom<object>(
    (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
    'Give an object, in { }',
  ),
  (object): [string, unknown][] => Object.entries(object),
);

/** An object whose members are all optional, and whose keys may be in any letter case. An unknown key is a fault. */
function objectOf<T>(shape: { readonly [Name in keyof T]-?: z.ZodMiniType<T[Name]> }): z.ZodMiniType<Partial<T>> {
  const names = Object.keys(shape) as (keyof T & string)[];
  return converted(ENTRIES, (entries) => {
    const members = entries.map(([key, value]) => {
      const name = findName(names, key) ?? fail(`${quote(key)} is unknown. There are ${names.join(', ')}`);
      return [name, parse(shape[name], value, name)];
    });
    return Object.fromEntries(members);
  });
}

/** A choice that is text may be in any letter case. */
const oneOf = <T extends z.core.util.Literal>(choices: readonly T[]): z.ZodMiniType<T> =>
  z.pipe(
    z.transform((value) => {
      const plain = typeof value === 'string' ? value.trim().toLowerCase() : value;
      return choices.find((choice) => choice === plain) ?? value;
    }),
    z.literal(choices, { error: ({ input }) => `${quote(input)} is not one of ${choices.join(', ')}` }),
  );

function unique<T>(all: T[], nameOf: (one: T) => string): T[] {
  const seen = new Set<string>();
  for (const name of all.map(nameOf)) {
    if (seen.has(name)) fail(`${quote(name)} is there twice`);
    seen.add(name);
  }
  return all;
}

const PREFERENCES = objectOf(
  Object.fromEntries(
    Object.entries(PREFERENCE_CHOICES).map(([name, choices]) => [name, oneOf<z.core.util.Literal>(choices)]),
  ),
) as z.ZodMiniType<Partial<Preferences>>;

const CHORD = converted(TEXT, parseChord);
const ACTION = z.nullable(converted(TEXT, (text) => findAction(text) ?? fail(`There is no action ${quote(text)}`)));
const BINDINGS = converted(ENTRIES, (entries) => {
  const bindings = entries.map(
    ([chord, action]) => [parse(CHORD, chord, quote(chord)), parse(ACTION, action, quote(chord))] as const,
  );
  return Object.fromEntries(unique(bindings, ([chord]) => chord));
});
const KEYMAP = objectOf<KeymapSettings>({ preset: oneOf(PRESET_NAMES), bindings: BINDINGS });

const FLAG = oneOf([false, true]);

const MACRO = objectOf<Macro>({
  name: converted(TEXT, parseMacroName),
  steps: converted(LIST, (lines) => lines.map((line) => parse(TEXT, line))),
  keypad: FLAG,
});
const STEPS = converted(z.array(TEXT), parseSteps);

function parseMacro(value: unknown, at: number): Macro {
  const { name = fail(`Number ${at + 1} has no name`), steps = [], keypad } = parse(MACRO, value, `number ${at + 1}`);
  parse(STEPS, steps, quote(name));
  return { name, steps, ...(keypad && { keypad }) };
}

const CODE_PAGE = converted(TEXT, (name) => String(codePageNumber(name)));

const COLOR = converted(TEXT, (text) =>
  /^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : fail(`${quote(text)} is not a color such as "#52e08a"`),
);
const NAME = converted(TEXT, (text) => parseName(text, 'A name'));

const PROFILE = objectOf<Profile>({
  name: NAME,
  host: NAME,
  model: converted(TEXT, (name) => (isPrinterModel(name) ? PRINTER_MODEL : findModel(name).name)),
  codePage: CODE_PAGE,
  luName: converted(TEXT, (name) => (LU_NAME.test(name) ? name : fail(LU_NAME_RULE))),
  color: oneOf(PROFILE_COLORS),
  macro: NAME,
  reconnect: FLAG,
  workspace: NAME,
});

/** `place` begins an error's message. Throws RangeError. */
export function parseProfile(value: unknown, place?: string): Profile {
  const { name, host, ...options } = parse(PROFILE, value, place);
  return name && host ? { name, host, ...options } : fail('A profile needs a name and a host');
}

const SETTINGS = objectOf<Settings>({
  preferences: PREFERENCES,
  keymap: converted(KEYMAP, (keymap) => ({ bindings: {}, ...keymap })),
  macros: converted(LIST, (macros) => unique(macros.map(parseMacro), ({ name }) => name)),
  codePages: converted(ENTRIES, (entries) =>
    Object.fromEntries(entries.map(([host, name]) => [host, parse(CODE_PAGE, name, quote(host))])),
  ),
  colors: objectOf<ColorMap>(
    Object.fromEntries(MAPPED_COLORS.map((name) => [name, COLOR])) as Record<keyof ColorMap, typeof COLOR>,
  ),
  profiles: converted(LIST, (all) =>
    unique(
      all.map((one, at) => parseProfile(one, `number ${at + 1}`)),
      ({ name }) => name,
    ),
  ),
});

/** Reads what `formatSettings` writes. Throws RangeError. */
export function parseSettings(text: string): Settings {
  if (text.length > MAX_SETTINGS_LENGTH) fail(`It is longer than ${MAX_SETTINGS_LENGTH} characters`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const at = /position (\d+)/.exec((error as Error).message)?.[1] ?? text.length;
    fail(text.trim() ? `It is not JSON, at line ${text.slice(0, Number(at)).split('\n').length}` : 'It is empty');
  }
  const { version, ...parts } = Object.fromEntries(parse(ENTRIES, json));
  if (typeof version === 'number' && version > SETTINGS_VERSION)
    fail(`It is version ${version}, from a newer release. This one reads version ${SETTINGS_VERSION}`);
  if (version !== SETTINGS_VERSION) fail(`It does not have "version": ${SETTINGS_VERSION}`);
  return parse(SETTINGS, parts);
}

/** Empty colors and profiles are left out, so that a release without them can still read the text. */
export function formatSettings({ colors = {}, profiles = [], ...parts }: Settings, indent?: number): string {
  const later = { ...(Object.keys(colors).length > 0 && { colors }), ...(profiles.length > 0 && { profiles }) };
  return JSON.stringify({ version: SETTINGS_VERSION, ...parts, ...later }, null, indent);
}

const byName = <T extends { readonly name: string }>(lower: readonly T[] = [], upper: readonly T[] = []): T[] => [
  ...new Map([...lower, ...upper].map((one) => [one.name, one])).values(),
];

/** Lays `upper` over `lower`: preferences and colors one by one, macros and profiles by name, and the keymap whole. */
export function overlaySettings(lower: Settings, upper: Settings): Settings {
  return {
    preferences: { ...lower.preferences, ...upper.preferences },
    keymap: upper.keymap ?? lower.keymap,
    macros: byName(lower.macros, upper.macros),
    codePages: { ...lower.codePages, ...upper.codePages },
    ...((lower.colors ?? upper.colors) && { colors: { ...lower.colors, ...upper.colors } }),
    ...((lower.profiles ?? upper.profiles) && { profiles: byName(lower.profiles, upper.profiles) }),
  };
}
