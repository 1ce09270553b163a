import type { Stream } from '@tailgrid/numerics';
import { normalsFrom, type PathNormals } from '@tailgrid/numerics/generators';
import type { AssetSettings } from './asset-settings.ts';

/**
 * Fills `out` with the standard normals of one draw of one stream, whose draws must all be as long. Nothing else
 * decides them.
 */
export type NormalSource = (stream: number, draw: number, out: Float64Array) => void;

const PURPOSE = 9;

/** The nominal rates draw from stream 0. */
export function scenarioStream(seed: number, stream: number): Stream {
  return { seed, purpose: PURPOSE, owner: stream };
}

/** The last draw of each stream is kept, since the second path of a pair asks for it again. */
export function normalSource({ generator }: AssetSettings, seed: number): NormalSource {
  const streams: { readonly fill: PathNormals; readonly normals: Float64Array; draw?: number }[] = [];
  return (stream, draw, out) => {
    streams[stream] ??= {
      fill: normalsFrom(generator, scenarioStream(seed, stream), out.length),
      normals: new Float64Array(out.length),
    };
    const last = streams[stream];
    if (last.draw !== draw) last.fill(draw, last.normals);
    last.draw = draw;
    out.set(last.normals);
  };
}
