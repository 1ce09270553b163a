import { InvalidInput } from '@tailgrid/contracts';
import {
  checkedAt,
  derived,
  grouped,
  type Located,
  problemAt,
  readTable,
  type Setting,
  type StudyReader,
  type TableShape,
  TableSource,
  tableFields,
  tableSchema,
  together,
} from '@tailgrid/tables';
import { irbRequest, workoutSchema } from '../request.ts';
import { attributionFields, conversionFields, irbFields, workoutFields } from '../settings.ts';
import { type Calculators, type Estimates, estimatesOf } from './estimates.ts';
import { lossFileFields, readLosses } from './losses.ts';
import { gradeReader, pdScaleFileFields, readPdScale } from './pd-scale.ts';
import { fieldsOf, readPortfolio } from './portfolio.ts';
import { cashFlowsShape, facilitiesShape, firmsShape, loansShape, poolsShape, recoveriesShape } from './shapes.ts';

const loans = tableSchema(loansShape);
const cashFlows = tableSchema(cashFlowsShape).optional();
const attributionFileFields = attributionFields.extend({ opening: loans, cashFlows });

const fields = irbFields.extend({
  portfolio: loans.optional(),
  cashFlows,
  attribution: attributionFileFields.optional(),
  losses: lossFileFields.optional(),
  pdScale: pdScaleFileFields.optional(),
  workouts: workoutFields.extend({ recoveries: tableSchema(recoveriesShape) }).optional(),
  conversionFactors: conversionFields.extend({ history: tableSchema(facilitiesShape) }).optional(),
  firms: tableSchema(firmsShape).optional(),
  pools: tableSchema(poolsShape).optional(),
});

export const irbReader: StudyReader = { name: 'irb', fields, read };

function read(settings: Setting): Uint8Array {
  const { cashFlows, ...given } = settings.parts(Object.keys(fields.shape));
  const { portfolio, attribution, losses, firms, pools } = given;
  if (cashFlows && !portfolio) throw cashFlows.refusal('needs a portfolio');
  const source = portfolio && new TableSource(portfolio, tableFields);
  const calculators = readCalculators(settings, source);
  const estimates = estimatesOf(calculators, gradeReader(settings.at('pdScale')));
  const tables = together({
    portfolio: () => source && readPortfolio(source, settings.at('cashFlows'), estimates),
    attribution: () => attribution && readAttribution(attribution, estimates),
    losses: () => losses && readLosses(losses),
    firms: () => firms && readTable(firms, firmsShape),
    pools: () => pools && readTable(pools, poolsShape),
  });
  if (source && fieldsOf(source).includes('outcome') && !settings.at('pdScale').at('outcomes').given)
    portfolio.warn('the column outcome is read only with pdScale.outcomes; a loan in default has a pd of 1');
  const checked = Object.entries(calculators).map(([key, value]) => [key, derived(settings.at(key), value)]);
  const parts = {
    ...given,
    ...Object.fromEntries([...Object.entries(tables).filter(([, table]) => table), ...checked]),
  };
  return encoded(grouped(settings, parts));
}

/** Decoding tries the rules on every loan, and the run then finds that work done. */
function encoded(source: Located): Uint8Array {
  const bytes = irbRequest.encode(checkedAt(irbFields, source));
  try {
    irbRequest.decode(bytes);
    return bytes;
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    throw new InvalidInput(error.problems.map(({ path = [], message }) => problemAt(source, path, message)));
  }
}

/** They come first, since loans take their estimates. */
function readCalculators(settings: Setting, portfolio: TableSource | undefined): Calculators {
  const { pdScale, workouts, conversionFactors: factors } = settings.parts();
  return together({
    pdScale: () => pdScale && readPdScale(pdScale, portfolio),
    workouts: () => workouts && checkedAt(workoutSchema, withTable(workouts, 'recoveries', recoveriesShape)),
    conversionFactors: () => factors && checkedAt(conversionFields, withTable(factors, 'history', facilitiesShape)),
  });
}

function withTable(setting: Setting, key: string, shape: TableShape<unknown>): Located {
  return grouped(setting, { ...setting.parts(), [key]: readTable(setting.at(key), shape) });
}

function readAttribution(setting: Setting, estimates: Estimates): Located {
  const { cashFlows: _, ...given } = setting.parts(Object.keys(attributionFileFields.shape));
  const source = new TableSource(setting.at('opening'), tableFields);
  return grouped(setting, { ...given, opening: readPortfolio(source, setting.at('cashFlows'), estimates) });
}
