export { Health, serveProbes } from './health.ts';
export { isLoopback, listenOn } from './listen.ts';
export type { Reading } from './metrics.ts';
export { metricsPortOf, startTelemetry } from './start.ts';
export { NO_TELEMETRY, type Span, type Telemetry, traceIdOf } from './telemetry.ts';
