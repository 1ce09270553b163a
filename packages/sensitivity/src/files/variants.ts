import type { SweepVariant } from '@tailgrid/contracts';
import { type Study, studyNamed } from '@tailgrid/engine';
import {
  changedSettings,
  type ModelLoader,
  type Override,
  readName,
  readSettingsFile,
  readSubmission,
  type Setting,
  type StudyReader,
} from '@tailgrid/tables';
import { range } from '../columns.ts';
import type { SensitivityRequest } from '../request.ts';
import type { Design } from '../sweep/design.ts';
import { differences, partAt } from '../sweep/fields.ts';
import type { Sweep } from '../sweep/request.ts';
import { designFor, sweepOf } from '../sweep/runs.ts';
import { variantValuesAt, withPoint } from '../sweep/swept-study.ts';
import { type Change, readAssignments } from './sweep.ts';

const SPOT_CHECKS = 64;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
const MOST_VARIANTS = 5000;
const MOST_VARIANT_BYTES = 48 << 20;

interface Catalogue {
  readonly readers: readonly StudyReader[];
  readonly studies: readonly Study[];
  readonly withModel: ModelLoader;
}

/** The run file of the swept study. */
export class SweptRun {
  readonly study: Study;
  readonly sweep: Setting;
  readonly #settings: Setting;
  readonly #catalogue: Catalogue;

  constructor(sweep: Setting, catalogue: Catalogue) {
    const run = sweep.at('run');
    if (!run.given) throw run.refusal('is required: {file: NAME}, or the settings of a study');
    this.sweep = sweep;
    this.#settings = changedSettings(
      run.at('file').given ? readSettingsFile(run) : run,
      readAssignments(sweep.at('set')),
    );
    this.#catalogue = catalogue;
    this.study = studyNamed(catalogue.studies, readName(this.#settings.at('study'), catalogue.readers).name);
  }

  /** Its request after some changes, of which the more particular come last. Each file that it reads is recorded once. */
  async read(changes: readonly Override[]): Promise<Uint8Array> {
    const settings = changedSettings(
      this.#settings,
      changes.toSorted((a, b) => a.path.length - b.path.length),
    );
    const { study, request, inputs } = await readSubmission(
      settings,
      this.#catalogue.readers,
      this.#catalogue.withModel,
    );
    if (study !== this.study.name) throw this.sweep.at('inputs').refusal('cannot change the study');
    const known = this.sweep.reading.inputs;
    known.push(
      ...inputs.filter(
        (file) => !known.some(({ setting, sha256 }) => setting === file.setting && sha256 === file.sha256),
      ),
    );
    return request;
  }
}

/** A run file read at some points of a design, each once. */
class Readings {
  readonly run: SweptRun;
  readonly changes: readonly Change[];
  readonly #read = new Map<string, { readonly point: number[]; readonly request: Uint8Array }>();

  constructor(run: SweptRun, changes: readonly Change[]) {
    this.run = run;
    this.changes = changes;
  }

