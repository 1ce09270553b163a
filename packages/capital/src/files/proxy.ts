import { describePath } from '@tailgrid/contracts';
import { badFile, checkedAt, listed, plainName, printable, quoted, type Setting, suggestion } from '@tailgrid/tables';
import { z } from 'zod';
import type { Scenarios } from '../proxy/apply.ts';
import { leastRows, MOST_KRIGING_ROWS, PROXY_KINDS, type ProxyKind, type ValuedScenarios } from '../proxy/fit.ts';
import { distinctRows } from '../proxy/leaks.ts';
import { MOST_FACTORS, PROXY_FORMAT, type SavedProxy, savedProxySchema } from '../proxy/saved.ts';
import { matchRows, ScenarioTable } from './scenario-table.ts';

const MOST_ROWS = 100_000;
const MOST_PROXY_BYTES = 32 * 1024 * 1024;
const OWN_FUNDS_HEADERS = ['ownfunds', 'ownfunds1', 'fondspropres', 'fp', 'fp1'];

export interface FitInputs {
  readonly table: ValuedScenarios;
  readonly test?: ValuedScenarios;
  readonly kind?: ProxyKind;
}

export function readFitInputs(settings: Setting): FitInputs {
  settings.parts(['factors', 'ownFunds', 'column', 'kind', 'test']);
  const kind = checkedAt(z.enum(PROXY_KINDS).optional(), settings.at('kind'));
  const column = settings.at('column');
  const table = readValued(settings, column);
  const { length } = table.points;
  const [least, most] = [leastRows(table.factors.length), kind === 'kriging' ? MOST_KRIGING_ROWS : MOST_ROWS];
  if (length < least || length > most) {
    throw settings.at('factors').refusal(`has ${length} rows, and this fit takes from ${least} to ${most}`);
  }
  const distinct = distinctRows(table);
  if (distinct < least) {
    throw settings.at('factors').refusal(`has only ${distinct} rows that differ, and this fit needs at least ${least}`);
  }
  const test = settings.at('test');
  if (!test.given) return { table, kind };
  test.parts(['factors', 'ownFunds']);
  return { table, kind, test: readValued(test, column, table.factors) };
}

/** One table, or two that are joined by their first columns. Unless `wanted` names the factors, every column is one. */
function readValued(settings: Setting, column: Setting, wanted?: readonly string[]): ValuedScenarios {
  const joined = settings.at('ownFunds').given;
  const named = checkedAt(z.string().optional(), column);
  const numbers = [...(wanted ?? []), ...(named === undefined ? OWN_FUNDS_HEADERS : [named])];
  const source = new ScenarioTable(settings.at('factors'), { named: joined, numbers });
  const results = joined ? new ScenarioTable(settings.at('ownFunds'), { named: true }) : source;
  const header = ownFundsHeader(results, named);
  const factors = wanted ?? source.headers.filter((one) => plainName(one) !== plainName(header));
  if (factors.length === 0 || factors.length > MOST_FACTORS) {
    throw source.refusal(`has ${factors.length} columns of risk factors, and a proxy takes from 1 to ${MOST_FACTORS}`);
  }
  if (!joined) {
    const { ids, values } = source.read([...factors, header]);
    return {
      factors,
      ids,
      points: values.map((row) => row.slice(0, -1)),
      ownFunds: values.map((row) => row[factors.length]),
    };
  }
  const [inputs, outputs] = [source.read(factors), results.read([header])];
  const ownFunds = matchRows(inputs, outputs).map((row) => outputs.values[row][0]);
  return { factors, ids: inputs.ids, points: inputs.values, ownFunds };
}

function ownFundsHeader(table: ScenarioTable, named: string | undefined): string {
  const { headers } = table;
  const wanted = named === undefined ? OWN_FUNDS_HEADERS : [plainName(named)];
  const found = headers.filter((header) => wanted.includes(plainName(header)));
  if (found.length === 1) return found[0];
  if (named === undefined && headers.length === 1) return headers[0];
  if (named !== undefined && found.length === 0) {
    throw table.refusal(`has no column ${quoted(named)}; ${suggestion(named, headers)}`);
  }
  throw table.refusal(
    `does not show which of ${listed(headers)} holds own funds; head it ownFunds, or name it with --column`,
  );
}

/** A table that has each of a proxy's factors. */
export function readScenarios(setting: Setting, proxy: SavedProxy): Scenarios {
  const factors = proxy.factors.map(({ name }) => name);
  const source = new ScenarioTable(setting, { numbers: factors });
  if (source.hasPercentages && proxy.units === 'standardDeviations') {
    setting.warn('has percentages, but this proxy takes each factor in standard deviations');
  }
  const { ids, values } = source.read(factors);
  return { factors, ids, points: values };
}

/** From a group's `file`. */
export function readSavedProxy(setting: Setting): SavedProxy {
  const { file, bytes } = setting.readFile(MOST_PROXY_BYTES);
  try {
    return checkedProxy(JSON.parse(new TextDecoder().decode(bytes)), file);
  } catch (error) {
    throw error instanceof SyntaxError ? badFile(file, 'is not JSON, so it is not a saved proxy') : error;
  }
}

export function checkedProxy(value: unknown, file = 'the proxy'): SavedProxy {
  const { format, formatVersion } = Object(value);
  if (format !== PROXY_FORMAT.format)
    throw badFile(file, 'is not a saved proxy; give the proxy.json of a run or a fit');
  if (formatVersion > PROXY_FORMAT.formatVersion) throw badFile(file, 'needs a later Tailgrid');
  return checkedAt(savedProxySchema, {
    value,
    placeOf: (path) => ({ file: printable(file, 1000), field: printable(describePath(path)) }),
  });
}
