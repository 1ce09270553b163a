import { fillNormals } from '@tailgrid/numerics';
import type { AssetSettings } from './assets.ts';

/** Fills `out` with the first standard normals of one draw of one stream. Nothing else decides them. */
export type NormalSource = (stream: number, draw: number, out: Float64Array) => void;

const PURPOSE = 9;

export function normalSource(_settings: AssetSettings, seed: number): NormalSource {
  return (stream, draw, out) => fillNormals({ seed, purpose: PURPOSE, owner: stream }, draw, out.length, out);
}
