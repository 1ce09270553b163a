import { InvalidInput } from '@tailgrid/contracts';
import type { Exporters, Identity } from './open-telemetry.ts';
import { NO_TELEMETRY, type Telemetry } from './telemetry.ts';

type Environment = Readonly<Record<string, string | undefined>>;

const USUAL_METRICS_PORT = 9464;

const CHOICES = {
  TRACES: ['otlp', 'zipkin', 'console', 'none'],
  METRICS: ['prometheus', 'otlp', 'console', 'none'],
};

/** OpenTelemetry is not even loaded unless the environment names an exporter or an endpoint. */
export async function startTelemetry(identity: Identity, allowAnonymous?: boolean): Promise<Telemetry> {
  const exporters = exportersOf(process.env);
  if (exporters.traces === 'none' && exporters.metrics === 'none') return NO_TELEMETRY;
  const { startOpenTelemetry } = await import('./open-telemetry.ts');
  const host = process.env.OTEL_EXPORTER_PROMETHEUS_HOST?.trim() || '127.0.0.1';
  const port = metricsPortOf(process.env);
  return startOpenTelemetry(identity, exporters, port === undefined ? undefined : { host, port, allowAnonymous });
}

/** The SDK's own default is to send everything to localhost, asked or not. */
export function exportersOf(env: Environment): Exporters {
  const exporterOf = (signal: keyof typeof CHOICES): string => {
    if (env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true') return 'none';
    const field = `OTEL_${signal}_EXPORTER`;
    const endpoint = env[`OTEL_EXPORTER_OTLP_${signal}_ENDPOINT`]?.trim() || env.OTEL_EXPORTER_OTLP_ENDPOINT?.trim();
    const exporter = env[field]?.trim().toLowerCase() || (endpoint ? 'otlp' : 'none');
    if (CHOICES[signal].includes(exporter)) return exporter;
    throw new InvalidInput({ field, message: `must be one of ${CHOICES[signal].join(', ')}` });
  };
  return { traces: exporterOf('TRACES'), metrics: exporterOf('METRICS') };
}

/** Where Prometheus is to scrape, if it is. 0 stands for any free port. */
export function metricsPortOf(env: Environment): number | undefined {
  if (exportersOf(env).metrics !== 'prometheus') return undefined;
  const text = env.OTEL_EXPORTER_PROMETHEUS_PORT?.trim() || String(USUAL_METRICS_PORT);
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidInput({ field: 'OTEL_EXPORTER_PROMETHEUS_PORT', message: 'must be a whole number from 0 to 65535' });
}
