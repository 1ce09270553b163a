// What the method auto promises. The published errors are the better of the two rows of Boumezoued et al. 2025.
import { percent } from '@tailgrid/report';

const PUBLISHED_ERRORS = [
  [1e4, 0.0203],
  [1e5, 0.0111],
  [1e6, 0.0085],
  [1e7, 0.0061],
];
const WITH_KNOWN_ANSWERS = 'guarantee participating two-factor four-factor kinked two-tails ten-factor rippled floored';

const errsByAtMost = (most) => ({ text: `errs by at most ${percent(2)(most)}`, met: ({ error }) => error <= most });

const holds = {
  text: 'holds the truth 90 to 99 times in 100',
  met: ({ held, seeds }) => held >= 0.9 * seeds && held <= 0.99 * seeds,
};

export const TARGETS = [
  { model: 'guarantee', budget: 1e5, ...errsByAtMost(0.005) },
  { model: 'participating', budget: 1e5, ...errsByAtMost(0.003) },
  ...PUBLISHED_ERRORS.map(([budget, error]) => ({ model: 'participating', budget, ...errsByAtMost(error) })),
  ...WITH_KNOWN_ANSWERS.split(' ').map((model) => ({ model, budget: 1e5, ...holds })),
  ...['savings-3', 'savings-9'].map((model) => ({ model, budget: 5e5, ...errsByAtMost(0.01) })),
];
