#!/usr/bin/env node
import { existsSync } from 'node:fs';

const built = new URL('../dist/cli.js', import.meta.url);
if (existsSync(built)) await import(built);
else {
  console.error('error: Tailgrid is not built. Run `npm ci` in its folder, or install it without --ignore-scripts.');
  process.exitCode = 1;
}
