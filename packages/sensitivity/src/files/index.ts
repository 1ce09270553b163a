import type { Study } from '@tailgrid/engine';
import {
  checkedAt,
  derived,
  grouped,
  type ModelLoader,
  problemAt,
  refuseAny,
  type Setting,
  type StudyReader,
} from '@tailgrid/tables';
import { centringFault } from '../centring.ts';
import { INFORMATION_METHODS, type SensitivityRequest, sensitivityFields, sensitivityRules } from '../request.ts';
import { sensitivityRequest } from '../study.ts';
import { columnsOf } from '../sweep/design.ts';
import { designFor, sweepOf } from '../sweep/runs.ts';
import { dataFields, readData } from './data.ts';
import { withKeptModels } from './kept-models.ts';
import { outputField, readOutputs } from './outputs.ts';
import { readSweep, sweepFileFields } from './sweep.ts';
import { SweptRun, withVariants } from './variants.ts';

const fields = sensitivityFields.extend({ ...dataFields, sweep: sweepFileFields.optional(), output: outputField });

/** `readers` and `studies` are those of the studies that can be swept. */
export function sensitivityReader(readers: readonly StudyReader[], studies: readonly Study[]): StudyReader {
  const ofSweep = async (settings: Setting, withModel: ModelLoader): Promise<SensitivityRequest> => {
    const forData = ['inputs', 'categories'].filter((key) => settings.at(key).given);
    refuseAny(forData.map((key) => problemAt(settings, [key], 'goes with data; a sweep has sweep.inputs')));
    const run = new SweptRun(settings.at('sweep'), { readers, studies, withModel });
    const { sweep, changes } = readSweep(settings.at('sweep'), run.study.name, readOutputs(settings.at('output')));
    const request = checkedAt(sensitivityRules, grouped(settings, { ...commonTo(settings), sweep }));
    checkCentre(request, settings);
    warnOfIdleSeed(request, settings.at('seed'));
    const whole = derived(sweep, await withVariants(request, run, changes));
    return checkedAt(sensitivityRules, grouped(settings, { ...commonTo(settings), sweep: whole }));
  };
  return {
    name: 'sensitivity',
    fields,
    async read(settings, withModel) {
      const { data, sweep } = settings.parts(Object.keys(fields.shape));
      if (!data === !sweep) throw settings.refusal('needs either data, a table, or sweep, a study to run');
      return sensitivityRequest.encode(
        data ? ofData(settings) : await withKeptModels(withModel, (withKept) => ofSweep(settings, withKept)),
      );
    },
  };
}

function commonTo(settings: Setting): Record<string, Setting> {
  return settings.without('data', 'sweep', 'output', 'inputs', 'categories').parts();
}

function ofData(settings: Setting): SensitivityRequest {
  const given = grouped(settings, { ...commonTo(settings), data: readData(settings) });
  const request = checkedAt(sensitivityRules, given);
  checkCentre(request, settings);
  return request;
}

/** Of a grid, only the measures of information draw anything. */
function warnOfIdleSeed({ sweep, methods }: SensitivityRequest, seed: Setting): void {
  if (seed.given && sweep?.design.grid && !INFORMATION_METHODS.some((method) => methods.includes(method)))
    seed.warn('has no effect on this grid; for other random numbers in its runs, put seed=N in sweep.set');
}

/** Before a sweep has spent any time. */
function checkCentre(request: SensitivityRequest, settings: Setting): void {
  if (!request.centre) return;
  const fault = centringFault(
    request.centre,
    request.data?.inputs ?? columnsOf(sweepOf(request), designFor({ request })),
  );
  if (fault) throw settings.at('centre').refusal(fault);
}
