import { expect, test } from 'vitest';
import { exportersOf, metricsPortOf } from './start.ts';
import { NO_TELEMETRY } from './telemetry.ts';

const endpoint = 'http://127.0.0.1:4318';

test.each([
  [{}, 'none', 'none'],
  [{ OTEL_SERVICE_NAME: 'grid', OTEL_TRACES_EXPORTER: '' }, 'none', 'none'],
  [{ OTEL_METRICS_EXPORTER: 'Prometheus' }, 'none', 'prometheus'],
  [{ OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: endpoint }, 'otlp', 'none'],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint }, 'otlp', 'otlp'],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_TRACES_EXPORTER: 'none' }, 'none', 'otlp'],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: endpoint, OTEL_SDK_DISABLED: 'TRUE' }, 'none', 'none'],
])('a signal is exported only if its exporter or an endpoint is named: %j', (env, traces, metrics) => {
  expect(exportersOf(env)).toEqual({ traces, metrics });
});

test('a misspelt exporter or port is refused by its name', () => {
  expect(() => exportersOf({ OTEL_METRICS_EXPORTER: 'promethus' })).toThrow(/OTEL_METRICS_EXPORTER.*prometheus/);
  const scraped = { OTEL_METRICS_EXPORTER: 'prometheus' };
  expect(() => metricsPortOf({ ...scraped, OTEL_EXPORTER_PROMETHEUS_PORT: '70000' })).toThrow(/PROMETHEUS_PORT/);
  expect(metricsPortOf(scraped)).toBe(9464);
});

test("without telemetry, a caller's trace is handed on only if it is well formed", async () => {
  const handedOn = (parent) => NO_TELEMETRY.span('submit', parent, async ({ traceparent }) => traceparent);
  const valid = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01';
  expect(await handedOn(valid)).toBe(valid);
  for (const parent of [undefined, '', `${valid}\n`, valid.replace(/-\w{32}-/, `-${'0'.repeat(32)}-`)]) {
    expect(await handedOn(parent)).toBeUndefined();
  }
});
