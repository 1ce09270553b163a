import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle, productEntries, root } from './bundle.js';

const dist = join(root, 'dist');
rmSync(dist, { recursive: true, force: true });
await bundle(productEntries, dist);
