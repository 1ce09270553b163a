import { checkedAt, grouped, type Setting, type StudyReader } from '@tailgrid/tables';
import { regimesRequest, regimesRequestSchema } from '../request.ts';
import { regimesFields } from '../settings.ts';
import { historyFields, readHistory } from './history.ts';
import { modelFields, readModel } from './model.ts';

const fields = regimesFields.extend({ history: historyFields.optional(), model: modelFields.optional() });

function read(settings: Setting): Uint8Array {
  const given = settings.parts(Object.keys(fields.shape));
  const market = checkedAt(fields.shape.market, settings.at('market'));
  const seed = checkedAt(fields.shape.seed, settings.at('seed'));
  const model = given.model && readModel(given.model);
  // The request's own check names a model of another market, which the history's faults would hide.
  const history =
    given.history &&
    (model?.value.market ?? market) === market &&
    readHistory(given.history, market, seed, model?.value.grid);
  const reach = settings.at('training').at('reach');
  if (reach.given && settings.at('training').at('blended').value === 0)
    throw reach.refusal('has no effect when blended is 0; take it out');
  const { history: _, ...others } = given;
  const request = grouped(settings, { ...others, ...(model && { model }), ...(history && { history }) });
  return regimesRequest.encode(checkedAt(regimesRequestSchema, request));
}

export const regimesReader: StudyReader = { name: 'regimes', fields, read };
