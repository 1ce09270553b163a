/** Told apart by lightness as well as hue, for readers who are colour-blind or print in grey. */
export const COLOURS = {
  ink: '#1b2430',
  muted: '#5b6675',
  rule: '#d5dae1',
  main: '#1f4568',
  middle: '#5f8bb0',
  pale: '#b7c9da',
  adverse: '#b5402a',
  sand: '#d9b36c',
  grey: '#8d96a3',
} as const;
