import { fillNormals, normalCdf } from '@tailgrid/numerics';
import { behaviourOf } from '../cohorts.ts';

function uniforms(purpose, row) {
  const normals = new Float64Array(10);
  fillNormals({ seed: 11, purpose, owner: 0 }, row, normals.length, normals);
  return Array.from(normals, normalCdf);
}

const among = (values, u) => values[Math.floor(u * values.length)];
const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);

/** The fund with so many model points, no two of which behave alike, and the same reserves. Older ones guarantee more. */
export function withModelPoints(model, count) {
  const points = new Map();
  for (let row = 0; points.size < count; row++) {
    const u = uniforms(0, row);
    const seniority = Math.floor(35 * u[0] ** 1.5);
    const size = 1 / (0.02 + u[1]);
    const point = {
      age: 25 + seniority + Math.floor(35 * u[2]),
      seniority,
      count: size * (0.3 + u[3]),
      reserve: size,
      guaranteedRate: 0.0025 * Math.round(Math.max(0, (seniority - 8) / 2) * (0.5 + 0.6 * u[4])),
      profitSharingRate: among([0.85, 0.9, 0.9, 0.95, 1], u[5]),
      fee: among([0.004, 0.005, 0.006, 0.0065, 0.007, 0.008, 0.009, 0.01], u[6]),
      unitCost: 0.0025,
      term: u[7] < 0.25 ? 1 + Math.floor(100 * u[7]) : undefined,
      guaranteeTerm: u[8] < 0.2 ? Math.floor(50 * u[8]) : undefined,
      mortalityTable: Math.floor(u[9] * model.mortalityTables.length),
      lapseTable: 0,
    };
    points.set(behaviourOf(model, point), point);
  }
  const scale = total(model.modelPoints, 'reserve') / total([...points.values()], 'reserve');
  const modelPoints = [...points.values()].map((one) => ({
    ...one,
    reserve: one.reserve * scale,
    unitCost: one.unitCost * scale,
  }));
  return { ...model, modelPoints };
}

/** The fund with so many bonds, each with a spread of its own, and the same book value. */
export function withBonds(model, count) {
  const nominal = total(model.bonds, 'bookValue') / count;
  const bonds = Array.from({ length: count }, (_, row) => {
    const u = uniforms(1, row);
    const spread = 0.015 * u[0] ** 2;
    const maturity = 1 + Math.floor(25 * u[1] ** 1.5);
    return {
      nominal,
      bookValue: nominal,
      coupon: 0.02 + 0.015 * u[2] + spread,
      maturity,
      spread,
      creditQuality: among(['exempt', 'AA', 'A', 'BBB'], u[0]),
    };
  });
  return { ...model, bonds };
}
