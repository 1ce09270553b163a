import { type DataTable, dataTable } from '@tailgrid/report';
import { columnNamed, range } from '../columns.ts';
import { movesOf, placedPoints } from './centred.ts';
import { cellOf, type Shown } from './shown.ts';

export function tablesOf(result: Shown): DataTable[] {
  const responses = result.responses.map((point) => ({
    ...point,
    at: cellOf(columnNamed(result.inputColumns, point.input), point.at),
  }));
  const terms = result.regressions.flatMap(({ output, terms }) => terms.map((term) => ({ output, ...term })));
  const centred = placedPoints(result);
  return [
    dataTable(
      'indices',
      ['input', 'method', 'value', 'low', 'high', 'output', 'rank', 'rho', 'threshold'],
      result.indices,
    ),
    dataTable('interactions', ['output', 'input', 'other', 'value', 'low', 'high'], result.interactions),
    dataTable('local', ['output', 'input', 'method', 'from', 'to', 'value'], result.local),
    dataTable('responses', ['output', 'input', 'at', 'count', 'mean', 'standardError'], responses),
    dataTable('regression', ['output', 'term', 'coefficient', 'standardError'], terms),
    dataTable(
      'centred',
      ['output', 'within', 'at', 'reference', 'change', 'changeStandardError', 'relativeChange'],
      centred,
    ),
    dataTable(
      'from-to',
      ['output', 'from', 'to', 'relativeChange'],
      result.outputs.flatMap(({ output }) => movesOf(centred, output)),
    ),
    densityTable(result),
    pointsTable(result),
  ];
}

function densityTable({ copulas }: Shown): DataTable {
  const cells = copulas.flatMap(({ output, input, density }) => {
    const side = Math.sqrt(density.length);
    return density.map((value, cell) => ({
      output,
      input,
      inputQuantile: (Math.floor(cell / side) + 0.5) / side,
      outputQuantile: ((cell % side) + 0.5) / side,
      density: value,
    }));
  });
  return dataTable('copula-density', ['output', 'input', 'inputQuantile', 'outputQuantile', 'density'], cells);
}

/** A user's own table is not written back. */
function pointsTable({ request, inputColumns, outputColumns, standardErrors, points }: Shown): DataTable {
  const errors = standardErrors.map((column) => ({ ...column, name: `${column.name}StandardError` }));
  const columns = [...inputColumns, ...outputColumns, ...errors];
  return {
    name: 'points',
    columns: columns.map(({ name }) => ({ heading: name })),
    rows: range(request.sweep ? points : 0).map((row) => columns.map((column) => cellOf(column, column.values[row]))),
  };
}