  get all(): { readonly point: number[]; readonly request: Uint8Array }[] {
    return [...this.#read.values()];
  }

  async at(point: number[]): Promise<Uint8Array> {
    const request =
      this.#read.get(point.join())?.request ??
      (await this.run.read(this.changes.flatMap((change, input) => change.at(point[input]))));
    this.#read.set(point.join(), { point, request });
    return request;
  }
}

/**
 * Every run must get the request that `--set` would give it, yet reading a run file for each would take as long as
 * running it. Most settings are simply copied into the request, so workers put those in; the run file is read once for
 * each combination of the others. The short cut must give the very bytes of every reading made, or it is not taken.
 */
export async function withVariants(
  request: SensitivityRequest,
  run: SweptRun,
  changes: readonly Change[],
): Promise<Sweep> {
  const [sweep, design] = [sweepOf(request), designFor({ request })];
  const readings = new Readings(run, changes);
  const extremes = extremesOf(design);
  const inputs: Sweep['inputs'] = [];
  for (const [i, input] of sweep.inputs.entries()) {
    if (input.cases.length > 0) await checkCasesDiffer(i, input.cases.length, design.pointAt(0), readings);
    inputs.push({ ...input, fields: input.cases.length > 0 ? [] : await fieldsOf(i, extremes[i], readings) });
    for (const point of extremes[i]) await readings.at(point);
  }
  if (inputs.some(({ fields }) => fields.length > 0))
    for (const run of spotChecksOf(design.runs)) await readings.at(design.pointAt(run));
  const short = await completed({ ...sweep, inputs }, design, readings);
  const whole = givesEveryReading(short, readings) ? short : await completed(sweep, design, readings);
  checkSharedParts(whole, run);
  return whole;
}

/** Every run of a small design, or else some that fall in step with no input of a grid. */
function spotChecksOf(runs: number): number[] {
  return runs <= SPOT_CHECKS
    ? range(runs)
    : range(SPOT_CHECKS).map((i) => Math.floor(((i * GOLDEN_SECTION) % 1) * runs));
}

/** For each input, the points at which it is lowest and highest. */
function extremesOf(design: Design): number[][][] {
  const first = design.pointAt(0);
  const extremes = first.map(() => [first, first]);
  for (let run = 1; run < design.runs; run++) {
    const point = design.pointAt(run);
    for (const [input, ends] of extremes.entries()) {
      if (point[input] < ends[0][input]) ends[0] = point;
      if (point[input] > ends[1][input]) ends[1] = point;
    }
  }
  return extremes;
}

/** Another input may replace all that the cases set, and they would then seem not to matter. */
async function checkCasesDiffer(input: number, cases: number, point: number[], readings: Readings): Promise<void> {
  const first = await readings.at(point);
  for (const place of range(cases)) {
    if (Buffer.compare(first, await readings.at(point.with(input, place))) !== 0) return;
  }
  throw readings.changes[input].setting.refusal(
    'changes nothing in the run: its cases are alike, or another input replaces what they set',
  );
}

/** Where the request holds an input's value as it was given; nowhere if the reader makes anything else of it. */
async function fieldsOf(input: number, [lowest, highest]: number[][], readings: Readings): Promise<string[]> {
  const values = [lowest[input], highest[input]];
  const { setting } = readings.changes[input];
  if (values[0] === values[1]) throw setting.refusal(`is ${values[0]} at every point; use more points`);
  const requests: unknown[] = [];
  for (const value of values)
    requests.push(readings.run.study.request.decode(await readings.at(lowest.with(input, value))));
  const fields = [...differences(requests[0], requests[1])];
  if (fields.length === 0) throw setting.refusal(`changes nothing in the run, from ${values[0]} to ${values[1]}`);
  const isCopy = (field: string): boolean => requests.every((one, i) => partAt(one, field.split('.')) === values[i]);
  return fields.every(isCopy) ? fields : [];
}

async function completed(sweep: Sweep, design: Design, readings: Readings): Promise<Sweep> {
  const points = new Map<string, number[]>();
  const most = Math.min(MOST_VARIANTS, Math.floor(MOST_VARIANT_BYTES / (await readings.at(design.pointAt(0))).length));
  for (const run of range(design.runs)) {
    const point = design.pointAt(run);
    const key = variantValuesAt(sweep, point).join();
    if (!points.has(key)) points.set(key, point);
    if (points.size <= most) continue;
    const names = sweep.inputs.filter(({ fields }) => fields.length === 0).map(({ name }) => name);
    const why = `the run file must be read again for each combination of ${names.join(', ')}`;
    throw readings.run.sweep
      .at('inputs')
      .refusal(`${why}, and there are over ${most}, the limit; give them a few values each`);
  }
  const variants: SweepVariant[] = [];
  for (const point of points.values())
    variants.push({ values: variantValuesAt(sweep, point), request: await readings.at(point) });
  return { ...sweep, variants };
}

function givesEveryReading(sweep: Sweep, { all, run: { study } }: Readings): boolean {
  const variants = new Map(sweep.variants.map(({ values, request }) => [values.join(), request]));
  const fields = sweep.inputs.flatMap((input) => input.fields);
  if (new Set(fields).size < fields.length) return false;
  return all.every(({ point, request }) => {
    const variant = variants.get(variantValuesAt(sweep, point).join());
    if (!variant || fields.length === 0) return true;
    const base = study.request.decode(variant);
    if (fields.some((field) => typeof partAt(base, field.split('.')) !== 'number')) return false;
    return [...differences(withPoint(base, sweep, point), study.request.decode(request))].length === 0;
  });
}

/** The seed, which replicates raise, and the user's model, of which a run has one. */
function checkSharedParts({ variants, replicates }: Sweep, { study, sweep }: SweptRun): void {
  const requests = variants.map(({ request }) => study.request.decode(request));
  if (new Set(requests.map((request) => JSON.stringify(study.modelNeeded?.(request)))).size > 1)
    throw sweep.at('inputs').refusal("cannot change the user's model, only its parameters");
  if (replicates > 1 && requests.some((request) => typeof partAt(request, ['seed']) !== 'number'))
    throw sweep.at('replicates').refusal(`needs a seed, and the ${study.name} study has none`);
}
