import {
  checkedAt,
  derived,
  grouped,
  holidaysShape,
  type Located,
  readHolidays,
  readTable,
  type Setting,
  type StudyReader,
  tableSchema,
  tableShape,
  together,
} from '@tailgrid/tables';
import { z } from 'zod';
import { caseStudyFactors, DENSITIES, type Density, STRESS_YEAR } from '../case-study.ts';
import { MOST_LIST_BYTES, nmrfRequest, nmrfRequestSchema } from '../request.ts';
import { nmrfFields, riskWeightFields } from '../settings.ts';
import { FACTOR_TABLES, readFactors } from './factors.ts';

const riskWeightsShape = tableShape(riskWeightFields, { maturity: { tenor: true }, riskWeight: { rate: true } });
const caseStudy = z.strictObject({ density: z.enum(Object.keys(DENSITIES) as Density[]).default('realistic') });

const fields = nmrfFields.extend({
  ...z.strictObject(FACTOR_TABLES).partial().shape,
  holidays: tableSchema(holidaysShape).optional(),
  riskWeights: tableSchema(riskWeightsShape).optional(),
  caseStudy: caseStudy.optional(),
});

export const nmrfReader: StudyReader = { name: 'nmrf', fields, read };

function read(settings: Setting): Uint8Array {
  settings.parts(Object.keys(fields.shape));
  const given = settings.without('caseStudy', ...Object.keys(FACTOR_TABLES)).parts();
  const { holidays, riskWeights } = given;
  const { factors, ...tables } = together({
    factors: () => (settings.at('caseStudy').given ? readCaseStudy(settings) : { factors: readFactors(settings) }),
    holidays: () => (holidays ? derived(holidays, readHolidays(holidays), () => []) : settings.at('holidays')),
    riskWeights: () => (riskWeights ? readTable(riskWeights, riskWeightsShape) : settings.at('riskWeights')),
  });
  const request = nmrfRequest.encode(
    checkedAt(z.compile(nmrfRequestSchema), grouped(settings, { ...factors, ...given, ...tables })),
  );
  if (request.length > MOST_LIST_BYTES)
    throw settings.refusal(`the inputs come to ${request.length} bytes, and the limit is ${MOST_LIST_BYTES}`);
  return request;
}

/** The made-up desk, with its own stress year unless the run file chooses another period. */
function readCaseStudy(settings: Setting): Record<string, Located> {
  const setting = settings.at('caseStudy');
  const clash = Object.keys(FACTOR_TABLES).find((key) => settings.at(key).given);
  if (clash) throw settings.at(clash).refusal('cannot be given with caseStudy, which makes up its own');
  const { density } = checkedAt(caseStudy, setting);
  const seed = checkedAt(nmrfFields.shape.seed, settings.at('seed'));
  const madeUp = (value: unknown): Located => derived(setting, value, () => []);
  const factors = madeUp(caseStudyFactors(seed, density));
  return settings.at('stressSearch').given ? { factors } : { factors, stressPeriod: madeUp(STRESS_YEAR) };
}
