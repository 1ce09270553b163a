import { exp, log } from './elementary.ts';

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(x: number): number {
  return exp((-x * x) / 2) / ROOT_TWO_PI;
}

/** Keeps its relative accuracy far into the lower tail. */
export function normalCdf(x: number): number {
  if (Math.abs(x) < 2) {
    // Marsaglia 2004, "Evaluating the normal distribution".
    let series = 0;
    for (let n = 61; n > 1; n -= 2) series = ((series + 1) * x * x) / n;
    return 0.5 + normalDensity(x) * x * (series + 1);
  }
  // Laplace's continued fraction for the tail.
  const distance = Math.abs(x);
  let fraction = distance;
  for (let n = 120; n >= 1; n--) fraction = distance + n / fraction;
  const tail = normalDensity(x) / fraction;
  return x < 0 ? tail : 1 - tail;
}

/** The inverse of `normalCdf`, for 0 < p < 1, to about 1e-16 (Wichura 1988, algorithm AS 241). */
export function normalQuantile(p: number): number {
  const q = p - 0.5;
  if (Math.abs(q) <= 0.425) return q * ratio(CENTRE, 0.180625 - q * q);
  const r = Math.sqrt(-log(q < 0 ? p : 1 - p));
  const distance = r <= 5 ? ratio(TAIL, r - 1.6) : ratio(FAR_TAIL, r - 5);
  return q < 0 ? -distance : distance;
}

/** Eight coefficients of the numerator, then eight of the denominator, lowest power first. */
function ratio(c: Float64Array, r: number): number {
  const above = ((((((c[7] * r + c[6]) * r + c[5]) * r + c[4]) * r + c[3]) * r + c[2]) * r + c[1]) * r + c[0];
  const below = ((((((c[15] * r + c[14]) * r + c[13]) * r + c[12]) * r + c[11]) * r + c[10]) * r + c[9]) * r + c[8];
  return above / below;
}

const CENTRE = new Float64Array([
  3.3871328727963665, 133.14166789178438, 1971.5909503065513, 13731.69376550946, 45921.95393154987, 67265.7709270087,
  33430.57558358813, 2509.0809287301227, 1.0, 42.31333070160091, 687.1870074920579, 5394.196021424751,
  21213.794301586597, 39307.89580009271, 28729.085735721943, 5226.495278852854,
]);

const TAIL = new Float64Array([
  1.4234371107496835, 4.630337846156546, 5.769497221460691, 3.6478483247632045, 1.2704582524523684, 0.2417807251774506,
  0.022723844989269184, 0.0007745450142783414, 1.0, 2.053191626637759, 1.6763848301838038, 0.6897673349851,
  0.14810397642748008, 0.015198666563616457, 0.0005475938084995345, 1.0507500716444169e-9,
]);

const FAR_TAIL = new Float64Array([
  6.657904643501103, 5.463784911164114, 1.7848265399172913, 0.29656057182850487, 0.026532189526576124,
  0.0012426609473880784, 2.7115555687434876e-5, 2.0103343992922881e-7, 1.0, 0.599832206555888, 0.1369298809227358,
  0.014875361290850615, 0.0007868691311456133, 1.8463183175100548e-5, 1.421511758316446e-7, 2.0442631033899397e-15,
]);
