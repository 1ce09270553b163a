import {
  codecOf,
  type RegimeDate,
  type RegimeDecoding,
  type RegimeSurface,
  type RegimeSurfaces,
} from '@tailgrid/contracts';
import { step } from '@tailgrid/engine';
import { fillNormals } from '@tailgrid/numerics';
import { SurfaceAutoencoder } from './autoencoder.ts';
import { LATENTS, type Model, type RegimesRequest } from './settings.ts';
import { streamFor } from './streams.ts';

type Place = Pick<RegimeSurface, 'name' | 'at'>;

export const decodingStep = step<RegimesRequest, RegimeDecoding, RegimeSurfaces>({
  name: 'decode',
  input: codecOf('RegimeDecoding'),
  output: codecOf('RegimeSurfaces'),
  compute({ model, surfaces }) {
    const decoded = new SurfaceAutoencoder(model as Model).decode(surfaces.map(({ at }) => at));
    return { surfaces: surfaces.map((surface, i) => ({ ...surface, volatilities: decoded[i] })) };
  },
});

/** Every surface that a run makes, still without its volatilities. */
export function surfacesWanted(request: RegimesRequest, dates: readonly RegimeDate[]): RegimeSurface[] {
  const byKind = {
    decoded: request.decode,
    interpolated: interpolated(request, dates),
    sampled: sampled(request),
    rebuilt: rebuiltWorst(dates),
  };
  return Object.entries(byKind).flatMap(([kind, places]) =>
    places.map(({ name, at }) => ({ name, kind, at, volatilities: [] })),
  );
}

function interpolated({ interpolate }: RegimesRequest, dates: readonly RegimeDate[]): Place[] {
  if (!interpolate) return [];
  const [from, to] = [interpolate.from, interpolate.to].map(
    (end) => (dates.find(({ date }) => date === end) as RegimeDate).at,
  );
  return Array.from({ length: interpolate.points }, (_, point) => {
    const share = point / (interpolate.points - 1);
    return { name: String(point + 1), at: from.map((start, axis) => (1 - share) * start + share * to[axis]) };
  });
}

function sampled({ seed, samples }: RegimesRequest): Place[] {
  const normals = new Float64Array(LATENTS);
  return Array.from({ length: samples }, (_, sample) => {
    fillNormals(streamFor(seed, 'samples'), sample, LATENTS, normals);
    return { name: String(sample + 1), at: [...normals] };
  });
}

function rebuiltWorst(dates: readonly RegimeDate[]): Place[] {
  const tested = dates.filter(({ role }) => role === 'test');
  const ranked = (tested.length > 0 ? tested : dates).toSorted(
    (a, b) => b.errors[0].meanAbsolute - a.errors[0].meanAbsolute,
  );
  return ranked.slice(0, 1).map(({ date, at }) => ({ name: date, at }));
}
