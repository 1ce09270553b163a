import { EXPM1_SERIES, LN2_HIGH, LN2_LOW, ROUNDER } from '@tailgrid/numerics';
import { type Code, type FloatVector, I32, i32, local, type Routine, V128, v128, whileLoop } from '../wasm/encoding.ts';

const [OUT, A, B, BYTES, AT, REDUCED, ROUNDED] = [0, 1, 2, 3, 4, 5, 6];
const { get, set } = local;

/** Exponents are held within this, so that no product of results is a subnormal number, which is slow. */
const EXPONENT_LIMIT = 40;
/** The first nine bits of ln 2, whose product with an exponent is exact in single precision too. */
const LN2_HEAD = 0.693359375;
const LN2_TAIL = LN2_HIGH - LN2_HEAD + LN2_LOW;

const FORMATS = {
  4: { rounder: 12582912, bias: 127, fractionBits: 23, terms: 6 },
  8: { rounder: ROUNDER, bias: 1023, fractionBits: 52, terms: EXPM1_SERIES.length },
};

type Operand = Code | { readonly constant: number };

function arithmetic(float: FloatVector) {
  const code = (operand: Operand): Code =>
    typeof operand === 'object' && 'constant' in operand ? float.splat(operand.constant) : operand;
  const binary =
    (instruction: Code) =>
    (a: Operand, b: Operand): Code => [code(a), code(b), instruction];
  return {
    add: binary(float.add),
    sub: binary(float.sub),
    mul: binary(float.mul),
    div: binary(float.div),
    min: binary(float.pseudoMin),
    max: binary(float.pseudoMax),
    lt: binary(float.lt),
  };
}

const of = (constant: number): Operand => ({ constant });

function exponential(float: FloatVector, x: Code): Code {
  const { add, sub, mul, min, max } = arithmetic(float);
  const { rounder, bias, fractionBits, terms } = FORMATS[float.bytes];
  const k = sub(get(ROUNDED), of(rounder));
  const [highest, ...lower] = [...EXPM1_SERIES.slice(-terms), 1];
  const series = lower.reduce((sum: Operand, coefficient) => add(mul(sum, get(REDUCED)), of(coefficient)), of(highest));
  const powerOfTwo = [add(get(ROUNDED), of(bias)), i32.constant(fractionBits), float.shiftLeft];
  return [
    [min(max(x, of(-EXPONENT_LIMIT)), of(EXPONENT_LIMIT)), set(REDUCED)],
    [add(mul(get(REDUCED), of(Math.LOG2E)), of(rounder)), set(ROUNDED)],
    [sub(sub(get(REDUCED), mul(k, of(LN2_HEAD))), mul(k, of(LN2_TAIL))), set(REDUCED)],
    mul(series, powerOfTwo),
  ];
}

/** What each routine writes to `out`. A slope takes the gradient of a function's result as `a`, and that result as `b`. */
function formulas(float: FloatVector) {
  const { add, sub, mul, div, max, lt } = arithmetic(float);
  const [out, a, b] = [OUT, A, B].map((start): Code => [get(start), get(AT), i32.add, v128.load(0)]);
  const exp = (factor: number): Code => exponential(float, mul(a, of(factor)));
  return {
    add: add(out, a),
    addProduct: add(out, mul(a, b)),
    relu: max(a, of(0)),
    reluSlope: add(out, [a, lt(of(0), b), v128.and]),
    tanh: sub(of(1), div(of(2), add(exp(2), of(1)))),
    tanhSlope: add(out, mul(a, sub(of(1), mul(b, b)))),
    sigmoid: div(of(1), add(exp(-1), of(1))),
    sigmoidSlope: add(out, mul(a, mul(b, sub(of(1), b)))),
    rootOfExp: exp(0.5),
    rootOfExpSlope: add(out, mul(a, mul(b, of(0.5)))),
  };
}

export type Elementwise = keyof ReturnType<typeof formulas>;

/** Routines of the addresses `out`, `a` and `b`, and a length in bytes. */
export function elementwiseRoutines(float: FloatVector): Record<string, Routine> {
  const routine = (formula: Code): Routine => ({
    parameters: AT,
    localTypes: [I32, V128, V128],
    body: whileLoop(
      [get(AT), get(BYTES), i32.lessThan],
      [get(OUT), get(AT), i32.add, formula, v128.store(0), get(AT), i32.constant(16), i32.add, set(AT)],
    ),
  });
  return Object.fromEntries(Object.entries(formulas(float)).map(([name, formula]) => [name, routine(formula)]));
}
