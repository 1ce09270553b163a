import { SourceMap, type SourceMapping } from 'node:module';
import { inspect } from 'node:util';
import { compileFunction } from 'node:vm';
import type { ModelScript } from './model.ts';

export const MODEL_API = 'tailgrid/model';

const FILENAME = 'tailgrid-user-model';
const OWN_FRAME = new RegExp(`${FILENAME}:(\\d+):(\\d+)`);

function refusal(what: string, why: string): () => never {
  return () => {
    throw new Error(`a model may not use ${what}, since ${why}`);
  };
}

const unrepeatable = (what: string): (() => never) => refusal(what, 'its figures could not be repeated');
const deferred = (what: string): (() => never) => refusal(what, 'it must answer at once');

/** They catch a slip in a branch that no probe reaches. They are no sandbox: a model has the rights of its process. */
const GLOBALS = {
  Math: Object.create(null, {
    ...Object.getOwnPropertyDescriptors(Math),
    random: { value: unrepeatable('Math.random') },
  }),
  Date: new Proxy(Date, {
    apply: unrepeatable('the clock'),
    construct: (...call) => (call[1].length === 0 ? unrepeatable('the clock')() : Reflect.construct(...call)),
    get: (date, key) => (key === 'now' ? unrepeatable('the clock') : Reflect.get(date, key)),
  }),
  performance: { now: unrepeatable('the clock') },
  fetch: deferred('fetch'),
  setTimeout: deferred('setTimeout'),
  setInterval: deferred('setInterval'),
  setImmediate: deferred('setImmediate'),
};

/** Returns its exports. */
export function runScript({ code }: ModelScript, api: object): Record<string, unknown> {
  const module = { exports: {} };
  const require = (name: string): object =>
    name === MODEL_API
      ? api
      : refusal(name, 'its hash would not cover what that gives; import data as JSON, or pass it as a parameter')();
  const scope = { module, exports: module.exports, require, ...GLOBALS };
  compileFunction(code, Object.keys(scope), { filename: FILENAME })(...Object.values(scope));
  return module.exports;
}

/** Such as "RangeError: no such age (model.ts:12)". */
export function thrownText(thrown: unknown, { sourceMap }: ModelScript): string {
  if (!(thrown instanceof Error)) return inspect(thrown);
  const [, line, column] = OWN_FRAME.exec(String(thrown.stack)) ?? [];
  const entry: Partial<SourceMapping> = line
    ? new SourceMap(JSON.parse(sourceMap)).findEntry(Number(line) - 1, Number(column) - 1)
    : {};
  const place = entry.originalLine === undefined ? '' : ` (${entry.originalSource}:${entry.originalLine + 1})`;
  return `${thrown.name}: ${thrown.message}${place}`;
}
