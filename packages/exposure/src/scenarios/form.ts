/**
 * A constant plus multiples of a few cells of a scenario. The log of every price that a scenario implies is one,
 * which is what lets one small kernel price every product under every model.
 */
export interface Form {
  readonly constant: number;
  readonly cells: readonly number[];
  readonly loadings: readonly number[];
}

const NONE: readonly number[] = [];

export const constantForm = (constant: number): Form => ({ constant, cells: NONE, loadings: NONE });

export const cellForm = (cell: number, loading = 1, constant = 0): Form => ({
  constant,
  cells: [cell],
  loadings: [loading],
});

export const shifted = ({ constant, cells, loadings }: Form, by: number): Form => ({
  constant: constant + by,
  cells,
  loadings,
});

/** `first` plus `weight` times `second`. */
export function plus(first: Form, second: Form, weight = 1): Form {
  if (second.cells.length === 0) return shifted(first, weight * second.constant);
  const [cells, loadings] = [[...first.cells], [...first.loadings]];
  for (const [i, cell] of second.cells.entries()) {
    const at = cells.indexOf(cell);
    if (at >= 0) loadings[at] += weight * second.loadings[i];
    else loadings[cells.push(cell) - 1] = weight * second.loadings[i];
  }
  return { constant: first.constant + weight * second.constant, cells, loadings };
}

export const minus = (first: Form, second: Form): Form => plus(first, second, -1);

export const scaled = (form: Form, weight: number): Form => plus(constantForm(0), form, weight);

export function valueIn(scenario: ArrayLike<number>, { constant, cells, loadings }: Form): number {
  let value = constant;
  for (let i = 0; i < cells.length; i++) value += loadings[i] * scenario[cells[i]];
  return value;
}
