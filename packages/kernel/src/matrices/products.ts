// Matrix products in tiles that stay in the registers. Every address and pitch is in bytes.
import { type Code, type FloatVector, I32, i32, local, type Routine, V128, v128, whileLoop } from '../wasm/encoding.ts';

const VECTOR_BYTES = 16;
const TILE_ROWS = 4;
const TILE_COLUMNS = 2;

/** The rows of a signal are read in strips of this many bytes. */
export const STRIP_BYTES = TILE_COLUMNS * VECTOR_BYTES;

const { get, set } = local;
const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const plus = (...terms: Code[]): Code => terms.map((term, index) => (index === 0 ? term : [term, i32.add]));
const times = (a: Code, b: Code): Code => [a, b, i32.mul];
const advance = (counter: number, step: Code): Code => [plus(get(counter), step), set(counter)];

/** Counts from 0 to `end` in tiles of each size in turn, for as long as one fits. */
function inTiles(counter: number, end: number, sizes: readonly number[], tile: (size: number) => Code): Code {
  const loops = sizes.map((size) =>
    whileLoop(
      [plus(get(counter), i32.constant(size - 1)), get(end), i32.lessThan],
      [tile(size), advance(counter, i32.constant(size))],
    ),
  );
  return [i32.constant(0), set(counter), loops];
}

/** The vectors of a tile, as locals from `first` on: its sums, one operand for each column, and the row's operand. */
function tileLocals(first: number, float: FloatVector) {
  const sumAt = (row: number, column: number): number => first + row * TILE_COLUMNS + column;
  const operandAt = (column: number): number => sumAt(TILE_ROWS, column);
  const factor = operandAt(TILE_COLUMNS);
  const addProducts = (row: number, columns: number, value: Code): Code => [
    [value, set(factor)],
    upTo(columns).map((column) => [
      [get(sumAt(row, column)), get(factor), get(operandAt(column)), float.mul, float.add],
      set(sumAt(row, column)),
    ]),
  ];
  return { sumAt, operandAt, addProducts, types: new Array(factor + 1 - first).fill(V128) };
}

/** out[r][lane] += Σ weights[r][k] in[k][lane], in the order of k. The weights' two steps allow their transpose. */
export function addWeighted(float: FloatVector): Routine {
  const [OUT, WEIGHTS, ROW_STEP, INNER_STEP, IN, ROWS, INNER, SPAN, PITCH, STRIP, ROW, WEIGHT, SOURCE, END] = upTo(14);
  const { sumAt, operandAt, addProducts, types } = tileLocals(END + 1, float);
  const outAt = (row: number): Code => plus(get(OUT), get(STRIP), times(plus(get(ROW), i32.constant(row)), get(PITCH)));

  const tile = (height: number): Code => {
    const eachSum = (code: (row: number, column: number) => Code): Code =>
      upTo(height).map((row) => upTo(TILE_COLUMNS).map((column) => code(row, column)));
    const step = [
      upTo(TILE_COLUMNS).map((column) => [get(SOURCE), v128.load(column * VECTOR_BYTES), set(operandAt(column))]),
      upTo(height).map((row) =>
        addProducts(row, TILE_COLUMNS, [plus(get(WEIGHT), times(get(ROW_STEP), i32.constant(row))), float.loadSplat]),
      ),
      advance(WEIGHT, get(INNER_STEP)),
      advance(SOURCE, get(PITCH)),
    ];
    return [
      eachSum((row, column) => [outAt(row), v128.load(column * VECTOR_BYTES), set(sumAt(row, column))]),
      [plus(get(WEIGHTS), times(get(ROW), get(ROW_STEP))), set(WEIGHT)],
      [plus(get(IN), get(STRIP)), set(SOURCE)],
      whileLoop([get(SOURCE), get(END), i32.lessThan], step),
      eachSum((row, column) => [outAt(row), get(sumAt(row, column)), v128.store(column * VECTOR_BYTES)]),
    ];
  };

  const body = [
    [plus(get(IN), times(get(INNER), get(PITCH))), set(END)],
    inTiles(STRIP, SPAN, [STRIP_BYTES], () => inTiles(ROW, ROWS, [TILE_ROWS, 1], tile)),
  ];
  return { parameters: STRIP, localTypes: [...new Array(END + 1 - STRIP).fill(I32), ...types], body };
}

/** out[r][c] += Σ left[r][lane] right[c][lane]. Each lane of a vector keeps its own sum, and those are added last. */
export function addInnerProducts(float: FloatVector): Routine {
  const [OUT, LEFT, RIGHT, ROWS, COLUMNS, SPAN, PITCH, ROW, COLUMN, AT, CELL] = upTo(11);
  const { sumAt, operandAt, addProducts, types } = tileLocals(CELL + 1, float);
  const load = (matrix: number, counter: number, offset: number): Code => [
    plus(get(matrix), times(plus(get(counter), i32.constant(offset)), get(PITCH)), get(AT)),
    v128.load(0),
  ];

  const addToCell = (row: number, column: number): Code => {
    const index = plus(times(plus(get(ROW), i32.constant(row)), get(COLUMNS)), get(COLUMN), i32.constant(column));
    return [
      [plus(get(OUT), times(index, i32.constant(float.bytes))), set(CELL)],
      [get(CELL), get(CELL), float.scalar.load],
      upTo(float.lanes).map((lane) => [get(sumAt(row, column)), float.extract(lane), float.scalar.add]),
      float.scalar.store,
    ];
  };
  const tile = (height: number, width: number): Code => [
    upTo(height).map((row) => upTo(width).map((column) => [float.splat(0), set(sumAt(row, column))])),
    inTiles(AT, SPAN, [VECTOR_BYTES], () => [
      upTo(width).map((column) => [load(RIGHT, COLUMN, column), set(operandAt(column))]),
      upTo(height).map((row) => addProducts(row, width, load(LEFT, ROW, row))),
    ]),
    upTo(height).map((row) => upTo(width).map((column) => addToCell(row, column))),
  ];

  const body = inTiles(ROW, ROWS, [TILE_ROWS, 1], (height) =>
    inTiles(COLUMN, COLUMNS, [TILE_COLUMNS, 1], (width) => tile(height, width)),
  );
  return { parameters: ROW, localTypes: [...new Array(CELL + 1 - ROW).fill(I32), ...types], body };
}
