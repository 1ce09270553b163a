import { z } from 'zod';
import { grouped, type Located, problemAt, refuseAny } from '../located.ts';
import { unwrapped } from '../schemas.ts';
import { listed, quoted, suggestion } from '../words.ts';
import type { Setting } from './setting.ts';

/** For the choices whose options in a run file are not simply those of the request, such as a model with tables. */
export interface ChoiceReader {
  readonly fields: z.ZodObject;
  read(options: Setting): Located;
}

type Readers = Readonly<Record<string, ChoiceReader | undefined>>;

interface Choice extends ChoiceReader {
  /** In a run file: `curve-fitting`. */
  readonly name: string;
  /** In a request: `curveFitting`. */
  readonly key: string;
}

function choicesOf(oneOf: z.ZodObject, readers: Readers): Choice[] {
  return Object.entries(oneOf.shape).map(([key, schema]) => ({
    key,
    name: key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
    ...(readers[key] ?? { fields: unwrapped(schema) as z.ZodObject, read: (options) => options }),
  }));
}

/** What a run file writes for a request's oneof: `{name, ...options}`, or with another `tag` than `name`. */
export function choiceSchema(oneOf: z.ZodObject, readers: Readers = {}, tag = 'name'): z.ZodType {
  const each = ({ name, fields }: Choice): z.ZodType => z.strictObject({ [tag]: z.literal(name), ...fields.shape });
  return z.union(choicesOf(oneOf, readers).map(each));
}

/** Turns `{name: curve-fitting, ...options}` into the request's `{curveFitting: options}`. */
export function readChoice(setting: Setting, oneOf: z.ZodObject, readers: Readers = {}, tag = 'name'): Located {
  const choices = choicesOf(oneOf, readers);
  const chosen = readName(setting.at(tag), choices);
  return grouped(setting, { [chosen.key]: chosen.read(optionsOf(setting, tag, chosen, choices)) });
}

/** The one of `choices` that a setting names. */
export function readName<Named extends { readonly name: string }>(setting: Setting, choices: readonly Named[]): Named {
  const chosen = choices.find(({ name }) => name === setting.value);
  if (chosen) return chosen;
  const names = choices.map(({ name }) => name);
  if (typeof setting.value !== 'string') throw setting.refusal(`is required, and must name one of ${listed(names)}`);
  throw setting.refusal(`${quoted(setting.value)} is unknown; ${suggestion(setting.value, names)}`);
}

function optionsOf(setting: Setting, tag: string, chosen: Choice, choices: readonly Choice[]): Setting {
  const options = withoutFormerOptions(setting, tag, chosen.name).without(tag);
  const takes = ({ fields }: Choice, key: string): boolean => Object.hasOwn(fields.shape, key);
  const misplaced = Object.keys(options.parts()).flatMap((key) => {
    const owners = takes(chosen, key) ? [] : choices.filter((choice) => takes(choice, key)).map(({ name }) => name);
    const known = listed(Object.keys(chosen.fields.shape));
    const message = `is an option of ${listed(owners)}, not of ${chosen.name}, which takes ${known}`;
    return owners.length > 0 ? [problemAt(options, [key], message)] : [];
  });
  refuseAny(misplaced);
  return options;
}

/** When `--set` changes the name, the options that the file gave were meant for another choice. */
function withoutFormerOptions(setting: Setting, tag: string, name: string): Setting {
  const { written } = setting.at(tag);
  if (typeof written !== 'string' || written === name) return setting;
  const former = Object.keys(setting.parts()).filter((key) => !setting.at(key).overridden);
  if (former.length > 0) {
    setting.warn(`--set chose ${name}, so the options written for ${quoted(written)} are left out: ${listed(former)}`);
  }
  return setting.without(...former);
}
