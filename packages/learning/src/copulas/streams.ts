import type { Stream } from '@tailgrid/numerics';

const USES = [
  'ties',
  'order',
  'smoothing',
  'sampler',
  'samplerNoise',
  'samplerData',
  'samples',
  'critic',
  'criticData',
] as const;

/** Far above any study's own purposes, which a caller's stream keeps in its lower bits. */
const PURPOSE_STEP = 0x10000;

/** An estimator needs several independent families of paths, and is given one stream. */
export function streamFor(use: (typeof USES)[number], stream: Stream): Stream {
  return { ...stream, purpose: stream.purpose + PURPOSE_STEP * (1 + USES.indexOf(use)) };
}
