import { dirname } from 'node:path';
import { badFile, readBytes, shownPath } from '../formats/bytes.ts';
import { decodeText } from '../formats/text.ts';
import { LIMITS } from '../limits.ts';
import { isGroup } from '../schemas.ts';
import { type Override, overridden, parseOverride } from './overrides.ts';
import { type Reading, Setting } from './setting.ts';
import { parseYaml, type Written } from './yaml.ts';

/** The settings of a YAML or JSON file, after each `path=value` of `set`. */
export function openRunFile(file: string, set: readonly string[] = []): Setting {
  const written = parseSettings(file, readBytes(file, LIMITS.runFileBytes));
  if (!isGroup(written.value)) throw badFile(file, 'must hold settings, such as "study: capital"');
  return rootSetting({ file: shownPath(file), folder: dirname(file), written }, set);
}

/** The settings in the YAML or JSON file that a group's `file` names. */
export function readSettingsFile(setting: Setting): Setting {
  setting.parts(['file']);
  const { file, bytes } = setting.readFile(LIMITS.runFileBytes);
  const written = parseSettings(file, bytes);
  if (!isGroup(written.value)) throw badFile(file, 'must hold a group of settings');
  const origin = { file: shownPath(file), folder: dirname(file), written, overrides: [] };
  return new Setting({ ...setting.reading, ...origin }, written.value);
}

/** A group of settings after further overrides, whose paths start at the group. It lists the files that it reads apart. */
export function changedSettings({ reading, value, path }: Setting, changes: readonly Override[]): Setting {
  const overrides = changes.map((change) => ({ ...change, path: [...path, ...change.path] }));
  const changed = overrides.reduce((settings, override) => overridden(settings, override, path.length), value);
  return new Setting({ ...reading, overrides: [...reading.overrides, ...overrides], inputs: [] }, changed, path);
}

function parseSettings(file: string, bytes: Buffer): Written {
  const { text } = decodeText(file, bytes);
  // Text pasted from a page or a mail has no-break spaces, which YAML takes for letters.
  return parseYaml(
    file,
    text.replace(/^[ \u00a0]+|(?<=:)\u00a0/gm, (gap) => ' '.repeat(gap.length)),
  );
}

/** Settings given as an object, whose paths are relative to `folder`. */
export function openSettings(settings: unknown, folder = '.', set: readonly string[] = []): Setting {
  return rootSetting({ folder, written: { value: settings } }, set);
}

function rootSetting(origin: Pick<Reading, 'file' | 'folder' | 'written'>, set: readonly string[]): Setting {
  const overrides = set.map((text) => parseOverride(text));
  const value = overrides.reduce((settings, override) => overridden(settings, override), origin.written.value);
  return new Setting({ ...origin, overrides, inputs: [], warnings: new Set() }, value);
}
